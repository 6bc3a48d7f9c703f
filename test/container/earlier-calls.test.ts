// No result depends on what the program has asked for before.

import { ComponentFactory, ComponentSpec, ObjectSpecFinder, YamlSpecFinder } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { Box, box, errorOf, ref, scoped, shared, wire } from '../support/index.js';

const labelsOf = (members) => members.map(({ args }) => args[0]);

const earlierCalls = Object.entries({
  nothing: () => {},
  has: (factory) => factory.has('a'),
  create: (factory) => factory.create('a'),
  getComponentSpec: (factory) => factory.getComponentSpec('a'),
  validate: (factory) => factory.validate(),
});

describe.each(earlierCalls)('after %s', (_, call) => {
  const components = { all: { tagged: 't' }, a: box(['a'], { tags: ['t'] }), b: box(['b'], { tags: ['t'] }) };

  function shadowedBy(spec, componentNames?) {
    const factory = new ComponentFactory()
      .registerClasses({ Box })
      .registerSpecFinder('own', { findSpecFor: (name) => (name === 'a' ? spec : null), componentNames })
      .registerSpecFinder('map', new ObjectSpecFinder(components));
    call(factory);
    return factory;
  }

  test.each([
    ['lists no names', undefined],
    ['leaves that name out of its list', () => []],
  ])('a component has the tags of the finder that wins, if that %s', (_, names) => {
    expect(labelsOf(shadowedBy(new ComponentSpec(Box, ['own']), names).create('all'))).toEqual(['b']);
    const tagged = new ComponentSpec(Box, ['own']).addTag('t', { priority: -1 });
    expect(labelsOf(shadowedBy(tagged, names).create('all'))).toEqual(['b', 'own']);
  });

  test('a double has the tags of the finder that wins', () => {
    const withDouble = (spec) => labelsOf(shadowedBy(spec).setInstance('a', new Box('double')).create('all'));
    expect(withDouble(new ComponentSpec(Box))).toEqual(['b']);
    expect(withDouble(new ComponentSpec(Box).addTag('t'))).toEqual(['double', 'b']);
  });

  test('a component has the tags that a subclass of a finder gives it', () => {
    class Tagging extends YamlSpecFinder {
      findSpecFor(name) {
        const spec = super.findSpecFor(name);
        return name === 'a' ? spec.addTag('t') : spec;
      }
    }
    const map = 'components: { all: { tagged: t }, a: 1, b: { value: 2, tags: [t] }, faulty: { shard: 1 } }';
    const factory = new ComponentFactory().registerSpecFinder('map', new Tagging(map));
    call(factory);
    expect(factory.create('all')).toEqual([1, 2]);
  });

  test('a finder that fails for a name without the tag stops no list', () => {
    const findSpecFor = (name) => (name === 'other' ? expect.unreachable() : null);
    const factory = new ComponentFactory()
      .registerClasses({ Box })
      .registerSpecFinder('own', { findSpecFor })
      .registerSpecFinder('map', new ObjectSpecFinder({ ...components, other: 1 }));
    call(factory);
    expect(labelsOf(factory.create('all'))).toEqual(['a', 'b']);
    expect(errorOf(() => factory.create('other')).code).toBe('INVALID_MAP');
  });

  test('validate looks at no name that is neither listed nor needed', () => {
    const findSpecFor = (name, factory) => factory.newValueSpec(name === 'a' ? 1 : factory.envFor('UNSET'));
    const factory = new ComponentFactory().registerSpecFinder('own', { findSpecFor });
    factory.has('unlisted');
    call(factory);
    expect(factory.validate()).toEqual([]);
  });

  test('validate gives its faults in the order of the map', () => {
    const factory = wire({ first: box([ref('x')]), a: box([ref('y', { lazy: true, optional: true })]) });
    factory.registerSpecFinder('more', new ObjectSpecFinder({ last: box([ref('z')]) })).has('last');
    call(factory);
    expect(factory.validate().map(({ path }) => path[0])).toEqual(['first', 'last']);
  });
});

describe('a supplied value outlives a change to its spec', () => {
  const value = new Box('supplied');

  test.each(
    Object.entries({
      addTag: (factory) => factory.getComponentSpec('x').addTag('t'),
      setShared: (factory) => factory.getComponentSpec('x').setShared(false),
      setDispose: (factory) => factory.getComponentSpec('x').setDispose('close'),
      'setting the spec again': (factory) => factory.setComponentSpec('x', factory.getComponentSpec('x')),
    }),
  )('by %s', (_, change) => {
    for (const components of [{}, { x: shared() }, { x: { provided: true } }]) {
      const factory = wire({ ...components, user: box([ref('x')]) }).setInstance('x', value);
      for (let i = 0; i < 2; i++) {
        change(factory);
        expect(factory.create('x')).toBe(value);
        expect(factory.create('user').args[0]).toBe(value);
      }
      expect(factory.validate()).toEqual([]);
    }
  });

  test('and has the new tag, beside those of the spec that it replaces', () => {
    const lists = { old: { tagged: 'old' }, added: { tagged: 'added' } };
    const factory = wire({ ...lists, x: box([], { tags: ['old'] }) });
    for (const name of ['x', 'unknown'])
      factory.setInstance(name, name).getComponentSpec(name).addTag('added');
    expect([factory.create('old'), factory.create('added')]).toEqual([['x'], ['x', 'unknown']]);
  });

  test.each([
    ['provided', { provided: true, scope: 'scoped' }],
    ['of a class', scoped()],
  ])('in a scope, for a component that is %s', (_, x) => {
    const factory = wire({ x, user: box([ref('x', { optional: true })]) });
    const before = factory.createScope({ x: value });
    factory.getComponentSpec('x').addTag('t');
    const between = factory.createScope({ x: value });
    factory.getComponentSpec('x').addTag('u');
    for (const scope of [before, between]) expect(scope.create('user').args[0]).toBe(value);
  });

  test.each(
    Object.entries({
      'the same spec, set again': (factory) => factory.setComponentSpec('x', factory.getComponentSpec('x')),
      'another scoped spec': (factory) =>
        factory.setComponentSpec('x', new ComponentSpec(Box).setScope('scoped')),
      'two doubles': (factory) => factory.setInstance('x', 'first').setInstance('x', new Box()),
    }),
  )('in an open scope, also %s', (_, replace) => {
    const factory = wire({ x: scoped() });
    const scope = factory.createScope({ x: value });
    replace(factory);
    expect(scope.create('x')).toBe(value);
    expect(factory.createScope().create('x')).toEqual(new Box());
  });

  test('and a scope may still have its own in place of a double', () => {
    const factory = wire({ x: scoped() }).setInstance('x', 'double');
    const scope = factory.createScope({ x: value });
    factory.getComponentSpec('x').addTag('t');
    expect([scope.create('x'), factory.createScope().create('x')]).toEqual([value, 'double']);
  });

  test('but not a change that makes the spec build a class, or a new spec', () => {
    const factory = wire({}).setInstance('x', value).setInstance('y', value);
    factory.getComponentSpec('x').setClassName(Box);
    expect(factory.create('x')).not.toBe(value);
    factory.setComponentSpec('y', factory.newProvidedSpec());
    expect(errorOf(() => factory.create('y')).code).toBe('NOT_PROVIDED');
  });
});

describe.each(earlierCalls.filter(([name]) => name !== 'create'))(
  'doubles of a scoped component, after %s',
  (_, call) => {
    function factoryOf() {
      const factory = wire({
        a: scoped(['real'], { tags: ['t'] }),
        asShared: box([ref('a', { shared: true })]),
        optional: box([ref('a', { optional: true })]),
        all: { tagged: 't' },
        added: { tagged: 'added' },
      });
      call(factory);
      return factory;
    }

    test('a new spec ends a double, also for a shared reference', () => {
      const factory = factoryOf().setInstance('a', 'double');
      factory.setComponentSpec('a', new ComponentSpec(Box, ['new']).setScope('scoped'));
      expect(labelsOf(factory.create('asShared').args)).toEqual(['new']);
    });

    test('a double takes the place of an instance that a shared reference has built', () => {
      const factory = factoryOf();
      factory.create('asShared');
      factory.setInstance('a', 'double');
      expect(['asShared', 'optional'].map((name) => factory.create(name).args[0])).toEqual([
        'double',
        'double',
      ]);
    });

    test('the value of an open scope wins over each later double and scoped spec', () => {
      const factory = factoryOf().setInstance('a', 'first');
      const [scope, empty] = [factory.createScope({ a: 'own' }), factory.createScope()];
      factory.setInstance('a', 'second');
      expect([scope, empty, factory].map((each) => each.create('a'))).toEqual(['own', 'second', 'second']);
      factory.setComponentSpec('a', factory.newProvidedSpec().setScope('scoped'));
      expect(scope.create('a')).toBe('own');
      expect(errorOf(() => empty.create('a')).code).toBe('NOT_PROVIDED');
    });

    test('a double that is made scoped keeps its value, and hands its tags on to the next', () => {
      const factory = factoryOf().setInstance('a', 'first');
      factory.getComponentSpec('a').setScope('scoped').addTag('added');
      expect(factory.createScope().create('all')).toEqual(['first']);
      factory.setInstance('a', 'second');
      expect([factory.create('all'), factory.create('added')]).toEqual([['second'], ['second']]);
    });
  },
);

test('validate still looks at a spec that was found before its finder was replaced', () => {
  const factory = wire({ a: box([ref('missing')]) });
  factory.has('a');
  factory.registerSpecFinder('map', new ObjectSpecFinder({}));
  expect(factory.validate().map(({ code }) => code)).toEqual(['UNKNOWN_COMPONENT']);
});

test('a finder that cannot list its names can be replaced', () => {
  const broken = { findSpecFor: () => null, componentNames: () => expect.unreachable() };
  const factory = new ComponentFactory().registerSpecFinder('map', broken);
  expect(factory.registerSpecFinder('map', new ObjectSpecFinder({ a: 1 })).create('a')).toBe(1);
});

describe.each(earlierCalls)('the spec of an alias, after %s', (_, call) => {
  const aliases = Object.entries({
    'an alias': { a: ref('s') },
    'an alias of an alias': { a: ref('b'), b: ref('s') },
    'a choice': { a: { env: 'NOT_SET', default: 'x', cases: { x: ref('s') } } },
  });

  function changed(components, change) {
    const factory = wire(components);
    call(factory);
    change(factory.getComponentSpec('a'), factory);
    return factory;
  }

  test.each(aliases)('cannot repeat a call on the shared instance behind %s', (_, alias) => {
    for (const change of [(spec) => spec.setInit('setA'), (spec) => spec.addCall('setA', [2])]) {
      const factory = changed({ ...alias, s: shared([], { properties: { a: 1 } }) }, change);
      expect(errorOf(() => factory.create('a')).message).toContain('is another name for the shared "s"');
      expect(factory.validate().map(({ code }) => code)).toEqual(['INVALID_MAP']);
      expect(factory.create('s').a).toBe(1);
    }
  });

  test.each(aliases)('sets a property on the instance behind %s', (_, alias) => {
    expect(changed({ ...alias, s: shared() }, (spec) => spec.setProperty('a', 2)).create('a').a).toBe(2);
    const factory = changed({ ...alias, s: box() }, (spec) => spec.setProperty('a', 2));
    expect([factory.create('a').a, factory.create('s').a]).toEqual([2, undefined]);
  });

  test.each(aliases)('does not take an argument for the value of %s', (_, alias) => {
    const factory = changed({ ...alias, s: box(), other: box() }, (spec, factory) =>
      spec.setConstructorArgs([factory.referenceFor('other')]),
    );
    expect(errorOf(() => factory.create('a')).message).toContain('takes no arguments');
    expect(factory.validate()).toHaveLength(1);
    factory.getComponentSpec('a').setClassName(Box);
    expect(factory.create('a')).toEqual(new Box(new Box()));
  });

  test.each(aliases)('does not pass the target of %s to a class that it is given', (_, alias) => {
    expect(changed({ ...alias, s: box() }, (spec) => spec.setClassName(Box)).create('a').args).toEqual([]);
  });
});

test.each(['create', 'createAsync'])(
  'an object whose first start by %s failed is closed after its second',
  async (create) => {
    const events = [];
    const client = {
      connect() {
        if (events.push('connect') === 1) throw new Error('refused');
      },
      close: () => events.push('close'),
    };
    const factory = new ComponentFactory();
    const spec = factory
      .newFactorySpec(() => client)
      .setShared()
      .setInit('connect')
      .setDispose('close');
    factory.setComponentSpec('client', spec);
    await expect(async () => factory[create]('client')).rejects.toThrow('refused');
    await factory[create]('client');
    await factory.dispose();
    expect(events).toEqual(['connect', 'close', 'connect', 'close']);
  },
);

test('a scope refuses a promise of its values', () => {
  expect(errorOf(() => wire({}).createScope(Promise.resolve({}))).code).toBe('INVALID_ARGUMENT');
});

test('a finder that fails to list its names is named, and is asked again', () => {
  let failures = 2;
  const factory = wire({ all: { tagged: 't' } }).registerSpecFinder('own', {
    findSpecFor: (name, owner) => (name === 'x' ? owner.newValueSpec(1).addTag('t') : null),
    componentNames: () => (failures-- > 0 ? expect.fail('offline') : ['x']),
  });
  expect(errorOf(() => factory.create('all')).message).toContain('the spec finder "own" failed: offline');
  expect(factory.validate().map(({ code }) => code)).toEqual(['INVALID_MAP']);
  expect(factory.create('all')).toEqual([1]);
});

test.each(earlierCalls.filter(([name]) => name !== 'create'))(
  '%s makes no choice for later builds',
  (_, call) => {
    const env = {};
    const factory = wire({ a: { env: 'MODE', default: 'x', cases: { x: 1, y: 2 } } }, { env });
    call(factory);
    env.MODE = 'y';
    expect(factory.create('a')).toBe(2);
  },
);
