// crafty check on 1,000 components, beside tsc alone on their classes.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { here, median, printTargets } from './report.js';

const numbers = Array.from({ length: 1000 }, (_, i) => i);
const below = (i) => [2 * i + 1, 2 * i + 2].filter((child) => child < 1000);
const files = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', noEmit: true, skipLibCheck: true },
  }),
  'classes.ts': numbers
    .map(
      (i) =>
        `export class C${i} { id = ${i} as const; label = ''; constructor(${below(i).map((child) => `readonly c${child}: C${child}`)}) {} setLabel(label: string) { this.label = label; } }`,
    )
    .join('\n'),
  'wiring.json': JSON.stringify({
    components: Object.fromEntries(
      numbers.map((i) => [
        `c${i}`,
        {
          className: `./classes.js#C${i}`,
          constructor: below(i).map((child) => ({ componentRef: `c${child}` })),
          properties: { label: 'text' },
        },
      ]),
    ),
  }),
};

function secondsFor(cwd, ...args) {
  const times = [1, 2, 3, 4, 5].map(() => {
    const start = performance.now();
    execFileSync(process.execPath, args, { cwd });
    return (performance.now() - start) / 1000;
  });
  return median(times);
}

printTargets(
  Object.entries({ 5: 'typescript-5', 6: 'typescript', 7: 'typescript-7' }).map(([version, name]) => {
    const dir = mkdtempSync(join(tmpdir(), 'crafty-bench-'));
    try {
      for (const [file, text] of Object.entries(files)) writeFileSync(join(dir, file), text);
      mkdirSync(join(dir, 'node_modules'));
      symlinkSync(here(`../../node_modules/${name}`), join(dir, 'node_modules/typescript'), 'junction');
      const alone = secondsFor(dir, 'node_modules/typescript/bin/tsc');
      const title = `seconds to check, where TypeScript ${version} alone takes ${alone.toFixed(2)}`;
      return [title, secondsFor(dir, here('../../dist/cli.js'), 'check', 'wiring.json'), '<=', 2 * alone + 1];
    } finally {
      rmSync(dir, { recursive: true });
    }
  }),
);
