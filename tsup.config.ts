import { readFileSync, rmSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

/** Leaves the imports that match out of a bundle, and points them at a file that is built on its own. */
function builtApart(filter: RegExp, path: string): NonNullable<Options['esbuildPlugins']> {
  return [{ name: path, setup: (build) => build.onResolve({ filter }, () => ({ path, external: true })) }];
}

const common: Options = {
  target: 'es2022',
  removeNodeProtocol: false,
  esbuildPlugins: builtApart(/\/lazy-packages\.js$/, './lazy-packages.cjs'),
  esbuildOptions(options, { format }) {
    options.define = { ...options.define, IS_COMMONJS_BUILD: String(format === 'cjs') };
  },
};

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
    publicDir: 'src/maps/schemas',
    dts: {
      compilerOptions: { ignoreDeprecations: '6.0' },
      banner: '/// <reference lib="esnext.disposable" />',
    },
  },
  // The command is one file, so that a test gets a fresh copy of all its modules by running that file anew.
  { ...common, entry: { cli: 'src/cli/main.ts' }, format: 'esm', splitting: false },
  { ...common, entry: { 'plugin-worker': 'src/plugin/worker.ts' }, format: 'esm', splitting: false },
  {
    ...common,
    entry: ['vite', 'esbuild', 'webpack', 'rollup'].map((tool) => `src/plugin/${tool}.ts`),
    format: ['esm', 'cjs'],
    splitting: true,
    // `require` gives the plugin function itself, and `import.meta.url` works there too.
    cjsInterop: true,
    shims: true,
    dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
  },
  {
    ...common,
    entry: ['src/support/lazy-packages.ts'],
    format: 'cjs',
    esbuildPlugins: builtApart(/^exsolve$/, './exsolve.cjs'),
  },
  // `graph` copies these into each page that it writes.
  {
    entry: { page: 'src/page/main.ts' },
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    outExtension: () => ({ js: '.js' }),
    banner: {
      js: `/*! dagre and graphlib\n\n${readFileSync('node_modules/@dagrejs/dagre/LICENSE', 'utf8')}*/`,
    },
  },
  { entry: { page: 'src/page/page.css' }, minify: true },
  // exsolve is published only as an ES module, which jest cannot require.
  {
    ...common,
    entry: { exsolve: 'node_modules/exsolve/dist/index.mjs' },
    format: 'cjs',
    banner: { js: `/*! exsolve\n\n${readFileSync('node_modules/exsolve/LICENSE', 'utf8')}*/` },
  },
]);
