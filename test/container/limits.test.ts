import { ComponentFactory } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { Box, box, errorOf, HOT, ref, scoped, shared, wire } from '../support/index.js';

const chainOf = (length, link, last = link()) =>
  Object.fromEntries(
    Array.from({ length }, (_, i) => [`c${i}`, i + 1 < length ? link(ref(`c${i + 1}`)) : last]),
  );
const nested = (value) => Array.from({ length: 32 }).reduce((inner) => [inner], value);

describe.each(
  Object.entries({
    transients: (next) => box(next && [next]),
    'shared components': (next) => shared(next && [next]),
    'scoped components': (next) => scoped(next && [next]),
    setters: (next) => shared([], next && { properties: { a: next } }),
    'deeply nested references': (next) => box(next && [nested(next)]),
    aliases: (next) => next ?? box(),
  }),
)('a chain of %s', (_, link) => {
  test('is built at 1,000', async () => {
    const factory = wire(chainOf(1000, link));
    expect(factory.validate()).toEqual([]);
    for (let i = 0; i < HOT; i++) expect(factory.createScope().create('c0')).toBeInstanceOf(Box);
    const slow = wire(chainOf(1000, link, { factory: async () => new Box() }));
    expect(await slow.createScope().createAsync('c0')).toBeInstanceOf(Box);
  });

  test('is refused at 1,001, from whichever end it is met', () => {
    const components = chainOf(1001, link);
    expect(errorOf(() => wire(components).createScope().create('c0')).code).toBe('LIMIT_EXCEEDED');
    const backwards = wire(Object.fromEntries(Object.entries(components).reverse()));
    expect(backwards.validate().map(({ code }) => code)).toEqual(['LIMIT_EXCEEDED']);
  });
});

test('a chain that a finder or a provider makes endless is refused', () => {
  const endless = {
    findSpecFor: (name, factory) =>
      factory.newComponentSpec(Box, [factory.referenceFor(String(Number(name) + 1))]),
  };
  expect(errorOf(() => new ComponentFactory().registerSpecFinder('endless', endless).create('0')).code).toBe(
    'LIMIT_EXCEEDED',
  );
  const factory = wire({ it: { factory: (again) => again(), args: [ref('it', { provider: true })] } });
  expect(errorOf(() => factory.create('it')).code).toBe('LIMIT_EXCEEDED');
});

test('a wide cycle is no chain', () => {
  const names = Array.from({ length: 5000 }, (_, i) => `plugin${i}`);
  const plugins = Object.fromEntries(
    names.map((name) => [name, shared([], { properties: { a: ref('host') } })]),
  );
  expect(
    wire({ host: shared([names.map((name) => ref(name))]), ...plugins }).create('plugin7').a.args[0],
  ).toHaveLength(5000);
});

describe('the objects of one create', () => {
  const times = (count, name) => Array.from({ length: count }, () => ref(name));
  let made = 0;
  const counted = (args) => ({ factory: () => ++made, args });
  const million = (extra) => ({
    root: counted([times(999, 'branch'), times(extra, 'leaf')]),
    branch: counted([times(1000, 'leaf')]),
    leaf: counted([]),
  });

  test('may be 1,000,000', () => {
    made = 0;
    expect(wire(million(0)).create('root')).toBe(1_000_000);
  });

  test('may not be 1,000,001', () => {
    made = 0;
    expect(errorOf(() => wire(million(1)).create('root')).code).toBe('LIMIT_EXCEEDED');
    expect(made).toBe(0);
  });

  test('count each shared component once, with its transients', () => {
    const heavy = shared([times(600, 'branch')]);
    const factory = wire({
      ...million(0),
      a: heavy,
      b: heavy,
      both: box([ref('a'), ref('b')]),
      twice: box([ref('a'), ref('a')]),
    });
    for (let i = 0; i < 2; i++) expect(errorOf(() => factory.create('both')).code).toBe('LIMIT_EXCEEDED');
    expect(factory.create('twice').args).toHaveLength(2);
  });

  test.each([
    ['components', (next) => box(next && [next, next])],
    ['named lists', (next) => (next ? [next, next] : [])],
  ])('are refused for %s that double at each level', (_, link) => {
    expect(errorOf(() => wire(chainOf(60, link)).create('c0')).code).toBe('LIMIT_EXCEEDED');
  });
});
