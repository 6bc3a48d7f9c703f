// A parameter and what it gets are declared with different aliases, or come from different members.

import { ref } from '../index.js';
import { choice, exported, it, made, of } from './parts.js';

/** As with zod, the checker forgets the alias of each of these types. */
const computed = `type Infer<S extends { out: unknown }> = S['out']; type Schema<T> = { out: { [K in keyof T]: T[K] } };
  declare const user: Schema<{ id: string }>; declare const team: Schema<{ id: string; size: number }>; declare const tag: Schema<{ id: string }>;
  export type User = Infer<typeof user>; export type Team = Infer<typeof team>; export type Tag = Infer<typeof tag>;`;
const repo =
  'export interface Repo<T> { save(item: T): void } export class Users implements Repo<User> { save(item: User) {} }';

export const ALIASES = {
  'a namesake has another type argument with the same members': {
    source: `interface User { id: string } interface Contact { id: string } ${repo} ${it('repo: Repo<Contact>')}`,
    components: { repo: of('Users') },
    gets: 'repo',
  },
  'a written component wins over a discovered class that is declared with the alias': {
    source: `export interface Sender { send(): void } export type SmsSender = Sender;
      export class Smtp implements Sender { send() {} } export class Twilio implements SmsSender { send() {} } ${it('sms: SmsSender')}`,
    components: { smtp: of('Smtp') },
    gets: 'smtp',
    readings: { 'To use "Twilio"': 'Twilio' },
  },
  ...Object.fromEntries(
    Object.entries({
      'more members': 'export class Teams implements Repo<Team> { save(item: Team) {} }',
      'the same members': 'export class Teams implements Repo<Tag> { save(item: Tag) {} }',
      'more members, through a base':
        'class Base<T> implements Repo<T> { save(item: T) {} } export class Teams extends Base<Team> {}',
      'more members, as an interface':
        'interface Club { id: string; size: 1 } export class Teams implements Repo<Club> { save(item: Club) {} }',
    }).map(([what, teams]) => [
      `a computed type argument gets another with ${what}`,
      {
        source: `${computed} ${repo} ${teams} ${it('store: Repo<User>')}`,
        components: { teams: of('Teams') },
        gets: 'teams',
        readings: { 'To use "Users"': 'Users' },
      },
    ]),
  ),
  ...Object.fromEntries(
    Object.entries({
      computed,
      aliases: 'type User = { id: string }; type Team = { id: string; size: number };',
      interfaces: 'interface User { id: string } interface Team { id: string; size: number }',
    }).map(([what, types]) => [
      `a list for one type argument takes another that has its members, where they are ${what}`,
      {
        source: `${types} ${repo} export class Teams implements Repo<Team> { save(item: Team) {} } ${it('all: Repo<User>[]')}`,
        gets: '[Teams, Users]',
        readings: { 'To leave out "Teams"': '[Users]' },
      },
    ]),
  ),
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
  'another member of the settings has the name': {
    source: `export interface Db { url: string } export interface Config { db: Db; replica: Db }
      export const load = (): Config => ({ db: { url: 'a' }, replica: { url: 'b' } }); ${it('replica: Db')}`,
    components: { config: made('load'), db: ref('config', { property: 'db' }) },
    gets: 'db',
    readings: { 'To use "replica"': 'config' },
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
};
