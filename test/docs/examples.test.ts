import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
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

test('the bookshop keeps 200 concurrent requests apart, and closes in order on SIGTERM', async () => {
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
  const { url } = log[0];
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

test('the bookshop runs on a double of its database', async () => {
  const rows = [{ id: 1, title: 'Emma', sold: 0 }];
  await using factory = createFactory({ env: { PORT: '0', LOG_LEVEL: 'silent' } });
  const server = await factory.setInstance('db', { query: async () => ({ rows }) }).createAsync('server');
  expect(await (await fetch(`${server.url}/books`)).json()).toEqual(rows);
});
