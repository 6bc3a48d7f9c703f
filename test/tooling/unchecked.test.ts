// "No problems" means that everything was checked.

import { describe, expect, test } from 'vitest';
import { crafty, families, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { linkPackages, outputOf, ref } from '../support/index.js';

const of = (name, constructor = [], rest = {}) => ({ className: `./a#${name}`, constructor, ...rest });
const linesOf = (unchecked) => unchecked.map((text) => Number(/map\.yml:(\d+):\d+\)$/.exec(text)?.[1]));

describe.each(families)('with %s', (typescript) => {
  const check = (source, components, options = {}, files = {}) =>
    findingsOf(
      smallProject({ 'a.ts': source, 'map.yml': mapOf(components), ...files }, { typescript, ...options }),
    );

  test('a member without a type hides no wrong member beside it', () => {
    const source = `export class Cat { purr() {} } export class Dog { bark() {} }
      export const loose: any = 1;
      export class Cats { constructor(cats: Cat[]) {} }
      export class ByName { constructor(cats: Map<string, Cat>) {} }
      export class One { constructor(cat: Cat) {} }
      export class Deep { constructor(lists: Cat[][], objects: { cat: Cat }[] = []) {} }
      export class All<T> { constructor(readonly all: T[]) {} }
      export class Home { constructor(cats: All<Cat>) {} }`;
    const json = { env: 'CAT', type: 'json' };
    const untyped = [json, ref('given', { optional: true }), { export: './a#loose' }, ref('json')];
    const wrong = {
      ...Object.fromEntries(untyped.map((each, i) => [`list${i}`, of('Cats', [[each, ref('dog')]])])),
      map: of('ByName', [{ collection: { a: json, b: ref('dog') }, type: 'map' }]),
      inLists: of('Deep', [[[json], [ref('dog')]]]),
      inObjects: of('Deep', [[], [{ collection: { cat: json } }, { collection: { cat: ref('dog') } }]]),
      inferred: of('Home', [ref('dogs')]),
      namedList: of('Cats', [ref('list')]),
      namedChoice: of('One', [ref('choice')]),
    };
    const { problems, unchecked } = check(source, {
      ...wrong,
      right: of('Cats', [[...untyped, ref('cat')]]),
      dogs: of('All', [[untyped[1], json, ref('dog')]]),
      list: { collection: [json, ref('dog')] },
      choice: { env: 'PET', cases: { a: json, b: ref('dog') } },
      given: { provided: true },
      json,
      cat: of('Cat'),
      dog: of('Dog'),
    });
    expect(problems.map((text) => parseInt(text))).toEqual(Object.keys(wrong).map((_, i) => i + 2));
    expect(unchecked).toEqual([expect.stringContaining('#loose')]);
  });

  test('a generic class keeps its type argument through a provider, or is listed', () => {
    const source = `export class Cat { purr() {} } export class Dog { bark() {} }
      export const makeDog = (_?: unknown) => new Dog();
      export class Pool<T> { constructor(readonly make: () => T) {} }
      export class Home { constructor(pool: Pool<Cat>) {} }`;
    const pool = (name) => of('Pool', [ref(name, { provider: true })]);
    const { problems, unchecked } = check(source, {
      first: of('Home', [ref('ofChoice')]),
      second: of('Home', [ref('ofFunction')]),
      inCycle: pool('leadsBack'),
      third: of('Home', [ref('inCycle')]),
      leadsBack: { factory: './a#makeDog', args: [ref('inCycle')] },
      ofChoice: pool('choice'),
      ofFunction: pool('dog'),
      choice: { env: 'PET', cases: { a: ref('dog') } },
      dog: { factory: './a#makeDog' },
    });
    expect([problems.map((text) => parseInt(text)), linesOf(unchecked)]).toEqual([[2, 3], [4]]);
  });

  test('a place whose type comes from a failed import is listed, however it is wrapped', () => {
    const places = {
      Plain: ['db: Db', 42],
      Optional: ['db?: Db', 42],
      Nullable: ['db: Db | null', 42],
      Listed: ['db: Db[]', [42]],
      Mapped: ['db: Partial<Db>', 42],
      Member: ['db: { db?: Db }', { value: { db: 42 } }],
      Named: ['db: Options', { value: { db: 42 } }],
      Extended: ['db: Narrower', 42],
      Provided: ['db: () => Db', ref('Plain', { provider: true })],
    };
    const source = `import type { Db } from './absent.js';
      interface Options { db: Db } interface Narrower extends Db {}
      ${Object.entries(places)
        .map(([name, [parameter]]) => `export class ${name} { constructor(${parameter}) {} }`)
        .join('\n')}
      export class Set { field?: Db; setDb(db: Db) {} }
      export class Fine { constructor(size: number) {} use(db: Db) {} }`;
    const { problems, unchecked } = check(source, {
      ...Object.fromEntries(Object.entries(places).map(([name, [, value]]) => [name, of(name, [value])])),
      setter: of('Set', [], { properties: { db: 42 } }),
      field: of('Set', [], { properties: { field: 42 } }),
      fine: of('Fine', [1]),
    });
    expect(problems).toEqual([]);
    expect(linesOf(unchecked)).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    expect(unchecked[0]).toMatch(/^Plain: argument 1 of Plain, .* an import that fails/);
  });

  test('so is a class whose base did not resolve, and a package without types, however loose the options', () => {
    const { unchecked } = check(
      `import { Base } from 'untyped'; export class Derived extends Base {} export class User { constructor(base: Base) {} }`,
      {
        derived: of('Derived'),
        user: of('User', [1]),
        base: { className: 'untyped#Base', constructor: [1] },
      },
      { strict: false },
      { 'node_modules/untyped/index.js': 'exports.Base = class {}' },
    );
    expect(unchecked).toEqual([
      expect.stringMatching(/"\.\/a#Derived", as it extends/),
      expect.stringMatching(/^user: argument 1/),
      expect.stringMatching(/"untyped", as tsc finds no types/),
    ]);
  });

  test('a component with no type is listed where a type is needed, until "as" gives one', () => {
    const source = `export type Size = number; export const parse = (): any => 1;
      export class Sized { constructor(size: number) {} } export class Loose { constructor(it: unknown) {} }
      export class Many { constructor(sizes: number[]) {} }`;
    const components = (as) => ({
      given: { provided: true, ...as },
      parsed: { factory: './a#parse', ...as },
      ignored: { provided: true },
      list: [ref('parsed')],
      a: of('Sized', [ref('given')]),
      b: of('Many', [ref('list')]),
      c: of('Loose', [ref('ignored')]),
    });
    expect(linesOf(check(source, components({})).unchecked)).toEqual([2, 3]);
    expect(check(source, components({ as: './a#Size' }))).toEqual(NOTHING);
  });

  test('a generic class has the type arguments that its arguments or "as" imply', () => {
    const source = `export class Box<T> { constructor(readonly item: T) {} }
      export class Queue<T> { items: T[] = []; setFirst(item: T) {} }
      export class Table<Row extends { id: number }> { rows: Row[] = []; constructor(name: string) {} }
      export class Pool<T> { constructor(readonly make: () => T) {} }
      export class Plain { id = 1 }
      export type Names = Queue<string>;
      export class Reader { constructor(box: Box<string>, queue?: Queue<number>, pool?: Pool<Plain>) {} }`;
    expect(
      check(source, {
        number: of('Box', [1]),
        text: of('Box', ['a']),
        names: of('Queue', [], { as: './a#Names', properties: { first: 1 } }),
        open: of('Queue'),
        table: of('Table', ['users']),
        plain: of('Plain'),
        pool: of('Pool', [ref('plain', { provider: true })]),
        wrong: of('Reader', [ref('number'), ref('names')]),
        right: of('Reader', [ref('text'), ref('open'), ref('pool')]),
        bare: { provided: true, as: './a#Box' },
      }),
    ).toEqual({
      problems: [
        '4: names: property "first" needs string, but the value is number',
        '9: wrong: argument 1 of Reader needs Box<string>, but "number" is Box<number>',
        '9: wrong: argument 2 of Reader needs Queue<number>, but "names" is Names',
      ],
      unchecked: ['open', 'table', 'bare'].map((name) =>
        expect.stringContaining(`the type arguments of "${name}"`),
      ),
    });
  });

  test('a field counts only if a new instance has it', () => {
    const source = `export class Declared { label?: string }
      export class Asserted { label!: string }
      export class Ambient { declare label: string }
      export class Method { label(text?: string) {} }
      export class Initialised { label?: string = undefined }
      export class Assigned { label: string; constructor() { this.label = ''; } }
      export class Parameter { constructor(public label?: string) {} }
      export class Accessor { set label(text: string) {} }
      export class Inherited extends Initialised { declare label: string }
      export class Perhaps { label?: string; constructor() { if (Date.now()) this.label = ''; } }`;
    const names = [...source.matchAll(/class (\w+)/g)].map(([, name]) => name);
    const components = Object.fromEntries(
      names.map((name) => [name, of(name, [], { properties: { label: 'x' } })]),
    );
    const faulty = ({ problems }) =>
      problems.map((problem) => /^\d+: (\w+): \w+ has no setter/.exec(problem)?.[1]);

    const assigning = check(source, components, { target: 'es2021' });
    expect(faulty(assigning)).toEqual(['Declared', 'Asserted', 'Ambient', 'Method']);
    expect(assigning.problems[0]).toContain('Give it an initial value, or add setLabel().');
    expect(assigning.unchecked).toEqual([expect.stringContaining('that "Perhaps" has the field "label"')]);
    const defining = check(source, components);
    expect([faulty(defining), defining.unchecked]).toEqual([['Ambient', 'Method'], []]);
  });

  test('a fault says so if a property names a method, or if arguments fit only one by one', () => {
    const source = `export class Job { start() {} } export class Pair { constructor(...pair: ['a', number] | ['b', string]) {} }`;
    const components = { job: of('Job', [], { properties: { start: 1 } }), pair: of('Pair', ['a', 'x']) };
    expect(check(source, components).problems).toEqual([
      expect.stringContaining('It is a method. To call it, list it under "calls".'),
      expect.stringContaining('argument 1 of Pair does not fit together with the others'),
    ]);
  });

  test('a lazy or provider reference that could never be used is a fault', () => {
    const source = `export class Db { async start() {} } export const open = async () => new Db();
      export const size = () => 1; export class Any { constructor(it: unknown) {} }`;
    const { problems } = check(source, {
      lazy: of('Any', [ref('opened', { lazy: true })]),
      provider: of('Any', [ref('middle', { provider: true })]),
      primitive: of('Any', [ref('size', { lazy: true })]),
      fine: of('Any', [[ref('size', { provider: true }), ref('one', { lazy: true }), ref('opened')]]),
      opened: { factory: './a#open' },
      middle: of('Any', [ref('started')]),
      started: of('Db', [], { init: 'start' }),
      size: { factory: './a#size' },
      one: { factory: './a#open', shared: true },
    });
    expect(problems).toEqual([
      expect.stringMatching(/^2: lazy: lazy "opened" builds synchronously, but "opened" is asynchronous/),
      expect.stringMatching(/^3: provider: the provider of "middle" .* "started" is asynchronous/),
      expect.stringMatching(/^4: primitive: lazy "size" is no object/),
    ]);
  });

  test('the text of an enum is that member, and hides no other fault', () => {
    const source = `export enum Level { Info = 'info', Debug = 'debug' }
      export class Log { constructor(level: Level, options?: { level?: Level }, size?: number) {} add(level: Level) {} }
      export class Sink { constructor(options: { level: Level; file: string }) {} }`;
    const { problems } = check(source, {
      level: { value: 'info', as: './a#Level' },
      plain: 'debug',
      right: of('Log', ['info', { collection: { level: ref('plain') } }]),
      declared: of('Log', [ref('level')]),
      wrong: of('Log', ['loud']),
      later: of('Log', ['info', { value: {} }, 'big']),
      lacking: of('Sink', [{ value: { level: 'info' } }]),
      twice: {
        ...of('Log', ['info']),
        calls: ['info', 'loud'].map((text) => ({ method: 'add', args: [text] })),
      },
    });
    expect(problems.map((problem) => problem.split(' needs')[0])).toEqual([
      '6: wrong: argument 1 of Log',
      '7: later: argument 3 of Log',
      '8: lacking: argument 1 of Sink',
      '9: twice: argument 1 of add()',
    ]);
  });

  test('a key that no overload has is named', () => {
    const source = `export class Client { constructor(url: string); constructor(options: { lazyConnect?: boolean }); constructor(_: unknown) {} }`;
    expect(check(source, { a: of('Client', [{ value: { lazyConect: true } }]) }).problems).toEqual([
      '2: a: no overload of Client takes these arguments: none has "lazyConect" in argument 1. Did you mean "lazyConnect"?',
    ]);
  });

  test('what may be null is listed where its members are used', () => {
    const { unchecked } = check(`export const find = (): { start(): void } | null => null;`, {
      started: { factory: './a#find', init: 'start' },
      called: { factory: { componentRef: 'unused', method: 'start' } },
      unused: { factory: './a#find' },
    });
    expect(linesOf(unchecked)).toEqual([2, 3]);
  });

  test('what is optional in a type, or has only types, may not be there', () => {
    const source = `export const make = (): { label?: string; start?(): void } => ({});`;
    const { problems, unchecked } = check(
      source,
      {
        field: { factory: './a#make', properties: { label: 'x' } },
        hook: { factory: './a#make', init: 'start' },
        declared: { className: './only#Only' },
      },
      {},
      { 'only.d.ts': 'export class Only {}' },
    );
    expect([problems, linesOf(unchecked)]).toEqual([[], [2, 3, 4]]);
  });
});

test('the last line and --strict tell a partial check from a whole one', () => {
  const files = { 'a.js': 'export class A {}', 'map.yml': mapOf({ a: of('A') }) };
  const partial = smallProject(files, { typescript: null });
  expect(outputOf(crafty('check map.yml', partial))).toMatch(
    /\nNo problems found, but 1 thing was not checked\n$/,
  );
  expect(crafty('check map.yml --strict', partial).status).toBe(1);
  expect(outputOf(crafty('check map.yml --strict', smallProject(files)))).toBe('No problems\n');
});

describe.each([
  ['9.0.0', /crafty cannot use TypeScript 9\.0\.0 \(it has no typescript\/sync\)\. Update crafty-di/],
  ['4.9.5', /TypeScript 4\.9\.5 is older than crafty can use/],
])('with a TypeScript %s that has no API that is known', (version, message) => {
  const project = () =>
    smallProject(
      {
        'a.ts': 'export class A {}',
        'map.yml': mapOf({ a: of('A', [1]) }),
        'node_modules/typescript/package.json': JSON.stringify({ name: 'typescript', version, exports: {} }),
      },
      { typescript: null },
    );

  test('check says so, and the other commands work', () => {
    const dir = project();
    expect(findingsOf(dir)).toEqual({ problems: [], unchecked: [expect.stringMatching(message)] });
    for (const command of ['generate map.yml -o out.ts', 'graph map.yml']) outputOf(crafty(command, dir));
  });

  test('TypeScript 6 beside it stands in', () => {
    const dir = linkPackages(project(), { '@typescript/typescript6': 'typescript' });
    expect(findingsOf(dir).problems).toEqual(['2: a: A takes 0 arguments, but is given 1']);
  });
});

test('a later TypeScript with the same API is used', () => {
  const entries = ['sync', 'fs', 'ast'];
  const dir = smallProject(
    {
      'a.ts': 'export class A {}',
      'map.yml': mapOf({ a: of('A', [1]) }),
      'node_modules/typescript/package.json': JSON.stringify({
        name: 'typescript',
        version: '8.3.0',
        exports: Object.fromEntries(entries.map((entry) => [`./${entry}`, `./${entry}.mjs`])),
      }),
      ...Object.fromEntries(
        entries.map((entry) => [`node_modules/typescript/${entry}.mjs`, `export * from 'seven/${entry}';`]),
      ),
    },
    { typescript: null },
  );
  expect(findingsOf(linkPackages(dir, { seven: 'typescript-7' })).problems).toHaveLength(1);
});
