// Most tests run the command in a warm process. These show that a process of its own gives the same results.

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coldCrafty, compilers, crafty, findingsOf, mapOf, smallProject } from '../support/cli.js';
import { node, root, tsc } from '../support/index.js';

const classOf = (parameter) => `export class Db { constructor(${parameter}) {} }`;
const files = {
  'db.ts': classOf('port: number'),
  'map.yml': mapOf({ db: { className: './db#Db', constructor: ['text'] } }),
};

test.each(compilers)('with %s, the command ends by itself, with the report of a warm run', (typescript) => {
  const dir = smallProject(files, { typescript });
  const cold = coldCrafty('check map.yml', dir);
  expect(cold).toEqual({ status: 1, stdout: expect.stringContaining('needs number'), stderr: '' });
  expect(crafty('check map.yml', dir)).toEqual(cold);
});

test('a warm tsc fails as a cold one does', () => {
  const dir = smallProject({ 'a.ts': 'export const port: number = "text";' }, { noEmit: true });
  const cold = node([join(root, 'node_modules/typescript/bin/tsc')], dir);
  expect(cold).toEqual({ status: 2, stdout: expect.stringMatching(/^a\.ts.*TS2322/), stderr: '' });
  expect(tsc([], dir)).toEqual(cold);
});

test('a run sees the sources as they are now', () => {
  const dir = smallProject(files, { typescript: 'typescript' });
  expect(findingsOf(dir).problems).toHaveLength(1);
  writeFileSync(join(dir, 'db.ts'), classOf('port: string'));
  expect(findingsOf(dir).problems).toEqual([]);
});

test('a run sees the packages as they are now', () => {
  const manifest = (file) => JSON.stringify({ exports: { require: file } });
  const dir = smallProject(
    {
      'node_modules/db/package.json': manifest('./old.js'),
      'node_modules/db/old.js': '',
      'node_modules/db/new.js': '',
      'map.yml': mapOf({ db: { className: 'db#Db' } }),
    },
    { typescript: null },
  );
  expect(findingsOf(dir).problems).toEqual([]);
  rmSync(join(dir, 'node_modules/db/old.js'));
  writeFileSync(join(dir, 'node_modules/db/package.json'), manifest('./new.js'));
  expect(findingsOf(dir).problems).toEqual([]);
});
