import { runInNewContext } from 'node:vm';
import {
  ArraySpecFinder,
  ComponentFactory,
  ComponentFactoryError,
  ComponentFactoryException,
  ComponentReflector,
  ComponentSpec,
  ObjectSpecFinder,
} from 'crafty-di';
import { describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, ref, shared, tick, wire } from '../support/index.js';

describe('overrides', () => {
  test('replace the arguments, merge the properties, and never build what they replace', () => {
    const factory = wire({ it: box([ref('missing')], { properties: { a: ref('missing'), b: 1 } }), n: 5 });
    expect(factory.create('it', [factory.referenceFor('n')], { a: [factory.referenceFor('n')] })).toEqual({
      args: [5],
      a: [5],
      b: 1,
    });
    expect(factory.create('it', [], { a: 0 }).args).toEqual([]);
  });

  test('neither use nor replace a shared instance', () => {
    const factory = wire({ it: shared([1]) });
    const early = factory.create('it', [2]);
    const one = factory.create('it');
    expect([early.args, one.args, factory.create('it', null, { a: 3 }).a, one.a]).toEqual([
      [2],
      [1],
      3,
      undefined,
    ]);
    expect(factory.create('it', null, {})).toBe(one);
  });

  test('are refused by a value', () => {
    const factory = wire({ n: 5 }).setInstance('ready', {});
    expect(errorOf(() => factory.create('n', [1])).code).toBe('INVALID_ARGUMENT');
    expect(errorOf(() => factory.create('ready', null, { a: 1 })).code).toBe('INVALID_ARGUMENT');
  });

  test('classOf makes new instances from exactly its arguments, and resolves the setters anew', () => {
    const reflector = wire({ it: shared([1], { properties: { a: ref('dep') } }), dep: box() }).classOf('it');
    const [first, second] = [reflector.newInstance(), reflector.newInstanceArgs([2, 3])];
    expect(reflector).toBeInstanceOf(ComponentReflector);
    expect([first.args, second.args]).toEqual([[], [2, 3]]);
    expect(first.a).toBeInstanceOf(Box);
    expect(first.a).not.toBe(second.a);
  });
});

describe('specs', () => {
  test('a replaced spec takes effect through dependants, and holders keep the old instance', () => {
    const factory = wire({ db: shared(['old']), user: box([ref('db')]), holder: shared([ref('db')]) });
    const holder = factory.create('holder');
    factory.create('user');
    factory.registerComponentSpec('db', factory.newComponentSpec(Box, ['new'], {}, true));
    expect(factory.create('user').args[0].args).toEqual(['new']);
    expect(factory.create('holder')).toBe(holder);
    expect(holder.args[0].args).toEqual(['old']);
  });

  test('a spec changed after first use takes effect in every factory that has it', () => {
    const spec = new ComponentSpec(Box, [1], null, true);
    const factories = [0, 1].map(() => wire({ user: box([ref('it')]) }).setComponentSpec('it', spec));
    for (const factory of factories) factory.create('user');
    spec.setConstructorArgs([2]).setProperty('a', 3);
    for (const factory of factories) expect(factory.create('user').args[0]).toEqual({ args: [2], a: 3 });
  });

  test('a spec keeps no factory alive', async () => {
    const spec = new ComponentSpec(Box, [], null, true);
    const instance = new WeakRef(new ComponentFactory().setComponentSpec('it', spec).create('it'));
    await tick();
    gc();
    expect(instance.deref()).toBeUndefined();
    expect(spec.isShared()).toBe(true);
  });

  test('a spec is built up by its setters, in either spelling', () => {
    const factory = wire({});
    const spec = factory
      .newComponentSpec()
      .setClassName('Box')
      .setConstructorArgs([1])
      .setProperty('a', 0)
      .setSingleton(true);
    expect(factory.setComponentSpec('it', spec).getComponentSpec('it')).toBe(spec);
    expect([spec.getProperty('a'), spec.isSingleton(), spec.setShared(false).isShared()]).toEqual([
      0,
      true,
      false,
    ]);
    expect(factory.create('it')).toEqual({ args: [1], a: 0 });
    expect([ArraySpecFinder, ComponentFactoryException]).toEqual([ObjectSpecFinder, ComponentFactoryError]);
  });

  test('code can say all that a map can', () => {
    const factory = new ComponentFactory({ env: { N: '4' } });
    factory
      .setComponentSpec('word', factory.newValueSpec('ab'))
      .setComponentSpec('alias', factory.newValueSpec(factory.referenceFor('word')))
      .setComponentSpec('request', factory.newProvidedSpec().setScope('scoped'))
      .setComponentSpec(
        'long',
        factory.newFactorySpec({ componentRef: 'alias', method: 'repeat' }, [
          factory.envFor('N', { type: 'int' }),
        ]),
      );
    expect(factory.create('long')).toBe('abababab');
    expect(factory.createScope({ request: 0 }).create('request')).toBe(0);
  });

  test.each([
    (factory) => factory.create(''),
    (factory) => factory.create(undefined),
    (factory) => factory.create('it', 'x'),
    (factory) => factory.create('it', null, [1]),
    (factory) => factory.setComponentSpec('x', { className: 'Box' }),
    (factory) => factory.newComponentSpec(5),
    (factory) => factory.newComponentSpec(Box, [], {}, 'no'),
    (factory) => factory.newComponentSpec(Box).setScope('request'),
    (factory) => factory.newFactorySpec(undefined),
    (factory) => factory.referenceFor('it', { lasy: true }),
    (factory) => factory.envFor('X', { type: 'number' }),
    (factory) => factory.envFor('X', { type: 'int', default: 'x' }),
    (factory) => factory.registerClasses([Box]),
    (factory) => factory.registerSpecFinder(new ObjectSpecFinder({})),
    (factory) => factory.registerClassLocator('x', {}),
    () => new ObjectSpecFinder(null),
  ])('%s is an invalid argument', (misuse) => {
    expect(errorOf(() => misuse(wire({ it: box() }))).code).toBe('INVALID_ARGUMENT');
  });
});

describe('finders', () => {
  const knowing = (name, arg) => ({
    findSpecFor: vi.fn((asked, factory) => (asked === name ? factory.newComponentSpec(Box, [arg]) : null)),
  });

  test('are asked in order, once, and only for what is needed', () => {
    const [first, second, third] = [knowing('other', 1), knowing('it', 2), knowing('it', 3)];
    const factory = new ComponentFactory()
      .registerSpecFinder('1', first)
      .registerSpecFinder('2', second)
      .registerSpecFinder('3', third);
    factory.create('it');
    expect(factory.setInstance('other', 0).create('other')).toBe(0);
    expect(factory.create('it').args).toEqual([2]);
    expect([first, second, third].map(({ findSpecFor }) => findSpecFor.mock.calls.length)).toEqual([1, 1, 0]);
  });

  test('the same key replaces in place', () => {
    const factory = new ComponentFactory()
      .registerSpecFinder('1', knowing('it', 1))
      .registerSpecFinder('2', knowing('it', 2));
    expect(factory.registerSpecFinder('1', knowing('it', 3)).create('it').args).toEqual([3]);
  });

  test('a miss is forgotten at the next registration', () => {
    const factory = wire({ user: box([ref('it', { optional: true })]) });
    expect(factory.create('user').args).toEqual([undefined]);
    expect(factory.registerSpecFinder('late', knowing('it', 1)).create('user').args[0].args).toEqual([1]);
  });

  test('one that throws is reported, and asked again', () => {
    const finder = knowing('it', 1);
    finder.findSpecFor.mockImplementationOnce(() => {
      throw new Error('offline');
    });
    const factory = wire({ user: box([ref('it')]) }).registerSpecFinder('remote', finder);
    expect(errorOf(() => factory.create('user'))).toMatchObject({
      path: ['user', 'it'],
      cause: { message: 'offline' },
    });
    expect(factory.create('user').args[0].args).toEqual([1]);
  });

  test('one may ask the factory about the name that it is asked for', () => {
    const finder = {
      findSpecFor: (name, factory) => (factory.has(name) ? null : factory.newValueSpec(name)),
    };
    expect(wire({}).registerSpecFinder('echo', finder).create('x')).toBe('x');
  });

  test('the object finder leaves its object as it is, and takes classes themselves', () => {
    const date = new Date(0);
    const components = { it: { className: Box, constructor: [[1], date] } };
    wire(components).create('it').args[0].push(2);
    expect(components).toEqual({ it: { className: Box, constructor: [[1], date] } });
    expect(Reflect.ownKeys(components.it.constructor)).toEqual(['0', '1', 'length']);
    expect(wire(components).create('it').args[1]).toBe(date);
  });

  test('a subclass can add helpers', () => {
    class AppFactory extends ComponentFactory {
      answer() {
        return this.setInstance('answer', 42).create('answer');
      }
    }
    expect(new AppFactory().answer()).toBe(42);
  });
});

describe('order and setters', () => {
  test('arguments left to right, the constructor, properties as written, init', () => {
    const log = [];
    const note = (name) => ({ factory: () => log.push(name) });
    class It {
      constructor() {
        log.push('new');
      }
      setZ = () => log.push('setZ');
      setA = () => log.push('setA');
      start = () => log.push('start');
    }
    const it = {
      className: It,
      init: 'start',
      properties: { z: ref('z'), a: ref('a') },
      constructor: [[ref('1'), [ref('2')]], ref('3')],
    };
    wire({ it, 1: note('1'), 2: note('2'), 3: note('3'), z: note('z'), a: note('a') }).create('it');
    expect(log).toEqual(['1', '2', '3', 'new', 'z', 'setZ', 'a', 'setA', 'start']);
  });

  class Base {
    set accessor(value) {
      this.seen = value;
    }
    get computed() {
      return 1;
    }
    method() {}
  }
  class Fields extends Base {
    field = 0;
    both = 0;
    setBoth(value) {
      this.both = `set ${value}`;
    }
  }

  test('a method wins, then an accessor or own field is assigned', () => {
    const it = wire({ it: { className: Fields, properties: { field: 1, accessor: 2, both: 3 } } }).create(
      'it',
    );
    expect(it).toEqual({ field: 1, seen: 2, both: 'set 3' });
  });

  test.each(['absent', 'computed', 'method', '__proto__', 'constructor', 'toString'])(
    '%s is not assigned',
    (key) => {
      const factory = wire({ it: { className: Fields, properties: { [key]: { value: {} } } } });
      expect(errorOf(() => factory.create('it')).code).toBe('MISSING_SETTER');
    },
  );
});

describe('values given in code', () => {
  const received = (makeValue) => {
    const factory = wire({ n: 5 });
    const value = makeValue(factory.referenceFor('n'));
    return [
      value,
      factory.setComponentSpec('it', factory.newComponentSpec(Box, [value])).create('it').args[0],
    ];
  };
  const nested = (depth, value) => Array.from({ length: depth }).reduce((inner) => ({ inner }), value);
  const refuse = () => {
    throw new Error('touched');
  };

  test.each(
    Object.entries({
      undefined: () => undefined,
      NaN: () => NaN,
      frozen: () => Object.freeze({ list: Object.freeze([1]) }),
      thenable: () => ({ then: refuse }),
      'a promise': () => Promise.resolve(1),
      'without a prototype': () => Object.create(null),
      'with a getter': () => Object.defineProperty({}, 'x', { get: refuse, enumerable: true }),
      'a strict proxy': () => new Proxy({}, { get: refuse }),
      'like a reference': () => ({ componentRef: 'n' }),
      'an instance that holds a reference': (n) => new Box(n),
      'very deep': () => nested(100_000, 1),
      cyclic: () => {
        const list = [];
        list.push({ list });
        return list;
      },
    }),
  )('%s arrives as the very same', (_, makeValue) => {
    const [given, got] = received(makeValue);
    expect(Object.is(given, got)).toBe(true);
  });

  test('only what holds a reference is rebuilt', () => {
    const [given, got] = received((n) =>
      Object.freeze({ plain: [1], deep: [Object.assign(Object.create(null), { n })] }),
    );
    expect(got).toEqual({ plain: [1], deep: [{ n: 5 }] });
    expect(got.plain).toBe(given.plain);
    expect(Object.getPrototypeOf(got.deep[0])).toBe(null);
    expect(given.deep[0].n.getComponentName()).toBe('n');
  });

  test('a reference is found in a cycle, at great depth, and in another realm', () => {
    const [, cyclic] = received((n) => {
      const value = { n };
      return Object.assign(value, { self: value });
    });
    expect([cyclic.n, cyclic.self === cyclic]).toEqual([5, true]);
    let [, deep] = received((n) => nested(100_000, n));
    while (deep.inner) deep = deep.inner;
    expect(deep).toBe(5);
    expect(received((n) => runInNewContext('({ list: [n] })', { n }))[1].list[0]).toBe(5);
  });
});

describe('has and validate', () => {
  test('build nothing', () => {
    const make = vi.fn();
    const factory = wire({ it: { factory: make, shared: true } });
    expect([factory.has('it'), factory.has('other'), factory.validate()]).toEqual([true, false, []]);
    expect(make).not.toHaveBeenCalled();
  });

  test('validate finds every fault, once', () => {
    const factory = wire(
      {
        app: box([ref('unknown'), ref('classless'), ref('ring'), ref('classless', { shared: true })]),
        classless: { className: 'Nowhere' },
        ring: box([ref('ring')]),
        twoFaults: { className: 'Box', shard: true, constructor: [{ componentref: 'app' }] },
        captor: shared([ref('request')]),
        request: { provided: true, scope: 'scoped' },
        config: { provided: true },
        settings: [{ env: 'UNSET' }, { env: 'WORD', type: 'int' }],
        deferred: box([ref('gone', { lazy: true }), ref('gone too', { optional: true })]),
        arrow: { className: () => 1 },
      },
      { env: { WORD: 'x' } },
    );
    expect(
      factory
        .validate()
        .map(({ code, path }) => `${code} ${path.join('>')}`)
        .sort(),
    ).toEqual([
      'CAPTIVE_DEPENDENCY captor>request',
      'CIRCULAR_DEPENDENCY app>ring>ring',
      'INVALID_ENV settings',
      'INVALID_ENV settings',
      'INVALID_MAP twoFaults',
      'INVALID_MAP twoFaults',
      'NOT_PROVIDED config',
      'UNKNOWN_CLASS app>classless',
      'UNKNOWN_CLASS arrow',
      'UNKNOWN_COMPONENT app>unknown',
      'UNKNOWN_COMPONENT deferred>gone',
    ]);
  });

  test('create finds a fault before it builds anything', () => {
    const make = vi.fn();
    const factory = wire({
      app: box([ref('first'), ref('second')]),
      first: { factory: make },
      second: { className: 'Nowhere' },
    });
    expect(errorOf(() => factory.create('app')).code).toBe('UNKNOWN_CLASS');
    expect(make).not.toHaveBeenCalled();
  });

  test('a map cannot reach the Function constructor through a registered class', () => {
    const factory = wire({
      byName: { factory: 'Box.constructor', args: ['return 1'] },
      fn: { value: Box },
      byMethod: { factory: { componentRef: 'fn', method: 'constructor' }, args: ['return 1'] },
    });
    expect(factory.validate().map(({ code }) => code)).toEqual(['UNKNOWN_CLASS', 'INVALID_MAP']);
  });
});
