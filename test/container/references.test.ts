import { describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, ref, shared, wire } from '../support/index.js';

describe('optional', () => {
  const absent = ref('absent', { optional: true });

  test('is undefined, left out of a list, and no setter call', () => {
    const it = wire({
      it: box([absent, [1, absent, 2], { collection: { k: absent } }], { properties: { noSetter: absent } }),
    }).create('it');
    expect(it.args).toStrictEqual([undefined, [1, 2], { k: undefined }]);
  });

  test.each([
    [box([ref('deeper')]), 'UNKNOWN_COMPONENT'],
    [{ className: 'Box', typo: 1 }, 'INVALID_MAP'],
  ])('lets the faults of a defined component surface', (definition, code) => {
    expect(errorOf(() => wire({ it: box([[absent]]), absent: definition }).create('it')).code).toBe(code);
  });
});

describe('lazy', () => {
  class Counter {
    #count = 0;
    label = 'x';
    add() {
      return ++this.#count;
    }
    get count() {
      return this.#count;
    }
    set count(value) {
      this.#count = value;
    }
  }
  const lazily = (target) =>
    wire({ it: box([ref('alias', { lazy: true })]), alias: ref('target'), target }).create('it').args[0];

  test('builds once, at first use, and works with private members', () => {
    const make = vi.fn(() => new Counter());
    const counter = lazily({ factory: make });
    expect(make).not.toHaveBeenCalled();
    counter.count = 4;
    expect([counter.add(), counter.count, counter.add === counter.add]).toEqual([5, 5, true]);
    expect(make).toHaveBeenCalledOnce();
  });

  test('looks like the instance', () => {
    const counter = lazily({ className: Counter });
    expect([typeof counter, counter instanceof Counter, counter.constructor, 'add' in counter]).toEqual([
      'object',
      true,
      Counter,
      true,
    ]);
    expect(JSON.stringify(counter)).toBe('{"label":"x"}');
    expect([...lazily({ factory: () => new Map([[1, 2]]) })]).toEqual([[1, 2]]);
    expect({ ...lazily({ factory: () => Object.freeze({ a: 1 }) }) }).toEqual({ a: 1 });
    expect(lazily({ factory: () => (n) => n + 1 })(1)).toBe(2);
  });

  test('is not built by being passed around, nor is its class loaded', async () => {
    const factory = wire({ it: box([ref('target', { lazy: true })]), target: { className: 'Late' } });
    const [proxy] = (await factory.createAsync('it')).args;
    expect(factory.create('it', [[proxy]]).args[0][0] === proxy).toBe(true);
    expect(errorOf(() => proxy.label).code).toBe('UNKNOWN_CLASS');
    factory.registerClasses({ Late: Counter });
    expect(proxy.label).toBe('x');
  });

  test('cannot stand for a primitive', () => {
    expect(errorOf(() => lazily(5).x).message).toMatch(/provider/);
  });
});

describe('provider', () => {
  test('is create for one name, and sees later changes', () => {
    const factory = wire({ it: box([ref('target', { provider: true })]), target: shared([1]) });
    const [provide] = factory.create('it').args;
    expect(provide()).toBe(factory.create('target'));
    expect(provide(2, 3).args).toEqual([2, 3]);
    factory.setInstance('target', 'double');
    expect(provide()).toBe('double');
  });

  test('wraps a cause once, with the whole path', () => {
    const cause = new Error('deep');
    const fail = () => {
      throw cause;
    };
    const factory = wire({
      it: { factory: (provide) => provide(), args: [ref('mid', { provider: true })] },
      mid: box([ref('bad')]),
      bad: { factory: fail },
    });
    const error = errorOf(() => factory.create('it'));
    expect(error.cause).toBe(cause);
    expect(error.path).toEqual(['it', 'mid', 'bad']);
  });
});

describe('shared on a reference', () => {
  test.each(['', 'Alias'])('overrides the default of target%s', (suffix) => {
    const [own, one] = [ref(`s${suffix}`, { shared: false }), ref(`t${suffix}`, { shared: true })];
    const factory = wire({
      it: box([own, own, one, one]),
      s: shared(),
      t: box(),
      sAlias: ref('s'),
      tAlias: ref('t'),
    });
    const { args } = factory.create('it');
    expect(new Set([args[0], args[1], factory.create('s')]).size).toBe(3);
    expect(new Set([args[2], args[3], factory.create('it').args[2]]).size).toBe(1);
    expect(factory.create('t')).not.toBe(args[2]);
  });

  test('still gets a double', () => {
    const double = new Box();
    expect(
      wire({ it: box([ref('s', { shared: false })]) })
        .setInstance('s', double)
        .create('it').args[0],
    ).toBe(double);
  });
});

describe('environment values', () => {
  test('are read when needed, from process.env by default', () => {
    const factory = wire({ port: { env: 'CRAFTY_TEST_PORT', type: 'int', default: 1 } });
    expect(factory.create('port')).toBe(1);
    vi.stubEnv('CRAFTY_TEST_PORT', '2');
    expect(factory.create('port')).toBe(2);
    vi.unstubAllEnvs();
  });

  test('take the empty string as a value, and give a fresh default each time', () => {
    const factory = wire(
      {
        empty: { env: 'EMPTY', default: 'x' },
        list: { env: 'constructor', type: 'json', default: [1] },
        none: { env: 'X', type: 'int', default: null },
      },
      { env: { EMPTY: '' } },
    );
    factory.create('list').push(2);
    expect(['empty', 'list', 'none'].map((name) => factory.create(name))).toEqual(['', [1], null]);
  });

  test.each(['int', 'json', 'bool'])('never show in the error of a bad %s', (type) => {
    const error = errorOf(() =>
      wire({ it: { env: 'SECRET', type } }, { env: { SECRET: 'hunter2' } }).create('it'),
    );
    expect(error.code).toBe('INVALID_ENV');
    expect(`${error.stack} ${error.cause} ${JSON.stringify(error)}`).not.toContain('hunter2');
  });
});
