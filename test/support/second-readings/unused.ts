// Nothing uses a written component that comes close, or the map has replaced what was chosen.

import { ref } from '../index.js';
import { choice, exported, guards, it, log, made, of, payments, stores } from './parts.js';

export const UNUSED = {
  'a default of a general type is replaced': {
    source: `export const secrets: Record<string, string> = {}; ${it('headers: Record<string, string> = {}')}`,
    components: { secrets: exported('secrets') },
    gets: 'secrets',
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
  'a parameter takes a class that the importer has replaced': {
    source: `${guards} ${it('real: Real')}`,
    files: { 'base.yml': 'components: { guard: { className: ./app#Real } }' },
    imports: ['base.yml'],
    components: { guard: of('Fake', { as: './app#Guard' }) },
    gets: 'Real',
    readings: { 'To use "guard"': 'guard' },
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
  'a component with the name of a class is omitted': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { fake: { omitted: true } },
    gets: '[Fake, Real]',
    readings: { 'To leave out "Fake"': '[Real]' },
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
  'a component with the name of the type is omitted': {
    source: `${payments} ${it('checkout: Payments')}`,
    components: { payments: { omitted: true } },
    gets: 'InMemory',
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
  'an unused component has the name of the object around a member': {
    source: `${stores} ${it('options: { first: { store: Store }; second: { store: Store } }')}`,
    components: { store: of('Disk'), second: of('Cloud') },
    gets: '{first: {store: store}, second: {store: store}}',
    readings: { 'To use "second"': '{first: {store: store}, second: {store: second}}' },
  },
  'an unused setting is named after the holder and the parameter': {
    source: it('port = 80'),
    components: { IT_PORT: 8080 },
    gets: '',
    kept: 'undefined',
    readings: { 'To use "IT_PORT"': 'IT_PORT' },
  },
};
