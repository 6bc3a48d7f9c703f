import { ComponentFactory, loadFactory, ObjectSpecFinder } from 'crafty-di';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { finders } from '../support/formats.js';
import { afterRounds, formsAndHeats, generated, parts, readForms } from '../support/forms.js';
import { Box, box, errorOf, folder, ref, shared, wire as wireObject } from '../support/index.js';

const member = (label, tags, rest = {}) => box([label], { tags, ...rest });
const labelsOf = (members) => members.map(({ args }) => args[0]);
const handlers = {
  first: member('first', ['handler', 'other']),
  last: member('last', { handler: { priority: -1.5 } }),
  second: member('second', { handler: { key: 'two' } }, { shared: true }),
  urgent: member('urgent', { handler: { priority: 10, key: '__proto__' } }),
  untagged: box(),
};

describe.each(formsAndHeats)('tags: %s', (_, wire, rounds) => {
  const collect = (options = {}, others = handlers) => {
    const factory = wire({ it: box([{ tagged: 'handler', ...options }]), ...others });
    return { factory, members: afterRounds(rounds, () => factory.create('it').args[0]) };
  };

  test('give a new list: higher priority first, and then in the order written', () => {
    const { factory, members } = collect();
    expect(labelsOf(members)).toEqual(['urgent', 'first', 'second', 'last']);
    expect(members[2]).toBe(factory.create('second'));
    expect(members).not.toBe(factory.create('it').args[0]);
  });

  test('give a Map or an object, by key or else by name', () => {
    const keys = ['__proto__', 'first', 'two', 'last'];
    const map = collect({ type: 'map' }).members;
    expect(map).toBeInstanceOf(Map);
    expect([...map.keys()]).toEqual(keys);
    expect(map.get('two').args).toEqual(['second']);
    const object = collect({ type: 'object' }).members;
    expect(Object.keys(object)).toEqual(keys);
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
  });

  test('make each member lazy, or a provider', () => {
    const others = {
      a: { className: 'Logged', constructor: [ref('log'), 'a'], tags: ['handler'] },
      log: { provided: true },
    };
    for (const [option, use] of [
      ['lazy', (it) => it.args],
      ['provider', (it) => it()],
    ]) {
      const log = [];
      const factory = wire({ it: box([{ tagged: 'handler', [option]: true }]), ...others }).setInstance(
        'log',
        log,
      );
      const [only] = afterRounds(rounds, () => factory.create('it').args[0]);
      expect(log).toEqual([]);
      use(only);
      expect(log).toEqual(['a made']);
    }
  });

  test('give an empty collection for a tag that nothing has', () => {
    expect([undefined, 'map', 'object'].map((type) => collect(type && { type }, {}).members)).toEqual([
      [],
      new Map(),
      {},
    ]);
  });

  test('collect components of every kind', () => {
    const tags = ['handler'];
    const factory = wire({
      it: { tagged: 'handler' },
      setting: { value: 1, tags },
      alias: ref('plain', { tags }),
      plain: 2,
      given: { provided: true, tags },
      called: { factory: { componentRef: 'plain', method: 'toFixed' }, tags },
    }).setInstance('given', 3);
    expect(afterRounds(rounds, () => factory.create('it'))).toEqual([1, 2, 3, '2']);
  });

  test('never give a composite itself, under any name', () => {
    const tagged = { tagged: 'handler' };
    const factory = wire({
      a: member('a', ['handler']),
      all: box([tagged], { properties: { a: [tagged] }, tags: ['handler'] }),
      synonym: ref('all', { tags: ['handler'] }),
    });
    const all = afterRounds(rounds, () => factory.create('all'));
    expect([labelsOf(all.args[0]), labelsOf(all.a[0])]).toEqual([['a'], ['a']]);
  });

  test('take in what code adds, changes and replaces', () => {
    const { factory } = collect();
    factory.setComponentSpec('added', factory.newComponentSpec(Box, ['added']).addTag('handler'));
    factory.getComponentSpec('untagged').setConstructorArgs(['late']).addTag('handler');
    factory.setComponentSpec('first', factory.newComponentSpec(Box));
    factory.setInstance('urgent', new Box('double'));
    const members = afterRounds(rounds, () => factory.create('it').args[0]);
    expect(labelsOf(members)).toEqual(['double', 'second', 'late', 'added', 'last']);
  });
});

describe.each(readForms)('faults of tags: %s', (format, wire) => {
  test('two members with one key are an error, where keys count', () => {
    const factory = wire({
      list: { tagged: 'x' },
      map: { tagged: 'x', type: 'map' },
      a: member(1, ['x']),
      b: member(2, { x: { key: 'a' } }),
    });
    expect(factory.create('list')).toHaveLength(2);
    expect(errorOf(() => factory.create('map'))).toMatchObject({
      code: 'INVALID_MAP',
      message: expect.stringContaining('"a" and "b" both have the key "a"'),
    });
    expect(factory.validate()).toHaveLength(1);
  });

  test.each([{}, { lazy: true }])('a composite cannot get itself through a named list, by %j', (options) => {
    const factory = wire({
      list: { tagged: 'x' },
      all: shared([], { properties: { a: ref('list', options) }, tags: ['x'] }),
    });
    expect(errorOf(() => factory.create('all')).message).toContain('"all" would receive itself in "list"');
  });

  test.each([
    [{ x: { priority: 'high' } }, /priority must be a number/],
    [{ x: { priorty: 1 } }, /Did you mean "priority"/],
    [['x', 'x'], /tag "x" is defined twice/],
  ])('%j stops those who ask for that tag, and no others', (tags, message) => {
    const factory = wire({
      x: { tagged: 'x' },
      y: { tagged: 'y' },
      bad: member(1, tags),
      good: member(2, ['y']),
    });
    expect(errorOf(() => factory.create('x'))).toMatchObject({
      path: ['x', 'bad'],
      message: expect.stringMatching(message),
    });
    expect(labelsOf(factory.create('y'))).toEqual([2]);
  });

  test('asking for a tag makes no other spec, nor that of a member which has a double', () => {
    const finder = finders[format]({
      it: { tagged: 'x' },
      a: member(1, ['x']),
      b: box(),
      c: { className: '', tags: ['x'] },
    });
    const asked = vi.spyOn(finder, 'findSpecFor');
    const factory = new ComponentFactory()
      .registerClasses(parts)
      .setInstance('c', new Box(3))
      .registerSpecFinder('map', finder);
    expect(labelsOf(factory.create('it'))).toEqual([1, 3]);
    expect(new Set(asked.mock.calls.map(([name]) => name))).toEqual(new Set(['it', 'a']));
  });
});

test.each([
  [{ tags: 'x' }, /tags must be a list/],
  [{ tags: [{ x: { priority: 1 } }] }, /holds only names/],
  [{ tag: ['x'] }, /Did you mean "tags"/],
])('a member that is tagged by %j is reported, and not left out', (keys, message) => {
  expect(errorOf(() => wireObject({ it: { tagged: 'x' }, a: box([], keys) }).create('it')).message).toMatch(
    message,
  );
});

test('members come from every finder and then from code, whichever was asked for first', () => {
  const factory = new ComponentFactory().registerClasses({ Box });
  const own = {
    componentNames: () => ['c', 'plain'],
    findSpecFor: (name) =>
      ({ c: factory.newValueSpec('c').addTag('x'), plain: factory.newValueSpec(0) })[name] ?? null,
  };
  factory
    .setComponentSpec('d', factory.newValueSpec('d').addTag('x'))
    .setComponentSpec('it', factory.newValueSpec(factory.taggedFor('x')))
    .registerSpecFinder('one', new ObjectSpecFinder({ a: { value: 'a', tags: ['x'] }, hidden: 0 }))
    .registerSpecFinder(
      'two',
      new ObjectSpecFinder({ b: { value: 'b', tags: ['x'] }, hidden: { value: 1, tags: ['x'] } }),
    )
    .registerSpecFinder('own', own);
  factory.create('c');
  expect(factory.create('it')).toEqual(['a', 'b', 'c', 'd']);
  expect(factory.setInstance('c', 'C').setInstance('d', 'D').create('it')).toEqual(['a', 'b', 'C', 'D']);
});

test('imports come first, and names and keys that look like numbers keep their order', () => {
  const files = {
    'map.yml': `imports: [base.yml]
components:
  404: { value: 404, tags: [page] }
  200: { value: 200, tags: [page] }
  it: [{ tagged: page }, { type: map, collection: { b: 1, 2: 2, 1: 3 } }]`,
    'base.yml': 'components: { home: { value: home, tags: [page] } }',
  };
  for (const factory of [loadFactory(join(folder(files), 'map.yml')), generated(files)()]) {
    const [pages, map] = factory.create('it');
    expect([pages, [...map.keys()]]).toEqual([
      ['home', 404, 200],
      ['b', '2', '1'],
    ]);
  }
});

test.each([
  (factory) => factory.taggedFor(''),
  (factory) => factory.taggedFor('x', { type: 'list' }),
  (factory) => factory.taggedFor('x', { lazy: true, provider: true }),
  (factory) => factory.taggedFor('x', { promise: true }),
  (factory) => factory.newValueSpec(1).addTag('x', { priority: '1' }),
  (factory) => factory.newValueSpec(1).addTag('x', { name: 'a' }),
])('%s is refused', (misuse) => {
  expect(errorOf(() => misuse(new ComponentFactory())).code).toBe('INVALID_ARGUMENT');
});

describe.each(formsAndHeats)('written data beside a tag or a choice: %s', (_, wire, rounds) => {
  test.each([
    { tagged: 't', optional: true },
    { env: 'UNSET', default: 'a', cases: { a: 1 } },
  ])('is built afresh for each use, beside %j', (neighbour) => {
    const factory = wire({ it: box([[[1]], { value: { a: [] } }, neighbour, [[2], neighbour]]) });
    const { args } = afterRounds(rounds, () => factory.create('it'));
    for (const list of [args[0], args[0][0], args[1].a, args[3][0]]) list.push('changed');
    const [list, object, , outer] = factory.create('it').args;
    expect([list, object, outer[0]]).toEqual([[[1]], { a: [] }, [2]]);
  });
});

test('a member that is an optional alias of an unknown name is left out', () => {
  const factory = wireObject({
    all: { tagged: 't' },
    plugin: ref('unknown', { optional: true, tags: ['t'] }),
  });
  expect(factory.create('all')).toEqual([]);
  expect(factory.setInstance('unknown', 1).create('all')).toEqual([1]);
});
