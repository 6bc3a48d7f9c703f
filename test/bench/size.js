import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { here, printTargets } from './report.js';

const { outputFiles } = buildSync({
  stdin: { contents: "export { ComponentFactory } from 'crafty-di/core';", resolveDir: here('.') },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  write: false,
});

printTargets([
  [
    'kB of ComponentFactory, bundled, minified and gzipped',
    gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000,
    '<=',
    15,
  ],
]);
