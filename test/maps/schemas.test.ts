import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import Ajv from 'ajv';
import { loadFactory } from 'crafty-di';
import { CORE_SCHEMA, load, mergeTag } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { codeBlocks, pages } from '../support/docs.js';
import { writers } from '../support/formats.js';
import { box, fileOf, fixture, ref, root } from '../support/index.js';
import { batchesOf } from '../support/random.js';
import { richGraphs } from '../support/rich-graphs.js';

const shipped = (name) => readFileSync(createRequire(import.meta.url).resolve(`crafty-di/${name}`), 'utf8');
const validateData = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(
  JSON.parse(shipped('schema.json')),
);

/** It takes several maps at once, as each call of xmllint starts a thread. */
async function schemaErrors(name, ...texts) {
  if (name.endsWith('.xml')) {
    const xml = texts.map((contents, i) => ({ fileName: `${i}.xml`, contents }));
    return (await validateXML({ xml, schema: shipped('schema.xsd') })).errors;
  }
  return texts.flatMap((text) =>
    validateData(load(text, { schema: CORE_SCHEMA.withTags(mergeTag) })) ? [] : validateData.errors,
  );
}

function readerErrors(file) {
  try {
    return loadFactory(file)
      .validate()
      .filter(({ code }) => code === 'INVALID_MAP');
  } catch (error) {
    return [error];
  }
}

const mapsIn = (dir) =>
  readdirSync(dir, { recursive: true })
    .filter((name) => /\.(xml|yml|json)$/.test(name) && !/(package|tsconfig)\.json$/.test(name))
    .map((name) => relative(root, join(dir, name)));

// fixtures/saved is about bytes, which are no business of a schema's.
const valid = [
  ...mapsIn(fixture()).filter((name) => !/^fixtures.(invalid|saved)/.test(name)),
  ...mapsIn(join(root, 'docs')),
];
const inDocs = pages.flatMap((page) =>
  codeBlocks(page).filter(({ language }) => ['xml', 'yaml', 'json'].includes(language)),
);

test.each(valid)('the schema and the reader accept %s', async (name) => {
  expect(await schemaErrors(name, readFileSync(join(root, name), 'utf8'))).toEqual([]);
  // The reader accepts what is autowired, and says that it is for the commands.
  const errors = readerErrors(join(root, name)).filter(
    ({ message }) => !message.includes('takes the compiler'),
  );
  expect(errors).toEqual([]);
});

test.each(inDocs)('the schema accepts the map at $place', async ({ language, code }) => {
  expect(await schemaErrors(`map.${language}`, code)).toEqual([]);
});

test.each(mapsIn(fixture('invalid')))('the schema and the reader reject %s', async (name) => {
  expect(await schemaErrors(name, readFileSync(join(root, name), 'utf8'))).not.toEqual([]);
  expect(readerErrors(join(root, name))).toMatchObject([
    { code: 'INVALID_MAP', location: { file: join(root, name) } },
  ]);
});

describe.each(['xml', 'json'])('the schema for .%s', (extension) => {
  const [name, write] = [`map.${extension}`, writers[extension]];

  test('accepts random maps with every key', async () => {
    for (const batch of batchesOf(richGraphs, 20)) {
      const texts = batch.map((components) => write(components, { defaults: { scope: 'scoped' } }));
      expect(await schemaErrors(name, ...texts)).toEqual([]);
    }
  });

  test('accepts autowiring', async () => {
    const components = {
      a: box({ port: 80 }),
      b: { every: './a#A', type: 'map' },
      c: { factory: 'f', args: { all: [{ every: './a#A' }] } },
      d: { every: './a#A', lazy: true, except: ['Slow', 'other'] },
      e: { collection: { all: { every: './a#A', except: ['Slow'] } } },
    };
    expect(
      await schemaErrors(
        name,
        write(components, { defaults: { autowire: true, shared: true }, discover: ['./*.ts', '!a.ts'] }),
      ),
    ).toEqual([]);
    expect(await schemaErrors(name, write({ a: box({ port: 80 }, { autowire: true }) }))).toEqual([]);
  });

  test.each([
    [box(), { defaults: { init: 'start' } }],
    [box(), { defaults: { shared: true, scope: 'scoped' } }],
    [box([], { tags: { x: { priority: 'high' } } })],
    [box([], { calls: [{ args: [] }] })],
    [box([], { async: 'perhaps' })],
    [box([], { decorates: '' })],
    [{ tagged: 'x', type: 'list' }],
    [{ tagged: 'x', promise: true }],
    [{ export: 'A', lazy: true }],
    [{ collection: { a: 1 }, type: 'object' }],
    [{ env: 'A', type: 'int', cases: { a: 1 } }],
    [{ cases: { a: 1 } }],
    [{ omitted: false }],
    [{ omitted: true, lazy: true }],
    [ref('it', { withScope: 'perhaps' })],
  ])('rejects %j, as the reader does', async (it, rest?) => {
    const text = write({ it }, rest);
    expect(await schemaErrors(name, text)).not.toEqual([]);
    expect(readerErrors(fileOf(name, text))).not.toEqual([]);
  });
});
