// A shared class that takes nothing but shared components is built without the steps of a plan. An empty list
// of calls takes it the usual way, and must change nothing else.

import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson } from '../support/formats.js';
import { generated } from '../support/forms.js';
import { fileOf, ref, wire } from '../support/index.js';
import { batchesOf } from '../support/random.js';

const SOURCES = {
  quiet: (name) => `class { constructor() { log.push('made ${name}'); } }`,
  closing: (name) => `class {
    constructor() { log.push('made ${name}'); }
    [Symbol.dispose ?? Symbol.for('Symbol.dispose')]() { log.push('closed ${name}'); } }`,
  failingOnce: (name) => `class {
    constructor() { if (!log.includes('failed ${name}')) throw new Error(log.push('failed ${name}')); } }`,
  askingForRoot: (name, root) => `class {
    constructor() { try { exports.factory.create('${root}'); } catch (error) { log.push(error.message); } } }`,
  waiting: (name) =>
    `async () => { log.push('starting ${name}'); await null; log.push('started ${name}'); return {}; }`,
};

const kinds = fc.constantFrom(
  'quiet',
  'closing',
  'closing',
  'closing',
  'failingOnce',
  'askingForRoot',
  'waiting',
);
const batches = batchesOf(
  fc.array(fc.record({ kind: kinds, needs: fc.array(fc.nat(), { maxLength: 3 }), hasProvider: fc.nat(9) }), {
    minLength: 2,
    maxLength: 9,
  }),
  200,
);

const nameOf = (graph, i) => `g${graph}_${i}`;
const rootOf = (graphs, g) => nameOf(g, graphs[g].length - 1);

function componentsWith(graphs, extra, prefix) {
  const entries = graphs.flatMap((graph, g) =>
    graph.map(({ kind, needs, hasProvider }, i) => {
      const name = nameOf(g, i);
      const args = i === 0 ? [] : needs.map((need) => ref(nameOf(g, need % i)));
      if (hasProvider === 0) args.push(ref(rootOf(graphs, g), { provider: true }));
      const maker =
        kind === 'waiting'
          ? { factory: prefix + name, args }
          : { className: prefix + name, constructor: args, ...extra };
      return [name, { ...maker, shared: true }];
    }),
  );
  return Object.fromEntries(entries);
}

test.for(batches)(
  'plain components are made, fail, wait and are closed just as any others',
  async (graphs) => {
    const exported = graphs.flatMap((graph, g) =>
      graph.map(
        ({ kind }, i) => `exports.${nameOf(g, i)} = ${SOURCES[kind](nameOf(g, i), rootOf(graphs, g))};`,
      ),
    );
    const file = fileOf('classes.cjs', `const log = (exports.log = []);\n${exported.join('\n')}`);
    const classes = createRequire(import.meta.url)(file);
    const createFactory = generated({ 'map.json': toJson(componentsWith(graphs, {}, `${file}#`)) });
    const [plain, usual] = [componentsWith(graphs, {}, ''), componentsWith(graphs, { calls: [] }, '')];

    async function storyOf(factory, root) {
      const { log } = Object.assign(classes, { factory });
      for (const method of ['create', 'createAsync', 'createAsync']) {
        try {
          await factory[method](root);
        } catch (error) {
          log.push(`${error.code} ${error.message}`);
        }
      }
      await factory.dispose();
      return log.splice(0);
    }

    const told = [];
    for (const root of graphs.map((_, g) => rootOf(graphs, g))) {
      const expected = await storyOf(wire(usual).registerClasses(classes), root);
      expect(await storyOf(createFactory(), root)).toEqual(expected);
      const inCode = wire(plain).registerClasses(classes);
      for (const name of Object.keys(plain).filter((each) => each.startsWith(root.replace(/\d+$/, ''))))
        inCode.setComponentSpec(name, inCode.getComponentSpec(name));
      expect(await storyOf(inCode, root)).toEqual(expected);
      told.push(...expected);
    }
    for (const event of ['closed', 'ASYNC_REQUIRED', 'CONSTRUCTION_FAILED', 'circular'])
      expect(told.filter((line) => line.startsWith(event)).length).toBeGreaterThan(10);
  },
);
