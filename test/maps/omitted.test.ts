import { XmlSpecFinder } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { writers } from '../support/formats.js';
import { afterRounds, forms, formsAndHeats, readForms } from '../support/forms.js';
import { Box, box, errorOf, HOT, ref, shared, withFinder } from '../support/index.js';

const omitted = { omitted: true };
const toggle = (on, rest = {}) => ({ env: 'ON', default: 'no', cases: { yes: on, no: omitted }, ...rest });
const optionalChoice = (on, rest = {}) => ({ env: 'ON', optional: true, cases: { yes: on }, ...rest });
const optional = (name, options = {}) => ref(name, { optional: true, ...options });

/** A component that has the value in every kind of place. */
const everywhere = (value) =>
  box(
    [
      value,
      [1, value, [value]],
      { collection: { a: value, b: { collection: { c: value } } } },
      { collection: { a: value, b: 2 }, type: 'map' },
      value,
    ],
    { properties: { a: value, b: [value] }, calls: [{ method: 'add', args: [value, [value]] }] },
  );

const WITHOUT = {
  args: [undefined, [1, []], { b: {} }, new Map([['b', 2]]), undefined],
  b: [],
  added: [[undefined, []]],
};

const WITH = {
  args: [7, [1, 7, [7]], { a: 7, b: { c: 7 } }, new Map(Object.entries({ a: 7, b: 2 })), 7],
  a: 7,
  b: [7],
  added: [[7, [7]]],
};

const switched = {
  case: toggle(7),
  'nested case': { env: 'OTHER', default: 'x', cases: { x: toggle(7) } },
  'reference to a choice': ref('choice'),
  'reference to an alias': ref('alias'),
  'optional reference': optional('choice'),
  'case that is a reference': { env: 'OTHER', default: 'x', cases: { x: ref('alias') } },
};

const always = {
  value: omitted,
  reference: ref('nothing'),
  lazy: ref('nothing', { lazy: true }),
  provider: ref('choice', { provider: true }),
  promise: ref('choice', { promise: true }),
  withScope: ref('nothing', { withScope: true }),
  property: ref('nothing', { property: 'a.b' }),
  shared: ref('choice', { shared: true }),
  'named provider': ref('namedProvider'),
};

const values = {
  nothing: omitted,
  choice: toggle(7),
  alias: ref('choice'),
  namedProvider: ref('alias', { provider: true }),
  ...Object.fromEntries(
    Object.entries({ ...switched, ...always }).map(([name, value]) => [`with ${name}`, everywhere(value)]),
  ),
};

const tags = ['t'];
const members = {
  part: shared(['part']),
  always: shared(['always'], { tags }),
  unset: optionalChoice(ref('part'), { tags }),
  toggled: toggle(ref('part'), { tags }),
  alias: ref('unset', { tags }),
  lazyAlias: ref('unset', { lazy: true, tags }),
  never: { ...omitted, tags },
  list: { tagged: 't' },
  lazy: { tagged: 't', lazy: true },
  map: { tagged: 't', type: 'map' },
  providers: { tagged: 't', type: 'object', provider: true },
  optional: box([optional('alias'), [optional('unset'), optional('alias', { provider: true })]], {
    properties: { a: optional('unset') },
  }),
  required: box([[ref('unset'), optionalChoice(1)]], { properties: { a: ref('unset') } }),
};

describe.each(formsAndHeats)('no value: %s', (_, wire, rounds) => {
  const creator = (components, env) => {
    const factory = wire(components, { env });
    expect(factory.validate()).toEqual([]);
    return (name) => afterRounds(rounds, () => factory.create(name));
  };

  test('is undefined as an argument, and is left out of every other place', () => {
    const create = creator(values, {});
    for (const name of Object.keys({ ...switched, ...always }))
      expect({ ...create(`with ${name}`) }, name).toStrictEqual(WITHOUT);
    expect(['nothing', 'choice', 'alias'].map(create)).toEqual([undefined, undefined, undefined]);
  });

  test('changes nothing while another case is chosen', () => {
    const create = creator(values, { ON: 'yes' });
    for (const name of Object.keys(switched)) expect({ ...create(`with ${name}`) }, name).toStrictEqual(WITH);
  });

  test.each([
    [{}, ['always']],
    [{ ON: 'yes' }, ['always', 'unset', 'toggled', 'alias', 'lazyAlias']],
  ])('with %j, a tag has the members %j', (env, names) => {
    const create = creator(members, env);
    const labels = names.map((name) => (name === 'always' ? name : 'part'));
    for (const list of ['list', 'lazy']) expect(create(list).map(({ args }) => args[0])).toEqual(labels);
    expect([...create('map').keys()]).toEqual(names);
    expect(Object.keys(create('providers'))).toEqual(names);
  });

  test('an optional reference skips a choice whose variable is not set, and no other reference does', () => {
    const create = creator(members, {});
    expect({ ...create('optional') }).toStrictEqual({ args: [undefined, []] });
    expect({ ...create('required') }).toStrictEqual({ args: [[undefined, undefined]], a: undefined });
  });
});

describe.each(forms)('an omitted component: %s', (_, wire) => {
  test('is left out without generated code too', () => {
    const components = { off: toggle(7), it: box([ref('off'), 1], { properties: { a: ref('off'), b: 2 } }) };
    const factory = wire({ ...components, args: box([ref('off'), 1]) }, { env: {}, jit: false });
    const create = (name) => ({ ...afterRounds(HOT, () => factory.create(name)) });
    expect(create('it')).toStrictEqual({ args: [undefined, 1], b: 2 });
    expect(create('args')).toStrictEqual({ args: [undefined, 1] });
  });

  test('can be given an instance, and is then no longer left out', () => {
    const factory = wire(values, { env: {} });
    factory.create('with reference');
    expect({ ...factory.setInstance('nothing', 7).create('with reference') }).toStrictEqual(WITH);
  });

  test("is left out of the program's own collections, which stay as they are", () => {
    const factory = wire(values, { env: {} });
    const options = { a: factory.referenceFor('nothing'), b: [factory.referenceFor('alias')] };
    factory.setComponentSpec('mine', factory.newComponentSpec(Box, [options]));
    expect(factory.create('mine').args).toStrictEqual([{ b: [] }]);
    expect(Object.keys(options)).toEqual(['a', 'b']);
  });

  test('keeps its decorator, which gets no value and has the scope of the other cases', () => {
    const components = {
      part: shared(),
      it: toggle(ref('part'), { tags }),
      outer: box([ref('it')], { decorates: 'it' }),
      all: { tagged: 't' },
    };
    const factory = wire(components, { env: {} });
    expect(factory.create('all').map(({ args }) => args)).toEqual([[undefined]]);
    expect(factory.create('it')).toBe(factory.create('it'));
  });
});

describe.each(readForms)('faults of omitted values: %s', (_, wire) => {
  test('an omitted component has no method to call', () => {
    const factory = wire(
      { off: toggle(1), it: { factory: { componentRef: 'off', method: 'm' } } },
      { env: {} },
    );
    expect(factory.validate().map(({ reason }) => reason)).toEqual([
      '"off" is omitted, so it has no method "m"',
    ]);
  });

  test.each([false, 'perhaps'])('omitted: %j is refused', (value) => {
    const error = errorOf(() => wire({ it: box([{ omitted: value }]) }).create('it'));
    expect([error.code, error.message]).toEqual(['INVALID_MAP', expect.stringContaining('can only be true')]);
  });
});

test('XML may also spell out the true, and a fault is at its line', () => {
  const create = (text) =>
    withFinder(XmlSpecFinder.fromString(writers.xml({ it: [1, { omitted: text }] }))).create('it');
  expect(create('true')).toEqual([1]);
  expect(errorOf(() => create('false')).location.line).toBe(4);
});
