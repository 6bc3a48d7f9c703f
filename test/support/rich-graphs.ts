import fc from 'fast-check';

/** What the choices of these maps are made by. */
export const richEnvironment = { MODE: 'b', TEXT: 'set' };

const plain = { noNullPrototype: true };
const some = (record, requiredKeys) => fc.record(record, { requiredKeys, ...plain });

/**
 * A value of the component at `index`. It refers to earlier ones, and to the tags up to its own: only the
 * components up to `i` have the tag `ti`, so the holder is the one member that is not earlier.
 */
function valueAt(index, isAsync) {
  const name = index > 0 && fc.nat(index - 1).map((i) => `c${i}`);
  const reference = (options) => name.map((componentRef) => ({ componentRef, ...options }));
  const tagged = some(
    {
      tagged: fc.nat(index).map((i) => `t${i}`),
      type: fc.constantFrom('map', 'object'),
      optional: fc.constant(true),
      // A provider builds synchronously.
      provider: fc.constant(!isAsync),
    },
    ['tagged', 'optional'],
  );
  const leaf = fc.oneof(
    fc.constantFrom(
      0,
      'text',
      { omitted: true },
      { export: 'LIMITS.size' },
      { env: 'TEXT', optional: true },
      { env: 'UNSET', optional: true },
      { componentRef: 'config', property: 'a.b' },
    ),
    { arbitrary: tagged, weight: 2 },
    ...(name
      ? [
          { arbitrary: reference({}), weight: 3 },
          reference({ promise: true }),
          reference({ withScope: true }),
        ]
      : []),
  );
  const keyed = fc.record({ a: leaf, b: leaf }, plain);
  return fc.oneof(
    { arbitrary: leaf, weight: 4 },
    fc.array(leaf, { maxLength: 2 }),
    keyed.map((collection) => ({ collection, type: 'map' })),
    keyed.map((cases) => ({ env: 'MODE', cases })),
    keyed.map((cases) => ({ env: 'UNSET', default: 'a', cases })),
  );
}

function tagsAt(index, size, key) {
  const options = some({ priority: fc.integer({ min: -1, max: 1 }), key: fc.constant(key) }, []);
  return fc.dictionary(
    fc.integer({ min: index, max: size - 1 }).map((i) => `t${i}`),
    options,
    { maxKeys: 2, ...plain },
  );
}

function madeAt(index, isAsync, first = []) {
  const value = valueAt(index, isAsync);
  const args = fc.array(value, { maxLength: 2 }).map((rest) => [...first, ...rest]);
  const call = fc.record({ method: fc.constant('add'), args: fc.array(value, { maxLength: 1 }) }, plain);
  return fc
    .tuple(
      args,
      isAsync ? fc.boolean() : fc.constant(false),
      some({ calls: fc.array(call, { maxLength: 2 }), shared: fc.boolean() }, []),
    )
    .map(([args, isThenable, rest]) => ({
      ...(isThenable
        ? { factory: 'thenableBox', args, async: true }
        : { className: 'Box', constructor: args }),
      ...rest,
    }));
}

/** The definitions of one component: its own, and those of up to two decorators. */
function definitionsAt(index, size, isAsync) {
  const name = `c${index}`;
  const setting = valueAt(index, isAsync).map((value) => {
    if (Array.isArray(value)) return { collection: value };
    return typeof value === 'object' ? value : { value };
  });
  const own = fc.oneof({ arbitrary: madeAt(index, isAsync), weight: 3 }, setting);
  const decorators = fc.oneof(
    fc.constant([]),
    fc.array(madeAt(index, isAsync, [{ componentRef: name }]), { maxLength: 2 }),
  );
  return fc.tuple(own, tagsAt(index, size, `k${index}`), decorators).map(([own, tags, decorators]) => {
    // Nothing can be awaited for a promise as a whole component, which `createAsync` would unwrap.
    const definition = own.promise || own.cases ? { collection: [own] } : own;
    return [
      [name, { ...definition, tags }],
      // A decorator of a setting says its scope, which leaves the reference builder no aliases to follow.
      ...decorators.map((it, i) => [
        `${name}d${i}`,
        { ...(!own.className && !own.factory && { shared: false }), ...it, decorates: name },
      ]),
    ];
  });
}

/** Legal maps without cycles that draw on tags, choices, decoration, calls, async and every option of a value. */
export const richGraphs = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.boolean())
  .chain(([size, isAsync]) =>
    fc.tuple(...Array.from({ length: size }, (_, i) => definitionsAt(i, size, isAsync))),
  )
  .chain((groups) => fc.shuffledSubarray(groups.flat(), { minLength: groups.flat().length }))
  .map((entries) => ({ config: { value: { a: { b: 7 } } }, ...Object.fromEntries(entries) }));
