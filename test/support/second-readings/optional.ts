// A parameter that can do without a value is filled or left out.

import { backup, guards, it, log, of, payments } from './parts.js';

export const OPTIONAL = {
  ...Object.fromEntries(
    ['() => Backup[]', 'Promise<readonly Backup[]>'].map((type) => [
      `a ${type} is left out`,
      {
        source: `${backup} export class Tape implements Backup { save() {} } ${it(`backups?: ${type}`)}`,
        gets: '',
        kept: 'undefined',
      },
    ]),
  ),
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
  'an optional parameter gets a discovered class': {
    source: `${log} ${it('log?: Log')}`,
    gets: 'Log',
    readings: { 'To leave it out': 'undefined' },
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
  'optional settings in an interface have a namesake': {
    source: `${log} interface Options { log?: Log; size?: number } ${it('options: Options = {}')}`,
    components: { log: of('Log') },
    gets: '',
    kept: 'undefined',
    readings: { 'To fill it': '{log: log}' },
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
  'nothing offers a member for an optional Map of providers': {
    source: `${backup} ${it('backups?: Map<string, () => Backup>')}`,
    gets: '',
    kept: 'undefined',
    readings: { 'To give it all that there are': 'Map {}' },
  },
  'a partial service is left out': {
    source: `${log} ${it('output?: Partial<Log>')}`,
    gets: '',
    kept: 'undefined',
    readings: { 'To use "Log"': 'Log' },
  },
  'only the longer overload has the parameter': {
    source: `${payments} export class It { constructor(); constructor(payments: Payments); constructor(_?: Payments) {} }`,
    gets: 'InMemory',
    readings: { 'To leave it out': '' },
  },
  'a shared holder lacks a service in a file of scoped components': {
    source: `import type { Log } from './lib/log.js'; ${it('log?: Log')}`,
    files: { 'lib/log.ts': log },
    components: { it: of('It', { shared: true }) },
    defaults: { autowire: true, scope: 'scoped' },
    gets: '',
    kept: 'undefined',
    readings: { 'To give it one': 'log' },
  },
};
