// The plugins whose tools this checkout has. `npm run test:toolchains` runs them all, from the packed package.

import { expect, test } from 'vitest';
import { folder, linkPackages, node } from '../support/index.js';
import { PLUGINS, tryPlugin } from './plugins.js';
import { SETTINGS } from './shop.js';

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
