// Whatever is done to an instance gives the same when it is done to its lazy proxy.

import { inspect } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { Box, box, heats, ref, wire } from '../support/index.js';

class Account {
  #balance = 5;
  static #made = 0;
  static bank = 'First';
  owner;
  constructor(owner = 'Ada') {
    this.owner = owner;
  }
  get balance() {
    return this.#balance;
  }
  static count() {
    return this.#made;
  }
}

const proxyFor = (target) => wire({ it: box([ref('target', { lazy: true })]), target }).create('it').args[0];
const ofResult = (make) => proxyFor({ factory: make });

const onAnything = {
  json: (it) => JSON.stringify({ it, list: [it] }),
  log: (it) => (Object.keys(it), inspect({ it })),
  keys: (it) => [Object.keys(it), Reflect.ownKeys(it), 'owner' in it, Object.hasOwn(it, 'length')],
  descriptors: (it) =>
    Object.keys(Object.getOwnPropertyDescriptors(it)).map(
      (key) => Reflect.getOwnPropertyDescriptor(it, key).configurable,
    ),
  spread: (it) => ({ ...it }),
  enumerate: (it) => {
    const keys = [];
    for (const key in it) keys.push(key);
    return keys;
  },
  tag: (it) => Object.prototype.toString.call(it),
  text: (it) => `${it}`,
  prototype: (it) => [
    Object.getPrototypeOf(it)?.constructor.name,
    it instanceof Account,
    it.constructor?.name,
  ],
  change: (it) => [Reflect.set(it, 'added', 1), it.added, Reflect.deleteProperty(it, 'added'), it.added],
  fix: (it) => [
    Reflect.defineProperty(it, 'fixed', { value: Math.abs, configurable: false }),
    it.fixed === Math.abs,
  ],
  freeze: (it) => [
    Object.isFrozen(it),
    Object.isExtensible(it),
    Object.isFrozen(Object.freeze(it)),
    Object.keys(it),
    { ...it },
  ],
  seal: (it) => [
    Reflect.preventExtensions(it),
    Reflect.deleteProperty(it, 'owner'),
    Reflect.ownKeys(it),
    Reflect.set(it, 'added', 1),
  ],
  inherit: (it) => [Reflect.set(Object.create(it), 'added', 1), it.added],
  concat: (it) => [].concat(it).length,
};

const subjects = {
  'an object': [() => new Account(), { read: (it) => it.balance }],
  'a frozen object': [() => Object.freeze({ owner: 'Ada', run: Math.abs }), { call: (it) => it.run(-1) }],
  'a list': [
    () => [3, 1, 2],
    { use: (it) => [it.push(0), it.sort().join(), [...it], it.map((n) => n * 2), it.length] },
  ],
  'a map': [() => new Map([[1, 2]]), { use: (it) => [it.size, it.get(1), [...it]] }],
  'a date': [() => new Date(0), { use: (it) => [+it, it.toISOString()] }],
  'a function': [
    () => Object.assign((a, b) => a + b, { owner: 'Ada' }),
    { call: (it) => [it(1, 2), it.call(null, 1, 2), it.bind(null, 1)(2), it.length] },
  ],
  'a class': [
    () => class Branch extends Account {},
    {
      use: (it) => [
        new it('Bo').owner,
        new it() instanceof it,
        new (class extends it {})().balance,
        it.bank,
        it.name,
      ],
    },
  ],
};

describe.each(Object.entries(subjects))('%s', (_, [make, particular]) => {
  const outcomeOf = (operation, it) => {
    try {
      return operation(it);
    } catch (error) {
      return error.name;
    }
  };
  test.each(Object.entries({ ...onAnything, ...particular }))(
    'behind a proxy is the same to %s',
    (name, operation) => {
      const expected = outcomeOf(operation, make());
      if (name in particular) expect(expected).not.toBe('TypeError');
      expect(outcomeOf(operation, ofResult(make))).toEqual(expected);
      const supplied = wire({ it: box([ref('target', { lazy: true })]) }).setInstance('target', make());
      expect(outcomeOf(operation, supplied.create('it').args[0])).toEqual(expected);
    },
  );
});

test('a named list is an array', () => {
  const list = proxyFor([1, [2]]);
  expect([Array.isArray(list), JSON.stringify(list), [list].flat(2)]).toEqual([true, '[1,[2]]', [1, 2]]);
});

test('typeof does not depend on what was built first', () => {
  const typesOf = (builtFirst) => {
    const names = ['instance', 'result', 'callable', 'constant'];
    const factory = wire({
      it: box(names.map((name) => ref(name, { lazy: true }))),
      instance: box([], { shared: true }),
      result: { factory: () => ({}), shared: true },
      callable: { factory: () => () => {}, shared: true },
      constant: { value: () => {} },
    });
    if (builtFirst) for (const name of names) factory.create(name);
    return factory.create('it').args.map((proxy) => typeof proxy);
  };
  expect([typesOf(false), typesOf(true)]).toEqual(
    Array(2).fill(['object', 'function', 'function', 'function']),
  );
});

test.each(heats)('to hand one on, await it or log it builds nothing, %s', async (_, times) => {
  const make = vi.fn(() => new Box());
  const factory = wire({
    target: { factory: make },
    lazy: ref('target', { lazy: true }),
    returned: { factory: (it) => it, args: [ref('lazy')] },
    awaited: { factory: async (it) => it, args: [ref('returned')], shared: true, dispose: 'close' },
    it: box([ref('awaited'), [ref('returned')]], { properties: { a: ref('lazy') } }),
  });
  for (let i = 0; i <= times; i++) await factory.createAsync('it');
  expect(inspect(await factory.createAsync('awaited'))).toBe('[lazy "target"]');
  await factory.dispose();
  expect(make).not.toHaveBeenCalled();
});

test('an instance of a class with a then is awaited through its proxy', async () => {
  class Query {
    then(resolve) {
      resolve('rows');
    }
  }
  expect(await proxyFor({ className: Query })).toBe('rows');
});

test('a lazy reference to a choice that is switched off is undefined', () => {
  const components = {
    maybe: { env: 'ON', optional: true, cases: { yes: ref('box') } },
    box: box([1]),
    it: box([ref('maybe', { lazy: true })]),
  };
  const argumentWith = (env) => wire(components, { env }).create('it').args[0];
  expect([argumentWith({}), argumentWith({ ON: 'yes' }).args]).toEqual([undefined, [1]]);
});
