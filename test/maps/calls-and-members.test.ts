import { loadFactory } from 'crafty-di';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { afterAsyncRounds, afterRounds, formsAndHeats, parts, readForms } from '../support/forms.js';
import { box, errorOf, folder, ref, rejectionOf, shared, wire as wireObject } from '../support/index.js';

const logged = (name, rest) => ({ className: 'Logged', constructor: [ref('log'), name], ...rest });
const call = (method, ...args) => ({ method, args });

describe.each(formsAndHeats)('%s', (_, wire, rounds) => {
  const argsOf = (args, others = {}) => {
    const factory = wire({ it: box(args), ...others });
    return afterRounds(rounds, () => factory.create('it').args);
  };

  /** What the last build of `it` did. */
  async function logOf(components) {
    const log = [];
    const factory = wire({ log: { provided: true }, ...components }).setInstance('log', log);
    await afterAsyncRounds(rounds, () => ((log.length = 0), factory.createAsync('it')));
    return log;
  }

  test('calls come in order between the properties and init, and each is awaited', async () => {
    const calls = [call('slowly', 'one'), call('note', ref('two')), call('slowly', 'three')];
    const log = await logOf({
      it: logged('it', { init: 'start', calls, properties: { a: 1 } }),
      two: { factory: 'later', args: ['two'] },
    });
    expect(log).toEqual(['it made', 'it set 1', 'it one', 'it two', 'it three', 'it started']);
  });

  test('calls close a cycle as setters do', () => {
    const factory = wire({
      a: shared([], { calls: [call('add', 1, ref('b')), { method: 'add' }] }),
      b: shared([ref('a')]),
    });
    const b = afterRounds(rounds, () => factory.create('b'));
    expect(b.args[0].added).toEqual([[1, b], []]);
  });

  test('async awaits any thenable of the function, a call or init', async () => {
    const components = (rest) => ({
      it: logged('it', { calls: [call('eventually', 'called')], init: 'eventually', ...rest }),
    });
    expect(await logOf(components({ async: true }))).toEqual(['it made', 'it called', 'it started']);

    const factory = wire({
      it: box([ref('awaited'), ref('raw')]),
      awaited: { factory: 'thenable', args: [1], async: true },
      raw: { factory: 'thenable', args: [2] },
    });
    const { args } = await afterAsyncRounds(rounds, () => factory.createAsync('it'));
    expect(args).toEqual([1, { then: expect.any(Function) }]);
    expect(errorOf(() => factory.create('it')).code).toBe('ASYNC_REQUIRED');
  });

  test('export injects a class, a function or a constant as it is', () => {
    const names = ['Box', 'later', 'LIMITS', 'LIMITS.nested.Box', 'ZERO', 'NOTHING'];
    const args = argsOf([...names.map((name) => ({ export: name })), [ref('named')]], {
      named: { export: 'LIMITS' },
    });
    const expected = [parts.Box, parts.later, parts.LIMITS, parts.Box, 0, null];
    for (const [i, value] of expected.entries()) expect(args[i]).toBe(value);
    expect(args.at(-1)[0]).toBe(parts.LIMITS);
  });

  test('a collection of type map is a new Map for each use', () => {
    const map = {
      type: 'map',
      collection: { b: ref('n'), a: [1], ['__proto__']: { type: 'map', collection: {} } },
    };
    const factory = wire({ it: box([map]), n: 5 });
    afterRounds(rounds, () => factory.create('it').args[0].set('c', 0).get('a').push(2));
    expect([...factory.create('it').args[0]]).toEqual([
      ['b', 5],
      ['a', [1]],
      ['__proto__', new Map()],
    ]);
  });

  test('property injects a member, also lazily, by a provider, and of what is awaited', async () => {
    const config = { value: { retry: { delay: 0, steps: [7] } } };
    const delay = { property: 'retry.delay' };
    const [plain, nested, named, lazy, provider, absent] = argsOf(
      [
        ref('config', delay),
        [ref('config', { property: 'retry.steps.0' })],
        ref('named'),
        ref('config', { property: 'retry', lazy: true }),
        ref('config', { ...delay, provider: true }),
        ref('none', { ...delay, optional: true }),
      ],
      { config, named: ref('config', delay) },
    );
    expect([plain, nested, named, lazy.delay, provider(), absent]).toEqual([0, [7], 0, 0, 0, undefined]);

    const factory = wire({ it: box([ref('config', delay)]), config: { factory: 'later', args: [config] } });
    expect((await afterAsyncRounds(rounds, () => factory.createAsync('it'))).args).toEqual([0]);
  });

  test('a missing member is an error', () => {
    const factory = wire({
      it: box([ref('config', { property: 'retry.dealy' })]),
      config: { value: { retry: { delay: 1 } } },
    });
    expect(afterRounds(rounds, () => errorOf(() => factory.create('it')))).toMatchObject({
      code: 'INVALID_MAP',
      path: ['it'],
      message: expect.stringContaining('"config" has no member "retry.dealy". Did you mean "delay"?'),
    });
  });

  test('promise lets the holder be built without waiting, and shares the build', async () => {
    const factory = wire({
      it: box([
        ref('db', { promise: true }),
        ref('n', { promise: true }),
        ref('db', { promise: true, property: 'args.0' }),
      ]),
      db: { factory: 'thenableBox', args: ['db'], async: true, shared: true },
      n: 5,
    });
    const { args } = afterRounds(rounds, () => factory.create('it'));
    expect(args.map((arg) => arg instanceof Promise)).toEqual([true, true, true]);
    expect(await args[0]).toBe(await factory.createAsync('db'));
    expect([await args[1], await args[2]]).toEqual([5, 'db']);
  });

  test('the failure of a promise is for whoever awaits it', async () => {
    const factory = wire({
      it: box([ref('db', { promise: true })]),
      db: { factory: 'fail', args: ['down'] },
    });
    const { args } = afterRounds(rounds, () => factory.create('it'));
    await factory.dispose();
    expect(await rejectionOf(args[0])).toMatchObject({
      code: 'CONSTRUCTION_FAILED',
      path: ['db'],
      cause: { message: 'down' },
    });
  });

  test('the holder of a promise is closed before its target, which was finished later', async () => {
    const log = [];
    const closed = { shared: true, dispose: 'close' };
    const factory = wire({
      log: { provided: true },
      it: logged('it', { constructor: [ref('log'), 'it', ref('db', { promise: true })], ...closed }),
      db: logged('db', { calls: [call('slowly', 'open')], ...closed }),
    }).setInstance('log', log);
    afterRounds(rounds, () => factory.create('it'));
    await factory.dispose();
    expect(log).toEqual(['db made', 'it made', 'db open', 'it closed', 'db closed']);
  });
});

describe.each(readForms)('faults: %s', (_, wire) => {
  test.each([
    ...['__proto__', 'a.prototype', 'constructor.name'].map((property) => [
      ref('n', { property }),
      /does not lead through/,
    ]),
    [ref('n', { property: 'a..b' }), /names joined by dots/],
    [ref('n', { promise: true, withScope: true }), /promise or withScope, not both/],
    [{ export: 'Bxo' }, /unknown export "Bxo". Did you mean "Box"/],
    [{ export: 'Box.constructor' }, /unknown export/],
    [{ collection: [1], type: 'map' }, /key/],
    [{ collection: { a: 1 }, type: 'set' }, /Write one of map/],
    [box([], { calls: [{ args: [] }] }), /a call needs a method/],
    [box([], { calls: [call('constructor')] }), /cannot be wired/],
    [
      shared([], { properties: { a: ref('it', { promise: true }) } }),
      /the promise of "it" leads back to its holder/,
    ],
  ])('%j is found before anything is built', (it, message) => {
    const factory = wire({ it, n: 1 });
    expect(errorOf(() => factory.create('it')).message).toMatch(message);
    expect(factory.validate().map((fault) => fault.message)).toEqual([expect.stringMatching(message)]);
  });

  test('a method that is missing from a thenable suggests async', () => {
    const factory = wire({ it: { factory: 'thenableBox', calls: [call('add')] } });
    expect(errorOf(() => factory.create('it')).message).toContain(
      'no method "add". It is a thenable: to have it awaited, add async: true.',
    );
  });

  test('a call of a method that is not there names the nearest', () => {
    expect(errorOf(() => wire({ it: box([], { calls: [call('ad')] }) }).create('it')).message).toContain(
      'no method "ad". Did you mean "add"?',
    );
  });
});

test('code can add calls, and await a thenable', async () => {
  const factory = wireObject({ n: 5 });
  const spec = factory
    .newFactorySpec(parts.thenableBox)
    .setAsync()
    .addCall('add', [factory.referenceFor('n')])
    .addCall('add');
  expect((await factory.setComponentSpec('it', spec).createAsync('it')).added).toEqual([[5], []]);
});

test('export takes any export of a module, unbound and unawaited', async () => {
  const dir = folder({
    'a.mjs': 'export class User { static find() {} } export const size = undefined; export default [User];',
    'late.mjs': 'await 0; export const pending = Promise.resolve(1);',
    'map.yml': `components:
  it: [{ export: ./a.mjs#User }, { export: ./a.mjs#User.find }, { export: ./a.mjs#size }, { export: ./a.mjs }]
  late: [{ export: ./late.mjs#pending }]
  missing: { export: ./a.mjs#Usr }`,
  });
  const factory = loadFactory(join(dir, 'map.yml'));
  const [User, ...others] = factory.create('it');
  expect(others).toEqual([User.find, undefined, [User]]);
  expect((await factory.createAsync('late'))[0]).toBeInstanceOf(Promise);
  expect(factory.validate()).toMatchObject([
    {
      code: 'UNKNOWN_CLASS',
      location: { line: 4 },
      message: expect.stringContaining('Did you mean "User"?'),
    },
  ]);
});
