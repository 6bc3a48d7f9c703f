// Small projects that can be read in two ways. `gets` is what the component `it` is given, and `readings` is what it is
// given once the line with that purpose has been pasted.

import { ref } from './index.js';

export const of = (name, rest = {}) => ({ className: `./app#${name}`, ...rest });
export const made = (name, rest = {}) => ({ factory: `./app#${name}`, ...rest });
const exported = (name) => ({ export: `./app#${name}` });
const choice = (cases, rest = {}) => ({ env: 'MODE', cases, ...rest });
const it = (parameters) => `export class It { constructor(${parameters}) {} }`;

const payments = `export interface Payments { pay(): void }
  export class InMemory implements Payments { pay() {} }`;
const stores = `export interface Store { load(): void }
  export class Disk implements Store { load() {} }
  export class Cloud implements Store { load() {} }`;
const guards = `export interface Guard { allows(): boolean }
  export class Real implements Guard { allows() { return false; } }
  export class Fake implements Guard { allows() { return true; } }`;
const checks = `export interface Check { check(): void }
  export interface Mailer { send(): void }
  export class Ping implements Check { check() {} }
  export class Smtp implements Check, Mailer { check() {} send() {} }`;
const log = 'export class Log { log() {} }';
const backup = 'export interface Backup { save(): void }';

export const UNCERTAIN = {
  'a function whose result only satisfies the type has the name': {
    source: `${payments} export const makeStripe = () => ({ pay() {} }) satisfies Payments; ${it('payments: Payments')}`,
    components: { payments: made('makeStripe') },
    gets: 'InMemory',
    readings: { 'To use "payments"': 'payments' },
  },
  'the same under another name': {
    source: `${payments} export const makeStripe = async () => ({ pay() {} }); ${it('payments: () => Payments')}`,
    components: { stripe: made('makeStripe', { shared: true }) },
    gets: 'provider InMemory',
    readings: { 'To use "stripe"': 'provider stripe' },
  },
  'a written class forgets implements': {
    source: `${payments} export class Stripe { pay() {} } ${it('payments: Payments')}`,
    components: { stripe: of('Stripe') },
    gets: 'InMemory',
    readings: { 'To use "stripe"': 'stripe' },
  },
  'a namesake lacks one method': {
    source: `export interface Payments { pay(): void; refund(): void }
      export class InMemory implements Payments { pay() {} refund() {} }
      export const makeStripe = () => ({ pay() {} }); ${it('payments: Payments')}`,
    components: { payments: made('makeStripe') },
    gets: 'InMemory',
  },
  'an implementation has a private constructor': {
    source: `${payments} ${it('payments: Payments')}
      export class Stripe implements Payments { private constructor() {} static async open() { return new Stripe(); } pay() {} }`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Stripe"': 'stripe' },
  },
  'an implementation is generic': {
    source: `${payments} export class Bank<T = string> implements Payments { it?: T; pay() {} } ${it('payments: Payments')}`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Bank"': 'bank' },
  },
  'a function returns a base of the type': {
    source: `${stores} export class Fast extends Disk { fast = true } export const open = (): Disk => new Fast(); ${it('disk: Fast')}`,
    components: { opened: made('open') },
    gets: 'Fast',
  },
  'a function may return undefined': {
    source: `${payments} export const find = (): Payments | undefined => undefined; ${it('payments: Payments')}`,
    components: { found: made('find') },
    gets: 'InMemory',
  },
  'a choice may be null': {
    source: `${payments} ${it('cache?: Payments')}`,
    components: { cache: choice({ on: ref('InMemory'), off: null }) },
    gets: 'InMemory',
    readings: { 'To leave it out': 'undefined' },
  },
  'a choice may be switched off': {
    source: `${payments} ${it('payments: Payments')}`,
    components: { maybe: choice({ on: ref('InMemory') }, { optional: true }) },
    gets: 'InMemory',
  },
  'one case of a choice has exactly the type': {
    source: `${guards} ${it('guard: Guard')}`,
    components: {
      real: of('Real'),
      fake: of('Fake', { as: './app#Guard' }),
      chosen: choice({ a: ref('real'), b: ref('fake') }),
    },
    gets: 'fake',
    readings: { 'To use "chosen"': 'chosen' },
  },
  'only a sibling alias is written': {
    source: `type Action<T> = (id: T) => void; export type Lock = Action<string>; export type Unlock = Action<string>;
      export const unlock: Unlock = () => {}; ${it('lock: Lock')}`,
    components: { unlock: exported('unlock') },
    gets: 'unlock',
  },
  'the siblings are aliases of one class': {
    source: `export class Db { id = 1 } export type Primary = Db; export type Replica = Db;
      export const connect = async (): Promise<Replica> => new Db(); ${it('db: Primary | undefined')}`,
    components: { replica: made('connect') },
    gets: 'replica',
  },
  'a discovered class implements the sibling': {
    source: `interface Action<T> { run(id: T): void } export type Publish = Action<string>; export type Remove = Action<string>;
      export class Publisher implements Publish { run() {} } ${it('remove: Remove')}`,
    gets: 'Publisher',
  },
  'the siblings are type arguments': {
    source: `type UserId = string; type OrderId = string; export interface Cache<K> { get(key: K): void }
      export class Orders implements Cache<OrderId> { get() {} } ${it('users: Cache<UserId>')}`,
    gets: 'Orders',
  },
  'a written object has the name of an object that is made up': {
    source: `type Config = { requireTls?: boolean }; ${it('config: Config')}`,
    components: { config: { collection: { requireTls: true } } },
    gets: '{}',
    readings: { 'To use "config"': 'config' },
  },
  'the same with a mistyped key': {
    source: `type Config = { requireTls?: boolean }; ${it('config: Config')}`,
    components: { config: { collection: { requireTLS: true } } },
    gets: '{}',
  },
  'the same with nothing written': {
    source: `export type Config = { requireTls?: boolean }; ${it('config: Config')}`,
    gets: '{}',
  },
  'a setting has the name of an optional one': {
    source: it('retries = 3'),
    components: { retries: 5 },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "retries"': 'retries' },
  },
  'the exact type wins over the name': {
    source: `${stores} ${it('primary: Store, archive: Store')}`,
    components: { primary: of('Disk'), archive: of('Cloud', { as: './app#Store' }) },
    gets: 'archive, archive',
    readings: { 'To use "primary"': 'primary, archive' },
  },
  'two parameters get the namesake of one': {
    source: `${stores} ${it('primary: Store, archive: Store')}`,
    components: { archive: of('Cloud') },
    gets: 'archive, archive',
    readings: { 'To use "Disk"': 'Disk, archive' },
  },
  'a written subclass wins over the discovered class': {
    source: `export class Db { id = 1 } export class Replica extends Db {} ${it('db: Db')}`,
    components: { replica: of('Replica') },
    gets: 'replica',
    readings: { 'To use "Db"': 'Db' },
  },
  'a default of a general type is replaced': {
    source: `export const secrets: Record<string, string> = {}; ${it('headers: Record<string, string> = {}')}`,
    components: { secrets: exported('secrets') },
    gets: 'secrets',
    readings: { 'To use the default': 'undefined' },
  },
  'an optional parameter gets a discovered class': {
    source: `${log} ${it('log?: Log')}`,
    gets: 'Log',
    readings: { 'To leave it out': 'undefined' },
  },
  'a default list is replaced': {
    source: `export class Line { count = 0 } ${it('lines: Line[] = []')}`,
    gets: '[Line]',
    readings: { 'To use the default': 'undefined' },
  },
  'a default object is replaced': {
    source: `${log} ${it('options: { log?: Log; retries?: number } = { retries: 3 }')}`,
    components: { log: of('Log') },
    gets: '{log: log}',
    readings: { 'To use the default': 'undefined' },
  },
  'the same, destructured': {
    source: `${log} export class Db { id = 1 } ${it('db: Db, { log }: { log?: Log; retries?: number } = { retries: 3 }')}`,
    components: { log: of('Log', { shared: false }) },
    gets: 'Db, {log: log}',
    readings: { 'To use the default': 'Db, undefined' },
  },
  'a member of a member is filled': {
    source: `${log} export class Db { id = 1 } ${it('options: { inner: { db: Db; log?: Log } }')}`,
    gets: '{inner: {db: Db, log: Log}}',
    readings: { 'To leave it out': '{inner: {db: Db, log: undefined}}' },
  },
  'a service is left out': {
    source: `${backup} ${it('backup?: Backup')}`,
    gets: '',
    kept: 'undefined',
  },
  'a service among options is left out': {
    source: `${backup} ${it('options: { backup?: Backup; size?: number } = {}')}`,
    gets: '',
    kept: '{backup: undefined}',
  },
  'optional dependencies in an interface are left out': {
    source: `${log} interface Deps { log: Log } ${it('deps?: Deps')}`,
    gets: '',
    kept: 'undefined',
    readings: { 'To fill it': '{log: Log}' },
  },
  'a list lacks a function that returns the base': {
    source: `interface Base { use(): void } export interface Router extends Base {}
      export class Books implements Router { use() {} } export const health = (): Base => ({ use() {} }); ${it('routers: Router[]')}`,
    components: { health: made('health') },
    gets: '[Books]',
    readings: { 'To add "health"': '[Books, health]' },
  },
  'a list lacks a member whose as hides the type': {
    source: `${checks} ${it('mailer: Mailer, checks: Check[]')}`,
    components: { mailer: of('Smtp', { as: './app#Mailer' }) },
    gets: 'mailer, [Ping]',
    readings: { 'To add "mailer"': 'mailer, [mailer, Ping]' },
  },
  'a list lacks a member whose decorator hides the type': {
    source: `${checks} export class Retry implements Mailer { constructor(inner: Mailer) {} send() {} } ${it('...checks: Check[]')}`,
    components: { mailer: of('Smtp'), retry: of('Retry', { decorates: 'mailer' }) },
    gets: 'Ping',
    readings: { 'To add "mailer"': 'Ping, mailer (undecorated)' },
  },
  'a list lacks a handler whose handle is a property': {
    source: `export interface Command { id: string } export class Create implements Command { id = ''; title = '' }
      export interface Handler<C = Command> { handle: (command: C) => void }
      export class All implements Handler { handle = () => {} }
      export class Creates implements Handler<Create> { handle = (command: Create) => {} } ${it('handlers: Handler[]')}`,
    gets: '[All]',
  },
  'a list lacks a choice that may be switched off': {
    source: `${checks} export const other = () => ({ check() {} }); ${it('checks: Check[]')}`,
    components: { maybe: choice({ on: exported('spare') }, { optional: true }) },
    more: 'export const spare: Check = { check() {} };',
    gets: '[Ping, Smtp]',
    readings: { 'To add "maybe"': '[Ping, Smtp, maybe]' },
  },
  'a list takes every case of a choice': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { guard: choice({ real: ref('Real'), fake: ref('Fake') }) },
    gets: '[Fake, Real]',
    readings: { 'To take "guard" instead': '[guard]' },
  },
  'a list takes the cases of a choice among arguments': {
    source: `${guards} export class Door { constructor(guard: Guard) {} } ${it('guards: Guard[]')}`,
    components: { door: of('Door', { constructor: [choice({ real: ref('Real'), fake: ref('Fake') })] }) },
    gets: '[Fake, Real]',
    readings: { 'To leave out "Fake" and "Real"': '[]' },
  },
  'a list takes what a decorated alias wraps': {
    source: `${guards} export class Audit implements Guard { constructor(inner: Guard) {} allows() { return true; } } ${it('guards: Guard[]')}`,
    components: {
      guard: ref('Real'),
      audit: of('Audit', { decorates: 'guard', constructor: [ref('guard')] }),
    },
    gets: '[Fake, Real]',
    readings: { 'To take "guard" instead': '[guard, Fake]' },
  },
  'a list takes a wrapper and what it wraps': {
    source: `${guards} export class Audit implements Guard { constructor(inner: Guard) {} allows() { return true; } } ${it('guards: Guard[]')}`,
    components: { audit: of('Audit', { constructor: [ref('Real')] }) },
    gets: '[audit, Fake, Real]',
    readings: { 'To leave out "Real"': '[audit, Fake]' },
  },
  'a written list has the name of a list': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { guards: [ref('Real')] },
    gets: '[Fake, Real]',
    readings: { 'To use "guards"': 'guards' },
  },
  'a list takes a class and its forgotten copy': {
    source: `${guards} ${it('guards: Guard[]')}`,
    files: {
      'old.ts': `import type { Guard } from './app.js'; export class Real implements Guard { allows() { return true; } }`,
    },
    gets: '[Fake, ./app#Real, ./old#Real]',
    readings: {
      'To leave out "./app#Real"': '[Fake, ./old#Real]',
      'To leave out "./old#Real"': '[Fake, ./app#Real]',
    },
  },
  'a written every takes every case of a choice': {
    source: guards,
    components: {
      it: { every: './app#Guard', type: 'map', lazy: true },
      guard: choice({ real: ref('Real'), fake: ref('Fake') }),
    },
    gets: 'Map {Fake: lazy Fake, Real: lazy Real}',
    readings: { 'To take "guard" instead': 'Map {guard: lazy guard}' },
  },
  'a decorator gets another component than the one that it wraps': {
    source: `${payments} export const makeStripe = () => ({ pay() {} });
      export class It { constructor(inner: Payments) {} pay() {} }`,
    components: { it: of('It', { decorates: 'stripe' }), stripe: made('makeStripe') },
    gets: 'InMemory',
    readings: { 'To use "stripe"': 'stripe (undecorated)' },
  },
  'a list takes a class both by itself and from its own function': {
    source: `${checks} export const makePing = (): Check => new Ping(); ${it('checks: Check[]')}`,
    components: { ping: made('makePing') },
    gets: '[ping, Ping, Smtp]',
    readings: { 'To leave out "Ping"': '[ping, Smtp]' },
  },
  'a list lacks two members': {
    source: `${checks} export class Own implements Required<Check> { check() {} } export class Loose { check() {} } ${it('checks: Check[]')}`,
    components: { loose: of('Loose') },
    gets: '[Ping, Smtp]',
    readings: {
      'To add them all': '[Ping, Smtp, loose, Own]',
      'To add only "loose"': '[Ping, Smtp, loose]',
      'To add only "Own"': '[Ping, Smtp, Own]',
    },
  },
  'nothing uses a written list of that type': {
    source: `${checks} export const usual: Check[] = []; ${it('checks: Check[]')}`,
    components: { enabled: { every: './app#Check', except: ['Smtp'] }, usual: exported('usual') },
    gets: '[Ping, Smtp]',
    readings: { 'To use "enabled"': 'enabled', 'To use "usual"': 'usual' },
  },
  'nothing uses settings that have a slip': {
    source: `export class Config { port = 80; host = '' } ${it('config: Config')}`,
    components: { settings: { collection: { port: { env: 'PORT' }, hots: 'there' } } },
    gets: 'Config',
  },
  'nothing uses a function that is exported, and not called': {
    source: `${payments} export const makeStripe = (): Payments => ({ pay() {} }); ${it('payments: Payments')}`,
    components: { stripe: exported('makeStripe') },
    gets: 'InMemory',
  },
  'nothing uses a class that forgets implements': {
    source: `${payments} export class Stripe { pay() {} } ${it('payments: Payments')}`,
    components: { fake: of('InMemory'), stripe: of('Stripe') },
    gets: 'fake',
    readings: { 'To use "stripe"': 'stripe' },
  },
  'nothing uses a wrapper that lacks decorates': {
    source: `${payments} export class Retry implements Payments { constructor(inner: Payments) {} pay() {} } ${it('payments: Payments')}`,
    components: { payments: of('InMemory'), retry: of('Retry') },
    gets: 'payments',
    readings: { 'To use "retry"': 'retry', 'To wrap it for all that need it': 'payments' },
  },
  'optional settings in an interface have a namesake': {
    source: `${log} interface Options { log?: Log; size?: number } ${it('options: Options = {}')}`,
    components: { log: of('Log') },
    gets: '',
    kept: 'undefined',
    readings: { 'To fill it': '{log: log}' },
  },
  'a function fits where a provider was made': {
    source: `export const now = () => new Date(); ${it('now: () => Date')}`,
    components: { started: made('now'), clock: exported('now') },
    gets: 'provider started',
    readings: { 'To pass the function itself': 'export now', 'To use "clock"': 'clock' },
  },
  'a shorter overload is taken beside a namesake': {
    source: 'export class It { constructor(); constructor(port: number); constructor(_?: number) {} }',
    components: { port: 8080 },
    gets: '',
    readings: { 'To use "port"': 'port' },
  },
  'a shorter overload is taken beside settings that fit': {
    source: `export interface Options { host?: string } export class It { constructor(); constructor(options: Options & { legacy?: true }); constructor(_?: unknown) {} }`,
    components: { settings: { as: './app#Options', collection: { host: 'there' } } },
    gets: '',
    readings: { 'To use "settings"': 'settings' },
  },
  'partial settings are left out': {
    source: `export interface Retry { attempts: number; delay: number } ${it('options: Partial<Retry> = {}')}`,
    components: { retry: { collection: { attempts: 9 } } },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "retry"': 'retry' },
  },
  'the sibling is a type argument of a base': {
    source: `export class Db { id = 1 } export type Read = Db; export type Write = Db;
      class Repo<Pool> { constructor(pool: Pool, other: Db) {} } export class It extends Repo<Write> {}`,
    components: { other: of('Db', { as: './app#Read' }) },
    gets: 'other, other',
  },
  'the type names a sibling member': {
    source: `interface Link { url: string } export interface Config { db: Link; cache: Link } ${it("link: Config['cache']")}`,
    components: { config: { provided: true, as: './app#Config' }, db: ref('config', { property: 'db' }) },
    gets: 'db',
    readings: { 'To use "cache"': 'config' },
  },
  'the type names a sibling function': {
    source: `export class Db { id = 1 } export const read = () => new Db(); export const write = async () => new Db();
      ${it('db: Awaited<ReturnType<typeof write>>')}`,
    components: { reader: made('read') },
    gets: 'reader',
  },
  'a list lacks classes that are exported through a constant or a namespace': {
    source: `${checks} class Own implements Check { check() {} } const traced = <T>(it: T) => it; export const Traced = traced(Own);
      export const Again = Ping; ${it('checks: Check[]')}`,
    gets: '[Ping, Smtp]',
    readings: { 'To add "Own"': '[own, Ping, Smtp]' },
  },
  'a class of a namespace is passed over': {
    source: `${payments} export namespace Bank { export class Real implements Payments { pay() {} } } ${it('payments: Payments')}`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Real"': 'real' },
  },
  'a list takes a class beside its written subclass': {
    source: `${checks} export class Better extends Ping {} ${it('checks: Check[]')}`,
    components: { better: of('Better') },
    gets: '[better, Ping, Smtp]',
    readings: { 'To leave out "Ping"': '[better, Smtp]' },
  },
  'a list takes a class that the importer has replaced': {
    source: `${guards} ${it('guards: Guard[]')}`,
    files: { 'base.yml': 'components: { guard: { className: ./app.js#Real } }' },
    imports: ['base.yml'],
    components: { guard: of('Fake') },
    gets: '[guard, Real]',
    readings: { 'To leave out "Real"': '[guard]' },
  },
  'a parameter takes a class that the importer has replaced': {
    source: `${guards} ${it('real: Real')}`,
    files: { 'base.yml': 'components: { guard: { className: ./app#Real } }' },
    imports: ['base.yml'],
    components: { guard: of('Fake', { as: './app#Guard' }) },
    gets: 'Real',
    readings: { 'To use "guard"': 'guard' },
  },
  'the type names a sibling member, through an alias and further down': {
    source: `interface Link { url: string } export interface Config { users: { db: Link }; orders: { db: Link } }
      type Users = Readonly<Config['users']['db']>; ${it('link: NonNullable<Users>')}`,
    components: {
      config: { provided: true, as: './app#Config' },
      db: ref('config', { property: 'orders.db' }),
    },
    gets: 'db',
    readings: { 'To use "users.db"': 'config' },
  },
  'a parameter gets what the map gives another': {
    source: `${stores} ${it('primary: Store, fallback: Store')}`,
    components: { it: of('It', { constructor: { primary: ref('cloud') } }), cloud: of('Cloud') },
    gets: 'cloud, cloud',
    readings: { 'To use "Disk"': 'cloud, Disk' },
  },
  'a list takes a class that a replaced alias named': {
    source: `${guards} ${it('guards: Guard[]')}`,
    files: { 'base.yml': 'components: { guard: { componentRef: Real } }' },
    imports: ['base.yml'],
    components: { guard: of('Fake') },
    gets: '[guard, Real]',
    readings: { 'To leave out "Real"': '[guard]' },
  },
  'the name is spelled in another way': {
    source: `export class Db { id = 1 } export class Replica extends Db {} ${it('_readDb: Db')}`,
    components: { main: of('Db'), 'read-db': of('Replica') },
    gets: 'main',
    readings: { 'To use "read-db"': 'read-db' },
  },
  'a discovered class happens to be an Error': {
    source: `export class NotFound extends Error {} ${it('cause: Error')}`,
    gets: 'NotFound',
  },
  'a provider is of what needs an asynchronous component': {
    source: `export class Db { id = 1 } export const connect = async () => new Db();
      export class Job { constructor(db: Db) {} } ${it('job: () => Job')}`,
    components: { db: made('connect') },
    gets: 'provider Job',
  },
  'an omitted component has the name of a required parameter': {
    source: `${payments} ${it('payments: Payments')}`,
    components: { payments: { omitted: true } },
    gets: 'InMemory',
  },
  'an unused wrapper of the namesake only satisfies the type': {
    source: `${payments} export const retry = (inner: Payments) => ({ pay() {} }); ${it('payments: Payments')}`,
    components: { payments: of('InMemory'), retry: made('retry') },
    gets: 'payments',
    readings: { 'To use "retry"': 'retry', 'To wrap it for all that need it': 'payments' },
  },
  'an unused wrapper of the namesake takes its class': {
    source: `${payments} export const retry = (inner: InMemory) => inner; ${it('payments: Payments')}`,
    components: { payments: of('InMemory'), retry: made('retry') },
    gets: 'payments',
    readings: { 'To use "retry"': 'retry', 'To wrap it for all that need it': 'payments' },
  },
  'unused settings fit a type that is spelled in place': {
    source: it('options: { retries?: number; port?: number }'),
    components: { settings: { value: { retries: 3, port: 2 } } },
    gets: '{}',
    readings: { 'To use "settings"': 'settings' },
  },
  'an unused wrapper is generic': {
    source: `${payments} export const retry = <T extends object>(inner: T): T => inner; ${it('payments: Payments')}`,
    components: { payments: of('InMemory'), retry: made('retry', { args: [ref('payments')] }) },
    gets: 'payments',
    readings: { 'To use "retry"': 'retry', 'To wrap it for all that need it': 'payments' },
  },
  'an unused wrapper is not autowired, and takes what it wraps as a member': {
    source: `${payments} ${it('payments: Payments')}
      export class Retry { constructor(options: { inner: Payments }) {} pay() {} }`,
    components: {
      payments: of('InMemory'),
      retry: of('Retry', { autowire: false, constructor: [{ collection: { inner: ref('payments') } }] }),
    },
    gets: 'payments',
    readings: { 'To use "retry"': 'retry', 'To wrap it for all that need it': 'payments' },
  },
  'a list lacks the wrapper of a member': {
    source: `${guards} export const traced = (inner: Guard) => ({ allows: () => true }); ${it('guards: Guard[]')}`,
    components: { traced: made('traced', { args: [ref('Real')] }) },
    gets: '[Fake, Real]',
    readings: { 'To take "traced" instead': '[Fake, traced]' },
  },
  'two members of a list have a switch each': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: {
      one: choice({ on: ref('Real'), off: { omitted: true } }),
      two: choice({ on: ref('Fake'), off: { omitted: true } }),
    },
    gets: '[Fake, Real]',
    readings: {
      'To make all these changes': '[two, one]',
      'To take only "two" instead': '[two, Real]',
      'To take only "one" instead': '[one, Fake]',
    },
  },
  'a component with the name of a class is omitted': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { fake: { omitted: true } },
    gets: '[Fake, Real]',
    readings: { 'To leave out "Fake"': '[Real]' },
  },
  'a component of another class has the name of a class': {
    source: `${log} export class Quiet { log() {} } ${it('logger: Log')}`,
    components: { Log: of('Quiet') },
    gets: './app#Log',
    readings: { 'To use "Log"': 'Log' },
  },
  'the namesake of a list is omitted': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { guards: { omitted: true } },
    gets: '[Fake, Real]',
    readings: { 'For an empty list': '[]' },
  },
  'a parameter takes one or many': {
    source: `${guards} ${it('guard: Guard | Guard[]')}`,
    components: { real: of('Real') },
    gets: 'real',
    readings: { 'To give it all that there are': '[real, Fake]' },
  },
  'a mixin is exported through a constant': {
    source: `${payments} ${it('payments: Payments')} abstract class Card implements Payments { pay() {} }
      function Timed<T extends abstract new (...args: any[]) => object>(Base: T) {
        abstract class Timer extends Base { at = 0; }
        return Timer as unknown as new () => InstanceType<T> & { at: number };
      }
      export const Stripe = Timed(Card);`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Stripe"': 'stripe' },
  },
  'a function makes the class of a constant': {
    source: `${payments} ${it('payments: Payments')}
      const bank = (name: string) => class implements Payments { pay() {} };
      export const Stripe = bank('stripe');`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Stripe"': 'stripe' },
  },
  'an interface only renames what the alias stands for': {
    source: `export interface Action<T> { run(it: T): void } export type Lock = Action<string>;
      export interface Unlock extends Action<string> {} export const open = (): Unlock => ({ run() {} });
      ${it('lock: Lock')}`,
    components: { unlock: made('open') },
    gets: 'unlock',
  },
  'a tuple of parameters names a sibling': {
    source: `export interface Action<T> { run(it: T): void }
      export type Lock = Action<string>; export type Unlock = Action<string>;
      export const open = (): Unlock => ({ run() {} }); class Base { constructor(lock: Lock) {} }
      ${it('...args: ConstructorParameters<typeof Base>')}`,
    components: { unlock: made('open') },
    gets: 'unlock',
  },
  'a tag has the name of a list': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { real: of('Real', { tags: ['guard'] }), all: { tagged: 'guard' } },
    gets: '[real, Fake]',
    readings: { 'To use "all"': 'all', 'To use the tag "guard"': '{"tagged":"guard"}' },
  },
  'nothing collects a tag that orders the members of a list': {
    source: `${guards} ${it('...guards: Guard[]')}`,
    components: { fake: of('Fake', { tags: ['t'] }), real: of('Real', { tags: { t: { priority: 1 } } }) },
    gets: 'fake, real',
    readings: { 'To use the tag "t"': 'real, fake' },
  },
  'a member of a list wraps another by its class': {
    source: `${guards} ${it('guards: Guard[]')}
      export class Retry implements Guard { constructor(inner: Real) {} allows() { return true; } }`,
    gets: '[Fake, Real, Retry]',
    readings: { 'To leave out "Real"': '[Fake, Retry]' },
  },
  'a member of a list is made of all the others': {
    source: `${guards} ${it('guards: Guard[]')}
      export class All implements Guard { constructor(guards: Guard[]) {} allows() { return true; } }`,
    gets: '[All, Fake, Real]',
    readings: { 'To leave out "Fake" and "Real"': '[All]' },
  },
  'a clock is called where it should be exported': {
    source: `export const now = () => new Date(); ${it('clock: () => Date')}`,
    components: { now: made('now') },
    gets: 'provider now',
    readings: { 'To pass the function itself': 'export now' },
  },
  'another component chooses among its arguments': {
    source: `${stores} ${it('store: Store')} export class Other { constructor(store: Store) {} }`,
    components: {
      cloud: of('Cloud'),
      other: of('Other', { constructor: [choice({ a: ref('cloud'), b: ref('Disk') })] }),
    },
    gets: 'cloud',
  },
  'a member of a partial object has a namesake': {
    source: `${log} interface Deps { log: Log; retries: number } ${it('deps: Partial<Deps> = {}')}`,
    components: { log: of('Log') },
    gets: '',
    kept: 'undefined',
    readings: { 'To fill it': '{log: log}' },
  },
  'an optional Map could have members': {
    source: `${guards} ${it('guards?: Map<string, Guard>')}`,
    gets: '',
    kept: 'undefined',
    readings: { 'To give it all that there are': 'Map {Fake: Fake, Real: Real}' },
  },
  'the result of an unused function holds the type': {
    source: `${log} export const open = () => ({ log: new Log(), close() {} }); ${it('log: Log')}`,
    components: { opened: made('open') },
    gets: 'Log',
    readings: { 'To use "opened.log"': 'opened' },
  },
  'an unused subclass has nearly the name': {
    source: `${stores} export class Slow extends Disk { slow = true } ${it('archiveDisk: Disk')}`,
    components: { primary: of('Disk'), archive: of('Slow') },
    gets: 'primary',
    readings: { 'To use "archive"': 'archive' },
  },
  'an importer misspells the name that it means to replace': {
    source: `${stores} ${it('store: Store')}`,
    files: { 'base.yml': 'components: { store: { className: ./app#Cloud } }' },
    imports: ['base.yml'],
    components: { stoer: of('Disk') },
    gets: 'store',
    readings: { 'To use "stoer"': 'stoer' },
  },
  'settings give a generic class its type argument': {
    source: `export interface Options { host?: string; mode?: 'a' | 'b' }
      export class It<Mode extends 'a' | 'b' = 'a'> { constructor(options?: Options & { mode?: Mode }) {} }`,
    components: { settings: { as: './app#Options', value: { host: 'a' } } },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "settings"': 'settings' },
  },
  'the map gives a parameter the namesake of the next, and another candidate is unused': {
    source: `${stores} ${it('backup: Store, store: Store')}`,
    components: {
      it: of('It', { constructor: { backup: ref('store') } }),
      store: of('Disk'),
      spare: of('Cloud'),
    },
    gets: 'store, store',
    readings: { 'To use "spare"': 'store, spare' },
  },
  'a later import misspells the name that it means to replace': {
    source: `${stores} ${it('store: Store')}`,
    files: {
      'base.yml': 'components: { store: { className: ./app#Cloud } }',
      'test.yml': 'components: { Store: { className: ./app#Disk } }',
    },
    imports: ['base.yml', 'test.yml'],
    gets: 'store',
    readings: { 'To use "Store"': 'Store' },
  },
  'another member of the settings has the name': {
    source: `export interface Db { url: string } export interface Config { db: Db; replica: Db }
      export const load = (): Config => ({ db: { url: 'a' }, replica: { url: 'b' } }); ${it('replica: Db')}`,
    components: { config: made('load'), db: ref('config', { property: 'db' }) },
    gets: 'db',
    readings: { 'To use "replica"': 'config' },
  },
  'an unused alias has the name of the type': {
    source: `${stores} ${it('target: Store')}`,
    components: { main: of('Disk', { as: './app#Store' }), store: ref('Cloud') },
    gets: 'main',
    readings: { 'To use "store"': 'store' },
  },
  'an unused choice loses to a namesake': {
    source: `${stores} ${it('store: Store')}`,
    components: { store: of('Disk'), backend: choice({ a: ref('Cloud'), b: ref('store') }) },
    gets: 'store',
    readings: { 'To use "backend"': 'backend' },
  },
  'a class that shares a tag with a member forgets implements': {
    source: `${guards} export class Audit { allows() { return true; } } ${it('all: Guard[]')}
      export class Other { constructor(checks: unknown[]) {} }`,
    components: {
      real: of('Real', { tags: ['check'] }),
      audit: of('Audit', { tags: ['check'] }),
      other: of('Other', { constructor: [{ tagged: 'check' }] }),
    },
    gets: '[real, Fake]',
    readings: { 'To use the tag "check"': '{"tagged":"check"}' },
  },
  'a provided component without a type has the name of the class': {
    source: `export class Session { id = '' } ${it('current: Session')} export class Other { constructor(it: unknown) {} }`,
    components: { session: { provided: true }, other: of('Other', { constructor: [ref('session')] }) },
    gets: 'Session',
    readings: { 'To use "session"': 'session' },
  },
  'an unused component is named after the holder': {
    source: `${stores} ${it('store: Store')}`,
    components: { store: of('Disk'), itStore: of('Cloud') },
    gets: 'store',
    readings: { 'To use "itStore"': 'itStore' },
  },
  'an importer switches off the function that made a class': {
    source: `${guards} export const lenient = () => new Fake(); ${it('guards: Guard[]')}`,
    files: { 'base.yml': 'components: { open: { factory: ./app#lenient } }' },
    imports: ['base.yml'],
    components: { open: { omitted: true } },
    gets: '[Fake, Real]',
    readings: { 'To leave out "Fake"': '[Real]' },
  },
  'an importer replaces an alias, and its target wins by type': {
    source: `${stores} ${it('target: Store')} export class Other { constructor(store: Store) {} }`,
    files: {
      'base.yml':
        'components: { cloud: { className: ./app#Cloud, as: ./app#Store }, store: { componentRef: cloud } }',
    },
    imports: ['base.yml'],
    components: { store: of('Disk'), other: of('Other', { constructor: [ref('store')] }) },
    gets: 'cloud',
    readings: { 'To use "store"': 'store' },
  },
  'an importer defines a component anew without its argument': {
    source: `${stores} ${it('store: Store')}`,
    files: {
      'base.yml': `components: { store: { className: ./app#Disk }, spare: { className: ./app#Cloud },
        it: { className: ./app#It, constructor: [{ componentRef: spare }] } }`,
    },
    imports: ['base.yml'],
    gets: 'store',
    readings: { 'To use "spare"': 'spare' },
  },
  'a list has what the parameter beside it gets': {
    source: `${stores} ${it('primary: Store, replicas: Store[]')}`,
    components: { primary: of('Disk') },
    gets: 'primary, [primary, Cloud]',
    readings: { 'To leave out "primary"': 'primary, [Cloud]' },
  },
  'a discovered class has the name of the parameter': {
    source: `${stores} ${it('disk: Store')}`,
    components: { cloud: of('Cloud') },
    gets: 'cloud',
    readings: { 'To use "Disk"': 'Disk' },
  },
  'a member of a list is made of another through a named list and a tag': {
    source: `${guards} ${it('guards: Guard[]')}
      export class All implements Guard { constructor(guards: Guard[]) {} allows() { return true; } }`,
    components: {
      real: of('Real', { tags: ['inner'] }),
      inner: { tagged: 'inner' },
      all: of('All', { constructor: [ref('inner')] }),
    },
    gets: '[real, all, Fake]',
    readings: { 'To leave out "real"': '[all, Fake]' },
  },
  'a list has only what the provider beside it gets': {
    source: `${log} ${it('primary: () => Log, replicas: Log[]')}`,
    components: { primary: of('Log') },
    gets: 'provider primary, [primary]',
    readings: { 'To leave out "primary"': 'provider primary, []' },
  },
  'a provider for another role gets the namesake of a parameter': {
    source: `${log} ${it('audit: Log, debug: () => Log')}`,
    components: { audit: of('Log') },
    gets: 'audit, provider audit',
  },
  'two parameters of different types get one component': {
    source: `export interface Reader { read(): void } export interface Writer { write(): void }
      export class Disk implements Reader, Writer { read() {} write() {} }
      export class Cloud implements Writer { write() {} } ${it('source: Reader, target: Writer')}`,
    components: { source: of('Disk') },
    gets: 'source, source',
    readings: { 'To use "Cloud"': 'source, Cloud' },
  },
  ...Object.fromEntries(
    Object.entries({
      'a member names a sibling': [
        'it: Write',
        { read: ref('pools', { property: 'read' }), pools: made('pools') },
      ],
      'an assertion names a sibling': ['it: Write', { read: made('asserted') }],
      'a local constant names a sibling': ['it: Write', { read: made('local') }],
      'an indexed type names a sibling': [`it: Pools['write']`, { read: made('asserted') }],
    }).map(([title, [parameter, components]]) => [
      title,
      {
        source: `export interface Pool { query(): void } export type Read = Pool; export type Write = Pool;
          export interface Pools { read: Read; write: Write } export declare function pools(): Pools;
          export const asserted = () => ({ query() {} }) as Read;
          export function local() { const pool: Read = { query() {} }; return pool; } ${it(parameter)}`,
        components,
        gets: 'read',
      },
    ]),
  ),
  'a helper of a function makes a class of the list': {
    source: `${guards} const build = () => new Real(); export const open = (): Guard => build(); ${it('guards: Guard[]')}`,
    components: { opened: made('open') },
    gets: '[opened, Fake, Real]',
    readings: { 'To leave out "Real"': '[opened, Fake]' },
  },
  'a constant is an instance of a class of the list': {
    source: `${guards} export const strict: Guard = new Real(); ${it('guards: Guard[]')}`,
    components: { strict: exported('strict') },
    gets: '[strict, Fake, Real]',
    readings: { 'To leave out "Real"': '[strict, Fake]' },
  },
  'nothing offers a member for an optional Map of providers': {
    source: `${backup} ${it('backups?: Map<string, () => Backup>')}`,
    gets: '',
    kept: 'undefined',
    readings: { 'To give it all that there are': 'Map {}' },
  },
  'an unused Set fits an Iterable': {
    source: `${guards} export const load = () => new Set<Guard>(); ${it('guards: Iterable<Guard>')}`,
    components: { loaded: made('load') },
    gets: '[Fake, Real]',
    readings: { 'To use "loaded"': 'loaded' },
  },
  'a setting has the name in capitals': {
    source: it('dbPort = 80'),
    components: { DB_PORT: 5432 },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "DB_PORT"': 'DB_PORT' },
  },
  'a component with the name of the type is omitted': {
    source: `${payments} ${it('checkout: Payments')}`,
    components: { payments: { omitted: true } },
    gets: 'InMemory',
  },
  'the map gives one parameter a discovered class that another gets too': {
    source: `${log} export class Audit extends Log { audit = true } ${it('first: Log, second: Log')}`,
    components: { it: of('It', { constructor: { first: ref('Log') } }) },
    gets: 'Log, Log',
    readings: { 'To use "Audit"': 'Log, Audit' },
  },
  'a discovered subclass has the name of a private parameter': {
    source: `${log} export class AuditLog extends Log { audit = true } ${it('_auditLog: Log')}`,
    gets: 'Log',
    readings: { 'To use "AuditLog"': 'AuditLog' },
  },
  'members of two objects have one name': {
    source: `${log} ${it('source: { log: Log }, target: { log: Log }')}`,
    components: { log: of('Log'), other: of('Log') },
    gets: '{log: log}, {log: log}',
    readings: { 'To use "other"': '{log: log}, {log: other}' },
  },
  'two parameters get what has the name of one in another spelling': {
    source: `${log} ${it('_readLog: Log, _writeLog: Log')}`,
    components: { 'write-log': of('Log') },
    gets: 'write-log, write-log',
  },
  'a decorator takes a list': {
    source: `${guards} export class It implements Guard { constructor(all: Guard[]) {} allows() { return true; } }`,
    components: { real: of('Real'), it: of('It', { decorates: 'real' }) },
    gets: '[Fake]',
    readings: { 'To add "real"': '[real (undecorated), Fake]' },
  },
  ...Object.fromEntries(
    ['{ items: T[] }', 'T & { version: 1 }', '[T, number]', '(it: T) => void'].map((type) => [
      `a type argument ${type} has another class inside`,
      {
        source: `export class User { id = 1 } export class Order { id = 1 } export interface Source<T> { next(): T }
          export declare function orders(): Source<${type.replace('T', 'Order')}>;
          ${it(`users: Source<${type.replace('T', 'User')}>`)}`,
        components: { orders: made('orders') },
        gets: 'orders',
      },
    ]),
  ),
  'a list takes what a package makes, which happens to be an EventEmitter': {
    source: `import { EventEmitter, type Logger } from 'logs'; export declare function open(): Logger;
      export class Bus extends EventEmitter { publish() {} } ${it('buses: EventEmitter[]')}`,
    files: {
      'node_modules/logs/package.json': '{ "name": "logs", "types": "index.d.ts" }',
      'node_modules/logs/index.d.ts': `export class EventEmitter { emit(): void }
        interface Extras extends EventEmitter { child(): void } export type Logger = Extras & { info(): void };`,
    },
    components: { log: made('open') },
    gets: '[log, Bus]',
    readings: { 'To leave out "log"': '[Bus]' },
  },
  'an unused constant holds the type': {
    source: `${stores} export const infra = { main: new Disk(), size: 1 }; ${it('local: Disk')}`,
    components: { infra: exported('infra') },
    gets: 'Disk',
    readings: { 'To use "infra.main"': 'infra' },
  },
  'an unused instance holds the type': {
    source: `${stores} export class Infra { main = new Disk(); private spare = new Disk() } ${it('local: Disk')}`,
    components: { infra: of('Infra') },
    gets: 'Disk',
    readings: { 'To use "infra.main"': 'infra' },
  },
  'an unused list is read-only': {
    source: `${guards} export const load = () => [new Real()] as const; ${it('guards: Guard[]')}`,
    components: { loaded: made('load') },
    gets: '[Fake, Real]',
  },
  'an unused component has the name of the object around a member': {
    source: `${stores} ${it('options: { first: { store: Store }; second: { store: Store } }')}`,
    components: { store: of('Disk'), second: of('Cloud') },
    gets: '{first: {store: store}, second: {store: store}}',
    readings: { 'To use "second"': '{first: {store: store}, second: {store: second}}' },
  },
  'a function may return false': {
    source: `${payments} export declare function find(): Payments | false; ${it('payments: Payments')}`,
    components: { found: made('find') },
    gets: 'InMemory',
  },
  ...Object.fromEntries(
    Object.entries({
      'a choice': [
        "it: Config['cache']",
        choice({ a: ref('config', { property: 'db' }), b: ref('other', { property: 'db' }) }),
        'db',
      ],
      'a function': ["it: Config['cache']", made('dbOf', { args: [ref('config')] }), 'db'],
      'a function, for a name,': [
        'cache: Link',
        made('dbOf', { args: [ref('config')] }),
        'db',
        { 'To use "cache"': 'config' },
      ],
      'a provider': [
        "it: () => Config['cache']",
        ref('config', { property: 'db' }),
        'provider db',
        { 'To use "cache"': 'provider config' },
      ],
      'a list': [
        "it: Config['cache'][]",
        ref('config', { property: 'db' }),
        '[db]',
        { 'To leave out "db"': '[]' },
      ],
    }).map(([way, [parameter, db, gets, readings]]) => [
      `${way} takes a sibling member of one class`,
      {
        source: `export interface Link { url: string } export interface Config { db: Link; cache: Link }
          export declare function load(): Config; export const dbOf = (config: Config) => config.db; ${it(parameter)}`,
        components: { config: made('load'), other: made('load'), db },
        gets,
        readings,
      },
    ]),
  ),
  'a helper names a sibling, and a constraint the other': {
    source: `export interface Pool { query(): void } export type Read = Pool; export type Write = Pool;
      declare function open(): Promise<Read>; export const connect = async () => await open();
      export class It<T extends Write> { constructor(pool: T) {} }`,
    components: { read: made('connect') },
    gets: 'read',
  },
  'a partial service is left out': {
    source: `${log} ${it('output?: Partial<Log>')}`,
    gets: '',
    kept: 'undefined',
    readings: { 'To use "Log"': 'Log' },
  },
  'a function gives any type argument': {
    source: `export class Order { id = 1 } export const open = () => new Map(); ${it('orders: Map<string, Order>')}`,
    components: { sessions: made('open') },
    gets: 'sessions',
  },
  'a double has the usual name for a discovered class': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { real: of('Fake') },
    gets: '[real, Real]',
    readings: { 'To leave out "Real"': '[real]' },
  },
  'an unused setting is named after the holder and the parameter': {
    source: it('port = 80'),
    components: { IT_PORT: 8080 },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "IT_PORT"': 'IT_PORT' },
  },
  'a clock that is called has the name of the parameter': {
    source: `export const now = () => new Date(); ${it('now: () => Date')}`,
    components: { now: made('now') },
    gets: 'provider now',
    readings: { 'To pass the function itself': 'export now' },
  },
  'a class is a member of a constant': {
    source: `${payments} ${it('payments: Payments')}
      class Stripe implements Payments { pay() {} } export const banks = Object.freeze({ Stripe });`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Stripe"': 'stripe' },
  },
  'a default export passes a class through a function, as a constant may': {
    source: `${payments} ${it('payments: Payments')}
      class Stripe implements Payments { pay() {} } const traced = <T>(it: T) => it; export default traced(Stripe);`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Stripe"': 'stripe' },
  },
  'an every excepts one of three cases': {
    source: `${guards} export class Strict implements Guard { allows() { return false; } } ${it('guards: Guard[]')}`,
    components: {
      it: of('It', { constructor: [{ every: './app#Guard', except: ['Fake'] }] }),
      guard: choice({ a: ref('Real'), b: ref('Fake'), c: ref('Strict') }, { optional: true }),
    },
    gets: '[Real, Strict]',
    readings: { 'To take "guard" instead': '[guard]' },
  },
  'only one case of a choice has the interface': {
    source: `${checks} export class Console implements Mailer { send() {} } interface Tested extends Mailer {}
      export class Relay implements Tested { send() {} relay() {} } interface Tested { relay(): void } ${it('out: Tested')}`,
    components: { mailer: choice({ a: ref('Relay'), b: ref('Console') }, { as: './app#Mailer' }) },
    gets: 'Relay',
  },
  'only the longer overload has the parameter': {
    source: `${payments} export class It { constructor(); constructor(payments: Payments); constructor(_?: Payments) {} }`,
    gets: 'InMemory',
    readings: { 'To leave it out': '' },
  },
  'a type argument is a subclass of the wanted one': {
    source: `export class User { id = '' } export class Admin extends User { rank = 1 } interface Repository<T> { save(it: T): void }
      export class Admins implements Repository<Admin> { save() {} } ${it('users: Repository<User>')}`,
    gets: 'Admins',
  },
  'a class implements the type for unknown': {
    source: `export class User { id = '' } interface Repository<T = unknown> { save(it: T): void }
      export class Blobs implements Repository { save() {} } ${it('users: Repository<User>')}`,
    gets: 'Blobs',
  },
  'a choice has gained a case since an every excepted the others': {
    source: `${guards} export class Strict implements Guard { allows() { return false; } } ${it('guards: Guard[]')}`,
    components: {
      it: of('It', { constructor: [{ every: './app#Guard', except: ['Fake', 'Real'] }] }),
      guard: choice({ a: ref('Real'), b: ref('Fake'), c: ref('Strict') }),
    },
    gets: '[Strict]',
    readings: { 'To take "guard" instead': '[guard]' },
  },
  'a function gets a discovered class from a static method': {
    source: `export interface Guard { allows(): boolean } ${it('guards: Guard[]')}
      export class Keyed implements Guard { static with() { return new Keyed(); } allows() { return true; } }
      export const keyed = (): Guard => Keyed.with();`,
    components: { keyed: made('keyed') },
    gets: '[keyed, Keyed]',
    readings: { 'To leave out "Keyed"': '[keyed]' },
  },
  'a decorating function makes a discovered class': {
    source: `export interface Guard { allows(): boolean } ${it('guards: Guard[]')}
      export class Real implements Guard { allows() { return false; } }
      export class Safe implements Guard { constructor(inner: Guard) {} allows() { return true; } }
      export const safe = (inner: Guard): Guard => new Safe(inner);`,
    components: { real: of('Real'), safe: made('safe', { decorates: 'real' }) },
    gets: '[real, Safe]',
    readings: { 'To leave out only "real"': '[Safe]', 'To leave out only "Safe"': '[real]' },
  },
  'a return type hides the interface of a class, which is then discovered': {
    source: `${checks} export const smtp = (): Mailer => new Smtp(); ${it('checks: Check[]')}`,
    components: { mailer: made('smtp') },
    gets: '[Ping, Smtp]',
  },
  'the same for a single parameter': {
    source: `interface Lock { lock(): void } interface Health { ping(): void } ${it('health: Health')}
      export class PgLock implements Lock, Health { lock() {} ping() {} } export const open = (): Lock => new PgLock();`,
    components: { lock: made('open') },
    gets: 'PgLock',
  },
  'a component that needs the holder has a choice among its arguments': {
    source: `${guards} export class Door { constructor(guard: Guard, it: It) {} } ${it('guard: Guard')}`,
    components: {
      real: of('Real'),
      door: of('Door', { constructor: { guard: choice({ a: ref('real'), b: ref('Fake') }) } }),
    },
    gets: 'real',
  },
  'a discovered base class is in a list beside its subclass': {
    source: `interface Job { run(): void } export class BaseJob implements Job { run() {} } export class Purge extends BaseJob {} ${it('jobs: Job[]')}`,
    gets: '[BaseJob, Purge]',
    readings: { 'To leave out "BaseJob"': '[Purge]' },
  },
  'the only candidate has the name of another role': {
    source: `export class Pool { size = 1 } export class Reports { constructor(replica: Pool) {} } ${it('db: Pool')}`,
    components: { replica: of('Pool'), reports: of('Reports') },
    gets: 'replica',
    kept: 'db',
    readings: { 'To give it its own': 'db' },
  },
  ...Object.fromEntries(
    [
      ['replicaDb', 'db'],
      ['replicaDb', 'primaryDb'],
      ['auditLog', 'log'],
      ['audit', 'logger'],
      ['log', 'auditLog'],
    ].map(([written, asked]) => [
      `the only candidate is ${written}, and the parameter ${asked}`,
      {
        source: `export class Logger { size = 1 } export class Reports { constructor(${written}: Logger) {} } ${it(`${asked}: Logger`)}`,
        components: { [written]: of('Logger'), reports: of('Reports') },
        gets: written,
        kept: asked,
        readings: { 'To give it its own': asked },
      },
    ]),
  ),
  'a component that was written for one parameter is given to another': {
    source: `export class Repo { size = 1 } export class Stats { constructor(source: Repo) {} } ${it('orders: Repo')}`,
    components: { replicaOrders: of('Repo'), stats: of('Stats', { constructor: [ref('replicaOrders')] }) },
    gets: 'replicaOrders',
    kept: 'orders',
    readings: { 'To give it its own': 'orders' },
  },
  'a component of another role wins over a discovered class': {
    source: `${stores} export class Backups { constructor(archive: Store) {} } ${it('store: Store')}`,
    components: { archive: of('Cloud'), backups: of('Backups') },
    gets: 'archive',
    kept: 'store',
    readings: { 'To use "Disk"': 'Disk' },
  },
  'a parameter that asks for a new object gets a provider of a shared one': {
    source: `export class Draft { text = '' } ${it('newDraft: () => Draft')}`,
    components: { draft: of('Draft', { scope: 'shared' }) },
    gets: 'provider draft',
    readings: { 'For a new one at each call': 'provider draft' },
  },
};

/** These come close to the projects above, and have only one reading. */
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
  'an unused rival is scoped, and the holder is shared': {
    source: `${log} ${it('log: Log')}`,
    components: { it: of('It', { shared: true }), log: of('Log'), logOfIt: of('Log', { scope: 'scoped' }) },
    gets: 'log',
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
