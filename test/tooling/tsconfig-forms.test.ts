// A tsconfig means to the commands what it means to tsc.

import { loadFactory } from 'crafty-di';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crafty, mapOf, smallProject, tsconfigWith } from '../support/cli.js';
import { outputOf, tsc } from '../support/index.js';

const NULLS = Object.fromEntries(
  [
    'outDir',
    'rootDir',
    'declarationDir',
    'outFile',
    'baseUrl',
    'paths',
    'rootDirs',
    'typeRoots',
    'moduleResolution',
    'composite',
    'jsx',
  ].map((key) => [key, null]),
);
const paths = { '@/*': ['.\\src\\*'] };

test.each([
  ['null options', './src/db', { 'tsconfig.json': tsconfigWith(NULLS) }],
  [
    'null over what a base sets',
    './src/db',
    {
      'base.json': tsconfigWith({ outDir: 'src', paths }, { include: ['nowhere'], exclude: ['src'] }),
      'tsconfig.json': JSON.stringify({
        extends: './base.json',
        compilerOptions: NULLS,
        include: ['src'],
        exclude: [],
        files: null,
        references: null,
      }),
    },
  ],
  ['a null target and module', './src/db', { 'tsconfig.json': tsconfigWith({ target: null, module: null }) }],
  [
    'backslashes in paths and folders',
    '@/db',
    {
      'tsconfig.json': tsconfigWith(
        { paths, rootDir: '.\\src', outDir: 'out\\js' },
        { include: ['src\\**\\*'] },
      ),
    },
  ],
  [
    'backslashes in extends',
    '@/db',
    {
      'config/base.json': tsconfigWith({ paths: { '@/*': ['..\\src\\*'] } }),
      'tsconfig.json': JSON.stringify({ extends: '.\\config\\base.json' }),
    },
  ],
  [
    'backslashes in references',
    '@/db',
    {
      'config/app.json': tsconfigWith({ paths: { '@/*': ['..\\src\\*'] } }, { include: ['..\\src'] }),
      'tsconfig.json': JSON.stringify({ files: [], references: [{ path: '.\\config\\app.json' }] }),
    },
  ],
])('a tsconfig may have %s', (_, module, files) => {
  for (const typescript of ['typescript', 'typescript-7', null]) {
    const map = mapOf({ db: { className: `${module}#Db` } }) + (typescript ? 'discover: [./src]' : '');
    const dir = smallProject({ ...files, 'src/db.ts': 'export class Db {}', 'map.yml': map }, { typescript });
    outputOf(
      crafty(['generate', 'map.yml', '-o', 'src/wiring.ts', ...(typescript ? ['--strict'] : [])], dir),
    );
    if (typescript === 'typescript-7') outputOf(tsc(['-b', '--noEmit'], dir, typescript));
  }
});

test.each(['@shop/tax/map', '@shop/tax', '@shop/tax/map.json', '#tax'])(
  'the import %s has the format of the file that it leads to',
  (name) => {
    const dir = smallProject({
      'package.json': JSON.stringify({ imports: { '#tax': './maps/tax.yml' } }),
      'maps/tax.yml': 'components:\n  rate: 20',
      'node_modules/@shop/tax/package.json': JSON.stringify({
        name: '@shop/tax',
        exports: { '.': './tax.yml', './map': './tax.yml', './map.json': './tax.yml' },
      }),
      'node_modules/@shop/tax/tax.yml': 'components:\n  rate: 20',
      'map.yml': `imports: ['${name}']`,
    });
    expect(loadFactory(join(dir, 'map.yml')).create('rate')).toBe(20);
    expect(outputOf(crafty('graph map.yml', dir))).toMatch(/^rate/);
  },
);
