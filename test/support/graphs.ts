import fc from 'fast-check';

export { seed } from './random.js';

const scalars = fc.constantFrom(0, -7, 1.5, '', 'text', '007', 'a "b" `c` */ \n', true, false, null);
const reference = (names) => fc.constantFrom(...names).map((componentRef) => ({ componentRef }));

/** A value of any kind, whose references are drawn from `references`. */
function valueOver(references) {
  const leaf = fc.oneof(
    scalars,
    fc.constant({ value: { data: [1, { componentRef: 'not one' }] } }),
    ...(references ? [{ arbitrary: references, weight: 6 }] : []),
  );
  const keyed = fc.dictionary(fc.constantFrom('k', 'constructor', 'a b'), leaf, {
    minKeys: 1,
    noNullPrototype: true,
  });
  return fc.oneof(
    { arbitrary: leaf, weight: 5 },
    fc.array(leaf, { maxLength: 3 }),
    keyed.map((collection) => ({ collection })),
  );
}

/**
 * Legal maps of classes, aliases and settings. Components refer to earlier ones, and a setter of a shared
 * component may close a cycle through any of the core: shared components that need only each other.
 */
export const legalGraphs = fc
  .tuple(fc.integer({ min: 0, max: 4 }), fc.integer({ min: 1, max: 6 }))
  .chain(([coreSize, restSize]) => {
    const names = Array.from({ length: coreSize + restSize }, (_, i) => `c${i}`);
    const definitions = names.map((_, i) => {
      const inCore = i < coreSize;
      const earlier = valueOver(i && reference(names.slice(0, i)));
      const forSetter = inCore ? valueOver(reference(names.slice(0, coreSize))) : earlier;
      const instance = fc.record(
        {
          className: fc.constant('Box'),
          constructor: fc.array(earlier, { maxLength: 6 }),
          properties: fc.dictionary(fc.constantFrom('a', 'b'), forSetter, { noNullPrototype: true }),
          shared: inCore ? fc.constant(true) : fc.boolean(),
        },
        { noNullPrototype: true },
      );
      return inCore
        ? instance
        : fc.oneof(
            { arbitrary: instance, weight: 3 },
            earlier.map((value) => value ?? { value }),
          );
    });
    return fc.record({
      components: fc
        .tuple(...definitions)
        .map((all) => Object.fromEntries(all.map((definition, i) => [names[i], definition]))),
      order: fc.shuffledSubarray(names, { minLength: names.length }),
    });
  });
