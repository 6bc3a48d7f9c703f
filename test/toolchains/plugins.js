// Each plugin runs in its real tool, once for each edit and then in watch mode. A script drives the tool, and reports the
// outcome of every build or run: `{ prints }` or `{ fault }`.

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../support/chromium.js';
import { EDITS, ordersWith, SHOP } from './shop.js';
import { writeFiles } from './trial.js';

const TIMEOUT_MILLISECONDS = 60_000;

/** A script gets `watching`, and prints each outcome as a line of JSON. `ran` runs a bundle, and `saveLate` a pending edit. */
const PRELUDE = `import { spawnSync } from 'node:child_process'; import { existsSync, renameSync } from 'node:fs';
  globalThis.saveLate = () => void (existsSync('late.txt') && renameSync('late.txt', 'src/orders.ts'));
  const watching = process.argv.includes('--watch');
  const report = (outcome) => console.log('outcome ' + JSON.stringify(outcome));
  const ran = (file) => {
    const { stdout, stderr } = spawnSync(process.execPath, [file], { encoding: 'utf8' });
    report({ prints: (stdout + stderr).trim() });
  };
`;

const TRANSPILE = `(code) => (saveLate(), transformSync(code, { loader: 'ts' }).code)`;

export const PLUGINS = {
  esbuild: {
    needs: ['esbuild@0.28'],
    savesLate: true,
    script: `import { context } from 'esbuild'; import crafty from 'crafty-di/esbuild';
      const tell = { name: 'tell', setup: (build) => build.onEnd(({ errors, warnings }) => errors.length + warnings.length ? report({ fault: [...errors, ...warnings][0].text }) : ran('out.js')) };
      const save = { name: 'save', setup: (build) => build.onLoad({ filter: /main.ts$/ }, saveLate) };
      const build = await context({ entryPoints: ['src/main.ts'], bundle: true, format: 'esm', outfile: 'out.js', logLevel: 'silent', plugins: [crafty(), save, tell] });
      if (watching) await build.watch(); else await build.rebuild().catch(() => {}).finally(() => build.dispose());`,
  },
  tsup: {
    needs: ['tsup@8'],
    typescript: '6.0',
    script: `import { build } from 'tsup'; import crafty from 'crafty-di/esbuild';
      const tell = { name: 'tell', setup: (build) => build.onEnd(({ errors }) => void (errors.length && report({ fault: errors[0].text }))) };
      await build({ entry: ['src/main.ts'], format: 'esm', watch: watching, silent: true, external: [/^crafty-di/], esbuildPlugins: [crafty(), tell], onSuccess: async () => ran('dist/main.js') }).catch(() => {});`,
  },
  Rollup: {
    needs: ['rollup@4', 'esbuild@0.28'],
    savesLate: true,
    script: `import { rollup, watch } from 'rollup'; import { transformSync } from 'esbuild'; import crafty from 'crafty-di/rollup';
      import { resolve } from 'node:path';
      const typescript = { name: 'typescript', transform: ${TRANSPILE}, resolveId: (id, from) => from && resolve(from, '..', id.replace(/js$/, 'ts')) };
      const options = { input: 'src/main.ts', external: ['crafty-di/core'], output: { file: 'out.js' }, plugins: [typescript, crafty()] };
      if (watching) watch(options).on('event', ({ code, error }) => code === 'ERROR' ? report({ fault: error.message }) : code === 'BUNDLE_END' && ran('out.js'));
      else await rollup(options).then((bundle) => bundle.write(options.output)).then(() => ran('out.js'), ({ message }) => report({ fault: message }));`,
  },
  'Rollup with @rollup/plugin-typescript': {
    needs: ['rollup@4', '@rollup/plugin-typescript@12', 'tslib@2'],
    typescript: '6.0',
    script: `import { rollup, watch } from 'rollup'; import typescript from '@rollup/plugin-typescript'; import crafty from 'crafty-di/rollup';
      const options = { input: 'src/main.ts', external: ['crafty-di/core'], output: { file: 'out.js' }, onwarn() {}, plugins: [crafty(), typescript()] };
      if (watching) watch(options).on('event', ({ code, error }) => code === 'ERROR' ? report({ fault: error.message }) : code === 'BUNDLE_END' && ran('out.js'));
      else await rollup(options).then((bundle) => bundle.write(options.output)).then(() => ran('out.js'), ({ message }) => (report({ fault: message }), process.exit(1)));`,
  },
  'webpack, from CommonJS': {
    needs: ['webpack@5', 'esbuild@0.28'],
    savesLate: true,
    files: { 'loader.cjs': `const { transformSync } = require('esbuild'); module.exports = ${TRANSPILE};` },
    script: `import webpack from 'webpack'; import { createRequire } from 'node:module';
      const crafty = createRequire(import.meta.url)('crafty-di/webpack');
      webpack({
        mode: 'development', watch: watching, entry: './src/main.ts', output: { filename: 'out.cjs' }, plugins: [crafty()],
        resolve: { extensionAlias: { '.js': ['.ts', '.js'] } }, module: { rules: [{ test: /\\.ts$/, loader: './loader.cjs' }] },
      }, (error, stats) => error || stats.hasErrors() ? report({ fault: (error ?? stats.compilation.errors[0]).message }) : ran('dist/out.cjs'));`,
  },
  'vite build': {
    needs: ['vite@8'],
    savesLate: true,
    script: `import { build } from 'vite'; import crafty from 'crafty-di/vite';
      const built = build({ logLevel: 'silent', plugins: [crafty(), { name: 'save', transform: saveLate }], build: { watch: watching ? {} : null, lib: { entry: 'src/main.ts', formats: ['es'], fileName: 'out' } } });
      if (watching) (await built).on('event', ({ code, error }) => code === 'ERROR' ? report({ fault: error.message }) : code === 'BUNDLE_END' && ran('dist/out.js'));
      else await built.then(() => ran('dist/out.js'), ({ message }) => report({ fault: message }));`,
  },
  vitest: {
    needs: ['vitest@4.1'],
    deletesModule: true,
    files: {
      'src/orders.test.ts': `import { test } from 'vitest'; import { createFactory } from './wiring.js';
        test('orders', ({ task }) => void Object.assign(task.meta, { text: createFactory().create('orders').text }));`,
    },
    script: `import { startVitest } from 'vitest/node'; import crafty from 'crafty-di/vite';
      const onTestModuleEnd = (module) => {
        const [test] = module.children.allTests();
        report(test ? { prints: test.meta().text ?? test.result().errors[0].message } : { fault: module.errors()[0].message });
      };
      await startVitest('test', [], { watch: watching, reporters: [{ onTestModuleEnd }] }, { logLevel: 'silent', plugins: [crafty()] })
        .catch(({ message }) => (report({ fault: message }), process.exit(1)));`,
  },
  "Vite's server, with its overlay in Chromium": {
    needs: ['vite@8'],
    files: { 'index.html': '<script type="module" src="/src/main.ts"></script>' },
    script: `import { createServer } from 'vite'; import crafty from 'crafty-di/vite';
      const server = await createServer({ logLevel: 'silent', plugins: [crafty()], server: { host: '127.0.0.1', port: 0 } });
      report({ url: (await server.listen()).resolvedUrls.local[0] });`,
    inBrowser: true,
  },
};

const outcomeIn = (line) => (line.startsWith('outcome ') ? [JSON.parse(line.slice('outcome '.length))] : []);
const fits = (outcome, { prints, fault }) =>
  fault ? fault.test(outcome.fault ?? '') : outcome.prints === prints;

/** Throws at the first failure. The folder has the tool and the package installed, and has the settings. */
export async function tryPlugin({ script, files, inBrowser, savesLate, deletesModule }, dir) {
  const reset = () => {
    rmSync(join(dir, 'src'), { recursive: true, force: true });
    writeFiles(dir, { ...SHOP, ...files, 'tool.js': PRELUDE + script });
  };
  reset();
  for (const [changes, expected] of inBrowser ? [] : EDITS) {
    writeFiles(dir, changes);
    buildOnce(dir, expected);
  }
  reset();
  await tryWatching(dir, inBrowser, deletesModule);
  if (inBrowser) return;

  if (savesLate) {
    writeFiles(dir, { 'late.txt': SHOP['src/orders.ts'] });
    buildOnce(dir, { fault: /changed during the build/ });
  }

  // The settings now have another output, and the program still imports the old one.
  const own = readFileSync(join(dir, 'package.json'), 'utf8');
  writeFiles(dir, { 'package.json': own.replace('wiring.ts', 'renamed.ts') });
  buildOnce(dir, { fault: /wiring\.ts: warning: no settings list this module/ });
  rmSync(join(dir, 'src/renamed.ts'));

  // The module is now that of another package, and is stale.
  const modules = [{ map: 'own.yml', output: 'own.ts' }];
  writeFiles(dir, {
    'package.json': JSON.stringify({ ...JSON.parse(own), crafty: { modules } }),
    'own.yml': 'components:',
    'src/package.json': own.replaceAll('src/', ''),
    'src/orders.ts': savesLate ? ordersWith('clock: Clock, store: Store') : SHOP['src/orders.ts'],
  });
  buildOnce(dir, { prints: 'first stored noon Audit Billing' });
}

/** A single build has to end by itself. */
function buildOnce(dir, expected) {
  const options = { cwd: dir, encoding: 'utf8', timeout: TIMEOUT_MILLISECONDS };
  const { stdout, stderr, signal } = spawnSync(process.execPath, ['tool.js'], options);
  const outcomes = stdout.split('\n').flatMap(outcomeIn);
  assert(
    !signal && outcomes.length === 1 && fits(outcomes[0], expected),
    `expected ${expected.fault ?? expected.prints}: ${signal ?? ''} ${stdout}${stderr}`,
  );
}

async function tryWatching(dir, inBrowser, deletesModule) {
  const tool = spawn(process.execPath, ['tool.js', '--watch'], {
    cwd: dir,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(tool.stdout);
  const outcomes = [];
  const browser = inBrowser ? await openPage(once(lines, 'line'), outcomes) : undefined;
  if (!inBrowser) lines.on('line', (line) => outcomes.push(...outcomeIn(line)));
  try {
    for (const [i, [changes, expected]] of EDITS.entries()) {
      if (i > 0) outcomes.length = 0;
      if (deletesModule && i === 1) {
        rmSync(join(dir, 'src/wiring.ts'));
        await sleep(3000);
        outcomes.length = 0;
      }
      writeFiles(dir, changes);
      const deadline = Date.now() + TIMEOUT_MILLISECONDS;
      while (!outcomes.some((outcome) => fits(outcome, expected))) {
        assert(Date.now() < deadline, `after edit ${i}: ${JSON.stringify(outcomes)}`);
        await sleep(50);
      }
      await sleep(1500);
      // A tool may build twice, but never a new class with the old wiring.
      const isAllowed = (outcome) => fits(outcome, expected) || (i > 0 && fits(outcome, EDITS[i - 1][1]));
      assert(
        outcomes.every(isAllowed) && fits(outcomes.at(-1), expected),
        `after edit ${i}: ${JSON.stringify(outcomes)}`,
      );
      assert(outcomes.length < 5, `after edit ${i}, it builds without end`);
    }
    assert.match(
      readFileSync(join(dir, 'src/wiring.ts'), 'utf8'),
      /new Orders\(clock, store, \[audit, billing]\)/,
    );
  } finally {
    tool.kill();
    await browser?.close();
  }
}

/** The outcomes are what the page logs or throws, and the text of each overlay that it shows. */
async function openPage(firstLine, outcomes) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  page.on('console', (message) => message.type() === 'log' && outcomes.push({ prints: message.text() }));
  page.on('pageerror', ({ message }) => outcomes.push({ prints: message }));
  await page.exposeFunction('reportOverlay', (fault) => outcomes.push({ fault }));
  await page.addInitScript(`new MutationObserver(() => {
    const overlay = document.querySelector('vite-error-overlay');
    if (overlay) reportOverlay(overlay.shadowRoot.querySelector('.message').textContent);
  }).observe(document, { childList: true, subtree: true })`);
  const [line] = await firstLine;
  await page.goto(outcomeIn(line)[0].url);
  return browser;
}
