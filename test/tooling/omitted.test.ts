import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crafty, families, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { writers } from '../support/formats.js';
import { outputOf, ref, tsc } from '../support/index.js';

const source = `
export interface Check { run(): void }
export class Disk implements Check { kind = 'disk' as const; run() {} }
export class Net implements Check { kind = 'net' as const; run() {} }
export class Health {
  extra?: Check = new Disk();
  constructor(readonly checks: Check[], readonly first?: Check, readonly retries = 3) {}
  setMain(check: Check) { return check; }
  add(check?: Check) { return check; }
}
export class One { constructor(readonly check: Check) {} }
export class Pair { constructor(readonly checks: [Check, Check]) {} }
export class Table { constructor(readonly byName: Map<string, Check>, readonly makers: Record<string, () => Check>) {} }
export class Pool { constructor(readonly options: { size: number; check?: Check; mode?: 'fast' | 'safe' }) {} }
export function same<T>(value: T) { return value; }
export function maybe(): Check | undefined { return undefined; }
`;

const of = (name, args = [], rest = {}) => ({ className: `./app#${name}`, constructor: args, ...rest });
const omitted = { omitted: true };
const toggle = (on, rest = {}) => ({ env: 'ON', cases: { yes: on, no: omitted }, ...rest });
const unset = (on, rest = {}) => ({ env: 'SET', optional: true, cases: { yes: on }, ...rest });
const optional = (name) => ref(name, { optional: true });
const tags = ['check'];

const parts = {
  disk: of('Disk'),
  net: of('Net'),
  nothing: { ...omitted, tags },
  toggled: toggle(ref('disk'), { tags }),
  unset: unset(ref('net'), { tags }),
  alias: ref('unset', { tags }),
};

const absent = [omitted, ref('nothing'), ref('toggled'), toggle(ref('net'))];

const sound = {
  ...parts,
  ...Object.fromEntries(
    absent.flatMap((value, i) => [
      [
        `health${i}`,
        of('Health', [[value, ref('disk')], value, omitted], {
          properties: { main: value, extra: value },
          calls: [{ method: 'add', args: [value] }],
        }),
      ],
      [`pool${i}`, of('Pool', [{ collection: { size: 1, check: value, mode: toggle('fast') } }])],
      [`table${i}`, of('Table', [{ collection: { a: value }, type: 'map' }, { collection: { a: omitted } }])],
    ]),
  ),
  all: { tagged: 'check' },
  byName: { tagged: 'check', type: 'object' },
  makers: { tagged: 'check', type: 'object', provider: true },
  maker: ref('toggled', { provider: true }),
  tagged: of('Health', [{ tagged: 'check', lazy: true }]),
  named: of('Health', [ref('all')]),
  table: of('Table', [{ tagged: 'check', type: 'map' }, ref('makers')]),
  skipping: of('Health', [[optional('unset'), optional('alias')]], {
    properties: { main: optional('unset') },
  }),
  options: { collection: { size: 1, check: ref('toggled'), mode: omitted } },
  pool: of('Pool', [ref('options')]),
  inferred: { factory: './app#same', args: [ref('options')] },
  listed: { factory: './app#same', args: [[optional('unset'), omitted]] },
  autowired: of('Health', { checks: [optional('unset')], first: omitted }, { autowire: true }),
};

const expectedTypes = {
  nothing: 'undefined',
  toggled: 'Disk | undefined',
  all: '(Disk | Net)[]',
  byName: '{ toggled?: Disk; unset?: Net; alias?: Net }',
  maker: '((...args: any[]) => Disk) | undefined',
  options: '{ size: number; check?: Disk }',
  listed: 'Net[]',
};

const faulty = `
  argument: { className: ./app#One, constructor: [{ omitted: true }] }
  reference: { className: ./app#One, constructor: [{ componentRef: toggled }] }
  member:
    className: ./app#Pool
    constructor:
      - collection:
          mode: fast
          size: { omitted: true }
  case:
    className: ./app#Pool
    constructor:
      - collection:
          size:
            env: SIZE
            cases:
              one: 1
              none: { omitted: true }
  size: { env: SIZE, cases: { one: 1, none: { omitted: true } } }
  named: { className: ./app#Pool, constructor: [{ collection: { size: { componentRef: size } } }] }
  tuple: { className: ./app#Pair, constructor: [[{ componentRef: disk }, { componentRef: toggled }]] }
  required: { className: ./app#Health, constructor: [[{ componentRef: unset }]] }
  maybe: { factory: ./app#maybe }
  doubtful: { env: SET, optional: true, cases: { yes: { componentRef: maybe } } }
  hidden: { className: ./app#Health, constructor: [[{ componentRef: doubtful, optional: true }]] }
  wrong: { className: ./app#Health, constructor: [[{ componentRef: size }]] }
`.slice(1);

describe.each(families)('under %s', (typescript) => {
  const projectOf = (map, files = {}) =>
    smallProject(
      { 'app.ts': source, 'map.yml': map, ...files },
      { typescript, exactOptionalPropertyTypes: true, noUnusedLocals: true, declaration: true },
    );

  test('what is optional may be left out, and the types do not count it', () => {
    const main = `
      import type { Disk, Net } from './app.js';
      import type { Components } from './wiring.js';
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      ${Object.entries(expectedTypes)
        .map(([name, type]) => `true satisfies Same<Components['${name}'], ${type}>;`)
        .join('\n')}
      true satisfies Same<Components['inferred']['check'], Disk | undefined>;`;
    const dir = projectOf(mapOf(sound), { 'main.ts': main });
    expect(findingsOf(dir)).toEqual(NOTHING);
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    expect(outputOf(tsc(['--noEmit'], dir, typescript))).toBe('');
  });

  test('what is required may not, and the fault is at its line', async () => {
    const { problems } = findingsOf(projectOf(mapOf(parts) + faulty));
    await expect(`${problems.join('\n')}\n`).toMatchFileSnapshot('golden/omitted.txt');
  });
});

test.each([
  [1, { it: unset(1), user: [ref('it')], other: [optional('unknown')] }],
  [1.1, { it: [omitted] }],
  [1.1, { it: unset(1), user: [optional('it')] }],
  [1.1, { it: unset(1, { tags }), user: { tagged: 'check' } }],
])('a module has format %s for %j', (format, components) => {
  const dir = smallProject({ 'map.yml': mapOf(components) });
  outputOf(crafty('generate map.yml -o wiring.ts', dir));
  expect(readFileSync(join(dir, 'wiring.ts'), 'utf8')).toContain(`format: ${format},`);
});

test('graph says that a component is omitted', () => {
  const dir = smallProject({ 'app.ts': source, 'map.yml': mapOf({ ...parts, all: { tagged: 'check' } }) });
  expect(outputOf(crafty('graph map.yml', dir))).toMatch(/nothing.*omitted/);
});

test.each(Object.keys(writers))('the commands take except on every, in .%s', (extension) => {
  const components = { disk: of('Disk'), net: of('Net'), all: { every: './app#Check', except: ['net'] } };
  const dir = smallProject({ 'app.ts': source, [`map.${extension}`]: writers[extension](components) });
  expect(findingsOf(dir, `map.${extension}`)).toEqual(NOTHING);
});
