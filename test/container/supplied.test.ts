// What a scope or a test supplies, and what it leaves out.

import { describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, heats, ref, scoped, shared, wire } from '../support/index.js';

const optional = (name, options?) => ref(name, { optional: true, ...options });

describe.each(heats)('%s', (_, times) => {
  /** The component as a scope with `values` builds it, after others with `before` have. */
  function inScope(factory, name, values, before = {}) {
    for (let i = 0; i < times; i++) factory.createScope(before).create(name);
    return factory.createScope(values).create(name);
  }

  test('a scope supplies a scoped value in place of its own', () => {
    const factory = wire({ it: box([ref('locale')]) });
    factory.setComponentSpec('locale', factory.newValueSpec('en').setScope('scoped'));
    expect([{ locale: 'fr' }, {}].map((values) => inScope(factory, 'it', values).args)).toEqual([
      ['fr'],
      ['en'],
    ]);
  });

  test.each([
    ['has been found', (factory) => factory.has('user')],
    ['is still in its finder', () => {}],
  ])("a scope's value wins over setInstance, for a scoped component that %s", (_, prepare) => {
    const factory = wire({
      user: scoped(),
      audit: shared([ref('user')]),
      it: box([ref('user'), ref('audit')]),
    });
    prepare(factory);
    factory.setInstance('user', 'first').setInstance('user', 'double');
    const [user, audit] = inScope(factory, 'it', { user: 'own' }).args;
    expect([
      user,
      audit.args[0],
      inScope(factory, 'it', {}, { user: 'own' }).args[0],
      factory.create('user'),
    ]).toEqual(['own', 'double', 'double', 'double']);
  });

  test('an optional reference is absent where the scope omits a provided component', () => {
    const user = optional('alias');
    const factory = wire({
      user: { provided: true, scope: 'scoped' },
      alias: ref('user'),
      it: box(
        [user, [user, 1, [user], user, 2], { collection: { user } }, optional('user', { provider: true })],
        {
          properties: { a: user, b: [user] },
        },
      ),
    });
    const omitting = inScope(factory, 'it', {}, { user: 'Ada' });
    expect(omitting.args).toStrictEqual([undefined, [1, [], 2], { user: undefined }, undefined]);
    expect(['a' in omitting, omitting.b]).toEqual([false, []]);
    expect(inScope(factory, 'it', { user: 'Ada' })).toEqual({
      args: ['Ada', ['Ada', 1, ['Ada'], 'Ada', 2], { user: 'Ada' }, expect.any(Function)],
      a: 'Ada',
      b: ['Ada'],
    });
  });

  test('or where no instance is set', () => {
    const factory = wire({ log: { provided: true }, it: box([optional('log'), [optional('log')]]) });
    expect([inScope(factory, 'it').args, factory.validate()]).toEqual([[undefined, []], []]);
    expect(inScope(factory.setInstance('log', 1), 'it').args).toEqual([1, [1]]);
  });

  test.each(['transient', 'scoped', 'shared'])('the hooks of a %s value run', async (scope) => {
    const value = { start: vi.fn(), stop: vi.fn(), setA: vi.fn(), [Symbol.dispose]: vi.fn() };
    const factory = wire({ it: box([ref('value')]) });
    const spec = factory.newValueSpec(value).setScope(scope).setInit('start').setProperty('a', 1);
    factory.setComponentSpec('value', scope === 'transient' ? spec : spec.setDispose('stop'));
    const own = factory.createScope();
    for (let i = 0; i <= times; i++) own.create('it');
    await own.dispose();
    await factory.dispose();
    const counts = Reflect.ownKeys(value).map((key) => value[key].mock.calls.length);
    expect(counts).toEqual(scope === 'transient' ? [times + 1, 0, times + 1, 0] : [1, 1, 1, 0]);
  });
});

test('validate still reports a provided component that one reference needs', () => {
  const factory = wire({
    log: { provided: true },
    alias: ref('log'),
    it: box([optional('log'), ref('alias')]),
  });
  expect(factory.validate().map(({ code }) => code)).toEqual(['NOT_PROVIDED']);
});

test('setInstance does not let a scope supply what was never scoped', () => {
  const factory = wire({ db: shared() }).setInstance('db', 1).setInstance('new', 1);
  for (const name of ['db', 'new'])
    expect(errorOf(() => factory.createScope({ [name]: 2 })).code).toBe('INVALID_ARGUMENT');
});

test.each([new Map(), 'PORT=1', () => {}])('the env option refuses %o', (env) => {
  expect(errorOf(() => wire({}, { env })).code).toBe('INVALID_ARGUMENT');
});

test('the env option takes numbers, flags and JSON as their text', () => {
  const env = { PORT: 8080, ON: false, DATA: { a: [1] }, NONE: null, HALF: 1.5 };
  const read = (name, type?) => wire({ it: { env: name, type, default: '1' } }, { env }).create('it');
  expect([
    read('PORT', 'int'),
    read('PORT'),
    read('ON', 'bool'),
    read('DATA', 'json'),
    read('NONE', 'int'),
  ]).toEqual([8080, '8080', false, { a: [1] }, 1]);
  expect([errorOf(() => read('HALF', 'int')).code, errorOf(() => read('DATA')).code]).toEqual([
    'INVALID_ENV',
    'INVALID_ENV',
  ]);
});

test('a scope takes a value that its object inherits, and nothing else of that object', () => {
  class Request {
    get user() {
      return 'ada';
    }
    get url() {
      return expect.unreachable();
    }
    basket() {}
  }
  const factory = wire({ user: scoped(), basket: scoped(), url: shared() });
  for (const values of [new Request(), Object.create({ user: 'ada' })]) {
    const scope = factory.createScope(values);
    expect([scope.create('user'), scope.create('basket')]).toEqual(['ada', new Box()]);
  }
});
