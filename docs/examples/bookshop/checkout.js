/** The purchase of one request. */
export class Checkout {
  #catalogue;
  #log;
  #titles = [];

  /**
   * @param {import('./catalogue.js').Catalogue} catalogue
   * @param {import('pino').Logger} log
   */
  constructor(catalogue, log) {
    this.#catalogue = catalogue;
    this.#log = log;
  }

  /** A receipt, or `undefined` if there is no such book. */
  async buy(bookId) {
    const book = await this.#catalogue.sell(bookId);
    if (!book) return undefined;
    this.#titles.push(book.title);
    return { requestId: this.#log.bindings().requestId, titles: this.#titles };
  }

  close() {
    this.#log.info({ titles: this.#titles }, 'checkout closed');
  }
}
