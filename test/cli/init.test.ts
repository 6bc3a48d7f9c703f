// `npm run test:toolchains` also runs init in Vite's template, and in what `nest new` makes.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crafty, smallProject, tsconfigWith } from '../support/cli.js';
import { folder, linkPackages, outputOf, tsc } from '../support/index.js';

const read = (dir, name) => readFileSync(join(dir, name), 'utf8');
const moduleOf = (dir) => JSON.parse(read(dir, 'package.json')).crafty.modules[0];

test('an empty package checks after init, even without TypeScript, and a second init changes nothing', () => {
  const dir = linkPackages(folder({ 'package.json': '{}' }));
  expect(outputOf(crafty('init', dir))).toMatch(/Wrote src\/wiring\.ts\n\nInstall TypeScript.*\nNext, /);
  for (const command of ['check', 'check src/wiring.yml --strict'])
    expect(outputOf(crafty(command, dir))).toBe('No problems\n');
  const files = () => ['package.json', '.prettierignore', 'src/wiring.yml'].map((name) => read(dir, name));
  const before = files();
  expect(outputOf(crafty('init', dir))).toMatch(/has settings already/);
  expect(files()).toEqual(before);
});

test.each([
  ['src', { 'src/main.ts': '', 'vite.config.ts': '' }, 'src/wiring.ts'],
  [
    'the rootDir',
    { 'code/main.ts': '', 'tsconfig.json': tsconfigWith({ rootDir: 'code' }) },
    'code/wiring.ts',
  ],
  ['lib', { 'lib/main.ts': '' }, 'lib/wiring.ts'],
  ['the root', { 'main.ts': '' }, 'wiring.ts'],
  ['JavaScript', { 'src/main.js': '' }, 'src/wiring.js'],
  ['a folder that has a wiring.ts of its own', { 'src/wiring.ts': 'export {};' }, 'src/wiring.generated.ts'],
])('with sources in %s, the project checks and compiles after init', (_, files, output) => {
  const dir = smallProject(files);
  outputOf(crafty('init', dir));
  expect(moduleOf(dir)).toEqual({ map: output.replace(/\..*/, '.yml'), output });
  expect(outputOf(crafty('check', dir))).toBe('No problems\n');
  expect(outputOf(tsc(['--noEmit'], dir, 'typescript-7'))).toBe('');
  expect(read(dir, '.prettierignore')).toContain(`${output}\n`);
});

test('init keeps the map, the scripts, the layout of package.json and what the formatter ignores', () => {
  const dir = smallProject({
    'package.json': '{\r\n\t"scripts": { "build": "tsc", "wiring": "mine" }\r\n}\r\n',
    '.prettierignore': 'dist',
    'src/wiring.yaml': 'components: { mine: 1 }',
  });
  outputOf(crafty('init', dir));
  expect(read(dir, 'package.json')).toMatch(
    /^\{\r\n\t"scripts": \{\r\n\t\t"build": "tsc",\r\n\t\t"wiring": "mine",\r\n\t\t"prebuild": "crafty generate"/,
  );
  expect(read(dir, '.prettierignore')).toBe('dist\nsrc/wiring.ts\n');
  expect(readdirSync(join(dir, 'src'))).toEqual(['wiring.ts', 'wiring.yaml']);
  expect(read(dir, 'src/wiring.ts')).toContain('mine');
});

test.each([
  ['rimraf dist', true],
  ['rimraf dist && crafty generate', false],
])('init says so if the present prebuild, "%s", does not generate', (prebuild, isTold) => {
  const dir = smallProject({ 'package.json': JSON.stringify({ scripts: { prebuild, build: 'tsc' } }) });
  const advice = 'The script "prebuild" was there already, and is unchanged. Add to it: crafty generate\n';
  expect(outputOf(crafty('init', dir)).includes(advice)).toBe(isTold);
  expect(JSON.parse(read(dir, 'package.json')).scripts.prebuild).toBe(prebuild);
});

test('init writes nothing where there is no package', () => {
  const dir = folder();
  expect(crafty('init', dir)).toMatchObject({ status: 2, stderr: expect.stringContaining('npm init') });
  expect(readdirSync(dir)).toEqual([]);
});
