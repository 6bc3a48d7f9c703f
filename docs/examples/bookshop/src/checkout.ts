import type { Logger } from 'pino';
import type { Catalogue, Payments, RequestInfo } from './ports.js';

export interface Receipt {
  readonly requestId: string;
  readonly titles: readonly string[];
  readonly payment: string;
}

/** The purchase of one request. */
export class Checkout {
  private readonly titles: string[] = [];

  constructor(
    private readonly catalogue: Catalogue,
    private readonly payments: Payments,
    private readonly request: RequestInfo,
    private readonly log: Logger,
  ) {}

  /** `undefined` if there is no such book. */
  async buy(bookId: string): Promise<Receipt | undefined> {
    const book = await this.catalogue.sell(bookId);
    if (!book) return undefined;
    this.titles.push(book.title);
    return { requestId: this.request.id, titles: this.titles, payment: this.payments.charge(book) };
  }

  close(): void {
    this.log.info({ requestId: this.request.id, titles: this.titles }, 'checkout closed');
  }
}
