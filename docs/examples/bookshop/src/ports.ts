import type { Request, Response } from 'express';

export interface Book {
  readonly id: number;
  readonly title: string;
  readonly sold: number;
}

export interface Database {
  query<Row>(sql: string, parameters?: unknown[]): Promise<{ rows: Row[] }>;
}

export interface Catalogue {
  list(): Promise<Book[]>;
  /** The book, or `undefined` if there is none with that ID. */
  sell(id: string): Promise<Book | undefined>;
}

export interface Payments {
  /** Says how the book is paid for. */
  charge(book: Book): string;
}

export interface RequestInfo {
  readonly id: string;
}

/** The server has every class under `routes` that implements this. */
export interface Route {
  readonly method: 'get' | 'post';
  readonly path: string;
  handle(request: Request, response: Response): Promise<void>;
}
