import { loadFactory } from 'crafty-di';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writers } from '../support/formats.js';
import { afterRounds, forms, formsAndHeats, generated, parts, readForms } from '../support/forms.js';
import { box, errorOf, folder, ref, scoped, shared, wire } from '../support/index.js';

const around = (decorates, label, rest = {}) => box([label, ref(decorates)], { decorates, ...rest });
const layersOf = ({ args: [label, inner] }) => [label, ...(inner ? layersOf(inner) : [])];

describe.each(formsAndHeats)('decoration: %s', (_, wire, rounds) => {
  const created = (factory, name = 'it') => afterRounds(rounds, () => factory.create(name));

  test('gives the name to the later decorator, which wraps the earlier', () => {
    const factory = wire({
      inner: around('bus', 'inner'),
      bus: box(['bus']),
      outer: around('bus', 'outer'),
      it: box([ref('bus')]),
    });
    expect(layersOf(created(factory).args[0])).toEqual(['outer', 'inner', 'bus']);
    expect(layersOf(factory.create('inner'))).toEqual(['inner', 'bus']);
    expect(factory.create('bus', ['mine']).args).toEqual(['mine']);
    expect(factory.validate()).toEqual([]);
  });

  test('applies to a decorator too', () => {
    const factory = wire({
      c: around('a', 'c'),
      it: box(['it']),
      a: around('it', 'a'),
      b: around('it', 'b'),
    });
    expect(layersOf(created(factory))).toEqual(['b', 'c', 'a', 'it']);
  });

  test('keeps the scope of what it wraps, through aliases and choices, unless it says otherwise', () => {
    const factory = wire(
      {
        real: shared(['real']),
        it: { env: 'A', default: 'a', cases: { a: ref('alias'), b: ref('real') } },
        alias: ref('real'),
        kept: around('it', 'kept'),
        other: shared(['other']),
        fresh: around('other', 'fresh', { shared: false }),
      },
      { env: {} },
    );
    expect(created(factory)).toBe(factory.create('kept'));
    const [a, b] = [created(factory, 'other'), factory.create('other')];
    expect(a).not.toBe(b);
    expect(a.args[1]).toBe(b.args[1]);
  });

  test('counts the name once under its tags, with its key and in its place', () => {
    const factory = wire({
      it: { tagged: 'x', type: 'map' },
      a: box(['a'], { tags: { x: { key: 'kept' } } }),
      b: box(['b'], { tags: ['x'] }),
      tracedA: around('a', 'traced', { tags: { x: { key: 'lost' } } }),
      tracedB: around('b', 'traced'),
    });
    expect([...created(factory)].map(([key, member]) => [key, ...layersOf(member)])).toEqual([
      ['kept', 'traced', 'a'],
      ['b', 'traced', 'b'],
    ]);
  });

  test('gives the name a tag that only a decorator has, so that a double replaces that member too', () => {
    const factory = wire({
      it: { tagged: 'x', type: 'object' },
      a: box(['a']),
      traced: around('a', 'traced', { tags: ['x'] }),
    });
    expect(layersOf(created(factory).a)).toEqual(['traced', 'a']);
    expect(created(factory.setInstance('a', 'double'))).toEqual({ a: 'double' });
  });

  test('gives no layer of a composite the whole', () => {
    const tagged = { tagged: 'x' };
    const factory = wire({
      it: box([tagged], { tags: ['x'] }),
      traced: box([tagged, ref('it')], { decorates: 'it' }),
      leaf: { value: 1, tags: ['x'] },
    });
    expect(created(factory)).toEqual({ args: [[1], { args: [[1]] }] });
  });

  test('lets a double replace the whole, in the factory or in a scope', () => {
    const components = { bus: scoped(['bus']), traced: around('bus', 'traced'), it: box([ref('bus')]) };
    const factory = wire(components);
    expect(created(factory.createScope({ bus: 'of the scope' })).args).toEqual(['of the scope']);
    expect(layersOf(factory.createScope().create('it').args[0])).toEqual(['traced', 'bus']);
    expect(created(factory.setInstance('bus', 'double')).args).toEqual(['double']);
    expect(factory.createScope({ bus: 'wins' }).create('it').args).toEqual(['wins']);
  });

  test('closes each layer once, the outer first', async () => {
    const logged = (name, ...args) => ({
      className: 'Logged',
      constructor: [ref('log'), name, ...args],
      dispose: 'close',
    });
    const log = [];
    const factory = wire({
      log: { provided: true },
      it: { ...logged('it'), shared: true },
      traced: { ...logged('traced', ref('it')), decorates: 'it' },
    }).setInstance('log', log);
    created(factory);
    await factory.dispose();
    expect(log).toEqual(['it made', 'traced made', 'traced closed', 'it closed']);
  });
});

describe.each(readForms)('faults of decoration: %s', (_, wire) => {
  test.each([
    [{ it: around('buss', 1) }, /no "buss" to decorate.*Did you mean "bus"/],
    [{ it: around('it', 1) }, /"it" would decorate itself/],
    [{ it: around('other', 1), other: around('it', 2) }, /"it" would decorate itself/],
    [{ it: around('given', 1), given: { provided: true } }, /"given" is provided/],
    [{ it: box(), traced: around('it', 1, { shard: true }) }, /"shared"/],
  ])('%j is reported, and stops no other', (components, message) => {
    const factory = wire({ bus: box(['bus']), ...components });
    expect(errorOf(() => factory.create('it')).message).toMatch(message);
    expect(factory.validate().map((fault) => fault.message)).toContainEqual(expect.stringMatching(message));
    expect(layersOf(factory.create('bus'))).toEqual(['bus']);
  });
});

describe.each(Object.keys(writers))('a .%s map with imports', (extension) => {
  const write = writers[extension];
  const files = {
    [`map.${extension}`]: write(
      {
        own: box(),
        fresh: box([], { shared: false }),
        made: { factory: 'thenable' },
        list: [1],
        traced: around('plain', 'traced'),
      },
      { imports: [`plain.${extension}`, `scoped.${extension}`], defaults: { shared: true } },
    ),
    [`plain.${extension}`]: write({ plain: box(['plain']) }),
    [`scoped.${extension}`]: write({ perRequest: box() }, { defaults: { scope: 'scoped' } }),
  };

  test.each([
    ['read', () => loadFactory(join(folder(files), `map.${extension}`)).registerClasses(parts)],
    ['generated', () => generated(files)()],
  ])(
    'keeps the defaults of each file to its own classes and functions, and decorates across files: %s',
    (_, open) => {
      const factory = open();
      const [a, b] = [factory.createScope(), factory.createScope()];
      const scopeOf = (name) =>
        a.create(name) !== a.create(name)
          ? 'transient'
          : a.create(name) === b.create(name)
            ? 'shared'
            : 'scoped';
      const expected = {
        own: 'shared',
        made: 'shared',
        fresh: 'transient',
        list: 'transient',
        plain: 'transient',
        perRequest: 'scoped',
      };
      expect(Object.fromEntries(Object.keys(expected).map((name) => [name, scopeOf(name)]))).toEqual(
        expected,
      );
      expect(layersOf(factory.create('plain'))).toEqual(['traced', 'plain']);
    },
  );

  test('refuses defaults that it does not know', () => {
    const dir = folder({ [`map.${extension}`]: write({}, { defaults: { shard: true } }) });
    expect(errorOf(() => loadFactory(join(dir, `map.${extension}`))).message).toMatch(
      /:\d+:\d+: .*Did you mean "shared"/,
    );
  });
});

test('a name may have 990 decorators, and 2,000 are a chain that is too long', () => {
  const decorated = (count) => {
    const layers = Array.from({ length: count }, (_, i) => [`d${i}`, box([ref('it')], { decorates: 'it' })]);
    return wire({ it: shared(), ...Object.fromEntries(layers) });
  };
  const factory = decorated(990);
  expect(factory.create('it')).toBe(factory.create('it'));
  expect(errorOf(() => decorated(2000).create('it')).code).toBe('LIMIT_EXCEEDED');
});

test.each(forms)(
  'in %s, a decorator of an alias has the scope of a target that is replaced in code',
  (_, wire) => {
    const factory = wire({
      target: shared(),
      store: ref('target'),
      inner: box([ref('store')], { decorates: 'store' }),
      outer: box([ref('store')], { decorates: 'store' }),
    });
    const [first, second] = [factory.createScope(), factory.createScope()];
    const sharing = () => [first, second].map((scope) => scope.create('store') === first.create('store'));
    const replace = (scope) =>
      factory.setComponentSpec('target', factory.newComponentSpec('Box').setScope(scope));
    replace('transient');
    expect(sharing()).toEqual([false, false]);
    replace('scoped');
    expect([sharing(), factory.validate()]).toEqual([[true, false], []]);
    replace('shared');
    expect(sharing()).toEqual([true, true]);
    factory.getComponentSpec('outer').setScope('transient');
    expect(sharing()).toEqual([false, false]);
  },
);

test.each(forms)('in %s, a decorated name refuses a scope that would not hold', (_, wire) => {
  const rescoped = (lifetime, scope) => {
    const factory = wire({ it: box([], { scope: lifetime }), outer: around('it', 'outer') });
    factory.getComponentSpec('it').setScope(scope);
    return factory;
  };
  for (const scope of ['scoped', 'transient'])
    expect(rescoped('shared', scope).validate()[0].message).toContain(
      `the shared "outer", so it cannot be ${scope}`,
    );
  for (const lifetime of ['shared', 'transient']) {
    const factory = rescoped(lifetime, 'shared');
    expect(factory.create('it')).toBe(factory.create('it'));
  }
});
