// A name that leads into an export means what the same expression would mean in code.

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { loadFactory } from 'crafty-di';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { crafty } from '../support/cli.js';
import { errorOf, folder, HOT, linkPackages, node, outputOf, wire } from '../support/index.js';

const require = createRequire(import.meta.url);

const files = {
  'db.cjs': `
    exports.Db = class Db { static open() { return this.name; } };
    exports.drivers = { Pool: class Pool {}, connect: function () { return 'real'; } };
    exports.limits = { page: { size: 1 } };
    exports.level = 'info';`,
  'map.yml': `components:
    opened: { factory: ./db.cjs#Db.open }
    pool: { className: ./db.cjs#drivers.Pool }
    connected: { factory: ./db.cjs#drivers.connect }
    size: { export: ./db.cjs#limits.page.size }
    level: { export: ./db.cjs#level }
    a: [{ componentRef: opened }, { componentRef: pool }, { componentRef: connected }, { componentRef: size }]`,
};

let dir;
beforeAll(() => {
  dir = linkPackages(folder(files));
  outputOf(crafty(['generate', 'map.yml', '-o', 'wiring.cjs'], dir));
});

describe.each([
  ['a map', (options) => loadFactory(join(dir, 'map.yml'), options)],
  ['a generated module', (options) => require(join(dir, 'wiring.cjs')).createFactory(options)],
])('through %s', (_, open) => {
  test('a variable that the program assigns is injected as it is now', () => {
    const [factory, exports] = [open(), require(join(dir, 'db.cjs'))];
    for (let i = 0; i < HOT; i++) {
      exports.level = `level ${i}`;
      expect(factory.create('level')).toBe(`level ${i}`);
    }
  });

  test.each([
    ['nothing', () => {}],
    ['validate', (factory) => factory.validate()],
    ['many builds', (factory) => Array.from({ length: HOT }, () => factory.create('a'))],
  ])('a member that is replaced after %s counts from then on', (_, call) => {
    const { Db, drivers, limits } = require(join(dir, 'db.cjs'));
    const [{ Pool }, { page }] = [drivers, limits];
    class FakePool {}
    for (const jit of [true, false]) {
      const factory = open({ jit });
      call(factory);
      const spies = [vi.spyOn(Db, 'open'), vi.spyOn(drivers, 'connect')];
      for (const spy of spies) spy.mockReturnValue('spy');
      [drivers.Pool, limits.page] = [FakePool, { size: 2 }];
      expect(factory.create('a')).toStrictEqual(['spy', new FakePool(), 'spy', 2]);

      for (const spy of spies) spy.mockRestore();
      [drivers.Pool, limits.page] = [Pool, page];
      expect(factory.create('a')).toStrictEqual(['Db', new Pool(), 'real', 1]);
    }
  });
});

test('a double for an export stands in for it where a member of it is named', () => {
  const FakeDb = { open: () => 'fake' };
  const doubles = { './db.cjs#Db': FakeDb, './db.cjs#limits': { page: { size: 3 } }, './db.cjs#drivers': {} };
  const factory = loadFactory(join(dir, 'map.yml')).registerClasses(doubles);
  expect([factory.create('opened'), factory.create('size')]).toEqual(['fake', 3]);
  expect(errorOf(() => factory.create('connected')).code).toBe('UNKNOWN_CLASS');
});

test('a variable of an ES module is injected as it is now, however the module is found', () => {
  const project = linkPackages(
    folder({
      'config.mjs': "export let level = 'info'; export const setLevel = (to) => (level = to);",
      'map.yml': 'components: { level: { export: ./config.mjs#level } }',
      'main.mjs': `import { ComponentFactory, loadFactory, ObjectSpecFinder } from 'crafty-di';
        import * as config from './config.mjs';
        import { createFactory } from './wiring.mjs';
        const finder = new ObjectSpecFinder({ level: { export: 'level' } });
        const registered = new ComponentFactory().registerClasses(config).registerSpecFinder('map', finder);
        const factories = [loadFactory('map.yml'), createFactory(), registered];
        for (const factory of factories) factory.validate();
        config.setLevel('debug');
        console.log(factories.map((factory) => factory.create('level')).join());`,
    }),
  );
  outputOf(crafty(['generate', 'map.yml', '-o', 'wiring.mjs'], project));
  expect(outputOf(node(['main.mjs'], project))).toBe('debug,debug,debug\n');
});

test('a path is followed anew at each use, and a getter at its end runs once for each', () => {
  let count = 0;
  const services = {
    db: { open: () => 'real' },
    unset: undefined,
    get next() {
      return ++count;
    },
    get broken() {
      throw new Error('no such file');
    },
  };
  const factory = wire({
    opened: { factory: 'services.db.open' },
    next: { export: 'services.next' },
    unset: { export: 'services.unset' },
    broken: { factory: 'services.broken' },
  }).registerClasses({ services });
  expect(factory.validate().map(({ reason }) => reason)).toEqual([expect.stringContaining('no such file')]);
  expect(['opened', 'next', 'next', 'unset'].map((name) => factory.create(name))).toEqual([
    'real',
    1,
    2,
    undefined,
  ]);
  services.db = { open: () => 'fake' };
  expect(factory.create('opened')).toBe('fake');
});

test('an export that a locator claims and does not give is unknown', () => {
  const locator = { classExists: () => true, includeClass: () => undefined };
  const factory = wire({ it: { export: 'Typo' } }).registerClassLocator('all', locator);
  expect(errorOf(() => factory.create('it')).code).toBe('UNKNOWN_CLASS');
});
