// What the calls at the end of a generated module cost: for tsc, at start-up, and in a bundle. Each is measured on the
// module of 1,000 components as it is, and with those calls cut off.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { cli, compilers, projectOf, secondsFor } from './projects.js';
import { figure, here, median, printTable, printTargets } from './report.js';

const numbers = Array.from({ length: 1000 }, (_, i) => i);
const below = (i) => [2 * i + 1, 2 * i + 2].filter((child) => child < 1000);

const SOURCES = {
  ...Object.fromEntries(
    numbers.map((i) => [
      `c${i}.ts`,
      below(i)
        .map((child) => `import type { C${child} } from './c${child}.js';\n`)
        .join('') +
        `export class C${i} { id = ${i} as const; constructor(${below(i).map((child) => `readonly c${child}: C${child}`)}) {} }\n`,
    ]),
  ),
  'map.yml':
    'defaults: { shared: true, autowire: true }\ndiscover: [./c*.ts]\ncomponents: { root: { className: ./c0#C0 } }',
  'main.mjs': `for (let i = 0; i < 1000; i++) await import('./c' + i + '.js');
    gc();
    const start = performance.now();
    (await import(process.argv[2])).createFactory().create('root');
    console.log(performance.now() - start);`,
};

/** The two versions take turns, so that a slow spell hits both alike. */
function mediansOf(rounds, measure) {
  const samples = Array.from({ length: rounds }, () => ['without', 'with'].map(measure));
  return [0, 1].map((i) => median(samples.map((pair) => pair[i])));
}

const rows = [];
for (const version of ['5.9', '6.0', '7.1']) {
  const dir = projectOf(SOURCES, compilers[version]);
  try {
    symlinkSync(here('../..'), join(dir, 'node_modules/crafty-di'), 'junction');
    const run = (...args) => execFileSync(process.execPath, args, { cwd: dir, encoding: 'utf8' });
    run(cli, 'generate', 'map.yml', '-o', 'wiring.ts');
    const whole = readFileSync(join(dir, 'wiring.ts'), 'utf8');
    const texts = {
      with: whole,
      without: whole.slice(0, whole.indexOf('\ndeclare const ', whole.indexOf('createFactory'))),
    };
    const use = (name) => writeFileSync(join(dir, 'wiring.ts'), texts[name]);
    const tsc = 'node_modules/typescript/bin/tsc';
    rows.push([
      `seconds of tsc ${version}`,
      1.2,
      ...mediansOf(9, (name) => (use(name), secondsFor(dir, [tsc], 1))),
    ]);
    if (version !== '7.1') continue;

    for (const name of Object.keys(texts)) writeFileSync(join(dir, `${name}.ts`), texts[name]);
    run(tsc, '--noEmit', 'false');
    rows.push([
      'ms of start-up',
      1.05,
      ...mediansOf(41, (name) => Number(run('--expose-gc', 'main.mjs', `./${name}.js`))),
    ]);
    const options = {
      absWorkingDir: dir,
      bundle: true,
      packages: 'external',
      format: 'esm',
      write: false,
      minify: true,
    };
    const sizeOf = (name) =>
      buildSync({ ...options, entryPoints: [`${name}.ts`] }).outputFiles[0].contents.length;
    rows.push(['bytes of a minified bundle', 1, ...mediansOf(1, sizeOf)]);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

printTable(
  ['', 'without the calls', 'with them'],
  rows.map(([name, , ...figures]) => [name, ...figures.map(figure)]),
);
printTargets(
  rows.map(([name, bound, without, withThem]) => [`${name}, times`, withThem / without, '<=', bound]),
);
