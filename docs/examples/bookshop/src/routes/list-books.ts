import type { Request, Response } from 'express';
import type { Catalogue, Route } from '../ports.js';

export class ListBooks implements Route {
  readonly method = 'get';
  readonly path = '/books';

  constructor(private readonly catalogue: Catalogue) {}

  async handle(_request: Request, response: Response): Promise<void> {
    response.json(await this.catalogue.list());
  }
}
