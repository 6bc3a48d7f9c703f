// Projects to time the commands on.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { here, median } from './report.js';

export const RUNS = 5;
export const cli = here('../../dist/cli.js');
export const compilers = {
  5.9: 'typescript-5',
  '6.0': 'typescript',
  '7.0': 'typescript-7.0',
  7.1: 'typescript-7',
};

export function projectOf(sources, typescript) {
  const dir = mkdtempSync(join(tmpdir(), 'crafty-bench-'));
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    noEmit: true,
    skipLibCheck: true,
  };
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...sources,
  };
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), text);
  }
  mkdirSync(join(dir, 'node_modules'));
  symlinkSync(here(`../../node_modules/${typescript}`), join(dir, 'node_modules/typescript'), 'junction');
  return dir;
}

export function secondsFor(cwd, args, runs = RUNS) {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    execFileSync(process.execPath, args, { cwd });
    return (performance.now() - start) / 1000;
  });
  return median(times);
}
