// Runs the packed package on other runtimes, and a bundled generated module in Chromium.
// The runtimes come from npm, into a temporary folder.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { launchChromium } from '../support/chromium.js';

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
  const browser = await launchChromium();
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
  const app = install('app', join(scratch, readdirSync(scratch)[0]));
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
