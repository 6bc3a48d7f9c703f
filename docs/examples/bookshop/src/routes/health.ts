import type { Request, Response } from 'express';
import type { Database, Route } from '../ports.js';

export class Health implements Route {
  readonly method = 'get';
  readonly path = '/health';

  constructor(private readonly db: Database) {}

  async handle(_request: Request, response: Response): Promise<void> {
    await this.db.query('select 1');
    response.sendStatus(204);
  }
}
