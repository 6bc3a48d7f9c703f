// The names, or the lifetimes, speak against what was chosen.

import { ref } from '../index.js';
import { choice, exported, it, log, made, of, stores } from './parts.js';

export const ROLES = {
  ...Object.fromEntries(
    [
      [
        'store: Store, replicas: Store[]',
        'store, [store, Cloud]',
        { 'To leave out "store"': 'store, [Cloud]' },
      ],
      [
        'primary: Store, fallbacks: Store[]',
        'store, [store, Cloud]',
        { 'To leave out "store"': 'store, [Cloud]' },
      ],
      [
        'store: Store, fallback: () => Store',
        'store, provider store',
        { 'To use "Cloud"': 'store, provider Cloud' },
      ],
      [
        'store: Store, fallback: Promise<Store>',
        'store, promise store',
        { 'To use "Cloud"': 'store, promise Cloud' },
      ],
    ].map(([parameters, gets, readings]) => [
      `both of (${parameters}) get the one written component`,
      { source: `${stores} ${it(parameters)}`, components: { store: of('Disk') }, gets, readings },
    ]),
  ),
  'two parameters get the namesake of one': {
    source: `${stores} ${it('primary: Store, archive: Store')}`,
    components: { archive: of('Cloud') },
    gets: 'archive, archive',
    readings: { 'To use "Disk"': 'Disk, archive' },
  },
  'a function fits where a provider was made': {
    source: `export const now = () => new Date(); ${it('now: () => Date')}`,
    components: { started: made('now'), clock: exported('now') },
    gets: 'provider started',
    readings: { 'To pass the function itself': 'export now', 'To use "clock"': 'clock' },
  },
  'a parameter gets what the map gives another': {
    source: `${stores} ${it('primary: Store, fallback: Store')}`,
    components: { it: of('It', { constructor: { primary: ref('cloud') } }), cloud: of('Cloud') },
    gets: 'cloud, cloud',
    readings: { 'To use "Disk"': 'cloud, Disk' },
  },
  'a provider is of what needs an asynchronous component': {
    source: `export class Db { id = 1 } export const connect = async () => new Db();
      export class Job { constructor(db: Db) {} } ${it('job: () => Job')}`,
    components: { db: made('connect') },
    gets: 'provider Job',
  },
  'a clock is called where it should be exported': {
    source: `export const now = () => new Date(); ${it('clock: () => Date')}`,
    components: { now: made('now') },
    gets: 'provider now',
    readings: { 'To pass the function itself': 'export now' },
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
  'the map gives one parameter a discovered class that another gets too': {
    source: `${log} export class Audit extends Log { audit = true } ${it('first: Log, second: Log')}`,
    components: { it: of('It', { constructor: { first: ref('Log') } }) },
    gets: 'Log, Log',
    readings: { 'To use "Audit"': 'Log, Audit' },
  },
  'two parameters get what has the name of one in another spelling': {
    source: `${log} ${it('_readLog: Log, _writeLog: Log')}`,
    components: { 'write-log': of('Log') },
    gets: 'write-log, write-log',
  },
  'a clock that is called has the name of the parameter': {
    source: `export const now = () => new Date(); ${it('now: () => Date')}`,
    components: { now: made('now') },
    gets: 'provider now',
    readings: { 'To pass the function itself': 'export now' },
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
  'the shared one is discovered': {
    source: `export class Draft { text = '' } ${it('newDraft: () => Draft')}`,
    gets: 'provider Draft',
    readings: { 'For a new one at each call': 'provider Draft' },
  },
  'the shared one is a case of a choice': {
    source: `${stores} ${it('makeStore: () => Store')}`,
    components: { store: choice({ a: ref('Disk') }, { as: './app#Store' }) },
    gets: 'provider store',
    readings: { 'For a new one at each call': 'provider store' },
  },
  'the shared one is decorated': {
    source: `${stores} export class Cached implements Store { constructor(inner: Store) {} load() {} } ${it('makeStore: () => Store')}`,
    components: { store: of('Disk'), cached: of('Cached', { decorates: 'store' }) },
    gets: 'provider store',
    readings: { 'For a new one at each call': 'provider store' },
  },
  'the one object is a constant': {
    source: `export class Draft { text = '' } export const blank = new Draft(); ${it('newDraft: () => Draft')}`,
    components: { blank: exported('blank') },
    gets: 'provider blank',
  },
  'a shared holder gets another role in a file of scoped components': {
    source: `export class Pool { size = 1 } export class Reports { constructor(replica: Pool) {} } ${it('db: Pool')}`,
    components: {
      it: of('It', { shared: true }),
      replica: of('Pool', { shared: true }),
      reports: of('Reports'),
    },
    defaults: { autowire: true, scope: 'scoped' },
    gets: 'replica',
    kept: 'db',
    readings: { 'To give it its own': 'db' },
  },
};
