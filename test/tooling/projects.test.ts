// Which project a map belongs to, what its module names mean there, and how they are written back.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crafty, families, findingsOf, mapOf, NOTHING, smallProject, tsconfigWith } from '../support/cli.js';
import { outputOf, tsc } from '../support/index.js';

const db = 'export class Db { constructor(readonly port: number) {} }';
const bundler = { module: 'esnext', moduleResolution: 'bundler' };
const aliased = { ...bundler, paths: { '@/*': ['./src/*'] } };
const sources = {
  'src/db.ts': db,
  'src/repo.ts': `import { Db } from '@/db'; export class Repo { constructor(db: Db) {} }`,
};
const wrongRepo = ['2: repo: argument 1 of Repo needs Db, but the value is number'];
const repoIn = (module) => mapOf({ repo: { className: `${module}#Repo`, constructor: [42] } });

function importsOf(dir, map = 'map.yml', output = 'out.ts', flags = '') {
  outputOf(crafty(`generate ${map} -o ${output} ${flags}`.trim(), dir));
  return [...readFileSync(join(dir, output), 'utf8').matchAll(/^import .*"(.*)";$/gm)]
    .map(([, from]) => from)
    .slice(1);
}

describe.each(families)('with %s', (typescript) => {
  test.each(['./src/repo', '@/repo'])(
    'a tsconfig that only lists others leads to the one that has %s',
    (module) => {
      const files = {
        ...sources,
        'tsconfig.json':
          '{ "files": [], "references": [{ "path": "./node.json" }, { "path": "./app.json" },] }',
        'node.json': tsconfigWith(bundler, { include: ['tool.ts'] }),
        'app.json': tsconfigWith(aliased, { include: ['src'] }),
        'tool.ts': 'export {};',
        'map.yml': repoIn(module),
      };
      expect(findingsOf(smallProject(files, { typescript }))).toEqual({ problems: wrongRepo, unchecked: [] });
    },
  );

  test('a map above several projects has the classes of each judged by its own aliases', () => {
    const packages = ['a', 'b'].flatMap((name) => [
      [`${name}/tsconfig.json`, tsconfigWith(aliased)],
      ...Object.entries(sources).map(([file, text]) => [
        `${name}/${file}`,
        text.replaceAll('Db', `Db${name}`),
      ]),
    ]);
    const repo = (name) => ({ className: `./${name}/src/repo#Repo`, constructor: [42] });
    const files = {
      ...Object.fromEntries(packages),
      'tsconfig.json': '{ "files": [] }',
      'map.yml': mapOf({ a: repo('a'), b: repo('b') }),
    };
    expect(findingsOf(smallProject(files, { typescript })).problems).toEqual([
      expect.stringContaining('needs Dba,'),
      expect.stringContaining('needs Dbb,'),
    ]);
  });

  test('a map in a project that is not the one asked for is still checked', () => {
    const files = {
      'a/tsconfig.json': tsconfigWith(),
      'a/db.ts': db,
      'a/map.yml': mapOf({ db: { className: './db#Db' } }),
      'b/tsconfig.json': tsconfigWith(),
      'b/b.ts': 'export {};',
    };
    expect(findingsOf(smallProject(files, { typescript }), 'a/map.yml -p b').problems).toEqual([
      expect.stringContaining('takes 1 argument'),
    ]);
  });

  test.each([
    { declaration: true },
    ...(typescript === 'typescript-5.4' ? [] : [{ declaration: true, isolatedDeclarations: true }]),
  ])('with %j, a generated module compiles though a type has no name outside its module', (options) => {
    const files = {
      'make.ts': `interface Config { port: number } class Hidden { private a: number = 1; size: number = 1 } export enum Level { Info = 'info' }
        export function load(): Config { return { port: 1 }; } export function hide(): Hidden { return new Hidden(); }
        export function log(level: Level): string[] { return [level]; }`,
      'map.yml': mapOf({
        config: { factory: './make#load' },
        hidden: { factory: './make#hide' },
        log: { factory: './make#log', args: ['info'] },
      }),
      'main.ts': `import { createFactory } from './out.js'; const factory = createFactory();
        export const all: [number, number, string[]] = [factory.create('config').port, factory.create('hidden').size, factory.create('log')];
        // @ts-expect-error: it has a type
        factory.create('config').host;`,
    };
    const dir = smallProject(files, { typescript, ...options });
    expect([findingsOf(dir), importsOf(dir)]).toEqual([NOTHING, ['./make.js']]);
    outputOf(tsc([], dir, typescript));
  });

  test.each([
    '{ "extends": "../absent.json" }',
    '{ "references": [{ "path": "./absent" }] }',
    '{ "compilerOptions": { "types": ["absent"] } }',
  ])('%s is a fault', (tsconfig) => {
    const files = { 'db.ts': db, 'tsconfig.json': tsconfig, 'map.yml': repoIn('./db') };
    expect(findingsOf(smallProject(files, { typescript })).problems).toEqual([
      expect.stringMatching(/could not be checked[^']*'(\.\.\/)?absent/),
    ]);
  });

  test('messages name no absolute path, and text of any script keeps its place', () => {
    const files = {
      'db.ts': db,
      'other.ts': db.replace('readonly', 'private'),
      'user.ts': `import * as module from './db.js';
        export class User { constructor(név: string, it: typeof module, db: module.Db) {} }`,
      'map.yml': mapOf({
        other: { className: './other#Db', constructor: [1] },
        user: { className: './user#User', constructor: ['Zoë 😀', 1, { componentRef: 'other' }] },
      }),
    };
    expect(findingsOf(smallProject(files, { typescript })).problems).toEqual([
      expect.stringMatching(
        /^3: user: argument 2 of User needs typeof import\("db(\.js)?".*\), but the value is number$/,
      ),
      '3: user: argument 3 of User needs Db, but "other" is another Db, declared elsewhere',
    ]);
  });
});

test('--project takes the place of the tsconfig that would be found, in all three commands', () => {
  const dir = smallProject({ ...sources, 'build.json': tsconfigWith(aliased), 'map.yml': repoIn('@/repo') });
  expect(findingsOf(dir, 'map.yml --project build.json').problems).toEqual(wrongRepo);
  expect(importsOf(dir, 'map.yml', 'out.ts', '--project build.json')).toEqual(['./src/repo.js']);
  expect(['', ' --project build.json'].map((flag) => crafty(`graph map.yml${flag}`, dir).status)).toEqual([
    1, 0,
  ]);
});

describe.each(['typescript-7', null])('with the compiler %s', (typescript) => {
  test.each(['./nope', './nope.js', './src', '@/nope', 'nope'])(
    'the three commands agree that %s is missing',
    (module) => {
      const dir = smallProject({ ...sources, 'map.yml': repoIn(module) }, { typescript, ...aliased });
      for (const command of ['check map.yml', 'generate map.yml -o out.ts', 'graph map.yml']) {
        const { status, stdout, stderr } = crafty(command, dir);
        expect([status, stdout + stderr]).toEqual([
          1,
          expect.stringContaining(`map.yml:2:22: repo: cannot find the module "${module}"`),
        ]);
      }
    },
  );

  test.each([
    ["ES modules by Node's rules", {}, {}, './src/db.js'],
    ["CommonJS by Node's rules", {}, { 'package.json': '{}' }, './src/db'],
    ['type stripping', { allowImportingTsExtensions: true, noEmit: true }, {}, './src/db.ts'],
    ['a bundler', { ...bundler, noEmit: true }, {}, './src/db'],
    ['Node, from options that a bundler could have', bundler, {}, './src/db.js'],
    [
      'a bundler, as its own imports show',
      bundler,
      { 'main.ts': `import { Db } from './src/db';` },
      './src/db',
    ],
  ])('generate spells an import for %s, whichever way the map does', (_, options, files, expected) => {
    const spellings = ['./src/db', './src/db.js', './src/db.ts', '@/db', '@/db.js', '@/db.ts'];
    const map = mapOf(
      Object.fromEntries(spellings.map((module, i) => [`c${i}`, { className: `${module}#Db` }])),
    );
    const dir = smallProject(
      { 'src/db.ts': db, 'map.yml': map, ...files },
      { typescript, paths: aliased.paths, ...options },
    );
    expect(importsOf(dir)).toEqual([expected]);
  });
});

test('a name that only a runtime or a bundler knows is imported as written, and listed', () => {
  const dir = smallProject({ 'map.yml': mapOf({ a: { className: 'cloudflare:workers#DurableObject' } }) });
  expect(findingsOf(dir).unchecked).toContainEqual(expect.stringContaining('imported as written'));
  expect(importsOf(dir)).toEqual(['cloudflare:workers']);
});

test('generate refuses an export that is not there, unless CommonJS may compute it', () => {
  const dir = smallProject({
    'db.ts': db,
    'old.cjs': 'Object.assign(module.exports, { Made: class {} });',
    'map.yml': mapOf({ a: { className: './db#DB' } }),
    'old.yml': mapOf({ a: { className: './old.cjs#Made' } }),
  });
  expect(crafty('generate map.yml -o out.ts', dir).stderr).toContain(
    'has no export "DB". Did you mean "Db"?',
  );
  expect(importsOf(dir, 'old.yml')).toEqual(['./old.cjs']);
});

test('what the compiler alone can resolve is kept as the map wrote it', () => {
  const files = {
    'src/made/db.ts': db,
    'src/main/map.yml': mapOf({ a: { className: './db#Db', constructor: [1] } }),
  };
  const dir = smallProject(files, { ...bundler, rootDirs: ['src/main', 'src/made'] });
  expect(findingsOf(dir, 'src/main/map.yml')).toEqual(NOTHING);
  expect(importsOf(dir, 'src/main/map.yml', 'src/main/out.ts')).toEqual(['./db']);
});

test("what the project's own tsc would refuse in a generated module is named", () => {
  const files = { 'package.json': '{}', 'a.ts': '', 'db.mts': db, 'old.js': 'exports.Old = class {};' };
  const map = mapOf({ db: { className: './db.mjs#Db', constructor: [1] }, old: { className: './old#Old' } });
  const dir = smallProject({ ...files, 'map.yml': map }, { module: 'node16' });
  expect(findingsOf(dir).unchecked).toEqual([expect.stringContaining('no ES module such as "./db.mjs"')]);
  expect(crafty('generate map.yml -o out.ts', dir).stderr).toMatch(/"\.\/old" is JavaScript.*allowJs/);
});
