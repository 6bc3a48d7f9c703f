// The project's own tsc, run as a process: its API differs from version to version, and its output does not.

import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { baseOf } from '../../classes/module-names.js';
import { ancestorsOf } from '../../classes/package-resolution.js';

export interface Diagnostic {
  /** Relative to the folder that tsc ran in. Empty for a fault of the options. */
  readonly file: string;
  readonly line: number;
  readonly code: number;
  /** The first line of the message. */
  readonly message: string;
}

/** The nearest `relative` that exists in a folder above `file`. */
export function findAbove(file: string, relative: string): string | undefined {
  return ancestorsOf(file)
    .map((folder) => join(folder, relative))
    .find((path) => existsSync(path));
}

export function findCompiler(map: string): string | undefined {
  const manifest = 'node_modules/typescript/package.json';
  const found = findAbove(map, manifest) ?? findAbove(baseOf(undefined), manifest);
  return (
    found && join(found, '..', (JSON.parse(readFileSync(found, 'utf8')) as { bin: { tsc: string } }).bin.tsc)
  );
}

export function scratchName(extension: string): string {
  return `crafty-check-${randomUUID().slice(0, 8)}${extension}`;
}

/** What tsc prints. `files` exist only while it runs, even if this process is interrupted. */
export async function runCompiler(
  tsc: string,
  args: readonly string[],
  cwd: string,
  files: ReadonlyMap<string, string> = new Map(),
): Promise<string> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const abort = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => abort.abort(signal);
  for (const signal of signals) process.on(signal, interrupt);
  try {
    for (const [path, text] of files) writeFileSync(path, text, { flag: 'wx' });
    const child = spawn(process.execPath, [tsc, ...args], { cwd, signal: abort.signal });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => (output += text));
    await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
    return output;
  } finally {
    for (const path of files.keys()) rmSync(path, { force: true });
    for (const signal of signals) process.off(signal, interrupt);
    if (abort.signal.aborted) process.kill(process.pid, abort.signal.reason as NodeJS.Signals);
  }
}

export function parseDiagnostics(output: string): Diagnostic[] {
  return [...output.matchAll(/^(?:(\S.*?)\((\d+),\d+\): )?error TS(\d+): (.*)/gm)].map(
    ([, file = '', line = 0, code, message]) => ({
      file,
      line: Number(line),
      code: Number(code),
      message: message!,
    }),
  );
}
