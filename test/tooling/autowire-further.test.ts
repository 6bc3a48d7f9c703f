// These rules apply only where the others end in a fault.

import { describe, expect, test } from 'vitest';
import { autowired, projectOf, wiringOf } from '../support/autowire.js';
import { families } from '../support/cli.js';
import { ref } from '../support/index.js';
import { made, of } from '../support/second-readings/parts.js';
import { messagesOf, SILENT } from '../support/warnings.js';

describe.each(families)('under %s', (typescript) => {
  const open = (source, components, root?) =>
    projectOf({ 'app.ts': source, 'map.yml': autowired(components, root) }, { typescript });

  function wire(source, components, root?) {
    const dir = open(source, components, root);
    expect(messagesOf(dir)).toEqual(SILENT);
    return wiringOf(dir, typescript);
  }

  test('with no candidate, a parameter gets its namesake if the compiler accepts that', () => {
    const source = `export interface Payments { pay(): void } export interface Job { run(): void }
      export const makeStripe = () => ({ pay() {} }); export const now = () => 0;
      export class First implements Job { run() {} }
      export class It { constructor(payments: Payments, now: () => number, hosts: string[], jobs: Map<string, Job>) {} }
      export class Late { constructor({ payments }: { payments: () => Payments }, config: { url: string }) {} }`;
    const components = {
      it: of('It'),
      late: of('Late'),
      payments: made('makeStripe'),
      now: { export: './app#now' },
      hosts: ['a', 'b'],
      jobs: { every: './app#Job', type: 'map' },
      config: { value: { url: 'here' } },
    };
    expect(wire(source, components, { discover: ['./app.ts'] })).toMatchObject({
      it: 'payments, now, hosts, jobs',
      late: '{payments: provider payments}, config',
    });
  });

  test('but never for a primitive, nor if the compiler refuses it', () => {
    const source = `export interface Job { run(): void } export class Other { other() {} }
      export class It { constructor(port: number, url: string | Date, loose: unknown, job: Date, jobs: Map<string, Other>) {} }`;
    const components = {
      it: of('It'),
      port: 80,
      url: 'x',
      loose: of('Other'),
      job: of('Other'),
      jobs: { every: './app#Job', type: 'map', optional: true },
    };
    const { problems } = messagesOf(
      open(`${source} export class A implements Job { run() {} }`, components, { discover: ['./app.ts'] }),
    );
    expect(problems.map((text) => /parameter "(\w+)"/.exec(text)?.[1])).toEqual([
      'port',
      'url',
      'loose',
      'job',
      'jobs',
    ]);
    expect(problems[0]).toContain('port: { componentRef: port }');
    expect(problems[3]).toContain('"job" has its name, but is Other.');
  });

  test('a type without methods is wired member by member', () => {
    const source = `export class Db { id = 1 } export class Log { log() {} }
      interface Base { db: Db } interface Deps extends Base { log: Log; later: () => Db; port: number; size?: number }
      type OnlyDb = Pick<Deps, 'db'>;
      export class It { constructor(deps: Deps) {} }
      export class Parts { constructor(a: Base & { log: Log }, b: Pick<Deps, 'log'>, c: Omit<Deps, 'port' | 'later'>, d: Readonly<Base>, e: OnlyDb) {} }`;
    const components = {
      it: of('It', { constructor: { port: 80 } }),
      parts: of('Parts'),
      db: of('Db'),
      log: of('Log'),
    };
    expect(wire(source, components)).toMatchObject({
      it: '{log: log, later: provider db, port: 80, db: db}',
      parts: expect.stringMatching(
        /^\{db: db, log: log}, \{log: log}, \{(db: db, log: log|log: log, db: db)}, \{db: db}, \{db: db}$/,
      ),
    });
  });

  test('a type with methods, or of nothing but functions, is never made up', () => {
    const source = `export class Db { id = 1 } interface Repo { db: Db; find(): Db } interface Pool { take: () => Db } interface Marker {}
      interface Other extends Repo {} export class It { constructor(repo: Other, pool: Pool, marker: Marker, part: Pick<Repo, 'db'>) {} }`;
    const { problems } = messagesOf(open(source, { it: of('It'), db: of('Db') }));
    expect(problems.map((text) => /parameter "(\w+)"/.exec(text)?.[1])).toEqual([
      'repo',
      'pool',
      'marker',
      'part',
    ]);
  });

  test('of several candidates, the one with the very alias is chosen', () => {
    const source = `type Action<T> = (id: T) => void; export type Lock = Action<string>; export type Unlock = Action<string>;
      export const first: Lock = () => {}; export const second = (): Unlock => () => {};
      export class Db { id = 1 } export type Primary = Db; export type Replica = Db;
      interface Case<T> { run(id: T): void } export type Publish = Case<string>; export type Remove = Case<string>;
      export class Publisher implements Publish { run() {} } export class Remover implements Remove { run() {} }
      export class It { constructor(a: Unlock, b: Lock, c: Replica, d: Promise<Primary>, e: Remove, f: () => Publish) {} }`;
    const components = {
      it: of('It'),
      first: { export: './app#first' },
      second: made('second'),
      main: of('Db', { as: './app#Primary' }),
      copy: { provided: true, as: './app#Replica' },
    };
    expect(wire(source, components, { discover: ['./app.ts'] }).it).toBe(
      'second, first, copy, promise main, Remover, provider Publisher',
    );
  });

  test('a Pick takes what its source would, and a tuple is its elements', () => {
    const source = `export interface Logger { info(): void; warn(): void } export class FileLog implements Logger { info() {} warn() {} }
      export class Db { id = 1 } type Info = Pick<Logger, 'info'>;
      export class It { constructor(a: Pick<Logger, 'info'>, b: Info, c: Omit<Logger, 'info'>, d: Info[], e: () => Info) {} }
      class Base { constructor(db: Db, port: number, log: Logger) {} }
      export class Derived extends Base { constructor(...args: ConstructorParameters<typeof Base>) { super(...args); } }
      export class Plain { constructor(first: Db, ...rest: [Logger, (a: 1, b: [2, 3]) => void, size?: number]) {} }
      export const f = () => {};
      export class None { constructor(...rest: [settings?: { size: number }]) {} }`;
    const components = {
      it: of('It'),
      derived: of('Derived', { constructor: { port: 80 } }),
      listed: of('Derived', { constructor: [ref('Db'), 80] }),
      plain: of('Plain', { constructor: { 'rest[1]': { export: './app#f' }, size: 2 } }),
      none: of('None'),
    };
    expect(wire(source, components, { discover: ['./app.ts'] })).toMatchObject({
      it: 'FileLog, FileLog, FileLog, [FileLog], provider FileLog',
      derived: 'Db, 80, FileLog',
      listed: 'Db, 80, FileLog',
      plain: 'Db, FileLog, export f, 2',
      none: '',
    });
  });

  test('these rules fill no optional parameter, and pick no other overload', () => {
    const source = `export class Db { id = 1 } interface Deps { db: Db } export interface Logger { info(): void }
      export class FileLog implements Logger { info() {} }
      export class It { constructor(required: Deps, deps?: Deps, log?: Pick<Logger, 'info'>, inner?: { deps: Deps }) {} }
      export class Either { constructor(); constructor(deps: Deps); constructor(_?: Deps) {} }`;
    const dir = open(source, { it: of('It'), either: of('Either') }, { discover: ['./app.ts'] });
    expect(wiringOf(dir)).toMatchObject({ it: '{db: Db}', either: '' });
    expect(messagesOf(dir).warnings.map((text) => /parameter "(\w+)"/.exec(text)[1])).toEqual([
      'deps',
      'log',
      'inner',
      'deps',
    ]);
  });
});

test.each(families)('%s reads @implements on a class that is assigned', (typescript) => {
  const files = {
    'ports.ts': 'export interface Job { run(): void } export class It { constructor(jobs: Job[]) {} }',
    'jobs.js': `/** @typedef {import('./ports.js').Job} Job */
      /** @implements {Job} */
      export const First = class { run() {} };
      export const Second =
        /** @implements {Job} */
        class { run() {} };`,
    'more.cjs': `/** @typedef {import('./ports.js').Job} Job */
      /** @implements {Job} */
      exports.Third = class { run() {} };`,
    'map.yml': autowired({ it: { className: './ports#It' } }, { discover: ['./*.js', './*.cjs'] }),
  };
  expect(wiringOf(projectOf(files, { typescript, allowJs: true })).it).toBe(
    '[First, Second, ./more.cjs#Third]',
  );
});
