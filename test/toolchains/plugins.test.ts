// The plugins whose tools this checkout has. `npm run test:toolchains` runs them all, from the packed package.

import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crafty } from '../support/cli.js';
import { folder, linkPackages, node, outputOf, root, tsc } from '../support/index.js';
import { PLUGINS, tryPlugin } from './plugins.js';
import { ordersWith, SETTINGS, SHOP } from './shop.js';
import { writeFiles } from './trial.js';

const project = (manifest, files = {}) =>
  linkPackages(folder({ 'package.json': JSON.stringify({ type: 'module', ...manifest }), ...files }), {
    'crafty-di': '..',
    typescript: 'typescript-7',
    esbuild: 'esbuild',
    vitest: 'vitest',
  });

test.each(['esbuild', 'vitest'])('%s never runs stale wiring, once or in watch mode', async (tool) => {
  await expect(tryPlugin(PLUGINS[tool], project({ crafty: SETTINGS }))).resolves.toBeUndefined();
});

test('without settings, a build fails and says how to get them', () => {
  const script = `import { build } from 'esbuild'; import crafty from 'crafty-di/esbuild';
    await build({ stdin: { contents: '' }, bundle: true, plugins: [crafty()] });`;
  expect(node(['build.js'], project({}, { 'build.js': script }))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('crafty init'),
  });
});

test('the esbuild plugin changes no output, and keeps no file from a later plugin', () => {
  const script = `import assert from 'node:assert'; import { build } from 'esbuild'; import crafty from 'crafty-di/esbuild';
    const loader = { name: 'loader', setup: (build) => build.onLoad({ filter: /other/ }, () => ({ contents: 'module.exports = 2' })) };
    const externals = { name: 'externals', setup: (build) => build.onResolve({ filter: /^[^./]/ }, ({ path }) => path.startsWith('src/') ? undefined : { external: true }) };
    const shared = { entryPoints: ['src/other.ts', 'src/main.ts'], outdir: 'out', write: false };
    for (const options of [{ bundle: true, format: 'esm', splitting: true }, { bundle: true, format: 'cjs' }, {}]) {
      const textsWith = async (plugins) => (await build({ ...shared, ...options, plugins })).outputFiles.map(({ text }) => text);
      assert.deepStrictEqual(await textsWith([externals, crafty(), loader]), await textsWith([externals, loader]));
    }`;
  const dir = project({ crafty: SETTINGS }, { ...SHOP, 'src/other.ts': 'export {};', 'build.js': script });
  expect(node(['build.js'], dir)).toMatchObject({ status: 0, stderr: expect.not.stringContaining('Error') });
});

/** The shop is a library beside an application with strict settings. */
function workspace(entry) {
  const script = `import { readFileSync } from 'node:fs'; import { build } from 'esbuild'; import crafty from 'crafty-di/esbuild';
    const loader = { name: 'loader', setup: (build) => build.onLoad({ filter: /ts$/ }, ({ path }) => ({ contents: readFileSync(path), loader: 'ts' })) };
    await build({ entryPoints: ['${entry}'], bundle: true, format: 'esm', outfile: 'out.js', plugins: [loader, crafty()] });`;
  const dir = project(
    { crafty: { strict: true, modules: [{ map: 'own.yml', output: 'own.ts' }] } },
    {
      ...Object.fromEntries(Object.entries(SHOP).map(([name, text]) => [`lib/${name}`, text])),
      'lib/package.json': JSON.stringify({ type: 'module', crafty: SETTINGS }),
      'own.yml': 'components:',
      'build.js': script,
    },
  );
  outputOf(crafty('generate', join(dir, 'lib')));
  return dir;
}

test("a build fails once if an earlier plugin has loaded another package's stale module", () => {
  const dir = workspace('lib/src/main.ts');
  writeFiles(dir, { 'lib/src/orders.ts': ordersWith('clock: Clock, store: Store', 'swapped') });
  expect(node(['build.js'], dir)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('built again'),
  });
  expect(existsSync(join(dir, 'out.js'))).toBe(false);
  outputOf(node(['build.js'], dir));
  expect(outputOf(node(['out.js'], dir))).toBe('swapped stored noon Audit\n');
});

test('the module of a linked dependency is generated before the build, whether or not the plugin sees it loaded', () => {
  const dir = workspace('own.ts');
  const manifest = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));
  writeFiles(dir, {
    'package.json': JSON.stringify({ ...manifest, dependencies: { lib: '*' } }),
    'lib/src/orders.ts': ordersWith('clock: Clock, store: Store'),
  });
  symlinkSync(join(dir, 'lib'), join(dir, 'node_modules/lib'));
  outputOf(node(['build.js'], dir));
  expect(readFileSync(join(dir, 'lib/src/wiring.ts'), 'utf8')).toContain('new Orders(clock, store,');
  rmSync(join(dir, 'lib/src'), { recursive: true });
  expect(node(['build.js'], dir)).toMatchObject({ status: 0 });
});

test("vite build follows another package's module that only a Web Worker imports", () => {
  const dir = linkPackages(workspace('own.ts'), { vite: 'vite' });
  writeFiles(dir, {
    'page.js': "new Worker(new URL('./lib/src/main.ts', import.meta.url), { type: 'module' });",
    'build.js': `import { build } from 'vite'; import crafty from 'crafty-di/vite';
      await build({ logLevel: 'error', plugins: [crafty()], worker: { rollupOptions: { output: { entryFileNames: 'worker.js' } } }, build: { rollupOptions: { input: 'page.js' } } });`,
    'lib/src/orders.ts': ordersWith('clock: Clock, store: Store', 'swapped'),
  });
  outputOf(node(['build.js'], dir));
  expect(outputOf(node(['dist/worker.js'], dir))).toBe('swapped stored noon Audit\n');
});

test('a run of vitest fails if a save changes the wiring during it', () => {
  const files = {
    'late.txt': ordersWith('clock: Clock, store: Store'),
    'src/save.test.ts': `import { copyFileSync } from 'node:fs'; import { test } from 'vitest'; import './wiring.js';
      test('saves', () => copyFileSync('late.txt', 'src/orders.ts'));`,
    'vitest.config.js': "import crafty from 'crafty-di/vite'; export default { plugins: [crafty()] };",
  };
  const dir = project({ crafty: SETTINGS }, { ...SHOP, ...files });
  const run = () => node([join(root, 'node_modules/vitest/vitest.mjs'), 'run'], dir);
  expect(run()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the wiring changed during the run'),
  });
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') });
});

test('the compiled module of another package is no module that the settings lack', () => {
  const dir = workspace('lib/dist/main.js');
  outputOf(tsc(['--outDir', 'dist', '--rootDir', 'src'], join(dir, 'lib')));
  expect(node(['build.js'], dir)).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('warning'),
  });
});

test("another package's build is refused once its module has changed, and not for a module that is only written anew", () => {
  const dir = workspace('lib/dist/main.js');
  const manifest = JSON.parse(readFileSync(join(dir, 'lib/package.json'), 'utf8'));
  writeFiles(dir, { 'lib/package.json': JSON.stringify({ ...manifest, exports: './dist/main.js' }) });
  const compile = () => tsc(['--outDir', 'dist', '--rootDir', 'src'], join(dir, 'lib'));
  outputOf(compile());
  rmSync(join(dir, 'lib/src/wiring.ts'));
  node(['build.js'], dir);
  outputOf(node(['build.js'], dir));

  writeFiles(dir, { 'lib/src/orders.ts': ordersWith('clock: Clock, store: Store', 'swapped') });
  compile();
  const refused = {
    status: 1,
    stderr: expect.stringContaining('lib/dist: warning: this build is older than lib/src/wiring.ts'),
  };
  expect([node(['build.js'], dir), node(['build.js'], dir)]).toMatchObject([refused, refused]);
  outputOf(compile());
  outputOf(node(['build.js'], dir));
  expect(outputOf(node(['out.js'], dir))).toBe('swapped stored noon Audit\n');
});

test('the old build of a referenced project is refused once the wiring has followed its source', () => {
  const pay = (parameters, word) =>
    `export class Pay { text: string; constructor(${parameters}) { this.text = from + '${word}' + to; } }`;
  const options = { module: 'nodenext', types: [], strict: true };
  const dir = project(
    { crafty: SETTINGS },
    {
      'lib/package.json': JSON.stringify({ name: 'lib', type: 'module', exports: './dist/pay.js' }),
      'lib/tsconfig.json': JSON.stringify({
        compilerOptions: { ...options, composite: true, rootDir: 'src', outDir: 'dist' },
        include: ['src'],
      }),
      'lib/src/pay.ts': pay('from: string, to: string', '>'),
      'tsconfig.json': JSON.stringify({
        compilerOptions: options,
        include: ['src'],
        references: [{ path: 'lib' }],
      }),
      'src/wiring.yml':
        'components:\n  pay: { className: lib#Pay, autowire: true, constructor: { from: a, to: b } }',
      'src/main.ts':
        "import { createFactory } from './wiring.js'; console.log(createFactory().create('pay').text);",
      'build.js': `import { build } from 'esbuild'; import crafty from 'crafty-di/esbuild';
        await build({ entryPoints: ['src/main.ts'], bundle: true, format: 'esm', outfile: 'out.js', external: ['crafty-di/core'], plugins: [crafty()] });`,
    },
  );
  symlinkSync(join(dir, 'lib'), join(dir, 'node_modules/lib'));
  const run = () => outputOf(node(['build.js'], dir)) + outputOf(node(['out.js'], dir));
  outputOf(tsc([], join(dir, 'lib')));
  expect(run()).toBe('a>b\n');
  writeFiles(dir, { 'lib/src/pay.ts': pay('to: string, from: string', '-') });
  expect(node(['build.js'], dir)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('older than lib/src/pay.ts'),
  });
  for (const flag of ['--noEmit', '--emitDeclarationOnly']) {
    outputOf(tsc([flag], join(dir, 'lib')));
    expect(node(['build.js'], dir).stderr).toContain('older than lib/src/pay.ts');
  }
  outputOf(tsc([], join(dir, 'lib')));
  expect(run()).toBe('a-b\n');
  writeFiles(dir, { 'lib/src/pay.ts': pay('to: string, from: string', '=') });
  expect(run()).toBe('a-b\n');
});

test('a compiled module that hides its source is refused once that is newer', () => {
  const dir = workspace('lib/src/main.js');
  outputOf(tsc([], join(dir, 'lib')));
  outputOf(node(['build.js'], dir));
  writeFiles(dir, { 'lib/src/orders.ts': ordersWith('clock: Clock, store: Store') });
  expect(node(['build.js'], dir)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('older than wiring.ts'),
  });
});

test("tsup's declarations are those of the fresh module", () => {
  const config = `import crafty from 'crafty-di/esbuild';
    export default { entry: ['src/wiring.ts'], format: 'esm', dts: { compilerOptions: { ignoreDeprecations: '6.0' } }, external: [/crafty-di/], esbuildPlugins: [crafty()] };`;
  const dir = project({ crafty: SETTINGS }, { ...SHOP, 'tsup.config.js': config });
  outputOf(node([join(root, 'node_modules/tsup/dist/cli-default.js')], dir));
  expect(readFileSync(join(dir, 'dist/wiring.d.ts'), 'utf8')).toContain('orders: Instance<typeof Orders>');
});

test("Vite's server gives fresh wiring and classes straight after a save, although its watcher misses that", () => {
  const script = `import { readFileSync, writeFileSync } from 'node:fs'; import { createServer } from 'vite'; import crafty from 'crafty-di/vite';
    const render = { name: 'render', configureServer: (server) => void server.middlewares.use('/page', async (_, response) =>
      response.end((await server.ssrLoadModule('/src/wiring.ts')).createFactory().create('orders').text)) };
    const server = await createServer({
      logLevel: 'silent', plugins: [crafty(), render], ssr: { external: ['crafty-di'] }, optimizeDeps: { noDiscovery: true },
      server: { host: '127.0.0.1', port: 0, watch: { ignored: ['**/*'] } },
    });
    const [url] = (await server.listen()).resolvedUrls.local;
    const get = (path) => fetch(url + path).then(async (response) => (response.ok ? response.text() : response.status));
    const texts = [];
    for (const [path, source] of ${JSON.stringify([
      ['src/wiring.ts', ordersWith('store: Store, clock: Clock')],
      ['src/wiring.ts', ordersWith('clock: Clock, store: Store')],
      ['page', ordersWith('clock: Clock, store: Store')],
      ['page', ordersWith('store: Store, clock: Clock')],
      ['src/wiring.ts', ordersWith('store: Store, clock: Clock, port: number')],
    ])}) {
      writeFileSync('src/orders.ts', source);
      texts.push(await get(path));
    }
    writeFileSync('src/orders.ts', ${JSON.stringify(ordersWith('store: Store, clock: Clock'))});
    await get('page');
    const fresh = readFileSync('src/wiring.ts', 'utf8').replace('"Store" },', '"Other" },').replace('"Clock" },', '"Store" },').replace('"Other" },', '"Clock" },');
    writeFileSync('src/wiring.ts', fresh.replace('new Orders(store, clock', 'new Orders(clock, store'));
    writeFileSync('src/orders.ts', ${JSON.stringify(ordersWith('clock: Clock, store: Store', 'checked out'))});
    texts.push(await get('page'));
    const settings = readFileSync('package.json', 'utf8');
    for (const text of [settings.replace('wiring.ts', 'renamed.ts'), settings]) {
      writeFileSync('package.json', text);
      texts.push(await get('src/wiring.ts').then((answer) => answer === 500));
    }
    console.log(JSON.stringify(texts));
    await server.close();`;
  const dir = linkPackages(project({ crafty: SETTINGS }, { ...SHOP, 'serve.js': script }), { vite: 'vite' });
  const [first, swapped, ...others] = JSON.parse(outputOf(node(['serve.js'], dir)));
  expect(first).toContain('new Orders(store, clock,');
  expect(swapped).toContain('new Orders(clock, store,');
  expect(others).toEqual([
    expect.stringContaining('stored noon'),
    others[0],
    500,
    'checked out stored noon Audit',
    true,
    false,
  ]);
});
