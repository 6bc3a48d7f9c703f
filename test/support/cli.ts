import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { fixture, folder, linkPackages, node, root, warmNode } from './index.js';

export const bin = join(root, 'dist/cli.js');
const commandLine = (args) => [bin, ...(typeof args === 'string' ? args.split(' ') : args)];

export const crafty = (args, cwd) => warmNode(commandLine(args), cwd);

/** Starts a process for this run alone, for tests that are about the process itself. */
export const coldCrafty = (args, cwd) => node(commandLine(args), cwd);

/** The packages in this checkout of the oldest and newest TypeScript 5, of 6, and of both APIs of 7. */
export const compilers = ['typescript-5.4', 'typescript-5', 'typescript', 'typescript-7.0', 'typescript-7'];

/** A project of its own with the classes of fixtures/check. `typescript` is its compiler, if it has one. */
export function project(files = {}, typescript: string | null = 'typescript') {
  const dir = folder(files);
  cpSync(fixture('check'), dir, { recursive: true, force: false });
  return linkPackages(dir, {
    'crafty-di': '..',
    '@types/node': '@types/node',
    ...(typescript && { typescript }),
  });
}

/** One compiler for each adapter, with the oldest for TypeScript 5 and 6. */
export const families = ['typescript-5.4', 'typescript-7.0', 'typescript-7'];

/** A strict ES module project of just these files, with the smallest library, which makes it quick to check. */
export function smallProject(files, { typescript = 'typescript-7', ...options } = {}) {
  const dir = folder({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': tsconfigWith(options),
    ...files,
  });
  return linkPackages(dir, { 'crafty-di': '..', ...(typescript && { typescript }) });
}

export function tsconfigWith(options = {}, rest = {}) {
  const usual = {
    strict: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
    skipLibCheck: true,
  };
  return JSON.stringify({ compilerOptions: { ...usual, ...options }, ...rest });
}

/** A map with each component on a line of its own, from the second on. */
export const mapOf = (components) =>
  [
    'components:',
    ...Object.entries(components).map(([name, it]) => `  ${name}: ${JSON.stringify(it)}`),
    '',
  ].join('\n');

/** What `check` says, each problem as its line and message. */
export function findingsOf(dir, args = 'map.yml') {
  const { stdout, stderr } = crafty(`check ${args} --json`, dir);
  expect(stderr).toBe('');
  const { problems, unchecked } = JSON.parse(stdout);
  return { problems: problems.map(({ line, message }) => `${line}: ${message}`), unchecked };
}

export const NOTHING = { problems: [], unchecked: [] };
