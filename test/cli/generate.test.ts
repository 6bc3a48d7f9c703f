import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bin, compilers, crafty, project } from '../support/cli.js';
import { toJson, toYaml } from '../support/formats.js';
import { legalGraphs } from '../support/graphs.js';
import { Box, HOT, linkPackages, node, outputOf, ref, root, tsc } from '../support/index.js';
import { batchesOf } from '../support/random.js';
import { referenceBuilder, shapeOf } from '../support/reference-builder.js';

const read = (dir, name = 'src/wiring.ts') => readFileSync(join(dir, name), 'utf8');
const generate = (dir, map = 'map.yml', ...flags) =>
  crafty(['generate', map, '-o', 'src/wiring.ts', ...flags], dir);
const strictly = [
  '--allowJs',
  '--noEmit',
  '--composite',
  'false',
  '--declaration',
  '--exactOptionalPropertyTypes',
  '--noPropertyAccessFromIndexSignature',
];
const boxSource = `export class Box {
  args: unknown[];
  constructor(...args: unknown[]) { this.args = args; }
  setA(a: unknown) { Object.assign(this, { a }); }
  setB(b: unknown) { Object.assign(this, { b }); }
}`;

test('the module is the same from either format, and reads as written by hand', async () => {
  const dir = project();
  const sources = ['yml', 'xml'].map(
    (extension) => (outputOf(generate(dir, `sound.${extension}`)), read(dir)),
  );
  expect(sources[1].replaceAll('sound.xml', 'sound.yml')).toBe(sources[0]);
  await expect(sources[0]).toMatchFileSnapshot('golden/wiring.ts.txt');
});

test.each(compilers)('create is typed under %s', (typescript) => {
  const main = `
    import type { BookReader, FileCache, MySqlDb } from './classes.js';
    import { createFactory } from './wiring.js';
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    const factory = createFactory({ jit: false }).setInstance('level', 'info');
    const [reader, opened, parsed] = [factory.create('bookReader'), await factory.createAsync('opened'), factory.create('parsed')];
    export const same: Same<[typeof reader, typeof opened, typeof parsed], [BookReader, MySqlDb, FileCache]> = true;
    // @ts-expect-error: a wrong name
    factory.create('bookRaeder');
    // @ts-expect-error: a wrong type of provided value
    factory.createScope({ request: 'text' });`;
  const dir = project({ 'src/main.ts': main });
  outputOf(generate(dir, 'sound.yml'));
  expect(outputOf(tsc(strictly, dir, typescript))).toBe('');
});

test('it runs under tsx, and bundles with no parser and no node: import', () => {
  const dir = project({
    'map.yml': toYaml({
      db: { factory: 'MySqlDb.open', args: ['host'] },
      reader: { className: 'BookReader', constructor: [ref('db')] },
    }),
    'src/main.ts': `import { BookReader } from './classes.js'; import { createFactory } from './wiring.js';
      const reader = await createFactory().createAsync('reader'); console.log(reader instanceof BookReader, JSON.stringify(reader));`,
  });
  const printed = 'true {"db":{"host":"host","port":3306}}\n';
  outputOf(generate(dir, 'map.yml', '--classes', 'src/classes.ts'));
  expect(outputOf(node([join(root, 'node_modules/tsx/dist/cli.mjs'), 'src/main.ts'], dir))).toBe(printed);
  const { metafile } = buildSync({
    absWorkingDir: dir,
    entryPoints: ['src/main.ts'],
    outfile: 'bundle.js',
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).join()).not.toMatch(/yaml|xml|parsers/);
  expect(read(dir, 'bundle.js')).not.toMatch(/["']node:/);
  // Two messages of the reader of maps, which the core has.
  const ofReader = /is not a value|must be a mapping/;
  expect(read(dir, 'bundle.js')).not.toMatch(ofReader);
  const whole = {
    stdin: { contents: `export * from 'crafty-di/core';`, resolveDir: dir },
    bundle: true,
    write: false,
  };
  expect(buildSync(whole).outputFiles[0].text).toMatch(ofReader);
  expect(outputOf(node(['bundle.js'], dir))).toBe(printed);
});

test('PEAR classes and the real packages of the bookshop compile and run', async () => {
  const dir = project({
    'map.yml': toYaml({ a: { className: 'Engines_Fiat' }, b: { className: 'Engines_Ford' } }),
    'src/Engines/Fiat.ts': 'export class Fiat { name = "fiat" }',
    'src/Engines/Ford.ts': 'export default class { name = "ford" }',
    'src/main.ts': `import { createFactory } from './wiring.js'; export const names: string[] = [createFactory().create('a').name, createFactory().create('b').name];`,
  });
  linkPackages(dir, { pino: 'pino', '@electric-sql/pglite': '@electric-sql/pglite' });
  outputOf(generate(dir, 'map.yml', '--pear', 'src'));
  outputOf(
    crafty(['generate', join(root, 'docs/examples/bookshop/src/wiring.yml'), '-o', 'src/shop.ts'], dir),
  );
  expect(read(dir, 'src/shop.ts')).toContain('import pino from "pino";');
  expect(outputOf(tsc([...strictly, '--rootDir', '/'], dir))).toBe('');
  expect((await import(join(dir, 'src/main.ts'))).names).toEqual(['fiat', 'ford']);
});

test.for(batchesOf(legalGraphs, 150))(
  'random maps, and text of every kind, give the same objects through the module',
  async (batch) => {
    const texts = [
      '"',
      "'",
      '`${x}`',
      '*/',
      'a\nb',
      '\u2028x\u2029y',
      '\\',
      '__proto__',
      'constructor',
      'new',
      '</script>',
    ];
    const awkward = Object.fromEntries(
      texts.map((text) => [
        text.trim(),
        {
          className: 'Box',
          constructor: [text, { value: { [text]: text } }, { collection: { [text]: ref('numbers') } }],
        },
      ]),
    );
    const graphs = [{ ...awkward, numbers: [-1, 1e21, 0.1] }, ...batch.map(({ components }) => components)];
    // Each map holds many graphs, each under names of its own. One map for all would take tsc several times as long.
    const entries = graphs.map((graph, i) =>
      Object.entries(JSON.parse(JSON.stringify(graph).replace(/"(c\d+)"/g, `"g${i}.$1"`))),
    );
    const maps = [0, 1, 2, 3].map((part) =>
      Object.fromEntries(entries.filter((_, i) => i % 4 === part).flat()),
    );
    const files = Object.fromEntries(maps.map((components, i) => [`map${i}.json`, toJson(components)]));
    const dir = project({ ...files, 'src/box.ts': boxSource });
    for (const i of maps.keys())
      outputOf(crafty(`generate map${i}.json -o src/wiring${i}.ts --classes src/box.ts`, dir));
    expect(outputOf(tsc(strictly, dir))).toBe('');

    for (const [i, components] of maps.entries()) {
      expect(outputOf(crafty(`check map${i}.json --classes src/box.ts`, dir))).toBe('No problems\n');
      const factory = (await import(join(dir, `src/wiring${i}.ts`))).createFactory();
      const names = Object.keys(components);
      const expected = shapeOf(names.map(referenceBuilder(components, { Box })));
      expect(shapeOf(names.map((name) => factory.create(name)))).toEqual(expected);
      for (let round = 0; round < HOT; round++) for (const name of names) factory.create(name);
      expect(shapeOf(names.map((name) => factory.create(name)))).toEqual(expected);
    }
  },
);

test('--check tells a stale file, and an unchanged one is not rewritten', () => {
  const dir = project({ 'map.yml': toYaml({ a: 1 }) });
  expect(generate(dir, 'map.yml', '--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('missing'),
  });
  outputOf(generate(dir));
  const inode = () => statSync(join(dir, 'src/wiring.ts')).ino;
  const [first, source] = [inode(), read(dir)];
  for (const flags of [['--check'], []]) outputOf(generate(dir, 'map.yml', ...flags));
  expect(inode()).toBe(first);

  writeFileSync(join(dir, 'map.yml'), toYaml({ a: 2 }));
  expect(generate(dir, 'map.yml', '--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('stale'),
  });
  expect(read(dir)).toBe(source);
  outputOf(generate(dir));
  expect(inode(), 'replaced by a rename').not.toBe(first);
  expect(readdirSync(join(dir, 'src')).sort()).toEqual(['classes.ts', 'plain.js', 'wiring.ts']);
});

test.each([
  [ref('nowhere'), /unknown component/],
  [{ className: './src/absent.js' }, /cannot find the module/],
  [{ className: 'Bare' }, /--classes/],
])('the file is left untouched for %j', (definition, message) => {
  const dir = project({ 'map.yml': toYaml({ a: 1 }), 'bad.yml': toYaml({ a: definition }) });
  outputOf(generate(dir));
  const before = read(dir);
  expect(generate(dir, 'bad.yml')).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(read(dir)).toBe(before);
});

test('a file that it did not generate is never overwritten', () => {
  const dir = project({ 'map.yml': toYaml({ a: 1 }), 'src/wiring.ts': '// mine' });
  expect(generate(dir)).toMatchObject({ status: 2, stderr: expect.stringContaining('not overwritten') });
  expect(read(dir)).toBe('// mine');
});

test('--watch follows imported files, and lives through a fault', async () => {
  const dir = project({ 'map.yml': 'imports: [part.yml]', 'part.yml': toYaml({ a: 'first' }) });
  const child = spawn(process.execPath, [bin, 'generate', 'map.yml', '-o', 'src/wiring.ts', '--watch'], {
    cwd: dir,
  });
  onTestFinished(() => void child.kill());
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const save = (components) => {
    writeFileSync(join(dir, 'draft'), toYaml(components));
    renameSync(join(dir, 'draft'), join(dir, 'part.yml'));
  };
  const until = (check) => vi.waitFor(check, { timeout: 30_000 });
  await until(() => expect(read(dir)).toContain('first'));
  save({ a: ref('nowhere') });
  await until(() => expect(errors).toContain('part.yml:3:19: unknown component'));
  save({ a: 'second' });
  await until(() => expect(read(dir)).toContain('second'));
});
