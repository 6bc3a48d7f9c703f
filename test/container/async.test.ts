import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, heats, ref, rejectionOf, shared, tick, wire } from '../support/index.js';

// Vitest fails the run on any unhandled rejection, so every test here also shows that there is none.

const slowly = (make = () => new Box()) => vi.fn(() => tick().then(make));
const failing = () => Promise.reject(new Error('down'));

test('awaits a factory function and init, and gives the instance and not what init returns', async () => {
  class Client extends Box {
    async connect() {
      await tick();
      this.connected = true;
      return 'ignored';
    }
  }
  const factory = wire({
    client: box([ref('n')], { className: Client, init: 'connect', properties: { a: ref('n') } }),
    n: { factory: async () => 5 },
  });
  expect(await factory.createAsync('client')).toEqual({ args: [5], a: 5, connected: true });
  expect((await factory.createAsync('client', [1], { a: 2 })).a).toBe(2);
});

test('awaits a promise of another realm', async () => {
  expect(
    (
      await wire({
        it: box([ref('n')]),
        n: { factory: () => runInNewContext('Promise.resolve(5)') },
      }).createAsync('it')
    ).args,
  ).toEqual([5]);
});

test('starts independent dependencies side by side, of setters too', async () => {
  const releases = [];
  const gate = { factory: () => new Promise((resolve) => releases.push(resolve)) };
  const built = wire({
    it: box([ref('gate'), [ref('mid')]], { properties: { a: ref('gate') } }),
    mid: box([ref('gate')]),
    gate,
  }).createAsync('it');
  await tick();
  expect(releases).toHaveLength(3);
  for (const i of [2, 1, 0]) releases[i](i);
  expect(await built).toEqual({ args: [0, [{ args: [1] }]], a: 2 });
});

test('concurrent callers share one build, and are not taken for a cycle', async () => {
  const open = slowly();
  const factory = wire({
    db: { factory: open, shared: true },
    a: shared([ref('db')]),
    b: box([ref('a'), ref('db')]),
  });
  const [b, a, db, again] = await Promise.all(['b', 'a', 'db', 'a'].map((name) => factory.createAsync(name)));
  expect(open).toHaveBeenCalledOnce();
  expect([b.args[0] === a, b.args[1] === db, a.args[0] === db, again === a]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test('a rejection reaches each caller with its own path, and is not cached', async () => {
  const factory = wire({
    db: { factory: slowly().mockImplementationOnce(failing), shared: true },
    user: box([ref('db')]),
  });
  const errors = await Promise.all(['user', 'db'].map((name) => rejectionOf(factory.createAsync(name))));
  expect(errors.map(({ code, path, cause }) => [code, path, cause.message])).toEqual([
    ['CONSTRUCTION_FAILED', ['user', 'db'], 'down'],
    ['CONSTRUCTION_FAILED', ['db'], 'down'],
  ]);
  expect(await factory.createAsync('db')).toBeInstanceOf(Box);
});

test('several failures at once give one error', async () => {
  const thrower = () => {
    throw new Error('at once');
  };
  const factory = wire({
    it: box([ref('late'), ref('late'), ref('now')]),
    late: { factory: failing },
    now: { factory: thrower },
  });
  expect((await rejectionOf(factory.createAsync('it'))).path).toEqual(['it', 'now']);
  await tick();
});

test('an async cycle is built once for callers from both ends, or else reported', async () => {
  const member = (other) => ({ factory: slowly(), shared: true, properties: { a: ref(other) } });
  const factory = wire({
    a: member('b'),
    b: member('a'),
    ring: { factory: slowly(), args: [ref('ring')], shared: true },
  });
  const [a, b] = await Promise.all([factory.createAsync('a'), factory.createAsync('b')]);
  expect([a.a === b, b.a === a]).toEqual([true, true]);
  expect((await rejectionOf(factory.createAsync('ring'))).code).toBe('CIRCULAR_DEPENDENCY');
});

test('an alias, a list and a method stay on the asynchronous path', async () => {
  const factory = wire({
    word: { factory: async () => 'ab' },
    alias: ref('word'),
    upper: { factory: { componentRef: 'alias', method: 'toUpperCase' } },
    all: [ref('alias'), { collection: { upper: ref('upper') } }],
  });
  expect(await factory.createAsync('all')).toEqual(['ab', { upper: 'AB' }]);
});

test('nothing else is awaited', async () => {
  const then = vi.fn();
  class Query {
    then = then;
    async prepare() {}
  }
  const promise = Promise.resolve(1);
  const factory = wire({
    it: box([ref('query'), ref('made'), ref('given'), ref('slow')]),
    query: { className: Query, init: 'prepare', shared: true },
    made: { factory: () => new Query() },
    slow: { factory: slowly() },
  }).setInstance('given', promise);
  const { args } = await factory.createAsync('it');
  expect([args[0] instanceof Query, args[1] instanceof Query, args[2] === promise]).toEqual([
    true,
    true,
    true,
  ]);
  expect(then).not.toHaveBeenCalled();
});

test.each([undefined, null, 0, false, ''])('a shared result of %j is cached', async (value) => {
  const [now, later] = [vi.fn(() => value), vi.fn(async () => value)];
  const factory = wire({
    now: { factory: now, shared: true },
    later: { factory: later, shared: true },
    both: [ref('now'), ref('later')],
  });
  await factory.createAsync('both');
  expect(factory.create('both')).toEqual([value, value]);
  expect([now.mock.calls.length, later.mock.calls.length]).toEqual([1, 1]);
});

test('create throws until the async parts are built, and starts a shared one once', async () => {
  const [open, construct] = [slowly(), vi.fn(() => new Box())];
  const factory = wire({
    app: box([ref('pool')]),
    pool: { factory: construct, shared: true, properties: { a: ref('db') } },
    db: { factory: open, shared: true },
  });
  for (let i = 0; i < 2; i++) {
    expect(errorOf(() => factory.create('app'))).toMatchObject({
      code: 'ASYNC_REQUIRED',
      path: ['app', 'pool', 'db'],
    });
  }
  await factory.createAsync('pool');
  expect(factory.create('app').args[0].a).toBeInstanceOf(Box);
  expect([open.mock.calls.length, construct.mock.calls.length]).toEqual([1, 1]);
});

test('a create that meets a promise does not build its dependants in the background', async () => {
  const serve = vi.fn();
  const factory = wire({
    server: { factory: serve, args: [ref('db')], shared: true },
    db: { factory: slowly(), shared: true },
    bad: { factory: failing },
  });
  expect(['server', 'bad'].map((name) => errorOf(() => factory.create(name)).code)).toEqual([
    'ASYNC_REQUIRED',
    'ASYNC_REQUIRED',
  ]);
  await factory.createAsync('db');
  await tick();
  expect(serve).not.toHaveBeenCalled();
});

test('a spec replaced during a build wins afterwards', async () => {
  const factory = wire({ db: { factory: slowly(() => 'old'), shared: true }, user: shared([ref('db')]) });
  const early = factory.createAsync('user');
  factory.setInstance('db', 'new');
  expect((await early).args).toEqual(['old']);
  expect(factory.create('db')).toBe('new');
});

test.each(heats)('awaits a subclass of Promise that has its own tag, of any realm, %s', async (_, times) => {
  const source = '(class extends Promise { get [Symbol.toStringTag]() { return "Query" } }).resolve(5)';
  const promise = runInNewContext(source);
  const factory = wire({ it: box([ref('n')]), n: { factory: () => promise } });
  for (let i = 0; i <= times; i++) expect((await factory.createAsync('it')).args).toEqual([5]);
});

describe.each(['shared', 'scoped'])('a cycle that closes only as %s components run is reported', (scope) => {
  const slow = { factory: async () => 1 };
  const faultOf = async (components, name) => {
    const own = wire(components((other) => own.createAsync(other))).createScope();
    return (await rejectionOf(own.createAsync(name))).code;
  };

  test.each([
    [scope, 'app'],
    [scope, 'made'],
    ['transient', 'app'],
  ])('when a %s function with an async argument asks for its dependant, from %s', async (itsScope, root) => {
    const components = (createAsync) => ({
      app: box([ref('middle')], { scope }),
      middle: box([ref('made')], { scope }),
      made: { factory: () => createAsync('app'), args: [ref('slow')], scope: itsScope },
      slow,
    });
    expect(await faultOf(components, root)).toBe('CIRCULAR_DEPENDENCY');
  });

  test('when two such functions ask for each other', async () => {
    const components = (createAsync) => ({
      a: { factory: () => createAsync('b'), args: [ref('slow')], scope },
      b: { factory: () => createAsync('a'), args: [ref('slow')], scope },
      slow,
    });
    expect(await faultOf(components, 'a')).toBe('CIRCULAR_DEPENDENCY');
  });

  describe.each([
    ['at once', (use) => use()],
    ['after an await', (use) => tick().then(use)],
  ])('when init uses a lazy reference %s', (_, when) => {
    test.each(['holder', 'user'])('from %s', async (root) => {
      const components = () => ({
        holder: {
          factory: (user) => ({ start: () => when(() => user.args) }),
          args: [ref('user', { lazy: true }), ref('slow')],
          init: 'start',
          scope,
        },
        user: box([ref('holder')], { scope }),
        slow,
      });
      expect(await faultOf(components, root)).toBe('CIRCULAR_DEPENDENCY');
    });
  });
});

test('a function may wait for another build that does not need it', async () => {
  const factory = wire({
    app: box([ref('made'), ref('db')]),
    made: { factory: () => factory.createAsync('db'), args: [ref('quick')], shared: true },
    quick: { factory: async () => 1 },
    db: { factory: slowly(), shared: true },
  });
  const { args } = await factory.createAsync('app');
  expect(args[0]).toBe(args[1]);
});
