import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test, vi } from 'vitest';
import { crafty } from '../support/cli.js';
import { outputOf, root, run, tsc } from '../support/index.js';

test('the demo wires a book reader from each format', () => {
  const output = outputOf(run('npm', ['run', '--silent', 'demo']));
  expect(output.match(/(?<=Wired from ).*/g)).toEqual(['XML', 'YAML', 'JSON', 'a plain object']);
  expect(output.match(/Ishmael." \(calm\)\n.*\(loud\)\n.*: true/g)).toHaveLength(4);
});

test('the bookshop passes crafty check, its module is up to date, and it compiles with its test', () => {
  const dir = join(root, 'docs/examples/bookshop');
  expect(outputOf(crafty('check src/wiring.yml', dir))).toBe('No problems\n');
  outputOf(crafty('generate src/wiring.yml -o src/wiring.ts --check', dir));
  expect(outputOf(crafty('check', dir)), 'with its settings').toBe('No problems\n');
  expect(outputOf(tsc([], dir, 'typescript-7'))).toBe('');
});

async function openShop() {
  // Optimising the database's WebAssembly would take longer than the test does.
  const shop = spawn(
    process.execPath,
    ['--liftoff-only', '--import', 'tsx', 'docs/examples/bookshop/src/main.ts'],
    {
      cwd: root,
      env: { PORT: '0', PAYMENTS: 'none' },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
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
  expect(await Promise.all(receipts.map(buy))).toEqual(
    receipts.map((receipt) => ({ ...receipt, payment: 'free of charge' })),
  );
  expect(await (await fetch(`${url}/books`)).json()).toHaveLength(3);
  expect((await fetch(`${url}/health`)).status).toBe(204);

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
    /^HTTP.1.1 200.*{"requestId":"late","titles":\["Moby-Dick"],"payment":"free of charge"}$/s,
  );
  expect(await exit).toEqual([0, null]);
  expect(log.slice(1).map(({ msg }) => msg)).toEqual([
    'checkout closed',
    'server closed',
    'catalogue closed',
  ]);
});
