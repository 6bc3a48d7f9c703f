// The recipes of the manual, on real servers.

import { once } from 'node:events';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { serve } from '@hono/node-server';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { codeBlocks } from '../support/docs.js';
import { folder, ref, tick, wire } from '../support/index.js';

const files = codeBlocks('docs/frameworks.md').filter(({ file }) => file);
const recipe = (name) =>
  import(join(folder(Object.fromEntries(files.map(({ file, code }) => [file, code]))), name));

/** Each serves what `produce` gives: text, or an iterable of it. */
const servers = {
  async Fastify(withSession, produce) {
    const { scoped } = await recipe('fastify-scope.ts');
    const handler = scoped(withSession, async (session) => {
      const body = await produce(session);
      return typeof body === 'string' ? body : Readable.from(body);
    });
    const app = Fastify().get('/', handler);
    await app.listen({ port: 0, host: '127.0.0.1' });
    return app.server;
  },
  async Hono(withSession, produce) {
    const { scoped } = await recipe('hono-scope.ts');
    const handler = scoped(withSession, async (session, c) => {
      const body = await produce(session);
      return c.body(
        typeof body === 'string' ? body : ReadableStream.from(body).pipeThrough(new TextEncoderStream()),
      );
    });
    const app = new Hono().get('/', handler).onError((_, c) => c.text('failed', 500));
    const server = serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
    await once(server, 'listening');
    return server;
  },
};

describe.each(Object.keys(servers))('with %s, a scope is closed', (framework) => {
  async function open(produce) {
    const log = [];
    const withSession = wire({
      requestId: { provided: true, scope: 'scoped' },
      session: {
        factory: () => ({ log, close: () => log.push('closed') }),
        scope: 'scoped',
        dispose: 'close',
      },
      withSession: ref('session', { withScope: true }),
    }).create('withSession');
    const server = await servers[framework](withSession, produce);
    onTestFinished(() => server.close().closeAllConnections());
    const logged = (...lines) => vi.waitFor(() => expect(log).toEqual(lines), { timeout: 10_000 });
    return { url: `http://127.0.0.1:${server.address().port}/`, server, logged };
  }

  test.each(['GET', 'HEAD'])('after a plain %s', async (method) => {
    const { url, logged } = await open(() => 'text');
    expect(await (await fetch(url, { method })).text()).toBe(method === 'GET' ? 'text' : '');
    await logged('closed');
  });

  test('after a handler that fails', async () => {
    const { url, logged } = await open(() => Promise.reject(new Error('no')));
    expect((await fetch(url)).status).toBe(500);
    await logged('closed');
  });

  test('after the last part of a stream', async () => {
    const { url, logged } = await open(async function* ({ log }) {
      for (const part of 'abc') {
        await tick();
        log.push(part);
        yield part;
      }
    });
    expect(await (await fetch(url)).text()).toBe('abc');
    await logged('a', 'b', 'c', 'closed');
  });

  test('when the client leaves a stream that never ends', async () => {
    const { url, logged } = await open(async function* () {
      for (;;) yield await tick().then(() => 'more');
    });
    const reader = (await fetch(url)).body.getReader();
    await reader.read();
    await logged();
    await reader.cancel();
    await logged('closed');
  });

  test('only once its handler has finished, when the client leaves before that', async () => {
    const client = new AbortController();
    const { url, server, logged } = await open(async ({ log }) => {
      const [socket] = await connection;
      client.abort();
      await new Promise((resolve) => socket.once('close', resolve));
      await tick();
      log.push('finished');
      return 'late';
    });
    const connection = once(server, 'connection');
    await expect(fetch(url, { signal: client.signal })).rejects.toThrow();
    await logged('finished', 'closed');
  });
});
