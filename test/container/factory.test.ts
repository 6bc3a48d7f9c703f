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
