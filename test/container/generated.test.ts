import { generatedFactory } from 'crafty-di/core';
import { describe, expect, test } from 'vitest';
import { toJson } from '../support/formats.js';
import { afterRounds, generated } from '../support/forms.js';
import { errorOf, HOT, ref } from '../support/index.js';

const classes = `
  const fuse = (exports.fuse = { at: undefined, stack: '' });
  const pass = (place) => { if (fuse.at === place) throw new Error(place); };
  exports.Db = class Db {};
  exports.Part = class Part { constructor(db) { pass('part'); this.db = db; } };
  exports.Plain = class Plain { size = 0; };
  exports.Top = class Top {
    constructor(...args) { pass('top'); this.args = args; }
    setPart(part) { pass('setter'); this.part = part; }
  };`;
const of = (name, rest = {}) => ({ className: `./classes.cjs#${name}`, ...rest });
const components = {
  db: of('Db', { shared: true }),
  store: of('Part', { constructor: [ref('db')], shared: true }),
  part: of('Part', { constructor: [ref('db')] }),
  alias: ref('part'),
  top: of('Top', { constructor: [ref('alias'), 'text'], properties: { part: ref('part') } }),
  field: of('Plain', { properties: { size: 5 } }),
  fuse: { export: './classes.cjs#fuse' },
};
let createFactory;
const open = (options?) =>
  (createFactory ??= generated({ 'map.json': toJson(components), 'classes.cjs': classes }))(options);

describe('with no code generated at run time', () => {
  test.each(['part', 'top', 'setter'])("the module's own builders run, and fail alike in the %s", (place) => {
    const [cold, hot] = [0, HOT].map((rounds) => {
      const factory = open({ jit: false });
      afterRounds(rounds, () => factory.create('top'));
      const fuse = Object.assign(factory.create('fuse'), { at: place });
      const error = errorOf(() => factory.create('top'));
      fuse.at = undefined;
      return error;
    });
    expect([hot.code, hot.message, hot.path]).toEqual([cold.code, cold.message, cold.path]);
    expect([cold, hot].map(({ cause }) => cause.stack.includes('wiring.cjs'))).toEqual([false, true]);
  });

  test('a builder is not used for a field, nor for a spec that has changed', () => {
    const factory = open({ jit: false });
    factory.getComponentSpec('top').setConstructorArgs([1, 2, 3]);
    expect(afterRounds(HOT, () => factory.create('top')).args).toEqual([1, 2, 3]);
    expect(afterRounds(HOT, () => factory.create('field')).size).toBe(5);
  });
});

test('it is an ordinary factory: specs can be read and changed, and classes and instances replaced', () => {
  class Fake {}
  const factory = open().registerClasses({ Db: Fake });
  const before = factory.create('store');
  expect(before.db).toBeInstanceOf(Fake);
  const spec = factory.getComponentSpec('store');
  expect([spec.getClassName(), spec.isShared(), spec.getConstructorArgs()]).toEqual([
    'Part',
    true,
    [factory.referenceFor('db')],
  ]);
  expect(factory.create('store')).toBe(before);
  spec.setConstructorArgs(['changed']);
  expect(factory.create('store').db).toBe('changed');
  expect(open().setInstance('db', 'double').create('store').db).toBe('double');
  expect(factory.validate()).toEqual([]);
});

test('a module of a later format is refused', () => {
  const error = errorOf(() => generatedFactory({ format: 3, map: 'map', classes: {}, components: [] }));
  expect([error.code, error.message]).toEqual(['INVALID_MAP', expect.stringContaining('later crafty-di')]);
});
