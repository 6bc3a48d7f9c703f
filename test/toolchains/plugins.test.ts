// The plugins whose tools this checkout has. `npm run test:toolchains` runs them all, from the packed package.

import { expect, test } from 'vitest';
import { folder, linkPackages, node } from '../support/index.js';
import { PLUGINS, tryPlugin } from './plugins.js';
import { SETTINGS, SHOP } from './shop.js';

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
