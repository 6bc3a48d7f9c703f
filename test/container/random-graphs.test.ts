import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finders, toJson } from '../support/formats.js';
import { generated, parts } from '../support/forms.js';
import { legalGraphs } from '../support/graphs.js';
import { Box, HOT, withFinder } from '../support/index.js';
import { batchesOf, runs } from '../support/random.js';
import { referenceBuilder, shapeOf } from '../support/reference-builder.js';

/** What a call may pass, in the notation of maps. A number stands for a reference to that component. */
const passed = fc.oneof(
  fc.constantFrom('text', null, { value: { rows: [{ id: 1 }] } }),
  fc.nat(),
  fc.tuple(fc.constant('text'), fc.tuple(fc.nat())),
);
const calls = fc.array(
  fc.record({
    target: fc.nat(),
    args: fc.option(fc.array(passed, { maxLength: 7 })),
    properties: fc.dictionary(fc.constantFrom('a', 'b'), passed, { noNullPrototype: true }),
  }),
  { maxLength: 4 },
);
const cases = fc.record({ graph: legalGraphs, calls });

/** Each call as `create` takes it, and as the transient component that it amounts to. */
function overriding(factory, components, drawn) {
  const names = Object.keys(components);
  const classes = names.filter((name) => components[name].className);
  const write = (value, refer, data) => {
    if (typeof value === 'number') return refer(names[value % names.length]);
    if (Array.isArray(value)) return value.map((item) => write(item, refer, data));
    return value?.value ? data(value) : value;
  };
  const inMap = (value) =>
    write(
      value,
      (componentRef) => ({ componentRef }),
      (data) => data,
    );
  const inCode = (value) =>
    write(
      value,
      (name) => factory.referenceFor(name),
      (data) => structuredClone(data.value),
    );
  const each = (object, convert) =>
    Object.fromEntries(Object.entries(object).map(([key, it]) => [key, convert(it)]));
  const effective = drawn.filter(({ args, properties }) => args || Object.keys(properties).length > 0);
  return (classes.length > 0 ? effective : []).map(({ target, args, properties }) => {
    const name = classes[target % classes.length];
    const own = components[name];
    return {
      create: () => factory.create(name, args?.map(inCode), each(properties, inCode)),
      definition: {
        className: 'Box',
        constructor: args?.map(inMap) ?? own.constructor,
        properties: { ...own.properties, ...each(properties, inMap) },
      },
    };
  });
}

function expectAgreement(factory, { graph: { components, order }, calls }, classes) {
  const names = Object.keys(components);
  const overridden = overriding(factory, components, calls);
  const variants = Object.fromEntries(overridden.map(({ definition }, i) => [`call ${i}`, definition]));
  const build = referenceBuilder({ ...components, ...variants }, classes);
  const expected = shapeOf([...names, ...names, ...Object.keys(variants)].map(build));
  const first = new Map(order.map((name) => [name, factory.create(name)]));
  const withFresh = () =>
    shapeOf([
      ...names.map((name) => first.get(name)),
      ...names.map((name) => factory.create(name)),
      ...overridden.map(({ create }) => create()),
    ]);
  expect(withFresh()).toEqual(expected);
  for (let i = 0; i < HOT; i++) {
    for (const name of order) factory.create(name);
    for (const { create } of overridden) create();
  }
  expect(withFresh()).toEqual(expected);
}

describe('random maps and overrides give what the reference builder does, cold and hot, in any order', () => {
  test.each(Object.keys(finders))('as %s', (format) => {
    fc.assert(
      fc.property(cases, (drawn) => {
        const factory = withFinder(finders[format](drawn.graph.components));
        expectAgreement(factory, drawn, { Box });
        expect(factory.validate()).toEqual([]);
      }),
      runs(150),
    );
  });

  test.each([true, false])('through a generated module, with jit: %s', (jit) => {
    for (const batch of batchesOf(cases, 150)) {
      // One map holds them all, each under names of its own.
      const all = batch.map((drawn, i) =>
        JSON.parse(JSON.stringify(drawn).replace(/"(c\d+)"/g, `"g${i}.$1"`)),
      );
      const map = toJson(Object.assign({}, ...all.map(({ graph }) => graph.components)));
      const factory = generated({ 'map.json': map })({ jit });
      for (const drawn of all) expectAgreement(factory, drawn, parts);
    }
  });
});
