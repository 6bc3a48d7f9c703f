// Something has the name or the type, and was passed over.

import { ref } from '../index.js';
import { checks, choice, guards, it, log, made, of, payments, stores } from './parts.js';

export const PASSED_OVER = {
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
  'the exact type wins over the name': {
    source: `${stores} ${it('primary: Store, archive: Store')}`,
    components: { primary: of('Disk'), archive: of('Cloud', { as: './app#Store' }) },
    gets: 'archive, archive',
    readings: { 'To use "primary"': 'primary, archive' },
  },
  'a written subclass wins over the discovered class': {
    source: `export class Db { id = 1 } export class Replica extends Db {} ${it('db: Db')}`,
    components: { replica: of('Replica') },
    gets: 'replica',
    readings: { 'To use "Db"': 'Db' },
  },
  'a member of a member is filled': {
    source: `${log} export class Db { id = 1 } ${it('options: { inner: { db: Db; log?: Log } }')}`,
    gets: '{inner: {db: Db, log: Log}}',
    readings: { 'To leave it out': '{inner: {db: Db, log: undefined}}' },
  },
  'a decorator gets another component than the one that it wraps': {
    source: `${payments} export const makeStripe = () => ({ pay() {} });
      export class It { constructor(inner: Payments) {} pay() {} }`,
    components: { it: of('It', { decorates: 'stripe' }), stripe: made('makeStripe') },
    gets: 'InMemory',
    readings: { 'To use "stripe"': 'stripe (undecorated)' },
  },
  'a class of a namespace is passed over': {
    source: `${payments} export namespace Bank { export class Real implements Payments { pay() {} } } ${it('payments: Payments')}`,
    gets: 'InMemory',
    kept: 'inMemory',
    readings: { 'To use "Real"': 'real' },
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
  'a component of another class has the name of a class': {
    source: `${log} export class Quiet { log() {} } ${it('logger: Log')}`,
    components: { Log: of('Quiet') },
    gets: './app#Log',
    readings: { 'To use "Log"': 'Log' },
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
  'another component chooses among its arguments': {
    source: `${stores} ${it('store: Store')} export class Other { constructor(store: Store) {} }`,
    components: {
      cloud: of('Cloud'),
      other: of('Other', { constructor: [choice({ a: ref('cloud'), b: ref('Disk') })] }),
    },
    gets: 'cloud',
  },
  'settings give a generic class its type argument': {
    source: `export interface Options { host?: string; mode?: 'a' | 'b' }
      export class It<Mode extends 'a' | 'b' = 'a'> { constructor(options?: Options & { mode?: Mode }) {} }`,
    components: { settings: { as: './app#Options', value: { host: 'a' } } },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "settings"': 'settings' },
  },
  'a provided component without a type has the name of the class': {
    source: `export class Session { id = '' } ${it('current: Session')} export class Other { constructor(it: unknown) {} }`,
    components: { session: { provided: true }, other: of('Other', { constructor: [ref('session')] }) },
    gets: 'Session',
    readings: { 'To use "session"': 'session' },
  },
  'a discovered class has the name of the parameter': {
    source: `${stores} ${it('disk: Store')}`,
    components: { cloud: of('Cloud') },
    gets: 'cloud',
    readings: { 'To use "Disk"': 'Disk' },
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
  'a setting has the name in capitals': {
    source: it('dbPort = 80'),
    components: { DB_PORT: 5432 },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "DB_PORT"': 'DB_PORT' },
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
  'a function may return false': {
    source: `${payments} export declare function find(): Payments | false; ${it('payments: Payments')}`,
    components: { found: made('find') },
    gets: 'InMemory',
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
  'only one case of a choice has the interface': {
    source: `${checks} export class Console implements Mailer { send() {} } interface Tested extends Mailer {}
      export class Relay implements Tested { send() {} relay() {} } interface Tested { relay(): void } ${it('out: Tested')}`,
    components: { mailer: choice({ a: ref('Relay'), b: ref('Console') }, { as: './app#Mailer' }) },
    gets: 'Relay',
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
};
