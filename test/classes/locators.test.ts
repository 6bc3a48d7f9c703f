import { EventEmitter } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadFactory, ModuleClassLocator, PearClassLocator } from 'crafty-di';
import { describe, expect, test, vi } from 'vitest';
import { toYaml } from '../support/formats.js';
import { Box, errorOf, folder, linkPackages, node, outputOf, rejectionOf, wire } from '../support/index.js';

const named = (name) => `class { name = ${JSON.stringify(name)} }`;

test('registered classes come first, then each locator, and only when needed', () => {
  const locator = (claimed) => ({
    classExists: vi.fn((name) => claimed.includes(name)),
    includeClass: vi.fn(() => Box),
  });
  const [first, second] = [locator(['Box', 'A']), locator(['A', 'B'])];
  const factory = wire({
    box: { className: 'Box' },
    a: { className: 'A' },
    b: { className: 'B' },
    unused: { className: 'C' },
  });
  factory.registerClassLocator('first', first).registerClassLocator('second', second);
  for (const name of ['box', 'a', 'b', 'a']) factory.setInstance('other', 1).create(name);
  expect(first.classExists.mock.calls.map(([name]) => name)).toEqual(['A', 'B']);
  expect([first, second].map(({ includeClass }) => includeClass.mock.calls.map(([name]) => name))).toEqual([
    ['A'],
    ['B'],
  ]);
});

test('registerClasses takes a module, and goes by its keys', async () => {
  const factory = wire({ it: { className: 'default' } }).registerClasses(await import('node:events'));
  expect(factory.create('it')).toBeInstanceOf(EventEmitter);
});

test('a plain factory loads no module', () => {
  expect(errorOf(() => wire({ it: { className: 'node:events#EventEmitter' } }).create('it')).code).toBe(
    'UNKNOWN_CLASS',
  );
});

describe('PearClassLocator', () => {
  const pear = (dir) => (className) =>
    wire({ it: { className } }).registerClassLocator('pear', new PearClassLocator(dir)).create('it');

  test('takes the export of the full name, of the last part, or the default', () => {
    const create = pear(
      folder({
        'Engines/Full.mjs': `export const Engines_Full = ${named('full')}, Full = ${named('wrong')}`,
        'Engines/Last.js': `exports.Last = ${named('last')}`,
        'Plain.cjs': `module.exports = ${named('default')}`,
        'Other.mjs': `export const Different = ${named('wrong')}`,
      }),
    );
    expect(['Engines_Full', 'Engines_Last', 'Plain'].map((name) => create(name).name)).toEqual([
      'full',
      'last',
      'default',
    ]);
    expect(errorOf(() => create('Other')).message).toMatch(/It exports Different/);
  });

  test('never leaves its folder', () => {
    const dir = folder({ 'Outside.cjs': `module.exports = ${named('outside')}`, 'lib/keep': '' });
    symlinkSync('../Outside.cjs', join(dir, 'lib/Link.cjs'));
    for (const name of ['.._Outside', '../Outside', '..\\Outside', join(dir, 'Outside'), 'Link']) {
      expect(errorOf(() => pear(join(dir, 'lib'))(name)).code).toBe('UNKNOWN_CLASS');
    }
  });
});

describe('ModuleClassLocator', () => {
  const manifest = (fields) => JSON.stringify(fields);
  const files = {
    'package.json': manifest({
      name: 'app',
      type: 'module',
      exports: { './self': './db.js' },
      imports: { '#db': './db.js' },
    }),
    'db.js': `export default ${named('default')}; export class Db { name = 'db'; static open() { return new this() } }; export const port = 1`,
    'old.cjs': `module.exports = ${named('cjs')}; module.exports.Named = ${named('named')}`,
    'babel.cjs': `exports.__esModule = true; exports.default = ${named('babel')}`,
    'a #1 100%/odd.js': `export default ${named('odd')}`,
    'awaits.js': `await 0; export const Late = ${named('late')}`,
    'throws.js': 'throw new Error("inside")',
    'throws-late.js': 'await 0; throw new Error("inside")',
    'needs.js': 'import "./absent.js"',
    'folder/index.js': `export const It = ${named('index')}`,
    'both.js': `export const It = ${named('compiled')}`,
    'both.ts': 'export class It { name: string = "source" }',
    'typed.ts': 'export class Typed { name: string = "typed" }',
    'node_modules/only-esm/package.json': manifest({
      exports: {
        '.': { import: './main.mjs' },
        './parts/*': [{ import: './*.mjs' }],
        './parts/secret': null,
      },
    }),
    'node_modules/only-esm/main.mjs': `export const It = ${named('only-esm')}`,
    'node_modules/only-esm/secret.mjs': `export const It = ${named('secret')}`,
    'node_modules/@scope/dual/package.json': manifest({
      exports: { require: './main.cjs', node: { import: './main.mjs' } },
    }),
    'node_modules/@scope/dual/main.mjs': `export const It = ${named('dual esm')}`,
    'node_modules/@scope/dual/main.cjs': `exports.It = ${named('dual cjs')}`,
    'node_modules/legacy/index.js': `exports.It = ${named('legacy')}`,
  };
  const project = (definition, more = {}) =>
    folder({ ...files, 'map.yml': toYaml({ it: definition }), ...more });
  const factoryFor = (className) => loadFactory(join(project({ className }), 'map.yml'));

  test.each([
    ['./db.js#Db', 'db'],
    ['./db.js', 'default'],
    ['./db#Db', 'db'],
    ['./db.ts#Db', 'db'],
    ['./old.cts#Named', 'named'],
    ['./folder#It', 'index'],
    ['./folder/#It', 'index'],
    ['./both.ts#It', 'compiled'],
    ['./old.cjs', 'cjs'],
    ['./old.cjs#Named', 'named'],
    ['./babel.cjs#default', 'babel'],
    ['./a #1 100%/odd.js', 'odd'],
    ['./a%20%231%20100%25/odd.js#default', 'odd'],
    ['only-esm#It', 'only-esm'],
    ['only-esm/parts/main#It', 'only-esm'],
    ['@scope/dual#It', 'dual esm'],
    ['legacy#It', 'legacy'],
    ['app/self#Db', 'db'],
    ['#db#Db', 'db'],
  ])('finds %s from the map, not the working directory', (className, name) => {
    expect(factoryFor(className).create('it').name).toBe(name);
  });

  test('finds built-in modules, and static methods with their this', () => {
    expect(factoryFor('node:events#EventEmitter').create('it')).toBeInstanceOf(EventEmitter);
    expect(loadFactory(join(project({ factory: './db.js#Db.open' }), 'map.yml')).create('it').name).toBe(
      'db',
    );
  });

  test('finds a static method of a class that is a whole CommonJS module', () => {
    const dir = project(
      { factory: './one.cjs#open' },
      { 'one.cjs': 'module.exports = class { static open() { return 1; } }' },
    );
    expect(loadFactory(join(dir, 'map.yml')).create('it')).toBe(1);
  });

  test('gives the very class that an import does', () => {
    const main = `import { loadFactory } from 'crafty-di'; import { Db } from './db.js'; console.log(loadFactory('map.yml').create('it') instanceof Db)`;
    expect(
      outputOf(node(['main.js'], linkPackages(project({ className: './db.js#Db' }, { 'main.js': main })))),
    ).toBe('true\n');
  });

  test('claims only paths and names with a #', () => {
    const locator = new ModuleClassLocator();
    expect(['Db', 'pg', './db.js', 'pg#Pool'].map((name) => locator.classExists(name))).toEqual([
      false,
      false,
      true,
      true,
    ]);
  });

  test.each([
    ['./db.js#DB', 'UNKNOWN_CLASS', /Did you mean "Db"\? It exports Db, default, port\./],
    ['./db.js#port', 'UNKNOWN_CLASS', /is not a class or function/],
    ['./absent#Db', 'UNKNOWN_CLASS', /relative to the map/],
    ['@/db#Db', 'UNKNOWN_CLASS', /alias from the paths of a tsconfig.*crafty generate/],
    ['only-esm/parts/secret#It', 'UNKNOWN_CLASS', /cannot find the module/],
    ['./throws.js', 'CONSTRUCTION_FAILED', /loading the module ".\/throws.js" failed: inside/],
    ['./needs.js', 'CONSTRUCTION_FAILED', /absent\.js/],
  ])('reports %s as what it is', (className, code, message) => {
    expect(errorOf(() => factoryFor(className).create('it'))).toMatchObject({
      code,
      message: expect.stringMatching(message),
      location: { line: 3 },
    });
  });

  test('points to registerClasses where only a TypeScript file exists', () => {
    const main = `import { loadFactory } from 'crafty-di'; console.log(loadFactory('map.yml').validate()[0].message)`;
    expect(
      outputOf(
        node(['main.js'], linkPackages(project({ className: './typed.js#Typed' }, { 'main.js': main }))),
      ),
    ).toMatch(/registerClasses/);
  });

  test('top-level await needs createAsync, once', async () => {
    const factory = factoryFor('./awaits.js#Late');
    expect(factory.validate()).toEqual([]);
    expect(errorOf(() => factory.create('it')).code).toBe('ASYNC_REQUIRED');
    expect(
      (await Promise.all([factory.createAsync('it'), factory.createAsync('it')])).map(({ name }) => name),
    ).toEqual(['late', 'late']);
    expect(factory.create('it').name).toBe('late');
    expect(await rejectionOf(factoryFor('./throws-late.js').createAsync('it'))).toMatchObject({
      path: ['it'],
      cause: { message: 'inside' },
      location: { line: 3 },
    });
  });

  test('a locator is told which map named the class', () => {
    const file = join(project({ className: 'Anything' }), 'map.yml');
    const includeClass = vi.fn(() => Box);
    loadFactory(file)
      .registerClassLocator('all', { classExists: () => true, includeClass })
      .create('it');
    expect(includeClass).toHaveBeenCalledWith('Anything', file);
  });
});
