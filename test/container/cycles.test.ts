import { expect, test } from 'vitest';
import { Box, box, errorOf, ref, scoped, shared, wire } from '../support/index.js';

const setting = (name) => ({ properties: { a: ref(name) } });

test.each(['a', 'b', 'c'])('a ring with one setter gives one instance of each when %s is first', (first) => {
  const factory = wire({ a: shared([ref('b')]), b: shared([ref('c')]), c: shared([], setting('a')) });
  factory.create(first);
  const [a, b, c] = ['a', 'b', 'c'].map((name) => factory.create(name));
  expect([a.args[0] === b, b.args[0] === c, c.a === a]).toEqual([true, true, true]);
});

test.each(['host', 'plugins', 'plugin', 'alias'])(
  'a cycle passes through aliases and named lists when %s is first',
  (first) => {
    const factory = wire({
      host: shared([ref('plugins')]),
      plugins: [ref('plugin')],
      plugin: shared([], setting('alias')),
      alias: ref('host'),
    });
    factory.create(first);
    expect(factory.create('host').args[0][0].a).toBe(factory.create('host'));
  },
);

test('a component can be given itself, once per scope', () => {
  const factory = wire({ it: scoped([], setting('it')) });
  const [one, other] = [0, 1].map(() => factory.createScope().create('it'));
  expect([one.a === one, other.a === other, one === other]).toEqual([true, true, false]);
});

test('every setter of a cycle runs before any init', () => {
  const seen = [];
  class Member extends Box {
    start() {
      seen.push(this.a.a === this);
    }
  }
  const member = (other) => shared([], { className: Member, init: 'start', ...setting(other) });
  wire({ a: member('b'), b: member('a') }).create('a');
  expect(seen).toEqual([true, true]);
});

test.each([
  ['constructors', { a: shared([ref('b')]), b: shared([ref('a')]) }, 'app a b a'],
  ['transient setters', { a: box([], setting('b')), b: box([], setting('a')) }, 'app a b a'],
  ['one transient', { a: shared([], setting('b')), b: box([ref('a')]) }, 'app a b a'],
  ['an own instance', { a: shared([], { properties: { a: ref('a', { shared: false }) } }) }, 'app a a a'],
  ['aliases', { a: ref('b'), b: ref('a') }, 'app a b a'],
  [
    'constructors inside a legal cycle',
    { a: shared([], setting('b')), b: shared([ref('c')]), c: shared([ref('b')], setting('a')) },
    'app a b c b',
  ],
])('a cycle of %s is an error with its whole path', (_, components, path) => {
  const factory = wire({ app: box([ref('a')]), ...components });
  expect(errorOf(() => factory.create('app'))).toMatchObject({
    code: 'CIRCULAR_DEPENDENCY',
    path: path.split(' '),
  });
});

test('a cycle of aliases is an error with overrides too', () => {
  expect(errorOf(() => wire({ a: ref('b'), b: ref('a') }).create('a', [1])).code).toBe('CIRCULAR_DEPENDENCY');
});

test('a lazy or provider reference breaks any cycle', () => {
  const factory = wire({
    a: shared([ref('b', { lazy: true })]),
    b: shared([ref('a')]),
    t: box([ref('t', { provider: true })]),
  });
  expect(factory.create('a').args[0].args[0]).toBe(factory.create('a'));
  expect(factory.create('t').args[0]().args[0]()).toBeInstanceOf(Box);
});

test('a constructor that uses its lazy reference closes the cycle again', () => {
  const eager = (other) => other.args;
  const factory = wire({
    a: { factory: eager, args: [ref('b', { lazy: true })], shared: true },
    b: shared([ref('a')]),
  });
  expect(errorOf(() => factory.create('a'))).toMatchObject({
    code: 'CIRCULAR_DEPENDENCY',
    path: ['a', 'b', 'a'],
  });
});

test('a circle of nothing but aliases is a fault, although they are lazy', () => {
  const lazy = (name) => ref(name, { lazy: true });
  const factory = wire({
    a: lazy('b'),
    b: ref('c'),
    c: lazy('a'),
    self: lazy('self'),
    ok: lazy('it'),
    it: box(),
  });
  expect(factory.validate().map(({ code, path }) => [code, path[0]])).toEqual(
    ['a', 'b', 'self'].map((name) => ['CIRCULAR_DEPENDENCY', name]),
  );
  expect(errorOf(() => factory.create('a')).path).toEqual(['a', 'c', 'a']);
  expect(factory.create('ok').args).toEqual([]);
});

test.each([
  ['a member', { a: ref('b', { lazy: true, property: 'x' }), b: ref('a', { lazy: true }) }],
  ['a collection', { a: ref('b', { lazy: true, property: 'x' }), b: { collection: { x: ref('a') } } }],
  ['a function', { a: { factory: (it) => it, args: [ref('a', { lazy: true })], shared: true } }],
])('so is a circle of lazy references through %s', (_, components) => {
  expect(errorOf(() => wire(components).create('a').name).code).toBe('CIRCULAR_DEPENDENCY');
});

test('a failed cycle publishes none of its members, and can be retried', () => {
  const made = [];
  class Flaky extends Box {
    setA(value) {
      if (made.push(this, value) === 2) throw new Error('first time');
      this.a = value;
    }
  }
  const factory = wire({ a: shared([ref('b')]), b: shared([], { className: Flaky, ...setting('a') }) });
  expect(errorOf(() => factory.create('a'))).toMatchObject({ code: 'CONSTRUCTION_FAILED', path: ['a', 'b'] });
  const b = factory.create('b');
  expect([made.indexOf(b), made.indexOf(b.a)]).toEqual([2, 3]);
  expect(b.a.args[0]).toBe(b);
});
