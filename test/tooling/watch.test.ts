import { spawn } from 'node:child_process';
import { readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bin, crafty, families, mapOf, smallProject, tsconfigWith } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { outputOf, ref } from '../support/index.js';
import { pluginNamed, SETTINGS, SHOP } from '../toolchains/shop.js';
import { writeFiles } from '../toolchains/trial.js';

const sourceWith = (type) => `import type { Port } from './port.js';
  export class Db { constructor(port: ${type}) {} } export class Repo { constructor(db: Db) {} }`;
const mapWith = (port, more = {}) =>
  mapOf({ port, db: { className: './db#Db', constructor: [ref('port')] }, ...more });
const files = { 'db.ts': sourceWith('Port'), 'port.ts': 'export type Port = number;', 'map.yml': mapWith(1) };

function watching(dir, args) {
  const child = spawn(process.execPath, [bin, ...args.split(' '), '--watch'], { cwd: dir });
  onTestFinished(() => void child.kill());
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  return async (changes, expected) => {
    printed = '';
    writeFiles(dir, changes);
    await vi.waitFor(() => expect(printed).toMatch(expected), { timeout: 30_000 });
    return printed;
  };
}

test.each(families)(
  'check --watch follows the map, the sources and the tsconfig, with %s',
  async (typescript) => {
    const after = watching(
      smallProject(
        { ...files, 'base.json': tsconfigWith(), 'tsconfig.json': '{ "extends": "./base.json" }' },
        { typescript },
      ),
      'check map.yml',
    );
    await after({}, /No problems\n$/);
    await after({ 'map.yml': mapWith('text') }, /needs number, but "port" is string\n1 problem\n$/);
    await after({ 'port.ts': 'export type Port = string;' }, /No problems\n$/);
    await after({ 'map.yml': mapWith({ value: null }) }, /"port" is null\n1 problem\n$/);
    await after({ 'base.json': tsconfigWith({ strict: false }) }, /No problems\n$/);
    await after(
      { 'map.yml': mapWith('a', { late: { className: './new/late#Late' } }) },
      /cannot find.*\n1 problem\n$/,
    );
    await after(
      { 'new/late.ts': 'export class Late { constructor(a: 1) {} }' },
      /Late takes 1 argument.*\n1 problem\n$/,
    );
    await after({ 'new/late.ts': 'export class Late {' }, /could not be checked/);
    await after({ 'map.yml': mapWith('a') }, /No problems\n$/);
  },
);

test('generate --watch notices a module that appears', async () => {
  const dir = smallProject({ 'map.yml': mapWith(1), 'port.ts': files['port.ts'] });
  const after = watching(dir, 'generate map.yml -o out.ts');
  await after({}, /cannot find the module/);
  await after({ 'db.ts': files['db.ts'] }, /Wrote out\.ts/);
  expect(readFileSync(join(dir, 'out.ts'), 'utf8')).toContain('import { Db }');
});

test("the manual's VS Code task matches what check prints", async () => {
  const { code } = codeBlocks('docs/cli.md').find(({ file }) => file === '.vscode/tasks.json');
  const { command, problemMatcher } = JSON.parse(code.replace(/^\/\/.*/, '')).tasks[0];
  const { pattern, background } = problemMatcher;
  const map = mapWith('a: b', {
    loose: { className: 'Bare' },
    given: { provided: true },
    repo: { className: './db#Repo', constructor: [ref('given')] },
  });
  const dir = smallProject({
    ...files,
    'src/wiring.yml': 'imports: [../my maps/part.yml]',
    'my maps/part.yml': map.replaceAll('./', '../'),
  });

  const printed = await watching(dir, command.replace(/^npx crafty | --watch$/g, ''))({}, /problem\n$/);
  const lines = printed.trimEnd().split('\n');
  const matching = (source) => lines.filter((line) => new RegExp(source).test(line));
  expect([matching(background.beginsPattern), matching(background.endsPattern)]).toEqual([
    [lines[0]],
    [lines.at(-1)],
  ]);
  const underlined = matching(pattern.regexp).map((line) => {
    const groups = new RegExp(pattern.regexp).exec(line);
    return {
      file: groups[pattern.file],
      line: +groups[pattern.line],
      column: +groups[pattern.column],
      message: groups[pattern.message],
    };
  });
  const { problems, unchecked } = JSON.parse(crafty('check src/wiring.yml --json', dir).stdout);
  expect([problems.length, unchecked.length]).toEqual([1, 2]);
  expect(problems).toMatchObject(underlined);
  for (const last of ['No problems', 'No problems found, but 2 things were not checked', '12 problems']) {
    expect(last).toMatch(new RegExp(background.endsPattern));
  }
});

test.each(['typescript', 'typescript-7'])(
  'generate --watch lives through switches of branch, and ends on the last, with %s',
  async (typescript) => {
    const branchOf = (n) =>
      Object.fromEntries(
        Array.from({ length: 40 }, (_, i) => [
          `src/b${n}/p${i}.ts`,
          pluginNamed(`P${n}x${i}`).replace('./', '../'),
        ]),
      );
    const manifest = { 'package.json': JSON.stringify({ type: 'module', crafty: SETTINGS }) };
    const dir = smallProject({ ...SHOP, ...manifest }, { typescript });
    const after = watching(dir, 'generate');
    await after({}, /Wrote/);
    for (let n = 0; n < 12; n++) {
      for (const name of ['src', 'package.json'])
        rmSync(join(dir, name), { recursive: true, force: true, maxRetries: 5 });
      await sleep((n % 3) * 15);
      writeFiles(dir, { ...SHOP, ...manifest, ...branchOf(n) });
      await sleep(n * 20);
    }
    const module = () => readFileSync(join(dir, 'src/wiring.ts'), 'utf8');
    await vi.waitFor(() => expect(module().match(/new P11x/g)).toHaveLength(40), { timeout: 30_000 });
    expect(outputOf(crafty('check', dir))).toBe('No problems\n');

    const text = module();
    await after({ 'src/wiring.ts': `<<<<<<< HEAD\n${text}` }, /Wrote/);
    expect(module()).toBe(text);
    await after({ 'package.json': '{' }, /package\.json cannot be read/);
    await after(
      { 'package.json': manifest['package.json'].replace('wiring.ts', 'other.ts') },
      /Wrote src.other\.ts/,
    );
  },
);

test('generate --watch notices a package that is linked anew', async () => {
  const versionWith = (folder, parameters) => ({
    [`${folder}/package.json`]: '{ "name": "lib" }',
    [`${folder}/index.js`]: '',
    [`${folder}/index.d.ts`]: `export class Db { constructor(${parameters}); }`,
  });
  const dir = smallProject({
    ...versionWith('v1', 'host: string, user: string'),
    ...versionWith('v2', 'user: string, host: string'),
    'map.yml': mapOf({ db: { className: 'lib#Db', autowire: true, constructor: { host: 'H', user: 'U' } } }),
  });
  const link = join(dir, 'node_modules/lib');
  symlinkSync(join(dir, 'v1'), link, 'junction');
  const after = watching(dir, 'generate map.yml -o out.ts');
  await after({}, /Wrote/);
  symlinkSync(join(dir, 'v2'), join(dir, '.link'), 'junction');
  renameSync(join(dir, '.link'), link);
  await after({}, /Wrote/);
  expect(readFileSync(join(dir, 'out.ts'), 'utf8')).toContain('new Db("U", "H")');
});

test('generate --watch notices that the exports of a linked package lead to another file', async () => {
  const manifestWith = (entry) => ({
    'lib/package.json': JSON.stringify({ name: 'lib', exports: `./${entry}.js` }),
  });
  const dir = smallProject({
    ...manifestWith('v1'),
    'lib/v1.js': '',
    'lib/v1.d.ts': 'export class Db { constructor(host: string, user: string); }',
    'lib/v2.js': '',
    'lib/v2.d.ts': 'export class Db { constructor(user: string, host: string); }',
    'map.yml': mapOf({ db: { className: 'lib#Db', autowire: true, constructor: { host: 'H', user: 'U' } } }),
  });
  symlinkSync(join(dir, 'lib'), join(dir, 'node_modules/lib'), 'junction');
  const after = watching(dir, 'generate map.yml -o out.ts');
  await after({}, /Wrote/);
  await sleep(500);
  await after(manifestWith('v2'), /Wrote/);
  expect(readFileSync(join(dir, 'out.ts'), 'utf8')).toContain('new Db("U", "H")');
});
