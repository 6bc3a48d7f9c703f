import { describe, expect, test } from 'vitest';
import { afterRounds } from '../support/forms.js';
import { box, errorOf, heats, HOT, node, outputOf, ref, scoped, shared, wire } from '../support/index.js';

describe.each(heats)('%s', (_, rounds) => {
  test('calls of one shape each get their own values, whichever way they are made', async () => {
    const factory = wire({
      it: shared(['own'], { properties: { a: 'own' } }),
      alias: ref('it'),
      make: ref('alias', { provider: true }),
    });
    const make = factory.create('make');
    for (let i = 0; i <= rounds; i++) {
      const made = [
        factory.create('it', [i]),
        factory.create('alias', [i]),
        factory.classOf('it').newInstance(i),
        make(i),
        await factory.createAsync('it', [i]),
      ];
      expect(made).toEqual(Array(5).fill({ args: [i], a: 'own' }));
      expect(factory.create('it', null, { b: i, a: undefined })).toEqual({
        args: ['own'],
        a: undefined,
        b: i,
      });
    }
  });

  test('the values are those of the moment of the call, however long the build waits', async () => {
    const factory = wire({
      slow: { factory: async () => ({ make: (...args) => args }) },
      it: { factory: { componentRef: 'slow', method: 'make' } },
    });
    for (let i = 0; i <= rounds; i++) {
      const args = [i];
      const promises = [factory.createAsync('it', args), factory.createAsync('it', ['other'])];
      args[0] = 'changed';
      expect(await Promise.all(promises)).toEqual([[i], ['other']]);
    }
  });

  test('a reference is found at any depth, in a call of a shape that is known', () => {
    const factory = wire({ it: box(), db: shared() });
    const data = { rows: [{ id: 1 }] };
    expect(afterRounds(rounds, () => factory.create('it', [data])).args[0]).toBe(data);
    const [{ rows }] = factory.create('it', [{ rows: [{ db: factory.referenceFor('db') }] }]).args;
    expect(rows[0].db).toBe(factory.create('db'));
  });
});

test('any number of shapes works, as does a list with holes, and a change of the spec is seen', () => {
  const factory = wire({ it: box(), session: scoped() });
  for (const length of [...Array(40).keys(), ...Array(40).keys()])
    expect(factory.create('it', Array(length)).args).toEqual(Array.from({ length }));
  afterRounds(HOT, () => factory.create('it', [1]));
  factory.getComponentSpec('it').setProperty('a', factory.referenceFor('session'));
  expect(errorOf(() => factory.create('it', [1])).code).toBe('SCOPE_REQUIRED');
});

test.each([
  ['nothing', '0', 'unsearched'],
  ['referenceFor', `factory.referenceFor('it')`, 'searched'],
  ['envFor', `factory.envFor('A')`, 'searched'],
  ['taggedFor', `factory.taggedFor('t')`, 'searched'],
  ["a spec's arguments", `factory.getComponentSpec('it').getConstructorArgs()`, 'searched'],
  ["a spec's properties", `factory.getComponentSpec('it').getProperties()`, 'searched'],
  ['another copy', `new (await import('crafty-di/core')).ComponentReference('it')`, 'searched'],
])(
  'the arguments are searched only once the program may hold a reference: after %s',
  (_, getHold, outcome) => {
    const program = `(async () => {
    const { ComponentFactory, ObjectSpecFinder } = require('crafty-di/core');
    const map = { db: { className: Map }, it: { className: Array, constructor: [{ componentRef: 'db' }] } };
    const factory = new ComponentFactory().registerSpecFinder('map', new ObjectSpecFinder(map));
    factory.create('it');
    ${getHold};
    let outcome = 'unsearched';
    factory.create('it', [[new Proxy({}, { ownKeys: () => ((outcome = 'searched'), []) })]]);
    console.log(outcome);
  })()`;
    expect(outputOf(node(['-e', program])).trim()).toBe(outcome);
  },
);
