import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crafty, mapOf, smallProject, tsconfigWith } from '../support/cli.js';
import { node, outputOf, ref, tsc } from '../support/index.js';

const parts = `export interface Named { name: string }
  export class Db { name = 'db'; size() { return 1; } } export default class Main { constructor(readonly db: Named) {} }
  export function parse(text: string): string[]; export function parse(size: number): Promise<Db>;
  export function parse(it: unknown): unknown { return typeof it === 'string' ? [it] : Promise.resolve(new Db()); }`;
const map = mapOf({
  db: { className: './src/parts#Db' },
  named: { componentRef: 'db', as: './src/parts#Named' },
  main: { className: './src/parts', constructor: [ref('named')] },
  words: { factory: './src/parts#parse', args: ['a'] },
  opened: { factory: './src/parts#parse', args: [1] },
  size: { factory: { componentRef: 'db', method: 'size' } },
  pear: { className: 'Engines_Fiat' },
});

test.each([
  ['js', 'module'],
  ['js', 'commonjs'],
  ['mjs', 'commonjs'],
  ['cjs', 'module'],
])(
  '-o wiring.%s in a package of type %s runs beside the compiled classes, and is typed',
  (extension, type) => {
    const consumer = `use.${extension.replace('j', 't')}`;
    const dir = smallProject({
      'package.json': JSON.stringify({ type }),
      'tsconfig.json': tsconfigWith(
        { rootDir: 'src', outDir: 'dist', declaration: true },
        { include: ['src'] },
      ),
      'use.json': tsconfigWith({ skipLibCheck: false }, { files: [consumer] }),
      'src/parts.ts': parts,
      'src/Engines/Fiat.ts': 'export class Fiat { power = 5 }',
      'map.yml': map,
      [consumer]: `import { createFactory } from './wiring.${extension}';
      declare const console: { log(...values: unknown[]): void };
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      const factory = createFactory();
      const [name, words, size, power] = [factory.create('main').db.name, factory.create('words'), factory.create('size'), factory.create('pear').power];
      const same: Same<[typeof name, typeof words, typeof size, typeof power], [string, string[], number, number]> = true;
      // @ts-expect-error: a wrong name
      void (() => factory.create('bd'));
      void factory.createAsync('opened').then((db) => console.log(name, words[0], size, power, db.size(), same));`,
    });
    const generate = `generate map.yml --pear src -o wiring.${extension}`;
    expect(outputOf(crafty(generate, dir))).toBe(
      `Wrote wiring.${extension}\nWrote wiring.d.${extension.replace('j', 't')}\n`,
    );
    for (const args of [[], ['-p', 'use.json']]) outputOf(tsc(args, dir, 'typescript-7'));
    expect(outputOf(node([`use.${extension}`], dir))).toBe('db a 1 5 1 true\n');
    outputOf(crafty(`${generate} --check`, dir));
  },
);

test.each([
  ['export class A {}', /^import /m],
  ['exports.A = class {};', /= require\(/],
])('where no package.json says, the module has the format of its classes: %s', (source, expected) => {
  const files = { 'package.json': '{}', 'a.js': source, 'map.yml': mapOf({ a: { className: './a#A' } }) };
  const dir = smallProject(files, { typescript: null });
  outputOf(crafty('generate map.yml -o out.js', dir));
  expect(readFileSync(join(dir, 'out.js'), 'utf8')).toMatch(expected);
});

test('--check covers the declarations, and foreign ones stop both files', () => {
  const dir = smallProject({ 'map.yml': mapOf({ a: 1 }), 'mine.d.ts': '// mine' });
  expect(crafty('generate map.yml -o mine.js', dir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"mine.d.ts"'),
  });
  expect(existsSync(join(dir, 'mine.js'))).toBe(false);

  outputOf(crafty('generate map.yml -o out.js', dir));
  writeFileSync(join(dir, 'out.d.ts'), '');
  expect(crafty('generate map.yml -o out.js --check', dir)).toMatchObject({
    status: 1,
    stderr: 'out.d.ts is stale. Run crafty generate.\n',
  });
});

test('a module that would shadow a source is refused', () => {
  const dir = smallProject({ 'map.yml': mapOf({ a: 1 }), 'mine.ts': '// mine' });
  expect(crafty('generate map.yml -o mine.js', dir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('same name as "mine.ts"'),
  });
});
