// Uses the page of `crafty graph` in Chromium. With a folder as its argument, it leaves screenshots there.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from '../support/chromium.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'crafty-page-'));
const [pictures] = process.argv.slice(2);
const browser = await launchChromium();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

function pageFor(map, cwd, status) {
  const file = join(mkdtempSync(join(scratch, 'page-')), 'wiring.html');
  const outcome = spawnSync(process.execPath, [join(root, 'dist/cli.js'), 'graph', map, '-o', file], { cwd });
  assert.equal(outcome.status, status, String(outcome.stderr));
  return pathToFileURL(file).href;
}

function pageOf(components, status) {
  writeFileSync(join(scratch, 'map.json'), JSON.stringify({ components }, null, 2));
  return pageFor('map.json', scratch, status);
}

/** Any error, dialog or request for another address fails the test. */
async function open(t, url, colorScheme = 'light') {
  const page = await browser.newPage({ colorScheme, viewport: { width: 1280, height: 760 } });
  page.setDefaultTimeout(10_000);
  const surprises = [];
  for (const event of ['pageerror', 'dialog', 'console']) page.on(event, (it) => surprises.push(String(it)));
  page.on('request', (request) => request.isNavigationRequest() || surprises.push(request.url()));
  t.after(() => assert.deepEqual(surprises, []));
  await page.goto(url);
  return page;
}

const shows = (page, name) => page.getByRole('heading', { level: 2, name, exact: true }).waitFor();
const textsOf = (page, selector) => page.locator(selector).allTextContents();
const picture = (page, name) => pictures && page.screenshot({ path: join(pictures, `${name}.png`) });
const ref = (componentRef, options) => ({ componentRef, ...options });
const list = (...constructor) => ({ className: 'node:events#EventEmitter', constructor, shared: true });
const shop = pageFor('src/wiring.yml', join(root, 'docs/examples/bookshop'), 0);

test('it opens at the root, a click moves on, and the address keeps the choice', async (t) => {
  const page = await open(t, shop);
  await shows(page, 'server');
  assert.ok((await textsOf(page, 'td')).includes('every candidate, discovered'));
  await picture(page, 'server');
  await page.locator('.box', { hasText: 'checkout' }).click();
  await shows(page, 'checkout');
  await picture(page, 'checkout');
  assert.deepEqual(await textsOf(page, 'dd'), [
    './checkout#Checkout',
    'scoped',
    'close()',
    'src/wiring.yml:19:3',
  ]);
  await page.reload();
  await shows(page, 'checkout');
  await page.goBack();
  await shows(page, 'server');
});

test('it works by keyboard alone, and in the dark', async (t) => {
  const page = await open(t, shop, 'dark');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('/');
  await page.keyboard.type('payments');
  assert.deepEqual(await textsOf(page, '.rows b'), ['payments', 'InvoicePayments', 'NoPayments']);
  await press('Enter');
  await shows(page, 'payments');
  await picture(page, 'dark');
  await press('ArrowDown', 'ArrowDown');
  await shows(page, 'InvoicePayments');
  await press('Tab', 'Tab', 'Enter');
  await shows(page, 'payments');
  assert.equal(await page.locator('.box:focus b').textContent(), 'payments');
  assert.equal(await page.evaluate('getComputedStyle(document.body).backgroundColor'), 'rgb(26, 29, 35)');
});

test('a faulty map is drawn, with its faults marked', async (t) => {
  const components = {
    app: list(ref('ping'), ref('mistyped'), ref('lost'), ref('app', { lazy: true })),
    ping: list(ref('pong')),
    pong: list(ref('pang')),
    pang: list(ref('ping')),
    mistyped: { clasName: 'Db' },
    sound: 1,
  };
  const page = await open(t, pageOf(components, 1));
  await shows(page, 'app');
  await picture(page, 'faults');
  assert.deepEqual((await textsOf(page, '.box.faulty b')).sort(), [
    '!app',
    '!lost',
    '!mistyped',
    '!pang',
    '!ping',
    '!pong',
  ]);
  assert.match((await textsOf(page, '.panel .faults'))[0], /map.json:\d+:\d+: unknown component "lost"/);
  await page.locator('.box', { hasText: 'pong' }).click();
  await shows(page, 'pong');
  await picture(page, 'cycle');
  // The three of the cycle, and the one that leads into it.
  assert.equal(await page.locator('.arrow:not(.deferred)').count(), 4);
});

test('every name stays text', async (t) => {
  const names = [
    '</script><script>alert(1)</script>',
    '<img src=x onerror=alert(1)>',
    '<!--',
    '__proto__',
    '100%',
    'a#b "c"',
    'ü\u{1f600}',
  ];
  const components = Object.fromEntries([
    ['top', list(...names.map((name) => ref(name)))],
    ...names.map((name) => [name, 1]),
  ]);
  const page = await open(t, pageOf(components, 0));
  for (const name of names) {
    await page.locator('.rows b').getByText(name, { exact: true }).click();
    await shows(page, name);
    await page.reload();
    await shows(page, name);
  }
  assert.equal(await page.locator('img').count(), 0);
});

test('with 1,000 components, one of which all need', async (t) => {
  const below = (i) => [1, 2, 3].map((k) => 3 * i + k).filter((child) => child < 999);
  const entries = Array.from({ length: 999 }, (_, i) => [
    `part${i}`,
    list(...below(i).map((child) => ref(`part${child}`)), ref('log')),
  ]);
  const url = pageOf(Object.fromEntries([...entries, ['log', list()]]), 0);
  for (const name of ['part0', 'log']) {
    const page = await open(t, `${url}#${name}`);
    const painted = await page.evaluate(
      'new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))',
    );
    t.diagnostic(`opened at ${name} in ${Math.round(painted)} ms`);
    await shows(page, name);
    assert.equal(await page.locator('.rows a').count(), 1000);
    await picture(page, name);
    if (name !== 'log') continue;
    await page.getByRole('button', { name: 'Show all' }).click();
    assert.equal(await page.locator('tbody tr').count(), 999);
  }
});
