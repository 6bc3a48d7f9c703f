import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import Ajv from 'ajv';
import { loadFactory } from 'crafty-di';
import { CORE_SCHEMA, load, mergeTag } from 'js-yaml';
import { expect, test } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { codeBlocks, pages } from '../support/docs.js';
import { fixture, root } from '../support/index.js';

const shipped = (name) => readFileSync(createRequire(import.meta.url).resolve(`crafty-di/${name}`), 'utf8');
const validateData = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(
  JSON.parse(shipped('schema.json')),
);

async function schemaErrors(name, text) {
  if (name.endsWith('.xml')) return (await validateXML({ xml: text, schema: shipped('schema.xsd') })).errors;
  return validateData(load(text, { schema: CORE_SCHEMA.withTags(mergeTag) })) ? [] : validateData.errors;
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
  expect(readerErrors(join(root, name))).toEqual([]);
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
