import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';

/** @typedef {(values: { requestId: string }, use: (checkout: import('./checkout.js').Checkout) => any) => Promise<any>} WithCheckout */

export class Server {
  #http;
  #log;
  #port;

  /**
   * @param {import('./catalogue.js').Catalogue} catalogue
   * @param {WithCheckout} withCheckout
   * @param {import('pino').Logger} log
   * @param {number} port
   */
  constructor(catalogue, withCheckout, log, port) {
    const app = express();
    app.get('/books', async (_request, response) => {
      response.json(await catalogue.list());
    });
    app.post('/books/:id/buy', async (request, response) => {
      const requestId = request.get('x-request-id') ?? crypto.randomUUID();
      const receipt = await withCheckout({ requestId }, (checkout) => checkout.buy(request.params.id));
      response.status(receipt ? 200 : 404).json(receipt ?? { error: 'no such book' });
    });
    this.#http = createServer(app);
    this.#log = log;
    this.#port = port;
  }

  get url() {
    return `http://127.0.0.1:${this.#http.address().port}`;
  }

  async listen() {
    await once(this.#http.listen(this.#port, '127.0.0.1'), 'listening');
    this.#log.info({ url: this.url }, 'listening');
  }

  /** Lets the requests under way finish. */
  async close() {
    const closed = once(this.#http.close(), 'close');
    // Node would keep the connection of such a request open afterwards, for one more that never comes.
    this.#http.keepAliveTimeout = 1;
    await closed;
    this.#log.info('server closed');
  }
}
