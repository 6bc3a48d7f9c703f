import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { Box, errorOf, ref, wire } from '../support/index.js';

describe('order and setters', () => {
  test('arguments left to right, the constructor, properties as written, init', () => {
    const log = [];
    const note = (name) => ({ factory: () => log.push(name) });
    class It {
      constructor() {
        log.push('new');
      }
      setZ = () => log.push('setZ');
      setA = () => log.push('setA');
      start = () => log.push('start');
    }
    const it = {
      className: It,
      init: 'start',
      properties: { z: ref('z'), a: ref('a') },
      constructor: [[ref('1'), [ref('2')]], ref('3')],
    };
    wire({ it, 1: note('1'), 2: note('2'), 3: note('3'), z: note('z'), a: note('a') }).create('it');
    expect(log).toEqual(['1', '2', '3', 'new', 'z', 'setZ', 'a', 'setA', 'start']);
  });

  class Base {
    set accessor(value) {
      this.seen = value;
    }
    get computed() {
      return 1;
    }
    method() {}
  }
  class Fields extends Base {
    field = 0;
    both = 0;
    setBoth(value) {
      this.both = `set ${value}`;
    }
  }

  test('a method wins, then an accessor or own field is assigned', () => {
    const it = wire({ it: { className: Fields, properties: { field: 1, accessor: 2, both: 3 } } }).create(
      'it',
    );
    expect(it).toEqual({ field: 1, seen: 2, both: 'set 3' });
  });

  test.each(['absent', 'computed', 'method', '__proto__', 'constructor', 'toString'])(
    '%s is not assigned',
    (key) => {
      const factory = wire({ it: { className: Fields, properties: { [key]: { value: {} } } } });
      expect(errorOf(() => factory.create('it')).code).toBe('MISSING_SETTER');
    },
  );
});

describe('values given in code', () => {
  const received = (makeValue) => {
    const factory = wire({ n: 5 });
    const value = makeValue(factory.referenceFor('n'));
    return [
      value,
      factory.setComponentSpec('it', factory.newComponentSpec(Box, [value])).create('it').args[0],
    ];
  };
  const nested = (depth, value) => Array.from({ length: depth }).reduce((inner) => ({ inner }), value);
  const refuse = () => {
    throw new Error('touched');
  };

  test.each(
    Object.entries({
      undefined: () => undefined,
      NaN: () => NaN,
      frozen: () => Object.freeze({ list: Object.freeze([1]) }),
      thenable: () => ({ then: refuse }),
      'a promise': () => Promise.resolve(1),
      'without a prototype': () => Object.create(null),
      'with a getter': () => Object.defineProperty({}, 'x', { get: refuse, enumerable: true }),
      'a strict proxy': () => new Proxy({}, { get: refuse }),
      'like a reference': () => ({ componentRef: 'n' }),
      'an instance that holds a reference': (n) => new Box(n),
      'very deep': () => nested(100_000, 1),
      cyclic: () => {
        const list = [];
        list.push({ list });
        return list;
      },
    }),
  )('%s arrives as the very same', (_, makeValue) => {
    const [given, got] = received(makeValue);
    expect(Object.is(given, got)).toBe(true);
  });

  test('only what holds a reference is rebuilt', () => {
    const [given, got] = received((n) =>
      Object.freeze({ plain: [1], deep: [Object.assign(Object.create(null), { n })] }),
    );
    expect(got).toEqual({ plain: [1], deep: [{ n: 5 }] });
    expect(got.plain).toBe(given.plain);
    expect(Object.getPrototypeOf(got.deep[0])).toBe(null);
    expect(given.deep[0].n.getComponentName()).toBe('n');
  });

  test('a reference is found in a cycle, at great depth, and in another realm', () => {
    const [, cyclic] = received((n) => {
      const value = { n };
      return Object.assign(value, { self: value });
    });
    expect([cyclic.n, cyclic.self === cyclic]).toEqual([5, true]);
    let [, deep] = received((n) => nested(100_000, n));
    while (deep.inner) deep = deep.inner;
    expect(deep).toBe(5);
    expect(received((n) => runInNewContext('({ list: [n] })', { n }))[1].list[0]).toBe(5);
  });
});
