import { describe, expect, test } from 'vitest';
import { crafty, families, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { outputOf, ref, tsc } from '../support/index.js';

const of = (name, constructor = [], rest = {}) => ({ className: `./a#${name}`, constructor, ...rest });
const provider = (name) => ref(name, { provider: true });

describe.each(families)('with %s', (typescript) => {
  const open = (source, components) =>
    smallProject({ 'a.ts': source, 'map.yml': mapOf(components) }, { typescript, noEmit: true });
  const linesOf = (problems) => [...new Set(problems.map((text) => parseInt(text)))];

  test("a provider's arguments are held to the parameters that they replace", () => {
    const source = `export class Db { id = 1; job(id: string) { return new Job(this, id); } }
      export class Job { constructor(db: Db, id: string) {} }
      export class Note { constructor(id: string); constructor(size: number, db?: Db); constructor(..._: unknown[]) {} note = 1 }
      export class Box<T> { constructor(db: Db, readonly it: T) {} }
      export const makeJob = (db: Db, id: string) => new Job(db, id);
      export class ById { constructor(make: (id: string) => unknown) {} }
      export class AllById { constructor(all: Map<string, (id: string) => unknown>) {} }
      export interface Options<T> { each?: (it: T) => T } export const open = <T extends string = never>(options: Options<T>) => new Db();
      export class Opener { constructor(open: (options: Options<never>) => Db) {} }
      export class Whole { constructor(make: (db: Db, id: string) => unknown) {} }
      export class Loose { constructor(a: () => Job, b: (...args: any[]) => Job, c: (id: string, attempt: number) => Note, d: (size: number) => Note, e: (id: string) => Db, f: (...args: never[]) => Job) {} }
      export class Keyed<K, T> { constructor(readonly make: (key: K) => T, readonly keys = new Set<K>()) {} }
      export class Jobs { constructor(keyed: Keyed<string, Job>) {} }`;
    const wrong = {
      ofClass: of('ById', [provider('job')]),
      ofAlias: of('ById', [provider('alias')]),
      ofFunction: of('ById', [provider('made')]),
      ofGeneric: of('ById', [provider('box')]),
      ofMethod: of('Whole', [provider('ofDb')]),
      ofChoice: of('ById', [provider('choice')]),
      ofProvided: of('ById', [provider('given')]),
      named: of('ById', [ref('named provider')]),
      inMap: of('AllById', [{ collection: { a: provider('note'), b: provider('job') }, type: 'map' }]),
    };
    const right = {
      whole: of('Whole', [provider('job')]),
      opener: of('Opener', [provider('open')]),
      anyNote: of('ById', [provider('notes')]),
      keyed: of('Keyed', [provider('ofDb')]),
      jobs: of('Jobs', [ref('keyed')]),
      wholeBox: of('Whole', [provider('box')]),
      byId: of('AllById', [{ collection: { a: provider('note'), b: provider('ofDb') }, type: 'map' }]),
      loose: of('Loose', ['job', 'job', 'note', 'note', 'db', 'job'].map(provider)),
    };
    const { problems } = findingsOf(
      open(source, {
        ...wrong,
        ...right,
        'named provider': provider('job'),
        db: of('Db'),
        job: of('Job', [ref('db'), 'first']),
        alias: ref('job'),
        choice: { env: 'KIND', cases: { note: ref('note'), job: ref('job') } },
        given: { provided: true, as: './a#Job' },
        open: { factory: './a#open', args: [{ value: {} }] },
        notes: { env: 'KIND', cases: { note: ref('note'), other: ref('ofDb') } },
        made: { factory: './a#makeJob', args: [ref('db'), 'first'] },
        ofDb: { factory: { componentRef: 'db', method: 'job' }, args: ['first'] },
        note: of('Note', ['first']),
        box: of('Box', [ref('db'), 1]),
      }),
    );
    expect(linesOf(problems)).toEqual(Object.keys(wrong).map((_, i) => i + 2));
    expect(problems[0]).toBe(
      '2: ofClass: argument 1 of ById needs (id: string) => unknown, but a provider of "job" is (...args: [db: Db, id: string]) => Job. The arguments of a provider replace all those that the map gives.',
    );
  });

  const pets = `export interface Pet { feed(): void } export class Cat implements Pet { feed() {} purr() {} }
    export class Dog implements Pet { feed() {} bark() {} } export class Rock { still = true }
    export const loose = (): any => ({});
    export class ByName<T> { constructor(readonly all: Map<string, () => T>) {} }
    export class Plain<T extends Pet> { constructor(readonly all: Map<string, T>) {} }
    export class Listed<T> { constructor(readonly all: (() => T)[], readonly more?: Record<string, Promise<T>>) {} }
    export class Pair<T> { constructor(readonly makers: { first: () => T; second: () => Dog }) {} }
    export class Basket { constructor(cats: Pair<Cat>) {} }
    export class Bus<T> { constructor(readonly all: T[]) {} }
    export class Makers { constructor(all: (() => Pet)[], later?: Promise<Pet>[]) {} }
    export class Home { constructor(a: ByName<Pet>, b: Listed<Pet>) {} }
    export class Cattery { constructor(cats: ByName<Cat> | Bus<Cat>) {} }`;
  const tags = ['pet'];
  const animals = { cat: of('Cat', [], { tags }), dog: of('Dog', [], { tags }), rock: of('Rock') };
  const all = (options) => ({ tagged: 'pet', ...options });

  test('a generic callee takes a collection of different classes', () => {
    const promises = { collection: { a: ref('cat', { promise: true }), b: ref('dog', { promise: true }) } };
    const dir = open(pets, {
      byName: of('ByName', [all({ type: 'map', provider: true })]),
      byType: of('ByName', [{ every: './a#Pet', type: 'map', provider: true }]),
      throughName: of('ByName', [ref('providers')]),
      providers: all({ type: 'map', provider: true }),
      plain: of('Plain', [all({ type: 'map' })]),
      listed: of('Listed', [all({ provider: true }), promises]),
      pair: of('Pair', [{ collection: { first: provider('cat'), second: provider('dog') } }]),
      basket: of('Basket', [ref('pair')]),
      home: of('Home', [ref('byName'), ref('listed')]),
      ...animals,
    });
    expect(findingsOf(dir)).toEqual(NOTHING);
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    expect(outputOf(tsc([], dir, 'typescript-7'))).toBe('');
  });

  test('and a wrong member is still found, also beside one without a type', () => {
    const wrong = {
      plain: of('Plain', [{ collection: { a: ref('cat'), b: ref('rock') }, type: 'map' }]),
      cattery: of('Cattery', [ref('byName')]),
      providers: of('Makers', [[provider('loose'), provider('rock')]]),
      promises: of('Makers', [[], ['loose', 'rock'].map((name) => ref(name, { promise: true }))]),
      inferred: of('Cattery', [ref('bus')]),
    };
    const { problems, unchecked } = findingsOf(
      open(pets, {
        ...wrong,
        keyed: of('Plain', [{ collection: { a: ref('cat'), b: ref('vague') }, type: 'map' }]),
        vague: { factory: './a#loose' },
        byName: of('ByName', [all({ type: 'map', provider: true })]),
        bus: of('Bus', [[ref('loose'), ref('rock')]]),
        loose: { factory: './a#loose' },
        ...animals,
      }),
    );
    expect(linesOf(problems)).toEqual(Object.keys(wrong).map((_, i) => i + 2));
    expect(unchecked).toContainEqual(expect.stringContaining('the use of "vague"'));
  });
});
