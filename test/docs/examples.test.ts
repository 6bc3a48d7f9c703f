import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createFactory } from '../../docs/examples/bookshop/factory.js';
import { crafty } from '../support/cli.js';
import { outputOf, root, run } from '../support/index.js';

test('the demo wires a book reader from each format', () => {
  const output = outputOf(run('npm', ['run', '--silent', 'demo']));
  expect(output.match(/(?<=Wired from ).*/g)).toEqual(['XML', 'YAML', 'JSON', 'a plain object']);
  expect(output.match(/Ishmael." \(calm\)\n.*\(loud\)\n.*: true/g)).toHaveLength(4);
});

test('the bookshop passes crafty check, with its real packages', () => {
  expect(outputOf(crafty('check docs/examples/bookshop/wiring.yml', root))).toBe('No problems\n');
});

async function openShop() {
  const shop = spawn(process.execPath, [join(root, 'docs/examples/bookshop/main.js')], {
    env: { PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void shop.kill('SIGKILL'));
  const log = [];
  await once(
    createInterface(shop.stdout).on('line', (line) => log.push(JSON.parse(line))),
    'line',
  );
  return { shop, log, url: log[0].url };
}

test('the bookshop keeps 200 concurrent requests apart, and closes in order on SIGTERM', async () => {
  const { shop, log, url } = await openShop();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);

  const titles = ['Middlemarch', 'Moby-Dick', 'Persuasion'];
  const receipts = Array.from({ length: 200 }, (_, i) => ({
    requestId: `request-${i}`,
    titles: [titles[i % 3]],
  }));
  const buy = async ({ requestId }, i) =>
    (
      await fetch(`${url}/books/${(i % 3) + 1}/buy`, {
        method: 'POST',
        headers: { 'x-request-id': requestId },
      })
    ).json();
  expect(await Promise.all(receipts.map(buy))).toEqual(receipts);

  shop.kill('SIGTERM');
  expect(await once(shop, 'close')).toEqual([0, null]);
  const logged = log
    .filter(({ msg }) => msg === 'checkout closed')
    .map(({ requestId, titles }) => ({ requestId, titles }));
  expect(new Set(logged)).toEqual(new Set(receipts));
  // The catalogue asks the database for its total as it closes.
  expect(log.slice(201)).toMatchObject([{ msg: 'server closed' }, { msg: 'catalogue closed', sold: 200 }]);
});

test('the bookshop serves a request that is half sent at SIGTERM', async () => {
  const { shop, log, url } = await openShop();
  const socket = connect(Number(new URL(url).port), '127.0.0.1').setEncoding('utf8');
  socket.write('POST /books/2/buy HTTP/1.1\r\nhost: shop\r\n');
  // A later request that is answered shows that the first half has been read.
  await (await fetch(`${url}/books`)).json();
  shop.kill('SIGTERM');
  await vi.waitFor(() => expect(fetch(`${url}/books`)).rejects.toThrow(), { timeout: 30_000 });

  const exit = once(shop, 'close');
  socket.write('x-request-id: late\r\ncontent-length: 0\r\n\r\n');
  expect((await socket.toArray()).join('')).toMatch(
    /^HTTP.1.1 200.*{"requestId":"late","titles":\["Moby-Dick"]}$/s,
  );
  expect(await exit).toEqual([0, null]);
  expect(log.slice(1).map(({ msg }) => msg)).toEqual([
    'checkout closed',
    'server closed',
    'catalogue closed',
  ]);
});

test('the bookshop runs on a double of its database', async () => {
  const rows = [{ id: 1, title: 'Emma', sold: 0 }];
  await using factory = createFactory({ env: { PORT: '0', LOG_LEVEL: 'silent' } });
  const server = await factory.setInstance('db', { query: async () => ({ rows }) }).createAsync('server');
  expect(await (await fetch(`${server.url}/books`)).json()).toEqual(rows);
});
