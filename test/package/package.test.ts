import { chmodSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { codeBlocks } from '../support/docs.js';
import { fixture, folder, node, outputOf, root, run, tsc } from '../support/index.js';

const blocks = codeBlocks('README.md');
const example = Object.fromEntries(blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]));
const printed = blocks.find(({ code }) => code.startsWith('$ node main.mjs')).code.replace(/.*\n/, '');
let tarball;
let app;

function runScript(name, source) {
  writeFileSync(join(app, name), source);
  return outputOf(node([name], app));
}

beforeAll(() => {
  // Packing has to run the build, so it is done in a copy without dist. The package has just been built, and a
  // stand-in for tsup copies that build.
  const copy = folder({ 'node_modules/.bin/tsup': `#!/bin/sh\ncp -R "$BUILT" dist\n` });
  chmodSync(join(copy, 'node_modules/.bin/tsup'), 0o755);
  cpSync(root, copy, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|\.git|test)$/.test(relative(root, path)),
  });
  outputOf(run('npm', ['pack'], copy, { BUILT: join(root, 'dist') }));
  tarball = join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
  app = folder({ ...example, 'package.json': '{}' });
  outputOf(run('npm', ['install', '--prefer-offline', '--no-audit', tarball], app));
}, 300_000);

describe("installed from its tarball, it runs the README's example that has no build step", () => {
  test('as ESM', () => {
    expect(outputOf(node(['main.mjs'], app))).toBe(printed);
  });

  test('as CommonJS', () => {
    expect(
      runScript('main.cjs', example['main.mjs'].replace(/import (.*) from (.*);/, 'const $1 = require($2);')),
    ).toBe(printed);
  });

  test.each(['m', 'c'])('as strict TypeScript in a .%sts file', (kind) => {
    writeFileSync(join(app, `typed.${kind}ts`), example['main.mjs']);
    outputOf(tsc(['--strict', '--skipDefaultLibCheck', '--module', 'nodenext', `typed.${kind}ts`], app));
    expect(outputOf(node([`typed.${kind}js`], app))).toBe(printed);
  });
});

test('publint and attw pass', () => {
  outputOf(run('npx', ['publint', 'run', '--strict', tarball]));
  outputOf(run('npx', ['attw', tarball, '--exclude-entrypoints', 'schema.xsd']));
});

test('the command and the schemas are installed', () => {
  expect(outputOf(run(join(app, 'node_modules/.bin/crafty'), ['graph', 'plain.yml'], app))).toMatch(
    /^bookReader/,
  );
  expect(
    outputOf(run(join(app, 'node_modules/.bin/crafty'), ['graph', 'plain.yml', '--format', 'html'], app)),
  ).toContain('hashchange');
  expect(
    runScript(
      'schemas.cjs',
      `console.log(require('crafty-di/schema.json').title, require.resolve('crafty-di/schema.xsd'))`,
    ),
  ).toMatch(/^crafty-di map .*xsd\n$/);
});

test('it exports these names and no others', () => {
  const core = [
    'ArraySpecFinder',
    'ComponentFactory',
    'ComponentFactoryError',
    'ComponentFactoryException',
    'ComponentReference',
    'ComponentReflector',
    'ComponentSpec',
    'ObjectSpecFinder',
    'generatedFactory',
  ];
  const all = [
    ...core,
    'ModuleClassLocator',
    'PearClassLocator',
    'XmlSpecFinder',
    'YamlSpecFinder',
    'loadFactory',
  ].sort();
  const source = `(async () => console.log(JSON.stringify(
    [require('crafty-di/core'), await import('crafty-di/core'), require('crafty-di'), await import('crafty-di')].map((it) => Object.keys(it).sort()))))()`;
  expect(JSON.parse(runScript('names.cjs', source))).toEqual([core, core, all, all]);
});

test('one copy recognises the specs, references and errors of another', () => {
  const source = `
    import assert from 'node:assert';
    import { createRequire } from 'node:module';
    import * as esm from 'crafty-di';
    const cjs = createRequire(import.meta.url)('crafty-di');
    assert.notEqual(cjs.ComponentFactory, esm.ComponentFactory);
    const other = new cjs.ComponentFactory();
    const spec = other.newFactorySpec((...args) => args, [other.referenceFor('list'), other.envFor('N', { type: 'int' })]);
    const factory = new esm.ComponentFactory({ env: { N: '1' } })
      .setComponentSpec('it', spec)
      .registerSpecFinder('map', new cjs.YamlSpecFinder('components: { list: [[]], bad: { shard: 1 } }'));
    factory.create('it')[0][0].push('not kept');
    assert.deepEqual(factory.create('it'), [[[]], 1]);
    spec.setConstructorArgs([2]);
    assert.deepEqual(factory.create('it'), [2]);
    assert(spec instanceof esm.ComponentSpec && other.referenceFor('x') instanceof esm.ComponentReference);
    assert.throws(() => factory.create('bad'), (error) => error instanceof cjs.ComponentFactoryError && error.code === 'INVALID_MAP' && !error.cause);
    console.log('recognised');`;
  expect(runScript('copies.mjs', source)).toBe('recognised\n');
});

test('CommonJS loads a module with top-level await through createAsync', () => {
  writeFileSync(join(app, 'late.mjs'), 'await 0; export default () => "late"');
  writeFileSync(join(app, 'late.yml'), 'components: { it: { factory: ./late.mjs } }');
  expect(
    runScript('late.cjs', `require('crafty-di').loadFactory('late.yml').createAsync('it').then(console.log)`),
  ).toBe('late\n');
});

describe('a parser is loaded when a map of its format is read, and not before', () => {
  const source = (report) => `
    import { loadFactory } from 'crafty-di';
    const report = ${report};
    report();
    for (const map of ${JSON.stringify(['yml', 'xml'].map((extension) => fixture('valid', `everything.${extension}`)))}) {
      loadFactory(map).create('greeting');
      report();
    }`;
  const expected = '\njs-yaml\nfast-xml-parser js-yaml\n';
  const parsers = /js-yaml|fast-xml-\w+/;

  test('installed', () => {
    const report = `() => console.log(Object.keys(createRequire(import.meta.url).cache).flatMap((path) => path.match(${parsers}) ?? []).sort().join(' '))`;
    expect(runScript('lazy.mjs', `import { createRequire } from 'node:module'; ${source(report)}`)).toBe(
      expected,
    );
  });

  test.each(['esm', 'cjs'])('bundled as %s', (format) => {
    writeFileSync(
      join(app, 'entry.mjs'),
      source(`() => console.log((globalThis.loaded ?? []).sort().join(' '))`),
    );
    const outfile = join(folder(), format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
    buildSync({
      absWorkingDir: app,
      entryPoints: ['entry.mjs'],
      outfile,
      bundle: true,
      platform: 'node',
      format,
    });
    // esbuild wraps each CommonJS module in a method named after its file. Each parser's now tells when it runs.
    const telling = readFileSync(outfile, 'utf8').replace(
      /^ {2}"node_modules\/(js-yaml|fast-xml-\w+)\/.*\{$/gm,
      '$& (globalThis.loaded ??= []).push("$1");',
    );
    writeFileSync(outfile, telling);
    expect(outputOf(node([outfile], folder()))).toBe(expected);
  });
});

test('each plugin is a function in both formats, and the runtime imports none of their packages', () => {
  const source = `
    import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    require('crafty-di');
    console.log(Object.keys(require.cache).filter((path) => path.includes('unplugin')).length);
    for (const tool of ['vite', 'esbuild', 'webpack', 'rollup'].map((name) => 'crafty-di/' + name))
      console.log(typeof require(tool)(), typeof (await import(tool)).default());`;
  expect(runScript('plugins.mjs', source)).toBe(`0\n${'object object\n'.repeat(4)}`);
});
