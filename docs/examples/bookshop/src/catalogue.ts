import type { Logger } from 'pino';
import type { Book, Catalogue, Database } from './ports.js';

export class SqlCatalogue implements Catalogue {
  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  async prepare(): Promise<void> {
    await this.db.query(
      'create table books (id serial primary key, title text not null, sold int not null default 0)',
    );
    await this.db.query("insert into books (title) values ('Middlemarch'), ('Moby-Dick'), ('Persuasion')");
  }

  async list(): Promise<Book[]> {
    return (await this.db.query<Book>('select * from books order by id')).rows;
  }

  async sell(id: string): Promise<Book | undefined> {
    const sql = 'update books set sold = sold + 1 where id::text = $1 returning *';
    return (await this.db.query<Book>(sql, [id])).rows[0];
  }

  /** Needs the database, which is closed after it. */
  async close(): Promise<void> {
    const sold = (await this.list()).reduce((sum, book) => sum + book.sold, 0);
    this.log.info({ sold }, 'catalogue closed');
  }
}
