import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson } from '../support/formats.js';
import { generated, parts, readForms } from '../support/forms.js';
import { HOT } from '../support/index.js';
import { batchesOf, runs } from '../support/random.js';
import { deepShapeOf, richBuilder } from '../support/rich-builder.js';
import { richEnvironment as env, richGraphs } from '../support/rich-graphs.js';

async function expectAgreement(factory, components) {
  const names = Object.keys(components);
  const expected = await deepShapeOf([...names, ...names].map(richBuilder(components, parts, env)));
  const createAll = (all) => Promise.all(all.map((name) => factory.createAsync(name)));
  expect(await deepShapeOf(await createAll([...names, ...names]))).toEqual(expected);
  for (let i = 0; i < HOT; i++) await createAll(names);
  expect(await deepShapeOf(await createAll([...names, ...names]))).toEqual(expected);
}

test.each(readForms)(
  'random %s maps with every key give what the reference builder does, cold and hot',
  async (_, wire) => {
    await fc.assert(
      fc.asyncProperty(richGraphs, async (components) => {
        const factory = wire(components, { env });
        await expectAgreement(factory, components);
        expect(factory.validate()).toEqual([]);
      }),
      runs(50),
    );
  },
);

test.for(batchesOf(richGraphs, 50))('so do they through a generated module', async (batch) => {
  // One map holds them all, each under names and tags of its own.
  const graphs = batch.map((graph, i) =>
    JSON.parse(JSON.stringify(graph).replace(/"([ct]\d+(d\d)?)"/g, `"g${i}.$1"`)),
  );
  const factory = generated({ 'map.json': toJson(Object.assign({}, ...graphs)) })({ env });
  for (const components of graphs) await expectAgreement(factory, components);
});
