import { rmSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

/** Keeps the file that loads the parsers out of the bundles, as the one CommonJS file that all of them share. */
const sharedParsers: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'shared-parsers',
  setup(build) {
    build.onResolve({ filter: /\/parsers\.js$/ }, () => ({ path: './parsers.cjs', external: true }));
  },
};

const common: Options = { target: 'es2022', removeNodeProtocol: false };

// The builds below run side by side, so none of them may clean the folder.
rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  {
    ...common,
    entry: ['src/index.ts', 'src/core.ts'],
    format: ['esm', 'cjs'],
    splitting: true,
    // Without this, splitting turns import() into require() in the CommonJS build.
    treeshake: true,
    esbuildPlugins: [sharedParsers],
    publicDir: 'src/maps/schemas',
    dts: {
      compilerOptions: { ignoreDeprecations: '6.0' },
      banner: '/// <reference lib="esnext.disposable" />',
    },
  },
  { ...common, entry: { cli: 'src/cli/main.ts' }, format: 'esm', esbuildPlugins: [sharedParsers] },
  { ...common, entry: { parsers: 'src/maps/readers/parsers.ts' }, format: 'cjs' },
]);
