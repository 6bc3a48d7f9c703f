import { ComponentFactory } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { afterRounds, formsAndHeats, readForms } from '../support/forms.js';
import { Box, box, errorOf, ref, scoped, shared } from '../support/index.js';

const caches = {
  cache: { env: 'CACHE', default: 'memory', cases: { memory: ref('memory'), redis: ref('redis') } },
  memory: shared(['memory']),
  redis: shared([ref('url')]),
  url: { env: 'REDIS_URL' },
  it: box([ref('cache')]),
};

describe.each(formsAndHeats)('the environment: %s', (_, wire, rounds) => {
  const argsOf = (args, env = {}, others = {}) => {
    const factory = wire({ it: box(args), ...others }, { env });
    return afterRounds(rounds, () => factory.create('it').args);
  };

  test('chooses a case, or the default, and needs nothing of the others', () => {
    for (const [env, label] of [
      [{}, 'memory'],
      [{ CACHE: 'redis', REDIS_URL: 'there' }, 'there'],
    ]) {
      const factory = wire(caches, { env });
      expect(afterRounds(rounds, () => factory.create('it').args[0].args)).toEqual([label]);
      expect(factory.validate()).toEqual([]);
    }
  });

  test('makes a choice among references an alias of the one that is chosen', () => {
    const factory = wire(caches, { env: {} });
    expect(factory.create('cache')).toBe(factory.create('memory'));
    expect(afterRounds(rounds, () => factory.create('cache', ['mine']).args)).toEqual(['mine']);
  });

  test('is read once per factory for choices, even when the wiring changes', () => {
    const env = { CACHE: 'memory' };
    const factory = wire(caches, { env });
    afterRounds(rounds, () => factory.create('it'));
    env.CACHE = 'redis';
    expect(factory.setInstance('other', 1).create('it').args[0].args).toEqual(['memory']);
  });

  test('chooses among values of any kind, at any depth, and builds collections afresh', () => {
    const inner = { env: 'B', cases: { x: [ref('n')], y: null } };
    const choice = { env: 'A', cases: { 1: { collection: { deep: inner } }, None: 'None' } };
    const factory = wire({ it: box([[choice]]), n: 5 }, { env: { A: 1, B: 'x' } });
    afterRounds(rounds, () => factory.create('it').args[0][0].deep.push(0));
    expect(factory.create('it').args).toEqual([[{ deep: [5] }]]);
  });

  test('leaves an absent case out of a list, and does not set it', () => {
    const choice = { env: 'A', cases: { on: ref('none', { optional: true }), off: 0 } };
    const factory = wire({ it: box([[choice]], { properties: { a: choice } }) }, { env: { A: 'on' } });
    expect({ ...afterRounds(rounds, () => factory.create('it')) }).toStrictEqual({ args: [[]] });
  });

  test('gives undefined for an optional variable that is not set', () => {
    const args = [
      { env: 'URL', optional: true },
      { env: 'N', type: 'int', optional: true },
      { env: 'S', optional: true, cases: { Lax: 'Lax' } },
    ];
    expect(argsOf(args)).toEqual([undefined, undefined, undefined]);
    expect(argsOf(args, { URL: '', N: '2', S: 'Lax' })).toEqual(['', 2, 'Lax']);
  });

  test.each(['secret', '', 'toString', 'Memory'])(
    'lists the keys, and keeps the text %j to itself',
    (text) => {
      const env = { CACHE: text };
      const factory = wire(caches, { env });
      const error = errorOf(() => factory.create('it'));
      expect(error).toMatchObject({ code: 'INVALID_ENV', path: ['it', 'cache'] });
      expect(error.message).toContain(
        'variable "CACHE" is none of its cases. Set it to one of "memory", "redis".',
      );
      expect(factory.validate().map(({ code }) => code)).toEqual(['INVALID_ENV']);
      env.CACHE = 'memory';
      expect(factory.create('it').args[0].args).toEqual(['memory']);
    },
  );
});

describe.each(readForms)('faults of choices: %s', (_, wire) => {
  const choice = { env: 'A', cases: { good: ref('good'), bad: ref('bad') } };

  test('validate skips what only another case needs, and nothing else', () => {
    const components = {
      choice,
      good: box(),
      bad: box([ref('broken'), ref('both')], { className: 'Missing' }),
      broken: { className: '' },
      both: { env: 'UNSET' },
    };
    const faultsOf = (others, A) =>
      wire({ ...components, ...others }, { env: { A } })
        .validate()
        .map(({ path }) => path.at(-1));
    expect(faultsOf({}, 'good')).toEqual([]);
    expect(faultsOf({ user: ref('both') }, 'good')).toEqual(['both']);
    expect(faultsOf({}, 'bad').sort()).toEqual(['bad', 'both', 'broken']);
  });

  test('validate covers what holds the choice, though another case leads back to it', () => {
    const factory = wire(
      { app: box([choice, { env: 'UNSET' }]), good: 1, bad: box([ref('app', { lazy: true })]) },
      { env: { A: 'good' } },
    );
    expect(factory.validate().map(({ path }) => path)).toEqual([['app']]);
  });

  test('only the chosen case can be captive', () => {
    const components = { it: shared([choice]), good: 1, bad: scoped() };
    expect(wire(components, { env: { A: 'good' } }).create('it').args).toEqual([1]);
    expect(errorOf(() => wire(components, { env: { A: 'bad' } }).create('it')).code).toBe(
      'CAPTIVE_DEPENDENCY',
    );
  });

  test.each([
    [
      { env: 'A', default: 'memroy', cases: { memory: 1 } },
      /"memroy" is not the key of a case. Did you mean "memory"/,
    ],
    [{ env: 'A', cases: {} }, /cases must be a mapping/],
    [{ env: 'A', type: 'int', cases: { a: 1 } }, /type/],
    [{ env: 'A', optional: true, default: 'a' }, /default or optional, not both/],
    [{ env: 'A', cases: { a: 1 } }, /is not set and has no default. Set it to one of "a"/],
  ])('%j is reported', (it, message) => {
    expect(errorOf(() => wire({ it }, { env: {} }).create('it')).message).toMatch(message);
  });
});

test('code can choose, and read an optional variable', () => {
  const factory = new ComponentFactory({ env: { MODE: 'b' } });
  const given = { mine: true };
  const args = [
    factory.envFor('MODE', {
      cases: { a: factory.referenceFor('nowhere'), b: { list: [factory.referenceFor('n')] } },
    }),
    factory.envFor('UNSET', { cases: { a: given }, default: 'a' }),
    factory.envFor('UNSET', { optional: true }),
  ];
  factory.setInstance('n', 1).setComponentSpec('it', factory.newComponentSpec(Box, args));
  expect(factory.create('it').args).toEqual([{ list: [1] }, given, undefined]);
  expect(factory.create('it').args[1]).toBe(given);
  expect(errorOf(() => factory.envFor('MODE', { cases: { a: 1 }, default: 'b' })).code).toBe(
    'INVALID_ARGUMENT',
  );
});
