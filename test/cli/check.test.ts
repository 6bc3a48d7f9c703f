import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compilers, crafty, project } from '../support/cli.js';
import { toYaml } from '../support/formats.js';
import { outputOf, ref } from '../support/index.js';

const listing = (dir) => [dir, join(dir, 'src')].flatMap((folder) => readdirSync(folder));
const reader = (args, rest = {}) => ({
  className: './src/classes.js#BookReader',
  constructor: args,
  ...rest,
});
const wrongArgument = toYaml({ it: reader([5]) });

describe.each(compilers)('with %s', (typescript) => {
  test.each(['yml', 'xml'])(
    'every fault of faulty.%s is found at its line, and no file is left',
    async (extension) => {
      const dir = project({}, typescript);
      const before = listing(dir);
      const { status, stdout } = crafty(`check faulty.${extension}`, dir);
      await expect(stdout).toMatchFileSnapshot(`golden/faulty.${extension}.txt`);
      expect(status).toBe(1);
      expect(listing(dir)).toEqual(before);
    },
  );

  test.each(['yml', 'xml'])(
    'sound.%s raises no alarm, nor do errors elsewhere in the project',
    (extension) => {
      const dir = project(
        { 'src/wrong.ts': 'export const n: number = "text";', 'src/broken.ts': 'export const = ;' },
        typescript,
      );
      expect(outputOf(crafty(`check sound.${extension}`, dir))).toBe('No problems\n');
    },
  );

  test("the project's tsconfig decides, and its ambient types count", () => {
    const files = {
      'tsconfig.json':
        '{ /* loose */ "compilerOptions": { "strict": false, "module": "preserve", "paths": { "@/*": ["./src/*"] } } }',
      'src/ambient.d.ts': 'declare module "ambient" { export class Thing { constructor(size: number) } }',
      'map.yml': toYaml({
        loose: { className: '@/classes#BookReader', constructor: [null] },
        thing: { className: 'ambient#Thing', constructor: ['x'] },
      }),
    };
    expect(crafty('check map.yml', project(files, typescript)).stdout).toMatch(
      /^map.yml:9:9: thing: argument 1 of Thing needs number.*\n1 problem\n$/,
    );
  });

  test('no import fails in silence', () => {
    const files = {
      'tsconfig.json':
        '{ "compilerOptions": { "strict": true, "module": "preserve", "noUnusedLocals": true } }',
      'src/script.ts': 'class Db {}',
      'src/view.tsx': 'export class View { constructor(size: number) {} }',
      'map.yml': toYaml({
        a: { className: './src/script.js#Db' },
        b: { className: './src/view.js#View', constructor: ['x'] },
      }),
    };
    expect(crafty('check map.yml', project(files, typescript)).stdout).toMatch(
      /^map.yml:3:16: a: ".\/src\/script.js" has no export "Db".\nNot checked: the use of ".\/src\/view.js".*jsx.*\n1 problem\n$/,
    );
  });

  test('a compiler that stops early is no pass', () => {
    const { status, stdout } = crafty(
      'check map.yml',
      project({ 'map.yml': wrongArgument, 'src/classes.ts': 'export class {' }, typescript),
    );
    expect([status, stdout]).toEqual([1, expect.stringMatching(/could not be checked.*classes\.ts/)]);
  });
});

test('works with no tsconfig, with one that only lists others, and outside rootDir', () => {
  const bare = project({ 'map.yml': wrongArgument });
  rmSync(join(bare, 'tsconfig.json'));
  const listed = project({
    'map.yml': toYaml({ it: reader([null]) }),
    'tsconfig.json':
      '{ "files": [], "compilerOptions": { "strict": false }, "references": [{ "path": "./app.json" }] }',
    'app.json':
      '{ "compilerOptions": { "strict": true, "module": "nodenext", "composite": true }, "include": ["src"] }',
  });
  const outside = project({
    'map.yml': toYaml({ it: { className: './tools/tool.js', constructor: [1] } }),
    'tools/tool.ts': 'export default class {}',
  });
  for (const dir of [bare, listed, outside])
    expect(crafty('check map.yml', dir).stdout).toMatch(/^map.yml:\d+:\d+: it: .*\n1 problem\n$/);
});

test('faults of imported files, of definitions and of types come in one run, also as JSON', () => {
  const dir = project({
    'map.yml': `imports: [sub/part.yml]\n${toYaml({ a: reader([], { shard: true }), b: reader([ref('a')]) })}  b: 1`,
    'sub/part.yml': toYaml({ it: reader([5], { className: '../src/classes.js#BookReader' }) }),
  });
  const { status, stdout } = crafty('check map.yml --json', dir);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    problems: [
      {
        file: 'map.yml',
        line: 6,
        column: 5,
        code: 'INVALID_MAP',
        message: expect.stringContaining('"shard"'),
      },
      {
        file: 'map.yml',
        line: 11,
        column: 3,
        code: 'INVALID_MAP',
        message: expect.stringContaining('defined twice'),
      },
      {
        file: 'sub/part.yml',
        line: 5,
        column: 9,
        code: 'INVALID_ARGUMENT',
        message: expect.stringContaining('needs Db'),
      },
    ],
    warnings: [],
    unchecked: [],
  });
});

test('bare names are checked where --classes or --pear says, and else named as not checked', () => {
  const dir = project({
    'map.yml': toYaml({ it: { className: 'BookReader', constructor: [5] } }),
    'pear.yml': toYaml({
      a: { className: 'Engines_Fiat', constructor: [5] },
      b: { className: 'Engines_Ford' },
    }),
    'src/Engines/Fiat.ts': 'export class Fiat { constructor(readonly name: string) {} }',
  });
  expect(outputOf(crafty('check map.yml', dir))).toMatch(/^Not checked: the use of "BookReader".*--classes/);
  expect(crafty('check map.yml --classes src/classes.ts', dir).stdout).toMatch(/needs Db/);
  expect(crafty('check pear.yml --classes src/classes.ts', dir).stdout).toContain(
    '"./src/classes.js" has no export "Engines_Fiat"',
  );
  expect(crafty('check pear.yml --pear src', dir).stdout).toMatch(
    /Engines_Fiat needs string.*\n.*unknown class or function "Engines_Ford"/,
  );
});

test('a package without types is named as not checked', () => {
  const dir = project({
    'map.yml': toYaml({ it: { className: 'untyped#Thing' } }),
    'node_modules/untyped/index.js': '',
  });
  expect(outputOf(crafty('check map.yml', dir))).toMatch(/^Not checked: the use of "untyped"/);
});

test('without TypeScript it does the rest, and says what it could not', () => {
  const { status, stdout } = crafty('check faulty.yml', project({}, null));
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /"bd".*\n.*absent\.js.*\n.*circular.*\n.*scoped.*\nNot checked: .*TypeScript is not installed\n4 problems\n$/,
  );
});

test.each(compilers)('check with %s writes no file, not even for a moment', (typescript) => {
  const dir = project({}, typescript);
  const changed = () => [dir, join(dir, 'src')].map((path) => statSync(path, { bigint: true }).mtimeNs);
  const before = changed();
  expect(crafty('check faulty.yml', dir).stdout).toMatch(/24 problems/);
  expect(changed()).toEqual(before);
});
