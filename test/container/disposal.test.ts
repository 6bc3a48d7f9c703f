import { beforeEach, expect, test } from 'vitest';
import { Box, errorOf, ref, rejectionOf, tick, wire } from '../support/index.js';

let closed;
beforeEach(() => {
  closed = [];
});

class Resource extends Box {
  async close() {
    await tick();
    closed.push(this.args[0]);
  }
  fail() {
    throw new Error(`${this.args[0]} failed`);
  }
  async slow() {
    await tick();
  }
}

const resource = (name, args = [], rest = {}) => ({
  className: Resource,
  constructor: [name, ...args],
  scope: 'shared',
  dispose: 'close',
  ...rest,
});

test('closes dependants first, once, whatever leads to them', async () => {
  const factory = wire({
    app: resource('app', [ref('alias'), ref('mid')], { properties: { a: ref('cache') } }),
    mid: { className: Box, constructor: [ref('db')] },
    db: resource('db'),
    cache: resource('cache', [ref('db')]),
    alias: ref('db'),
    same: { factory: (db) => db, args: [ref('db')], shared: true, dispose: 'close' },
    unused: resource('unused'),
  });
  for (const name of ['alias', 'app', 'same']) factory.create(name);
  await Promise.all([factory.dispose(), factory.dispose().then(() => expect(closed).toHaveLength(3))]);
  await factory.dispose();
  expect(closed).toEqual(['app', 'cache', 'db']);
});

test.each(['lazy', 'provider'])(
  'a database reached through a %s reference outlives its user',
  async (option) => {
    const factory = wire({
      app: resource('app', [ref('user')]),
      user: resource('user', [ref('mid', { [option]: true })]),
      mid: { className: Box, constructor: [ref('db')] },
      db: resource('db', [ref('disk')]),
      disk: resource('disk'),
    });
    const deferred = factory.create('app').args[1].args[1];
    factory.setInstance('unrelated', 1);
    expect((option === 'lazy' ? deferred : deferred()).args).toHaveLength(1);
    await factory.dispose();
    expect(closed).toEqual(['app', 'user', 'db', 'disk']);
  },
);

test('in a cycle through a lazy reference, the plain reference decides', async () => {
  const factory = wire({ a: resource('a', [ref('b', { lazy: true })]), b: resource('b', [ref('a')]) });
  factory.create('b');
  await factory.dispose();
  expect(closed).toEqual(['b', 'a']);
});

test('a disposer may still use a lazy reference to what is built', async () => {
  const user = {
    factory: (log) => ({ close: () => closed.push(`user of ${log.args[0]}`) }),
    args: [ref('log', { lazy: true })],
    shared: true,
    dispose: 'close',
  };
  const factory = wire({ user, log: resource('log') });
  factory.create('user');
  factory.create('log');
  await factory.dispose();
  expect(closed).toEqual(['user of log', 'log']);
});

test('prefers the named method, then Symbol.asyncDispose, then Symbol.dispose', async () => {
  const having =
    (...keys) =>
    () =>
      Object.fromEntries(keys.map((key) => [key, () => closed.push(key)]));
  const factory = wire({
    all: [ref('c'), ref('b'), ref('a')],
    a: { factory: having('end', Symbol.asyncDispose), shared: true, dispose: 'end' },
    b: { factory: having(Symbol.dispose, Symbol.asyncDispose), shared: true },
    c: { factory: having(Symbol.dispose), shared: true },
  });
  factory.create('all');
  await factory.dispose();
  expect(closed).toEqual(['end', Symbol.asyncDispose, Symbol.dispose]);
});

test('a scope closes only its own, and nothing closes what the program supplied', async () => {
  const disposable = (name) => ({ [Symbol.dispose]: () => closed.push(name) });
  const passOn = (name) => ({ factory: (value) => value, args: [ref(name)], scope: 'scoped' });
  {
    await using factory = wire({
      request: { provided: true, scope: 'scoped' },
      db: { factory: disposable, args: ['db'], shared: true },
      transient: { factory: disposable, args: ['transient'] },
      session: resource(
        'session',
        ['x', 'y', 'z', 'transient'].map((name) => ref(name)),
        { scope: 'scoped' },
      ),
      x: passOn('db'),
      y: passOn('request'),
      z: passOn('given'),
    }).setInstance('given', disposable('given'));
    {
      await using scope = factory.createScope({ request: disposable('request') });
      scope.create('session');
    }
    expect(closed).toEqual(['session']);
  }
  expect(closed).toEqual(['session', 'db']);
});

test('a replaced shared instance is still closed', async () => {
  const factory = wire({ db: resource('old') });
  factory.create('db');
  factory.getComponentSpec('db').setConstructorArgs(['new']);
  factory.create('db');
  await factory.dispose();
  expect(closed).toEqual(['new', 'old']);
});

test('failing disposers do not stop the rest', async () => {
  const factory = wire({
    a: resource('a', [ref('b')], { dispose: 'fail' }),
    b: resource('b', [ref('c')]),
    c: resource('c', [], { dispose: 'fail' }),
  });
  factory.create('a');
  const error = await rejectionOf(factory.dispose());
  expect(error).toBeInstanceOf(AggregateError);
  expect(error.errors.map(({ message }) => message)).toEqual(['a failed', 'c failed']);
  expect(closed).toEqual(['b']);
});

test('builds under way are waited for, and closed', async () => {
  const factory = wire({
    app: resource('app', [ref('db')], { init: 'slow' }),
    db: resource('db', [], { init: 'slow' }),
  });
  const built = factory.createAsync('app');
  await factory.dispose();
  expect(closed).toEqual(['app', 'db']);
  expect(await built).toBeInstanceOf(Resource);
});

test('a build that itself starts the disposal is closed too', async () => {
  const open = () => (factory.dispose(), new Resource('db'));
  const factory = wire({ db: { factory: open, shared: true, dispose: 'close' } });
  factory.create('db');
  await factory.dispose();
  expect(closed).toEqual(['db']);
});

test('what a failed start-up opened is closed', async () => {
  const factory = wire({
    app: resource('app', [ref('slow'), ref('server')]),
    slow: resource('slow', [], { init: 'slow' }),
    server: {
      factory: async (db) => new Resource('server', db),
      args: [ref('db')],
      shared: true,
      init: 'fail',
      dispose: 'close',
    },
    db: resource('db'),
  });
  expect((await rejectionOf(factory.createAsync('app'))).path).toEqual(['app', 'server']);
  expect(closed).toEqual(['server']);
  await factory.dispose();
  expect(closed).toEqual(['server', 'slow', 'db']);
});

test('a dispose method that does not exist is an error at the build, not at shutdown', () => {
  expect(errorOf(() => wire({ db: resource('db', [], { dispose: 'clse' }) }).create('db')).message).toMatch(
    /Did you mean "close"/,
  );
});

test('afterwards nothing is created', async () => {
  const factory = wire({ db: resource('db', [ref('db', { provider: true })]) });
  const [open, ended] = [factory.createScope(), factory.createScope()];
  const [, provide] = factory.create('db').args;
  await ended.dispose();
  expect(errorOf(() => ended.create('db')).code).toBe('DISPOSED');
  await factory.dispose();
  for (const use of [
    () => factory.create('db'),
    () => open.create('db'),
    () => factory.createScope(),
    provide,
  ]) {
    expect(errorOf(use).code).toBe('DISPOSED');
  }
  expect((await rejectionOf(factory.createAsync('db'))).code).toBe('DISPOSED');
});
