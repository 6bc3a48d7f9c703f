import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadFactory } from 'crafty-di';
import { expect, test } from 'vitest';
import { crafty, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { errorOf, node, outputOf } from '../support/index.js';

const STORE = 'node_modules/.pnpm/mail@1/node_modules';

/** A program that has @acme/mail as pnpm installs it. */
function programWith(exports, files = {}, imported = '@acme/mail/wiring.yml') {
  const library = {
    'package.json': JSON.stringify({ name: '@acme/mail', type: 'module', exports }),
    'wiring.yml': 'imports: [./lib/part.yml]',
    'lib/part.yml': mapOf({ smtp: { className: './smtp#Smtp', constructor: [25] } }),
    'lib/smtp.js': 'export class Smtp { constructor(port) { this.port = port; } }',
    'lib/smtp.cjs': 'exports.Smtp = class {};',
    'lib/smtp.d.ts': 'export class Smtp { constructor(port: number); }',
  };
  const dir = smallProject({
    ...Object.fromEntries(
      Object.entries(library).map(([file, text]) => [`${STORE}/@acme/mail/${file}`, text]),
    ),
    'map.yml': `imports: ['${imported}']`,
    ...files,
  });
  mkdirSync(join(dir, 'node_modules/@acme'));
  symlinkSync(join(dir, STORE, '@acme/mail'), join(dir, 'node_modules/@acme/mail'), 'junction');
  return dir;
}

const map = { './wiring.yml': './wiring.yml' };
const generated = (dir) => (
  outputOf(crafty('generate map.yml -o out.ts', dir)),
  readFileSync(join(dir, 'out.ts'), 'utf8')
);

test.each([
  ['@acme/mail/lib/smtp.js', undefined],
  ['@acme/mail', { ...map, '.': { types: './lib/smtp.d.ts', default: './lib/smtp.js' } }],
  ['@acme/mail/parts/smtp', { ...map, './parts/*': './lib/*.js' }],
  [
    '@acme/mail/second/smtp',
    { ...map, './first/*': './lib/*.js', './first/smtp': null, './second/*': './lib/*.js' },
  ],
])("the modules of a package's map are imported as %s", (specifier, exports) => {
  const dir = programWith(exports);
  expect(findingsOf(dir)).toEqual(NOTHING);
  expect(generated(dir)).toContain(`import { Smtp } from "${specifier}";`);
  expect(loadFactory(join(dir, 'map.yml')).create('smtp').port).toBe(25);
});

test('a CommonJS program gets the build that it requires', () => {
  const main = `console.log(require('crafty-di').loadFactory('map.yml').create('smtp') instanceof require('@acme/mail').Smtp)`;
  const dir = programWith(
    { ...map, '.': { import: './lib/smtp.js', require: './lib/smtp.cjs' } },
    { 'main.cjs': main },
  );
  expect(outputOf(node(['main.cjs'], dir))).toBe('true\n');
});

test('a module that the exports hide is a fault that says what to write', () => {
  const dir = programWith(map);
  const message = /node_modules.@acme.mail.lib.part\.yml:2:22: .*Write "@acme\/mail#Smtp"/;
  for (const command of ['check map.yml', 'generate map.yml -o out.ts', 'graph map.yml']) {
    const { status, stdout, stderr } = crafty(command, dir);
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(message)]);
  }
  expect(errorOf(() => loadFactory(join(dir, 'map.yml')).create('smtp')).message).toMatch(message);
});

test('a path through node_modules leads to no import from the store', () => {
  expect(generated(programWith(undefined, {}, './node_modules/@acme/mail/wiring.yml'))).toContain(
    '"@acme/mail/lib/smtp.js"',
  );
});

test('a dependency that only the package has is a fault', () => {
  const dir = programWith(undefined, {
    [`${STORE}/@acme/mail/wiring.yml`]: mapOf({ log: { className: 'logger#Log' } }),
    [`${STORE}/logger/index.js`]: 'exports.Log = class {};',
  });
  expect(findingsOf(dir).problems).toEqual([
    expect.stringMatching(/"logger".*Add it to your own dependencies/),
  ]);
});

test('a relative file of the same name wins', () => {
  const dir = programWith(map, { '@acme/mail/wiring.yml': mapOf({ smtp: 'mine' }) });
  expect(loadFactory(join(dir, 'map.yml')).create('smtp')).toBe('mine');
});

test.each([
  [{}, '@acme/mail/wiring.yml', /map\.yml:1:11: the package "@acme\/mail" does not export "\.\/wiring\.yml"/],
  [undefined, '@acme/mail/other.yml', /the package "@acme\/mail" has no such file/],
  [undefined, '@acme/post/wiring.yml', /the package "@acme\/post" is not installed/],
  [undefined, 'parts/wiring.yml', /the map file ".*parts.wiring\.yml" does not exist/],
])('with the exports %j, %s is reported as what it is', (exports, imported, message) => {
  expect(errorOf(() => loadFactory(join(programWith(exports, {}, imported), 'map.yml'))).message).toMatch(
    message,
  );
});
