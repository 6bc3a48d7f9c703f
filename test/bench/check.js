// crafty check on 1,000 components, beside tsc alone on their classes, and its answer to an edit under --watch.
// Then autowiring. `npm run bench:check -- autowire [version]` runs only that.

import { spawn } from 'node:child_process';
import { on } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { measureAutowiring } from './autowire.js';
import { cli, compilers, projectOf, RUNS, secondsFor } from './projects.js';
import { figure, median, printTable, printTargets } from './report.js';

const layouts = { 'one file': () => 'classes', 'a file each': (i) => `c${i}` };

const numbers = Array.from({ length: 1000 }, (_, i) => i);
const below = (i) => [2 * i + 1, 2 * i + 2].filter((child) => child < 1000);

function sourcesFor(moduleOf) {
  const files = {};
  for (const i of numbers) {
    const imports = below(i)
      .filter((child) => moduleOf(child) !== moduleOf(i))
      .map((child) => `import type { C${child} } from './${moduleOf(child)}.js';\n`);
    const parameters = below(i).map((child) => `readonly c${child}: C${child}`);
    const source = `export class C${i} { id = ${i} as const; label = ''; constructor(${parameters}) {} setLabel(label: string) { this.label = label; } }\n`;
    files[`src/${moduleOf(i)}.ts`] = (files[`src/${moduleOf(i)}.ts`] ?? '') + imports.join('') + source;
  }
  return files;
}

/** The component `faulty` gets a property of the wrong type. */
function mapFor(moduleOf, faulty) {
  const components = numbers.map((i) => [
    `c${i}`,
    {
      className: `./src/${moduleOf(i)}.js#C${i}`,
      constructor: below(i).map((child) => ({ componentRef: `c${child}` })),
      properties: { label: i === faulty ? 1 : 'text' },
    },
  ]);
  return JSON.stringify({ components: Object.fromEntries(components) });
}

/** From saving the map, with a fault in another component each time, to the last line of the report. */
async function secondsForEdit(dir, moduleOf) {
  const child = spawn(process.execPath, [cli, 'check', 'wiring.json', '--watch'], { cwd: dir });
  const lines = on(createInterface(child.stdout), 'line', { close: ['close'] });
  async function summary() {
    for (;;) {
      const [line] = (await lines.next()).value;
      if (/^(No|\d+) problem/.test(line)) return line;
    }
  }
  try {
    await summary();
    const times = [];
    for (let run = 1; run <= RUNS; run++) {
      await sleep(700);
      const text = mapFor(moduleOf, 100 * run);
      const start = performance.now();
      writeFileSync(join(dir, 'wiring.json'), text);
      if ((await summary()) !== '1 problem') throw new Error('the fault was not reported');
      times.push((performance.now() - start) / 1000);
    }
    return median(times);
  } finally {
    child.kill();
  }
}

async function measureCheck() {
  const rows = [];
  for (const [layout, moduleOf] of Object.entries(layouts)) {
    for (const [version, typescript] of Object.entries(compilers).sort()) {
      const dir = projectOf({ 'wiring.json': mapFor(moduleOf), ...sourcesFor(moduleOf) }, typescript);
      try {
        rows.push({
          name: `${version}, ${layout}`,
          alone: secondsFor(dir, ['node_modules/typescript/bin/tsc']),
          cold: secondsFor(dir, [cli, 'check', 'wiring.json', '--strict']),
          edit: await secondsForEdit(dir, moduleOf),
        });
      } finally {
        rmSync(dir, { recursive: true });
      }
    }
  }

  printTable(
    ['seconds', 'tsc alone', 'crafty check', 'an edit, with --watch'],
    rows.map(({ name, alone, cold, edit }) => [name, ...[alone, cold, edit].map(figure)]),
  );
  printTargets(
    rows.flatMap(({ name, alone, cold, edit }) => [
      [`${name}: seconds to check`, cold, '<=', 1.5 * alone + 0.5],
      [`${name}: times faster after an edit`, cold / edit, '>=', 5],
    ]),
  );
}

const [only, version] = process.argv.slice(2);
if (only !== 'autowire') await measureCheck();
measureAutowiring(version);
