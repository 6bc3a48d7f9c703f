// Runs the packed package on other runtimes, and a bundled generated module in Chromium.
// The runtimes come from npm, into a temporary folder. Chromium is $CHROMIUM, or else found on PATH, or else
// installed with apt-get.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'crafty-runtimes-'));
const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8' }).trim();

function install(folder, ...packages) {
  const dir = join(scratch, folder);
  mkdirSync(dir);
  writeFileSync(
    join(dir, 'package.json'),
    JSON.stringify({ type: 'module', allowScripts: { node: true, bun: true, deno: true } }),
  );
  run('npm', ['install', '--no-audit', ...packages], dir);
  return dir;
}

function findChromium() {
  const onPath = () =>
    process.env.PATH.split(delimiter)
      .flatMap((dir) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(dir, name)))
      .find((path) => existsSync(path));
  if (!process.env.CHROMIUM && !onPath())
    spawnSync('sh', ['-c', 'apt-get update && apt-get install -y chromium']);
  return (
    process.env.CHROMIUM ??
    onPath() ??
    assert.fail('Chromium could not be installed. Set CHROMIUM to its path.')
  );
}

async function inChromium(app) {
  run('npx', ['crafty', 'generate', 'browser.yml', '-o', 'wiring.ts'], app);
  const [bundle] = buildSync({
    absWorkingDir: app,
    entryPoints: ['browser.mjs'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  const server = createServer((request, response) => {
    const isScript = request.url === '/bundle.js';
    response.writeHead(200, {
      'content-type': isScript ? 'text/javascript' : 'text/html',
      'content-security-policy': "default-src 'none'; script-src 'self'",
    });
    response.end(isScript ? bundle.text : '<script type="module" src="/bundle.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { chromium } = createRequire(join(app, 'any.js'))('playwright-core');
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const page = await browser.newPage();
    const outcome = Promise.race([
      page.waitForEvent('console', (message) => message.type() === 'log'),
      page.waitForEvent('pageerror').then(assert.fail),
    ]);
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.deepEqual(JSON.parse((await outcome).text()), { evalRefused: true, sameDb: true, closed: true });
    console.log(`Chromium ${browser.version()}: passed`);
  } finally {
    await browser.close();
    server.close();
  }
}

try {
  run('npm', ['pack', '--silent', '--pack-destination', scratch], root);
  const app = install('app', join(scratch, readdirSync(scratch)[0]), 'playwright-core@1');
  cpSync(join(root, 'fixtures/runtimes'), app, { recursive: true });
  cpSync(join(root, 'fixtures/saved/windows-1252.xml'), join(app, 'text.xml'));
  for (const script of ['smoke.mjs', 'browser.mjs'])
    cpSync(new URL(script, import.meta.url), join(app, script));
  writeFileSync(join(app, 'wiring.yml'), 'imports: [browser.yml, server.yml, text.xml]');

  for (const [runtime, ...args] of [
    ['node@22'],
    ['node@24'],
    ['bun'],
    ['deno', 'run', '--allow-read', '--allow-env'],
  ]) {
    const binary = join(install(runtime, runtime), 'node_modules/.bin', runtime.split('@')[0]);
    assert.equal(run(binary, [...args, 'smoke.mjs'], app), 'passed');
    console.log(`${runtime}, ${run(binary, ['--version']).split('\n')[0]}: passed`);
  }
  await inChromium(app);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
