import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { autowired, projectOf, wiringOf } from '../support/autowire.js';
import { families, findingsOf, NOTHING } from '../support/cli.js';
import { outputOf, ref, tsc } from '../support/index.js';

const of = (name, rest = {}) => ({ className: `./app#${name}`, ...rest });
const made = (name, rest = {}) => ({ factory: `./app#${name}`, ...rest });
const given = (type) => ({ provided: true, as: `./app#${type}` });

describe.each(families)('under %s', (typescript) => {
  /** Checks the map too, and compiles its module. */
  const wire = (source, components, files = {}, root = {}) =>
    wiringOf(
      projectOf({ 'app.ts': source, 'map.yml': autowired(components, root), ...files }, { typescript }),
      typescript,
    );

  test('a candidate is, extends or implements the type by declaration', () => {
    const source = `
      export interface Port { run(): void }
      interface Wider extends Port { stop(): void }
      abstract class Base implements Wider { run() {} stop() {} }
      export class Deep extends Base {}
      export class Twin { run() {} }
      export type Config = { url: string };
      export type Other = { url: string };
      export type Clock = () => number;
      export interface Marker {}
      export class Marked implements Marker {}
      export interface Left { left(): void }
      export interface Right { right(): void }
      export class Both implements Left, Right { left() {} right() {} }
      export class OnlyLeft implements Left { left() {} }
      const mix = <T extends new (...args: any[]) => object>(base: T) => class extends base { mixed = true };
      export class Root { root = 1 }
      export class Mixed extends mix(Root) {}
      export function config(): Config { return { url: '' }; }
      export function other(): Other { return { url: '' }; }
      export const now: Clock = () => 0;
      export class It {
        constructor(a: Port, b: Config, c: Readonly<Other>, d: Clock, e: Marker, f: Left & Right, g: Root | null, h: Twin | Date) {}
      }`;
    const components = {
      it: of('It'),
      ...Object.fromEntries(
        ['Deep', 'Twin', 'Marked', 'Both', 'OnlyLeft', 'Mixed'].map((name) => [`the${name}`, of(name)]),
      ),
      first: made('config'),
      second: made('other'),
      clock: { export: './app#now' },
      setting: { value: { url: 'looks like both' } },
    };
    expect(wire(source, components).it).toBe(
      'theDeep, first, second, clock, theMarked, theBoth, theMixed, theTwin',
    );
  });

  test('the exact type wins, and then the name; an alias counts as its target unless it has as', () => {
    const source = `
      export interface Mailer { send(): void }
      export class Smtp implements Mailer { send() {} }
      export class Fake { send() {} }
      export class Db { id = 1 }
      export class Replica extends Db {}
      export class Log { log() {} }
      export class Retrying implements Mailer { constructor(inner: Mailer) {} send() {} }
      export class It { constructor(smtp: Mailer, main: Db, reports: Db, synonym: Db, any: Log) {} }`;
    const wiring = wire(source, {
      it: of('It'),
      smtp: of('Smtp'),
      retrying: of('Retrying'),
      mailer: ref('retrying', { as: './app#Mailer' }),
      main: of('Db'),
      reports: of('Db'),
      replica: of('Replica'),
      synonym: ref('reports'),
      log: of('Log'),
      logger: ref('log'),
    });
    expect(wiring).toMatchObject({ it: 'mailer, main, reports, synonym, log', retrying: 'smtp' });
  });

  test('type arguments tell components apart, through generic bases, aliases and calls', () => {
    const source = `
      export class User { id = 1 }
      export class Order { id = 1 }
      export class Book { id = 1 }
      export class Pen { id = 1 }
      export interface Repo<T> { find(): T | undefined }
      abstract class Sql<T> implements Repo<T> { find(): T | undefined { return undefined; } }
      export class Users extends Sql<User> {}
      export class Memory<T> implements Repo<T> { find(): T | undefined { return undefined; } }
      export type Orders = Repo<Order>;
      export class Orm { repo<T>(entity: new () => T): Repo<T> { return new Memory<T>(); } }
      export class Cache<T> { constructor(readonly repo: Repo<T>) {} }
      export type OrderCache = Cache<Order>;
      export type Store<T> = { get(): T };
      export type Names = Store<string>;
      export class Shelf<T> { constructor(readonly entity: new () => T, readonly repo: Repo<T>) {} }
      export class Box<T> { constructor(readonly store: Store<T>) {} }
      export class It { constructor(a: Repo<User>, b: Repo<Order>, c: Repo<Book>, d: Store<string>, e: Shelf<Book>, f: Box<string>, g?: Repo<Pen>) {} }`;
    const wiring = wire(source, {
      it: of('It'),
      users: of('Users'),
      orders: of('Memory', { as: './app#Orders' }),
      orm: of('Orm'),
      books: { factory: { componentRef: 'orm', method: 'repo' }, args: [{ export: './app#Book' }] },
      cache: of('Cache', { as: './app#OrderCache' }),
      names: given('Names'),
      shelf: of('Shelf', { constructor: [{ export: './app#Book' }] }),
      box: of('Box'),
    });
    expect(wiring).toMatchObject({
      it: 'users, orders, books, names, shelf, box',
      cache: 'orders',
      shelf: 'export Book, books',
      box: 'names',
    });
  });

  test('lists have every candidate once, and never their holder', () => {
    const source = `
      export interface Command {}
      export class Create { title = '' }
      export interface Handler<C extends Command = Command> { handle(command: C): void }
      export class Z implements Handler<Create> { handle(command: Create) {} }
      export class Y implements Handler { handle() {} }
      export class Twin { handle() {} }
      export class All implements Handler { constructor(all: Handler[]) {} handle() {} }
      export interface Nobody { nobody: true }
      export type Chosen = readonly Y[];
      export class It { constructor(a: readonly Handler[], b: Iterable<Y>, c: (() => Y)[], d: Chosen, e?: Nobody[], ...f: Z[]) {} }
      export class Rest { constructor(...none: Nobody[]) {} }`;
    const handler = (name) =>
      `import type { Handler } from '../app.js'; export class ${name} implements Handler { handle() {} }`;
    const wiring = wire(
      source,
      {
        it: of('It'),
        rest: of('Rest'),
        z: of('Z'),
        all: of('All'),
        y: of('Y'),
        twin: of('Twin'),
        declared: ref('twin', { as: './app#Handler' }),
        again: ref('y', { as: './app#Handler' }),
        choice: { env: 'A', cases: { a: ref('y'), b: ref('z') } },
        chosen: { as: './app#Chosen', collection: [] },
        every: { every: './app#Handler' },
        byName: [
          { every: './app#Y', type: 'map', lazy: true },
          { every: './app#Y', type: 'object', provider: true },
          { every: './app#Nobody', optional: true },
        ],
      },
      { 'more/b.ts': handler('A'), 'more/a.ts': handler('C') + 'export class B extends C {}' },
      { discover: ['./more'] },
    );
    expect(wiring).toMatchObject({
      it: '[z, all, y, declared, B, C, A], [y], [provider y], chosen, undefined, z',
      rest: '',
      all: '[z, y, declared, B, C, A]',
      every: '[z, all, y, declared, B, C, A]',
      byName: '[Map {y: lazy y}, {y: provider y}, []]',
    });
  });

  test('a parameter may take a provider, a promise, an object, or nothing', () => {
    const source = `
      export class Db { id = 1 }
      export class Log { log() {} }
      export interface Absent { absent: true }
      export async function connect() { return new Db(); }
      interface Deps { db: Db; log?: Log; absent?: Absent; port: number }
      type Bag = { db: Promise<Db>; inner: { log: Log } };
      export class It { constructor(a: () => Log, b: Promise<Db>, size = 5, c: Db, d?: Absent, options: { retries?: number } = {}, e?: any) {} }
      export class Objects { constructor({ db, port }: Deps, bag: Bag, options: { host: string; log: Log }) {} }
      export class Listed { constructor(host: string, port: number, db: Db) {} }
      export class Named { constructor(db: Db, label: string, ...sizes: number[]) {} }`;
    const wiring = wire(source, {
      it: of('It'),
      objects: of('Objects', { constructor: { port: 80, host: 'here' } }),
      listed: of('Listed', { constructor: ['here', 80] }),
      named: of('Named', { constructor: { sizes: [1, 2], label: 'x' } }),
      manual: of('Listed', { autowire: false, constructor: ['a', 1, ref('db')] }),
      db: made('connect'),
      log: of('Log'),
      // Their names are those of parameters, which must make no difference.
      size: 1,
      retries: 2,
    });
    expect(wiring).toMatchObject({
      it: 'provider log, promise db, undefined, db',
      objects: '{db: db, log: log, port: 80}, {db: promise db, inner: {log: log}}, {host: "here", log: log}',
      listed: '"here", 80, db',
      named: 'db, "x", 1, 2',
    });
  });

  test('constructors may be inherited or overloaded, and functions and methods are wired too', () => {
    const source = `
      export class Db { id = 1 }
      export class Log { log() {} child(db: Db, label: string) { return label; } }
      export interface Absent { absent: true }
      class Base<T> { constructor(first: T, log: Log) {} }
      export class Derived extends Base<Db> {}
      export class Fullest { constructor(); constructor(db: Db); constructor(db: Db, log: Log); constructor(absent: Absent); constructor(..._: unknown[]) {} }
      export class ByType { constructor(url: string, db: Db); constructor(port: number, log: Log); constructor(..._: unknown[]) {} }
      export class Opened { private constructor() {} static open(db: Db) { return new Opened(); } }
      export function make(port: number, log: Log): Log;
      export function make(url: string, db: Db): Date;
      export function make(..._: unknown[]): unknown { return 0; }
      export class NeedsDate { constructor(date: Date) {} }`;
    const wiring = wire(source, {
      derived: of('Derived'),
      fullest: of('Fullest'),
      byType: of('ByType', { constructor: [80] }),
      byName: of('ByType', { constructor: { url: 'x' } }),
      opened: made('Opened.open'),
      child: { factory: { componentRef: 'log', method: 'child' }, args: { label: 'x' } },
      needsDate: of('NeedsDate'),
      date: made('make', { args: { url: 'x' } }),
      db: of('Db'),
      log: of('Log'),
    });
    expect(wiring).toMatchObject({
      derived: 'db, log',
      fullest: 'db, log',
      byType: '80, log',
      byName: '"x", db',
      opened: 'db',
      child: 'db, "x"',
      date: '"x", db',
      needsDate: 'date',
    });
  });

  test('a decorator gets what it wraps, and everyone else the name', () => {
    const source = `
      export interface Bus { send(): void }
      export class Plain implements Bus { send() {} }
      export class Log { log() {} }
      export class Traced implements Bus { constructor(log: Log, inner: Bus) {} send() {} }
      export class Late implements Bus { constructor({ inner }: { inner: () => Bus }) {} send() {} }
      export class It { constructor(one: Bus, all: Bus[]) {} }`;
    const wiring = wire(
      source,
      {
        it: of('It'),
        bus: of('Plain'),
        traced: of('Traced', { decorates: 'bus' }),
        late: of('Late', { decorates: 'bus' }),
      },
      {},
      { discover: ['./app.ts'] },
    );
    expect(wiring).toMatchObject({
      it: 'bus, [bus]',
      traced: 'Log, bus (undecorated)',
      late: '{inner: provider traced}',
    });
  });

  test('discovery makes components of only what is needed, and names them apart', () => {
    const files = {
      'ports.ts':
        'export interface Mailer { send(): void } export abstract class Clock { abstract now(): number }',
      'lib/smtp.ts': `import type { Mailer } from '../ports.js'; export default class Smtp implements Mailer { send() {} }
        export class Unwirable { constructor(secret: string) {} }
        export class Hidden implements Mailer { private constructor() {} send() {} }
        export class Generic<T> implements Mailer { it?: T; send() {} }`,
      'lib/fake.test.ts': `import type { Mailer } from '../ports.js'; export class Fake implements Mailer { send() {} }`,
      'lib/clock.ts': `import { Clock } from '../ports.js'; export default class extends Clock { now = () => 0 }`,
      'lib/a/helper.ts': 'export class Helper { a = 1 }',
      'lib/b/helper.ts':
        'export class Helper { b = 1 } class Inner { inner = 1 } export { Inner as Outer }; export const Made = class { made = 1 };',
      'lib/index.ts': `export { Helper as A } from './a/helper.js'; export { Helper as B, Outer, Made } from './b/helper.js'; export * from './fake.test.js';`,
      'lib/stores.ts':
        'export interface Store { store: 1 } export class DiskStore implements Store { store = 1 as const } export class NetStore implements Store { store = 1 as const }',
    };
    const source = `
      import type { Clock, Mailer } from './ports.js';
      import type { A, B, Made, Outer } from './lib/index.js';
      export class It { constructor(mailer: Mailer, clock: Clock, a: A, b: B, outer: Outer, made: InstanceType<typeof Made>) {} }`;
    const wiring = wire(source, { it: of('It'), byName: [ref('DiskStore')] }, files, {
      discover: ['./**/*.ts', '!./**/*.test.ts'],
    });
    const names = ['Smtp', './lib/clock', './lib/a/helper#Helper', './lib/b/helper#Helper', 'Inner', 'Made'];
    expect(wiring.it).toBe(names.join(', '));
    expect(Object.keys(wiring)).toEqual(['it', 'byName', ...[...names, 'DiskStore'].sort()]);
  });

  test('classes may come from packages, referenced projects and JavaScript with JSDoc', () => {
    const files = {
      'node_modules/pool/package.json': '{ "name": "pool", "type": "module", "exports": "./index.js" }',
      'node_modules/pool/index.js': 'export class Pool {} export class Driver {}',
      'node_modules/pool/index.d.ts': `export interface Queryable { query(): void } export declare class Driver { private it; }
        export declare class Pool implements Queryable { constructor(driver: Driver); query(): void }`,
      'core/tsconfig.json': JSON.stringify({
        compilerOptions: {
          composite: true,
          module: 'nodenext',
          strict: true,
          types: [],
          lib: ['es2022'],
          outDir: 'out',
        },
      }),
      'core/log.ts': 'export interface Log { log(): void } export class FileLog implements Log { log() {} }',
      'app/tsconfig.json': JSON.stringify({
        compilerOptions: {
          module: 'nodenext',
          strict: true,
          allowJs: true,
          noEmit: true,
          types: [],
          lib: ['es2022'],
        },
        references: [{ path: '../core' }],
      }),
      'app/ports.ts': 'export interface Cache<T> { get(): T }',
      'app/cache.js': `/** @import { Cache } from './ports.js' */
        /** @typedef {import('./ports.js').Cache<string>} TextCache */
        /** @implements {TextCache} */
        export class Memory { get() { return ''; } }
        /** @typedef {object} Options
         * @property {import('../core/log.js').Log} log
         * @property {number} [size] */
        export class It {
          /**
           * @param {import('pool').Queryable} db
           * @param {import('./ports.js').Cache<string>} cache
           * @param {Options} options
           * @param {() => Memory} fresh
           * @param {string} [label]
           */
          constructor(db, cache, options, fresh, label, untyped = undefined) {}
        }`,
      'app/map.yml': autowired(
        {
          it: { className: './cache.js#It' },
          pool: { className: 'pool#Pool' },
          driver: { className: 'pool#Driver' },
        },
        { discover: ['./*.js', '../core/*.ts'] },
      ),
    };
    const dir = projectOf(files, { typescript });
    expect(findingsOf(dir, 'app/map.yml')).toEqual(NOTHING);
    expect(wiringOf(dir, undefined, 'app/map.yml')).toMatchObject({
      it: 'pool, Memory, {log: FileLog}, provider Memory',
      pool: 'driver',
    });
  });

  test('discovery finds a class however CommonJS exports it', () => {
    const cjs = (text) => `const { Base } = require('../base.cjs'); ${text}`;
    const files = {
      'base.cjs': 'class Base { base = 1 } exports.Base = Base;',
      'lib/whole.cjs': cjs('class Whole extends Base {} module.exports = Whole;'),
      'lib/inline.cjs': cjs('module.exports = class Inline extends Base {};'),
      'lib/members.cjs': cjs(`class A extends Base {} class B extends Base {} class Kept extends Base {}
        module.exports = { A, Other: B, VERSION: 1, kept: new Kept() };`),
      'lib/one.cjs': cjs('class One extends Base {} module.exports = { One };'),
      'lib/typed.cts': `import { Base } from '../base.cjs'; class Typed extends Base {} export = Typed;`,
      'app.ts': `import type { Base } from './base.cjs'; export class It { constructor(all: Base[]) {} }`,
      'map.yml': autowired({ it: of('It') }, { discover: ['./lib'] }),
    };
    const dir = projectOf(files, { typescript, allowJs: true });
    expect(findingsOf(dir)).toEqual(NOTHING);
    expect(wiringOf(dir).it).toBe('[Inline, A, B, One, Typed, Whole]');
  });

  test('a class of another workspace package is imported through that package, which has to export it', () => {
    const compilerOptions = { module: 'nodenext', strict: true, types: [], lib: ['es2022'] };
    const files = {
      'core/package.json': '{ "name": "@x/core", "type": "module", "exports": "./dist/index.js" }',
      'core/tsconfig.json': JSON.stringify({
        compilerOptions: { ...compilerOptions, composite: true, rootDir: 'src', outDir: 'dist' },
      }),
      'core/src/index.ts': `export * from './log.js';`,
      'core/src/log.ts':
        'export interface Log { log(): void } export class FileLog implements Log { log() {} }',
      'core/src/own.ts': `import type { Log } from './log.js'; export class OwnLog implements Log { log() {} }`,
      'app/tsconfig.json': JSON.stringify({ compilerOptions, references: [{ path: '../core' }] }),
      'app/app.ts': `import type { Log } from '@x/core'; export class It { constructor(all: Log[]) {} }`,
      'app/all.yml': autowired({ it: of('It') }, { discover: ['../core/src'] }),
      'app/map.yml': autowired({ it: of('It') }, { discover: ['../core/src', '!../core/src/own.ts'] }),
    };
    const dir = projectOf(files, { typescript });
    mkdirSync(join(dir, 'node_modules/@x'));
    symlinkSync(join(dir, 'core'), join(dir, 'node_modules/@x/core'));
    outputOf(tsc(['-p', 'core'], dir, 'typescript-7'));
    expect(findingsOf(dir, 'app/all.yml').problems).toEqual([
      expect.stringContaining('it -> OwnLog: no discovered entry of "@x/core" exports this class'),
    ]);
    expect(wiringOf(dir, undefined, 'app/map.yml').it).toBe('[FileLog]');
    expect(readFileSync(join(dir, 'app/wiring.ts'), 'utf8')).toContain('import { FileLog } from "@x/core";');
  });
});
