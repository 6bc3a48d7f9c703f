// A list may have a member too few or too many.

import { ref } from '../index.js';
import { checks, choice, exported, guards, it, log, made, of, stores } from './parts.js';

export const LISTS = {
  'a default list is replaced': {
    source: `export class Line { count = 0 } ${it('lines: Line[] = []')}`,
    gets: '[Line]',
    readings: { 'To use the default': 'undefined' },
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
  'nothing uses a list that a function makes, beside an every': {
    source: `${guards} export const more = (): Guard[] => [];`,
    components: { it: { every: './app#Guard' }, more: made('more') },
    gets: '[Fake, Real]',
  },
  ...Object.fromEntries(
    Object.entries({ 'its union': 'Created | Paid', 'its bound': "{ kind: 'created' | 'paid' }" }).map(
      ([what, type]) => [
        `a list lacks a handler that nothing takes, whose event is outside ${what}`,
        {
          source: `interface Created { kind: 'created' } interface Paid { kind: 'paid' } interface Refunded { kind: 'refunded' }
          export type Event = ${type}; export interface Handler<E> { handle(event: E): void }
          export class Welcome implements Handler<Created> { handle(event: Created) {} }
          export class Refund implements Handler<Refunded> { handle(event: Refunded) {} } ${it('handlers: Handler<Event>[]')}`,
          gets: '[Welcome]',
        },
      ],
    ),
  ),
  'nothing uses a written list of that type': {
    source: `${checks} ${it('checks: Check[]')}`,
    components: { enabled: { every: './app#Check', except: ['Smtp'] }, usual: [ref('Smtp')] },
    gets: '[Ping, Smtp]',
    readings: { 'To use "enabled"': 'enabled', 'To use "usual"': 'usual' },
  },
  'a list lacks classes that are exported through a constant or a namespace': {
    source: `${checks} class Own implements Check { check() {} } const traced = <T>(it: T) => it; export const Traced = traced(Own);
      export const Again = Ping; ${it('checks: Check[]')}`,
    gets: '[Ping, Smtp]',
    readings: { 'To add "Own"': '[own, Ping, Smtp]' },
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
  'a list takes a class that a replaced alias named': {
    source: `${guards} ${it('guards: Guard[]')}`,
    files: { 'base.yml': 'components: { guard: { componentRef: Real } }' },
    imports: ['base.yml'],
    components: { guard: of('Fake') },
    gets: '[guard, Real]',
    readings: { 'To leave out "Real"': '[guard]' },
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
  'the namesake of a list is omitted': {
    source: `${guards} ${it('guards: Guard[]')}`,
    components: { guards: { omitted: true } },
    gets: '[Fake, Real]',
    readings: { 'For an empty list': '[]' },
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
  'a list has what the parameter beside it gets': {
    source: `${stores} ${it('primary: Store, replicas: Store[]')}`,
    components: { primary: of('Disk') },
    gets: 'primary, [primary, Cloud]',
    readings: { 'To leave out "primary"': 'primary, [Cloud]' },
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
  'an unused Set fits an Iterable': {
    source: `${guards} export const load = () => new Set<Guard>(); ${it('guards: Iterable<Guard>')}`,
    components: { loaded: made('load') },
    gets: '[Fake, Real]',
    readings: { 'To use "loaded"': 'loaded' },
  },
  'a decorator takes a list': {
    source: `${guards} export class It implements Guard { constructor(all: Guard[]) {} allows() { return true; } }`,
    components: { real: of('Real'), it: of('It', { decorates: 'real' }) },
    gets: '[Fake]',
    readings: { 'To add "real"': '[real (undecorated), Fake]' },
  },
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
  'an unused list is read-only': {
    source: `${guards} export const load = () => [new Real()] as const; ${it('guards: Guard[]')}`,
    components: { loaded: made('load') },
    gets: '[Fake, Real]',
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
  'a choice has gained a case since an every excepted the others': {
    source: `${guards} export class Strict implements Guard { allows() { return false; } } ${it('guards: Guard[]')}`,
    components: {
      it: of('It', { constructor: [{ every: './app#Guard', except: ['Fake', 'Real'] }] }),
      guard: choice({ a: ref('Real'), b: ref('Fake'), c: ref('Strict') }),
    },
    gets: '[Strict]',
    readings: { 'To take "guard" instead': '[guard]' },
  },
  'a discovered base class is in a list beside its subclass': {
    source: `interface Job { run(): void } export class BaseJob implements Job { run() {} } export class Purge extends BaseJob {} ${it('jobs: Job[]')}`,
    gets: '[BaseJob, Purge]',
    readings: { 'To leave out "BaseJob"': '[Purge]' },
  },
};
