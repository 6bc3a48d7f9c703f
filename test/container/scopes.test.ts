import { expect, test, vi } from 'vitest';
import { Box, box, errorOf, ref, scoped, shared, tick, wire } from '../support/index.js';

const request = { provided: true, scope: 'scoped' };

test('a scoped component is one per scope, over shared ones', async () => {
  const factory = wire({
    request,
    db: shared(),
    session: scoped([ref('request'), ref('db')]),
    handler: box([ref('session')]),
  });
  const [one, two] = [1, 2].map((id) => factory.createScope({ request: id }));
  expect(one.create('handler').args[0]).toBe(await one.createAsync('session'));
  expect([one, two].map((scope) => scope.create('session').args[0])).toEqual([1, 2]);
  expect(two.create('session').args[1]).toBe(factory.create('db'));
});

test('outside a scope it is an error, before anything is built', () => {
  const make = vi.fn();
  const factory = wire({
    it: box([ref('first'), ref('session')]),
    first: { factory: make },
    session: scoped(),
  });
  expect(errorOf(() => factory.create('it'))).toMatchObject({
    code: 'SCOPE_REQUIRED',
    path: ['it', 'session'],
  });
  expect(make).not.toHaveBeenCalled();
});

test.each([
  ['directly', shared([ref('request')])],
  ['through a transient', shared([[ref('mid')]])],
  ['through a setter', shared([], { properties: { a: ref('mid') } })],
  ['lazily', shared([ref('mid', { lazy: true })])],
  ['through a provider', shared([ref('request', { provider: true })])],
  ['by being asked for as shared', box([ref('mid', { shared: true })])],
])('a shared component cannot reach request data %s', (_, holder) => {
  const make = vi.fn();
  const factory = wire({
    app: box([ref('first'), ref('holder')]),
    first: { factory: make },
    holder,
    mid: box([ref('request')]),
    request,
  });
  const error = errorOf(() => factory.createScope({ request: 1 }).create('app'));
  expect([error.code, error.path.at(-1)]).toEqual(['CAPTIVE_DEPENDENCY', 'request']);
  expect(make).not.toHaveBeenCalled();
});

test('lazy and provider references keep to their scope', () => {
  const factory = wire({
    request,
    it: box([ref('request', { provider: true }), ref('request', { lazy: true })]),
  });
  const [one, two] = [1, 2].map((id) => factory.createScope({ request: { id } }).create('it').args);
  expect([one[0]().id, two[1].id]).toEqual([1, 2]);
  expect(errorOf(factory.create('it').args[0]).code).toBe('SCOPE_REQUIRED');
});

test('a scope supplies scoped components only', () => {
  const factory = wire({ request, db: shared(), session: scoped() });
  expect(errorOf(() => factory.createScope({ reqest: 1 })).message).toMatch(/Did you mean "request"/);
  expect(errorOf(() => factory.createScope({ db: 1 })).code).toBe('INVALID_ARGUMENT');
  expect(errorOf(() => factory.createScope().create('request')).code).toBe('NOT_PROVIDED');
  expect(factory.createScope({ session: 'double' }).create('session')).toBe('double');
});

test.each(['dropped', 'disposed'])(
  'the factory keeps nothing of a %s scope, nor any transient',
  async (fate) => {
    class Closing extends Box {
      [Symbol.dispose]() {}
    }
    const factory = wire({
      request,
      db: shared([ref('transient', { provider: true })]),
      transient: { className: Closing },
      session: {
        factory: async (...args) => new Closing(...args),
        args: [ref('request'), ref('db')],
        scope: 'scoped',
      },
    });
    async function handle() {
      const scope = factory.createScope({ request: {} });
      const made = [
        scope,
        scope.create('request'),
        await scope.createAsync('session'),
        scope.create('transient'),
        factory.create('transient'),
      ];
      if (fate === 'disposed') await scope.dispose();
      return made.map((object) => new WeakRef(object));
    }
    const references = await handle();
    await tick();
    gc();
    expect(references.map((reference) => !!reference.deref())).toEqual([false, false, false, false, false]);
    expect(factory.has('db')).toBe(true);
  },
);

test('a scope refuses a value that its name would not give back', () => {
  const factory = wire({ x: scoped(), alias: ref('x'), one: ref('x', { shared: true }) });
  for (const values of [{ one: 1 }, { x: 1, alias: 2 }, { alias: 1, x: 2 }])
    expect(errorOf(() => factory.createScope(values)).code).toBe('INVALID_ARGUMENT');
  expect(factory.createScope({ x: 1, alias: 1 }).create('alias')).toBe(1);
});
