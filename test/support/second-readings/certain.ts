// These projects come close to the uncertain ones, and have only one reading.

import { ref } from '../index.js';
import { backup, choice, exported, guards, it, log, made, of, payments, stores } from './parts.js';

export const CERTAIN = {
  ...Object.fromEntries(
    [
      ['db', 'pool'],
      ['mainPool', 'pool'],
      ['primary', 'db'],
      ['pool', 'primaryPool'],
      ['pool', 'connections'],
      ['userPool', 'pool'],
    ].map(([written, asked]) => [
      `${written} and ${asked} are names for one role`,
      {
        source: `export class User { id = 1 } export class Pool<T> { items: T[] = [] } export const makePool = () => new Pool<User>();
          export class Reports { constructor(${written}: Pool<User>) {} } ${it(`${asked}: Pool<User>`)}`,
        components: { [written]: made('makePool'), reports: of('Reports') },
        gets: written,
      },
    ]),
  ),
  'an object of a package, which is in use, happens to fit options and a small interface': {
    source: `import type { Logger } from 'logs'; export declare function open(): Logger;
      export interface Options { level?: string } export interface Cache { get(): void }
      export class Memory implements Cache { get() {} } export class User { constructor(log: Logger) {} }
      ${it('values: Cache, options?: Options')}`,
    files: {
      'node_modules/logs/package.json': '{ "name": "logs", "types": "index.d.ts" }',
      'node_modules/logs/index.d.ts': 'export interface Logger { level: string; get(): void; info(): void }',
    },
    components: { log: made('open'), memory: of('Memory'), user: of('User') },
    gets: 'memory',
  },
  'a handler of another event is in another list, or the list is for one event': {
    source: `interface Created { kind: 'created' } interface Paid { kind: 'paid' } interface Lost { kind: 'lost' }
      export interface Handler<E> { handle(event: E): void }
      export class Welcome implements Handler<Created> { handle(event: Created) {} }
      export class Search implements Handler<Lost> { handle(event: Lost) {} }
      ${it('good: Handler<Created | Paid>[], bad: Handler<Lost>[]')}`,
    gets: '[Welcome], [Search]',
  },
  'a list for one event has a handler of all events': {
    source: `interface Event { kind: string } interface Paid extends Event { kind: 'paid' } interface Lost extends Event { kind: 'lost' }
      export interface Handler<E> { handle(event: E): void }
      export class Audit implements Handler<Event> { handle(event: Event) {} }
      export class Search implements Handler<Lost> { handle(event: Lost) {} } ${it('handlers: Handler<Paid>[]')}`,
    gets: '[Audit]',
  },
  ...Object.fromEntries(
    Object.entries({
      'it is the constraint': ['C extends Command', 'Command'],
      'no member has it': ['C', 'Create'],
      'another argument declares it': ['C', 'Command', 'extends Command'],
    }).map(([what, [parameter, first, heritage = '']]) => [
      `the type argument of a list is a bound, as ${what}`,
      {
        source: `interface Command { id: string } interface Create ${heritage} { id: string; title: string } interface Remove { id: string; at: Date }
          export interface Handler<${parameter}> { handle(command: C): void }
          ${Object.entries({ A: first, B: 'Create', C: 'Remove' })
            .map(
              ([name, type]) =>
                `export class ${name} implements Handler<${type}> { handle(command: ${type}) {} }`,
            )
            .join(' ')}
          ${it('handlers: Handler<Command>[]')}`,
        gets: '[A, B, C]',
      },
    ]),
  ),
  'an every excepts the target of a lazy alias': {
    source: guards,
    components: { it: { every: './app#Guard', except: ['Fake'] }, later: ref('Fake', { lazy: true }) },
    gets: '[Real]',
  },
  'an unused rival is scoped, and the holder is shared': {
    source: `${log} ${it('log: Log')}`,
    components: { it: of('It', { shared: true }), log: of('Log'), logOfIt: of('Log', { scope: 'scoped' }) },
    gets: 'log',
  },
  'the same for a holder that is discovered': {
    source: `${log} export class Audit { constructor(log: Log) {} } ${it('audit: Audit')}`,
    components: { log: of('Log'), logOfAudit: of('Log', { scope: 'scoped' }) },
    gets: 'Audit',
  },
  'the same for a holder that is a decorator': {
    source: `${log} ${stores} export class Audit implements Store { constructor(inner: Store, log: Log) {} load() {} } ${it('store: Store')}`,
    components: {
      store: of('Disk'),
      audit: of('Audit', { decorates: 'store' }),
      log: of('Log'),
      logOfStore: of('Log', { scope: 'scoped' }),
    },
    gets: 'store',
  },
  'the data of a request happen to fit the options of a shared component': {
    source: `export interface Options { user?: string; host?: string } export interface Request { user: string }
      export const makeRequest = (): Request => ({ user: '' }); export class Page { constructor(request: Request) {} } ${it('options?: Options')}`,
    components: {
      it: of('It', { shared: true }),
      request: made('makeRequest', { scope: 'scoped' }),
      page: of('Page', { scope: 'scoped' }),
    },
    gets: '',
  },
  'an unused choice has a discovered class with a member of the type': {
    source: `${log} export class Audit { constructor(readonly log: Log) {} } ${it('log: Log')}`,
    components: { audit: choice({ on: ref('Audit') }, { optional: true }) },
    gets: 'Log',
  },
  'a parameter is declared as the class of one case': {
    source: `${guards} export class Strict implements Guard { allows() { return false; } why() {} } ${it('it: Strict')}`,
    components: { guard: choice({ a: ref('Strict'), b: ref('Fake') }, { as: './app#Guard' }) },
    gets: 'Strict',
  },
  'a function of another type is in use': {
    source: `export interface Handler { (request: object): unknown } export type NewId = () => string;
      export const newId: NewId = () => ''; export const home: Handler = () => 1; ${it('handlers: Handler[], ids: NewId')}`,
    components: { newId: exported('newId'), home: exported('home') },
    gets: '[home], newId',
  },
  'one component is taken in several ways': {
    source: `${log} ${it('main: Log, getMain: () => Log, later: Promise<Log>, logs: Log[], all: Log[]')}`,
    components: { main: of('Log') },
    gets: 'main, provider main, promise main, [main], [main]',
  },
  'a tag of the name of a list has the same members': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { fake: of('Fake', { tags: ['guards'] }), real: of('Real', { tags: ['guards'] }) },
    gets: '[fake, real]',
  },
  'an every excepts a member under another type': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: {
      it: of('It', { constructor: [{ every: './app#Guard', except: ['lenient'] }] }),
      lenient: ref('Fake', { as: './app#Guard' }),
    },
    gets: '[Real]',
  },
  'a generic decorator takes what it wraps': {
    source: `${payments} export const retry = <T extends object>(inner: T): T => inner; ${it('payments: Payments')}`,
    components: { payments: of('InMemory'), retry: made('retry', { decorates: 'payments' }) },
    gets: 'payments',
  },
  'the class that a function makes is written': {
    source: `${payments} ${it('all: Payments[]')}
      const bank = (name: string) => class implements Payments { pay() {} };
      export const Stripe = bank('stripe');`,
    components: { stripe: of('Stripe') },
    gets: '[stripe, InMemory]',
  },
  'a discovered class merely has the members': {
    source: `${payments} export class Twin { pay() {} } ${it('payments: Payments')}`,
    gets: 'InMemory',
  },
  'a written component wins over discovered ones, made or not': {
    source: `${payments} export class Hidden implements Payments { private constructor() {} pay() {} }
      export class Stripe implements Payments { pay() {} } ${it('payments: Payments')}`,
    components: { stripe: of('Stripe') },
    gets: 'stripe',
  },
  'a generic base is no rival of its subclass': {
    source: `export interface Repo<T> { find(): T } export class Sql<T> implements Repo<T> { find(): T { throw 0; } }
      export class Users extends Sql<string> {} ${it('users: Repo<string>, all: Repo<string>[]')}`,
    gets: 'Users, [Users]',
  },
  'what fits is the namesake of another parameter': {
    source: `${payments} export const makeOther = () => ({ pay() {} }); export interface Other { pay(): void }
      ${it('payments: Payments, other: Other')}`,
    components: { other: made('makeOther', { as: './app#Other' }) },
    gets: 'InMemory, other',
  },
  'a namesake has nothing to do with the parameter': {
    source: `${payments} ${log} ${it('client: Payments, timeout?: number')}`,
    components: { client: of('Log'), timeout: ref('client') },
    gets: 'InMemory',
  },
  'a namesake needs the holder': {
    source: `${payments} export class Retry implements Payments { constructor(it: It) {} pay() {} } ${it('payments: InMemory')}`,
    components: { payments: of('Retry') },
    gets: 'InMemory',
  },
  'an optional parameter gets its namesake, or exactly its type': {
    source: `${stores} ${log} export type Headers = Record<string, string>; export const usual: Headers = {}; export class Db { id = 1 }
      ${it('disk?: Store, logger: Log = new Log(), headers: Headers = {}, { db }: { db?: Db } = {}')}`,
    components: { disk: of('Disk'), log: of('Log'), db: of('Db'), usual: exported('usual') },
    gets: 'disk, log, usual, {db: db}',
  },
  'settings, defaults and data are left out': {
    source: `${backup} interface Settings { size?: number; onError?: () => void } declare const none: Backup;
      ${it('url?: string, settings?: Settings, since?: Date, spare: Backup = none, { backup = none }: { backup?: Backup } = {}, ...rest: Backup[]')}`,
    gets: '',
  },
  'an alias and the type that it stands for are no siblings': {
    source: `export type Action<T> = (id: T) => void; export type Lock = Action<string>; export type Same = Lock;
      export const lock: Lock = () => {}; ${it('a: Action<string>, b: Promise<Same>')}`,
    components: { lock: exported('lock') },
    gets: 'lock, promise lock',
  },
  'the map gives the argument': {
    source: `${guards} ${it('guard?: Guard, guards: Guard[] = []')}`,
    components: {
      it: of('It', { constructor: [ref('Fake'), [ref('Real')]] }),
      guard: of('Real'),
      Real: ref('guard'),
    },
    gets: 'Fake, [Real]',
  },
  'a written list has the same members': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { guards: { every: './app#Guard' } },
    gets: '[Fake, Real]',
  },
  'the holder of a provider needs the asynchronous component itself': {
    source: `export class Db { id = 1 } export const connect = async () => new Db();
      export class Job { constructor(db: Db) {} } ${it('db: Db, job: () => Job')}`,
    components: { db: made('connect') },
    gets: 'db, provider Job',
  },
};
