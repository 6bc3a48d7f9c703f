import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finders } from '../support/formats.js';
import { legalGraphs, seed } from '../support/graphs.js';
import { Box, HOT, withFinder } from '../support/index.js';
import { referenceBuilder, shapeOf } from '../support/reference-builder.js';

test.each(Object.keys(finders))(
  'random %s maps give what the reference builder does, cold and hot, in any order',
  (format) => {
    fc.assert(
      fc.property(legalGraphs, ({ components, order }) => {
        const factory = withFinder(finders[format](components));
        const names = Object.keys(components);
        const build = referenceBuilder(components, { Box });
        const expected = shapeOf([...names, ...names].map(build));
        const first = new Map(order.map((name) => [name, factory.create(name)]));
        const withFresh = () =>
          shapeOf([...names.map((name) => first.get(name)), ...names.map((name) => factory.create(name))]);
        expect(withFresh()).toEqual(expected);
        for (let i = 0; i < HOT; i++) for (const name of order) factory.create(name);
        expect(withFresh()).toEqual(expected);
        expect(factory.validate()).toEqual([]);
      }),
      { seed, numRuns: 150 },
    );
  },
);
