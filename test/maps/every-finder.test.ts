import { describe, expect, test } from 'vitest';
import { finders } from '../support/formats.js';
import { Box, box, errorOf, ref, scoped, shared, withFinder } from '../support/index.js';

describe.each(Object.keys(finders))('the %s finder', (format) => {
  const wire = (components, options?) => withFinder(finders[format](components), options);
  const argsOf = (args, others = {}, options?) =>
    wire({ it: box(args), ...others }, options).create('it').args;

  test('builds by constructor, then setters', () => {
    const it = wire({
      it: box(['x', ref('dep')], { properties: { a: ref('dep'), b: 2 } }),
      dep: box(),
    }).create('it');
    expect(it).toBeInstanceOf(Box);
    expect(it).toEqual({ args: ['x', { args: [] }], a: { args: [] }, b: 2 });
    expect(it.a).not.toBe(it.args[1]);
  });

  test('gives a spec that reads like one written in code', () => {
    const factory = wire({ it: shared([1, [ref('dep')]], { properties: { a: 'x' } }) });
    const spec = factory.getComponentSpec('it');
    expect(spec.getClassName()).toBe('Box');
    expect(spec.getConstructorArgs()).toEqual([1, [factory.referenceFor('dep')]]);
    expect(spec.getProperties()).toEqual({ a: 'x' });
    expect(spec.isShared()).toBe(true);
  });

  test('keeps falsy values', () => {
    expect(argsOf([0, false, '', null, { value: 0 }, { value: '' }])).toEqual([0, false, '', null, 0, '']);
  });

  test('keeps text as text', () => {
    const texts = ['007', '0E68', '%x%', '${x}', '@x', 'yes', 'null', ' padded ', '<&>', 'a\nb', 'é😀'];
    expect(argsOf(texts)).toEqual(texts);
  });

  test.each([
    ['INT', '-12', -12],
    ['integer', ' 7 ', 7],
    ['float', '1.5e3', 1500],
    ['Bool', 'ON', true],
    ['boolean', 'no', false],
    ['str', '1', '1'],
    ['null', '', null],
    ['json', '{"a":[1]}', { a: [1] }],
  ])('reads %s %j', (type, value, expected) => {
    expect(argsOf([{ value, type }])).toEqual([expected]);
  });

  test.each([
    ['int', ''],
    ['int', '1.5'],
    ['int', '12px'],
    ['int', '9007199254740993'],
    ['float', '1,5'],
    ['float', '1e999'],
    ['bool', 'maybe'],
    ['null', 'x'],
    ['json', '{a}'],
    ['json', '[9007199254740993]'],
    ['number', '1'],
  ])('refuses %s %j', (type, value) => {
    expect(errorOf(() => argsOf([{ value, type }])).code).toBe('INVALID_MAP');
  });

  test('never searches a literal for references', () => {
    expect(argsOf([{ value: { componentRef: 'nowhere' } }])).toEqual([{ componentRef: 'nowhere' }]);
  });

  test('builds lists and keyed collections, nested or empty', () => {
    const args = argsOf([[1, [ref('n'), []]], { collection: { x: ref('n'), y: [true] } }], {
      n: { value: 5 },
    });
    expect(args).toEqual([[1, [5, []]], { x: 5, y: [true] }]);
  });

  test('builds lists and mappings afresh for each use', () => {
    const factory = wire({ it: box([[1], { value: { deep: [2] } }, ref('list')]), list: [3] });
    const { args } = factory.create('it');
    args[0].push(0);
    args[1].deep.push(0);
    args[2].push(0);
    expect(factory.create('it').args).toEqual([[1], { deep: [2] }, [3]]);
  });

  test.each([true, 'yes', 'On', 1, 'TRUE'])('reads shared: %j as true', (flag) => {
    const factory = wire({ a: box([], { shared: flag }), b: box([], { singleton: flag }) });
    expect(factory.create('a')).toBe(factory.create('a'));
    expect(factory.create('b')).toBe(factory.create('b'));
  });

  test.each([false, 'no', 'OFF', 0])('reads shared: %j as false', (flag) => {
    const factory = wire({ a: box([], { shared: flag }) });
    expect(factory.create('a')).not.toBe(factory.create('a'));
  });

  test('follows aliases, with overrides too', () => {
    const factory = wire({ a: ref('b'), b: ref('c'), c: shared([1]) });
    expect(factory.create('a')).toBe(factory.create('c'));
    expect(factory.create('a', [2]).args).toEqual([2]);
  });

  test.each(['constructor', '__proto__', 'db.config', 'toString', '007', 'a b'])(
    'takes %s as an ordinary name and key',
    (name) => {
      const factory = wire({ [name]: box([{ collection: { [name]: 1 } }]), user: box([ref(name)]) });
      const [collection] = factory.create('user').args[0].args;
      expect(Object.entries(collection)).toEqual([[name, 1]]);
      expect(wire({ other: box() }).has(name)).toBe(false);
    },
  );

  test('trims names', () => {
    expect(wire({ ' a ': box([ref(' b ')], { className: ' Box ' }), b: 1 }).create('a').args).toEqual([1]);
  });

  test.each([
    [{ className: 'Box', shard: true }, /"shared"/],
    [{ className: 'Box', shared: 'maybe' }, /"maybe"/],
    [{ className: 'Box', shared: true, scope: 'scoped' }, /not both/],
    [{ className: 'Box', scope: 'request' }, /unknown scope/],
    [{ className: 'Box', factory: 'make' }, /no key "factory"/],
    [{ className: 'Box', args: [1] }, /no key "args"/],
    [{ className: '' }, /needs a name/],
    [{ className: 'Box', dispose: 'close' }, /transient/],
    [{ provided: true, scope: 'transient' }, /not transient/],
    [box([ref('fine', { lasy: true })]), /"lazy"/],
    [box([ref('fine', { lazy: true, provider: true })]), /not both/],
    [box([{ env: 'X', type: 'int', default: 'many' }]), /not of type int/],
  ])('reports %j, and still builds the others', (faulty, message) => {
    const factory = wire({ faulty, fine: box() });
    const error = errorOf(() => factory.create('faulty'));
    expect(error).toMatchObject({
      code: 'INVALID_MAP',
      path: ['faulty'],
      message: expect.stringMatching(message),
    });
    expect(error.location?.line > 1).toBe(format !== 'object');
    expect(factory.has('faulty')).toBe(true);
    expect(factory.create('fine')).toBeInstanceOf(Box);
    expect(factory.validate().map(({ message }) => message)).toEqual([error.message]);
  });

  test('calls functions, static methods and methods of components', () => {
    class Maker {
      static open(name) {
        return new this(name);
      }
      constructor(readonly name) {}
      child(suffix) {
        return this.name + suffix;
      }
    }
    const factory = wire({
      sum: { factory: 'add', args: [1, 2] },
      maker: { factory: 'Maker.open', args: ['m'] },
      child: { factory: { componentRef: 'maker', method: 'child' }, args: [ref('sum')] },
    }).registerClasses({ add: (a, b) => a + b, Maker });
    expect(factory.create('child')).toBe('m3');
  });

  test('runs init and dispose, and takes provided values', async () => {
    const calls = [];
    const factory = wire({
      config: { provided: true },
      request: { provided: true, scope: 'scoped', className: 'NeverLoaded' },
      it: scoped([ref('config'), ref('request')], { className: 'Hooked', init: 'open', dispose: 'close' }),
    });
    class Hooked extends Box {
      open = () => calls.push('open');
      close = () => calls.push('close');
    }
    const scope = factory.registerClasses({ Hooked }).setInstance('config', 1).createScope({ request: 2 });
    expect(scope.create('it').args).toEqual([1, 2]);
    await scope.dispose();
    expect(calls).toEqual(['open', 'close']);
  });

  test('reads environment values', () => {
    const values = [
      { env: 'A' },
      { env: 'N', type: 'int', default: 1 },
      { env: 'UNSET', type: 'int', default: 0 },
      { env: 'UNSET', default: '' },
    ];
    expect(argsOf(values, {}, { env: { A: '007', N: '42' } })).toEqual(['007', 42, 0, '']);
  });

  test('reads the options of a reference', () => {
    const options = [
      ref('none', { optional: true }),
      ref('s', { lazy: 'yes' }),
      ref('s', { provider: true }),
      ref('s', { shared: false }),
    ];
    const [absent, lazy, provider, own] = argsOf(options, { s: shared([7]) });
    expect(absent).toBeUndefined();
    expect(lazy.args).toBe(provider().args);
    expect(own).toEqual(provider());
    expect(own).not.toBe(provider());
  });
});
