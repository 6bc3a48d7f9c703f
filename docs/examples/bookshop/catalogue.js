/** @typedef {{ query(sql: string, parameters?: any[]): Promise<{ rows: any[] }> }} Database */

export class Catalogue {
  #db;
  #log;

  /**
   * @param {Database} db
   * @param {import('pino').Logger} log
   */
  constructor(db, log) {
    this.#db = db;
    this.#log = log;
  }

  async prepare() {
    await this.#db.query(
      'create table books (id serial primary key, title text not null, sold int not null default 0)',
    );
    await this.#db.query("insert into books (title) values ('Middlemarch'), ('Moby-Dick'), ('Persuasion')");
  }

  async list() {
    return (await this.#db.query('select id, title, sold from books order by id')).rows;
  }

  /** The book, or `undefined` if there is none with that ID. */
  async sell(id) {
    return (
      await this.#db.query('update books set sold = sold + 1 where id::text = $1 returning title', [id])
    ).rows[0];
  }

  /** Needs the database, which is closed after it. */
  async close() {
    const sold = (await this.list()).reduce((sum, book) => sum + book.sold, 0);
    this.#log.info({ sold }, 'catalogue closed');
  }
}
