import { once } from 'node:events';
import { createServer, type Server as HttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import type { Logger } from 'pino';
import type { Route } from './ports.js';

export class Server {
  private readonly http: HttpServer;

  constructor(
    routes: Route[],
    private readonly log: Logger,
    private readonly port: number,
  ) {
    const app = express();
    for (const route of routes)
      app[route.method](route.path, (request, response) => route.handle(request, response));
    this.http = createServer(app);
  }

  get url(): string {
    return `http://127.0.0.1:${(this.http.address() as AddressInfo).port}`;
  }

  async listen(): Promise<void> {
    await once(this.http.listen(this.port, '127.0.0.1'), 'listening');
    this.log.info({ url: this.url }, 'listening');
  }

  /** Lets the requests under way finish. */
  async close(): Promise<void> {
    const closed = once(this.http.close(), 'close');
    // Node would keep the connection of such a request open afterwards, for one more that never comes.
    this.http.keepAliveTimeout = 1;
    await closed;
    this.log.info('server closed');
  }
}
