import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, heats, ref, rejectionOf, tick, wire } from '../support/index.js';

let closed;
beforeEach(() => {
  closed = [];
});
afterEach(() => vi.useRealTimers());

const never = () => new Promise(() => {});
function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open: (value?) => open(value) });
}

/** A shared component that notes its closing, and then does `onClose`. */
const resource = (name, args = [], { onClose = () => {}, onStart, ...rest } = {}) => ({
  factory: (...held) => ({ name, held, start: onStart, close: () => (closed.push(name), onClose()) }),
  args,
  scope: 'shared',
  init: onStart && 'start',
  dispose: 'close',
  ...rest,
});
const inScope = { scope: 'scoped' };

describe.each(heats)('while a factory is being disposed, %s', (_, times) => {
  test('an open scope works until something that it needs is closed', async () => {
    const [requests, pool] = [gate(), gate()];
    const factory = wire({
      server: resource('server', [ref('db')], { onClose: () => requests }),
      db: resource('db', [ref('log')], { onClose: () => pool }),
      log: resource('log'),
      repository: box([ref('db')], { shared: true }),
      handler: box([ref('repository'), ref('log')]),
      logging: box([ref('log')]),
    });
    factory.create('server');
    for (let i = 0; i < times; i++) factory.createScope().create('handler');
    const scope = factory.createScope();
    const disposal = factory.dispose();
    for (const pause of [() => {}, tick]) {
      await pause();
      expect(scope.create('handler').args[1].name).toBe('log');
      expect(errorOf(() => factory.create('handler')).code).toBe('DISPOSED');
    }

    requests.open();
    await tick();
    expect(errorOf(() => scope.create('handler'))).toMatchObject({
      code: 'DISPOSED',
      message: expect.stringContaining('has closed "db"'),
    });
    expect((await scope.createAsync('logging')).args[0].name).toBe('log');
    pool.open();
    await disposal;
    expect(closed).toEqual(['server', 'db', 'log']);
  });

  test('what a scope builds for the first time is waited for, and closed in its place', async () => {
    const [requests, start] = [gate(), gate()];
    const factory = wire({
      server: resource('server', [ref('db')], { onClose: () => requests }),
      db: resource('db'),
      mailer: resource('mailer', [ref('db')], { onStart: () => start }),
      handler: box([ref('db')]),
    });
    factory.create('server');
    const scope = factory.createScope();
    for (let i = 0; i < times; i++) scope.create('handler');
    const disposal = factory.dispose();
    await tick();
    const mailer = scope.createAsync('mailer');
    requests.open();
    await tick();
    expect(closed).toEqual(['server']);
    start.open();
    await Promise.all([mailer, disposal]);
    expect(closed).toEqual(['server', 'mailer', 'db']);
  });
});

test('a factory waits for a scope that is closing, within its timeout', async () => {
  const commit = gate();
  const factory = wire({
    db: resource('db'),
    transaction: resource('transaction', [ref('db')], { ...inScope, onClose: () => commit }),
    stuck: resource('stuck', [], { ...inScope, onClose: never }),
  });
  const scopes = ['transaction', 'stuck'].map((name) => {
    const scope = factory.createScope();
    scope.create(name);
    return scope.dispose();
  });
  vi.useFakeTimers();
  const failure = rejectionOf(factory.dispose({ timeout: 100 }));
  await vi.advanceTimersByTimeAsync(50);
  expect(closed).toEqual(['transaction', 'stuck']);
  commit.open();
  await vi.advanceTimersByTimeAsync(50);
  await Promise.all(scopes);
  expect([(await failure).message, closed.at(-1)]).toEqual([
    expect.stringContaining('"stuck" was still closing'),
    'db',
  ]);
});

test('a server finishes a request whose body is half sent', async () => {
  const received = gate();
  const factory = wire({
    db: resource('db'),
    handler: box([ref('db')], inScope),
    server: {
      factory: () =>
        createServer(async (request, response) => {
          await using scope = factory.createScope();
          received.open();
          await once(request.resume(), 'end');
          response.end(scope.create('handler').args[0].name);
        }),
      args: [ref('db')],
      shared: true,
    },
  });
  const server = factory.create('server');
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = connect(server.address().port, '127.0.0.1').setEncoding('utf8');
  client.write('POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: 2\r\n\r\na');
  await received;
  const disposal = factory.dispose();
  await tick();
  client.write('b');
  expect((await client.toArray()).join('')).toMatch(/^HTTP\/1.1 200.*db$/s);
  await disposal;
  expect(closed).toEqual(['db']);
});

describe.each(heats)('%s', (_, times) => {
  const heat = (factory, name) => {
    for (let i = 0; i < times; i++) factory.createScope().create(name);
    return factory;
  };
  const handingOn = (name, scope) => ({ factory: (it) => it, args: [ref(name)], scope, dispose: 'close' });

  test.each(['scoped', 'shared'])(
    'a %s function that returns a lazy reference does not own its target',
    async (scope) => {
      const components = {
        db: resource('db'),
        lazy: ref('db', { lazy: true }),
        same: handingOn('lazy', scope),
      };
      const factory = heat(wire({ ...components, user: box([ref('same')]) }), 'user');
      await disposing(factory.createScope(), (each) => expect(each.create('user').args[0].name).toBe('db'));
      expect(closed).toEqual([]);
      await factory.dispose();
      expect(closed).toEqual(['db']);
    },
  );

  test('a lazy transient that is handed on is closed once if it was used, and never built to be closed', async () => {
    const make = vi.fn(resource('file').factory);
    const factory = wire({
      file: { factory: make },
      lazy: ref('file', { lazy: true }),
      first: handingOn('lazy', 'scoped'),
      second: handingOn('first', 'scoped'),
    });
    await disposing(heat(factory, 'lazy').createScope(), (scope) => scope.createAsync('second'));
    expect(make).not.toHaveBeenCalled();
    await disposing(factory.createScope(), (scope) => scope.create('second').name);
    expect(closed).toEqual(['file']);
  });

  test.each(['scoped', 'shared'])(
    'a %s holder closes before what its provider needed for given arguments',
    async (scope) => {
      const factory = wire({
        holder: resource('holder', [ref('helper')], { scope }),
        helper: box([ref('query', { provider: true })]),
        query: box([], { properties: { a: ref('connection') } }),
        connection: resource('connection', [], { scope }),
        other: resource('other', [], { scope }),
      });
      await disposing(heat(factory, 'helper').createScope(), (each) => {
        each.create('holder').held[0].args[0]('select', [factory.referenceFor('other')]);
      });
      await factory.dispose();
      expect([closed[0], closed.length]).toEqual(['holder', 3]);
    },
  );

  test('a lazy or provider reference to what needs no scope outlives the scope', async () => {
    const references = [
      ref('db', { lazy: true }),
      ref('alias', { provider: true }),
      ref('session', { lazy: true }),
    ];
    const factory = wire({
      holder: box(references),
      db: resource('db'),
      alias: ref('db'),
      session: box([], inScope),
    });
    const [db, provide, session] = await disposing(
      heat(factory, 'holder').createScope(),
      (scope) => scope.create('holder').args,
    );
    expect([db.name, provide().name, errorOf(() => session.args).code]).toEqual(['db', 'db', 'DISPOSED']);
    await factory.dispose();
    expect(closed).toEqual(['db']);
  });
});

async function disposing(scope, use) {
  await using held = scope;
  return await use(held);
}

describe('a disposer that waits for the disposal', () => {
  test.each([
    ['at once', () => {}],
    ['after a promise', () => Promise.resolve()],
    ['after a timer', tick],
  ])('%s is let go, while a caller from outside waits', async (_, pause) => {
    const slow = gate();
    const onClose = async () => (await pause(), factory.dispose());
    const factory = wire({
      app: resource('app', [ref('db')], { onClose }),
      db: resource('db', [], { onClose: () => slow }),
    });
    factory.create('app');
    const first = factory.dispose();
    const second = vi.fn();
    await vi.waitFor(() => expect(closed).toEqual(['app', 'db']));
    void factory.dispose().then(second);
    await tick();
    expect(second).not.toHaveBeenCalled();
    slow.open();
    await first;
    await tick();
    expect(second).toHaveBeenCalled();
  });

  test('of its scope, or of the factory that is waiting for that scope, is let go', async () => {
    const both = async () => (await tick(), scope.dispose().then(() => factory.dispose()));
    const factory = wire({
      server: resource('server', [], { onClose: () => scope.dispose() }),
      session: resource('session', [], { ...inScope, onClose: both }),
    });
    const scope = factory.createScope();
    for (const name of ['server', 'session']) scope.create(name);
    await Promise.all([scope.dispose(), factory.dispose()]);
    expect(closed).toEqual(['session', 'server']);
  });

  test('after its own start failed is let go', async () => {
    const onStart = () => Promise.reject(new Error('down'));
    const factory = wire({
      db: resource('db', [], { onStart, onClose: async () => (await tick(), factory.dispose()) }),
    });
    expect((await rejectionOf(factory.createAsync('db'))).code).toBe('CONSTRUCTION_FAILED');
    await factory.dispose();
    expect(closed).toEqual(['db']);
  });

  test.each(['shared', 'scoped'])(
    'as the factory itself does, when a %s function returns it',
    async (scope) => {
      const factory = wire({ self: { factory: () => factory, scope }, db: resource('db') });
      await disposing(factory.createScope(), (each) => each.create('self'));
      factory.create('db');
      await factory.dispose();
      expect(closed).toEqual(['db']);
    },
  );
});

describe('with a timeout', () => {
  async function failureAfter(milliseconds, disposal) {
    const failure = rejectionOf(disposal);
    await vi.advanceTimersByTimeAsync(milliseconds);
    expect(vi.getTimerCount()).toBe(0);
    return failure;
  }
  beforeEach(() => vi.useFakeTimers());

  test('each disposer has that long, and one that takes longer is named', async () => {
    const takes = (milliseconds) => ({
      onClose: () => new Promise((resolve) => setTimeout(resolve, milliseconds)),
    });
    const factory = wire({
      a: resource('a', [ref('b')], takes(90)),
      b: resource('b', [ref('c')], { onClose: never }),
      c: resource('c', [], takes(90)),
    });
    factory.create('a');
    const error = await failureAfter(280, factory.dispose({ timeout: 100 }));
    expect(error.message).toBe('disposal failed: "b" was still closing after 100 ms');
    expect([error.errors.map(({ code }) => code), closed]).toEqual([['LIMIT_EXCEEDED'], ['a', 'b', 'c']]);
  });

  test('a start that hangs is named, its caller fails, and what it opened is closed, however late', async () => {
    const late = gate();
    const factory = wire({
      app: box([ref('server'), ref('queue')]),
      server: resource('server', [ref('db')], { onStart: never }),
      queue: { factory: () => late, shared: true, dispose: 'close' },
      db: resource('db'),
    });
    const started = rejectionOf(factory.createAsync('app'));
    const error = await failureAfter(50, factory.dispose({ timeout: 50 }));
    expect(error.message).toMatch(/"server" was still starting after 50 ms; "queue" was still starting/);
    expect([(await started).code, closed]).toEqual(['DISPOSED', ['server', 'db']]);
    late.open(resource('queue').factory());
    await vi.advanceTimersByTimeAsync(0);
    expect(closed).toEqual(['server', 'db', 'queue']);
  });

  test('a second call puts it on a disposal that has none, also of a scope', async () => {
    const scope = wire({ a: resource('a', [], { ...inScope, onClose: never }) }).createScope();
    scope.create('a');
    const first = scope.dispose();
    await vi.advanceTimersByTimeAsync(1000);
    void scope.dispose({ timeout: 10 });
    expect((await failureAfter(10, first)).message).toContain('"a"');
  });

  test.each([-1, NaN, '5'])('of %j nothing is disposed', async (timeout) => {
    const factory = wire({ a: 1 });
    expect((await rejectionOf(factory.dispose({ timeout }))).code).toBe('INVALID_ARGUMENT');
    expect(factory.create('a')).toBe(1);
  });
});

test('the failure of a disposer names its component, and keeps what was thrown', async () => {
  const thrown = [new Error('no disk\nat all'), 'text'];
  const failing = (error) => ({ onClose: () => Promise.reject(error) });
  const factory = wire({
    a: resource('a', [ref('b')], failing(thrown[0])),
    b: resource('b', [], failing(thrown[1])),
  });
  factory.create('a');
  const error = await rejectionOf(factory.dispose());
  expect(error.message).toBe('disposal failed: closing "a": no disk\n    at all; closing "b": text');
  expect(error.errors).toEqual(thrown);
});

test('a method that is only called dispose is not run', async () => {
  const dispose = vi.fn();
  const factory = wire({ it: { factory: () => Object.assign(new Box(), { dispose }), shared: true } });
  factory.create('it');
  await factory.dispose();
  expect(dispose).not.toHaveBeenCalled();
});
