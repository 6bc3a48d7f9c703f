import { ComponentFactory } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { generated } from '../support/forms.js';
import { Box, box, HOT, ref, wire } from '../support/index.js';

const refuse = () => {
  throw new Error('not to be looked into');
};

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

const traps = ['ownKeys', 'getOwnPropertyDescriptor', 'has', 'get', 'getPrototypeOf'];

describe.each([
  ...traps.map((trap) => [`an object whose ${trap} throws`, () => new Proxy({ a: {} }, { [trap]: refuse })]),
  ...traps.map((trap) => [`a list whose ${trap} throws`, () => new Proxy([{}], { [trap]: refuse })]),
  ['an object that claims every key', () => new Proxy({}, { has: () => true, get: () => () => {} })],
  ['a revoked proxy', revoked],
])('%s is passed as it is', (_, make) => {
  test('in an override and in a spec, alone or beside a reference', () => {
    const proxy = make();
    const factory = wire({ it: box(), one: 1, maker: ref('it', { provider: true }) });
    const one = factory.referenceFor('one');
    factory.setComponentSpec('spec', factory.newComponentSpec(Box, [proxy, [proxy, one]]));
    const passed = [
      factory.create('it', [proxy]).args[0],
      factory.create('it', [proxy, one]).args[0],
      factory.create('it', [{ proxy, one }]).args[0].proxy,
      factory.create('it', null, { a: proxy }).a,
      factory.create('maker')(proxy).args[0],
      factory.create('spec').args[0],
      factory.create('spec').args[1][0],
    ];
    expect(passed.map((each) => each === proxy)).toEqual(Array(7).fill(true));
  });
});

test.each([
  ['refuses to list its members', { ownKeys: refuse }],
  ['answers to every key', { get: () => () => {} }],
])('a proxy that %s is no data to copy in a map that is an object', (_, handler) => {
  const proxy = new Proxy({}, handler);
  const { args } = wire({ it: box([{ value: proxy }, [proxy]]) }).create('it');
  expect([args[0] === proxy, args[1][0] === proxy]).toEqual([true, true]);
});

test('a proxy under { value } is passed as it is, unless the map around it is wrapped too', () => {
  const client = new Proxy({}, { get: (_, key) => (key === 'send' ? () => 'sent' : undefined) });
  const { args } = wire({ it: box([{ value: client }, { value: { client } }]) }).create('it');
  expect([args[0] === client, args[1].client === client]).toEqual([true, true]);

  const reactive = (data) =>
    typeof data === 'object' ? new Proxy(data, { get: (_, key) => reactive(data[key]) }) : data;
  const settings = { hosts: ['a'] };
  wire(reactive({ it: box([{ value: settings }]) }))
    .create('it')
    .args[0].hosts.push('b');
  expect(settings).toEqual({ hosts: ['a'] });
});

test.each([true, false])('a setter on a remote client is called in one way, with jit: %s', (jit) => {
  const calls = [];
  const remote = (path) =>
    new Proxy(() => {}, {
      get: (_, key) => (typeof key === 'string' && key !== 'then' ? remote([...path, key]) : undefined),
      apply: (_, __, args) => void calls.push([path.join('.'), ...args]),
    });
  for (const scope of ['transient', 'scoped']) {
    const factory = wire({ it: { factory: () => remote([]), properties: { level: 3 }, scope } }, { jit });
    for (let i = 0; i < HOT; i++) factory.createScope().create('it');
  }
  expect(calls).toEqual(Array(2 * HOT).fill(['setLevel', 3]));
});

test('reading a proxy from a lazy proxy neither builds it nor looks into it', () => {
  const remote = new Proxy(() => 'called', { getOwnPropertyDescriptor: refuse });
  const factory = wire({
    db: { factory: () => expect.unreachable() },
    repo: { factory: (db) => ({ db, remote }), args: [ref('db', { lazy: true })] },
    app: box([ref('repo', { lazy: true })]),
  });
  const [repo] = factory.create('app').args;
  expect([typeof repo.db, repo.remote()]).toEqual(['function', 'called']);
});

test.each([
  ['each instance', 'true'],
  ['every other instance', 'made++ % 2'],
  ['only a late instance', `made++ > ${HOT * 1.5}`],
])('a generated module assigns a field that %s has in place of the setter of its class', (_, isOther) => {
  const createFactory = generated({
    'map.yml': `components:
      it: { className: ./odd.cjs#Odd, properties: { level: 3 } }
      holder: { className: ./odd.cjs#Holder, constructor: [{ componentRef: it }] }`,
    'odd.cjs': `let made = 0;
      exports.Holder = class { constructor(it) { this.it = it; } };
      exports.Odd = class {
        constructor() { if (${isOther}) return { level: 0 }; }
        setLevel(level) { this.level = level; }
      };`,
  });
  const factory = createFactory({ jit: false });
  const levels = Array.from({ length: HOT }, () => [
    factory.create('holder').it.level,
    factory.create('it').level,
  ]);
  expect(levels).toEqual(Array(HOT).fill([3, 3]));
});

describe('what is read from a lazy proxy keeps its private members', () => {
  class Model {
    static #count = 7;
    static get count() {
      return this.#count;
    }
    static next() {
      return this.#count + 1;
    }
    constructor() {
      this.seen = new.target.#count;
    }
  }
  const secrets = new WeakMap();
  function client() {}
  secrets.set(client, 'secret');
  client.reveal = function () {
    return secrets.get(this);
  };
  Object.defineProperty(client, 'secret', { get: client.reveal, configurable: true });

  const lazyOf = (instance) => {
    const factory = new ComponentFactory().setInstance('it', instance);
    return factory
      .setComponentSpec('lazy', factory.newValueSpec(factory.referenceFor('it', { lazy: true })))
      .create('lazy');
  };

  test('a class', () => {
    const lazy = lazyOf({ Model, Map });
    expect([lazy.Model === Model, lazy.Map === Map]).toEqual([true, true]);
    expect([lazy.Model.count, lazy.Model.next(), new lazy.Model().seen]).toEqual([7, 8, 7]);
  });

  test('a function that has members', () => {
    const lazy = lazyOf({ client });
    expect([lazy.client.reveal(), lazy.client.secret]).toEqual(['secret', 'secret']);
  });

  test('a frozen generator, and a method that is named class', () => {
    class Counter {
      #count = 1;
      *[Symbol.iterator]() {
        yield this.#count;
      }
      class() {
        return this.#count;
      }
    }
    Object.freeze(Counter.prototype[Symbol.iterator]);
    const lazy = lazyOf(new Counter());
    expect([...lazy, lazy.class()]).toEqual([1, 1]);
  });

  test('a class that is the component itself', () => {
    const Lazy = lazyOf(Model);
    expect([Lazy.count, Lazy.next(), new Lazy().seen]).toEqual([7, 8, 7]);
  });
});
