import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadFactory } from 'crafty-di';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { autowired, projectOf, summaryOf, wiringOf } from '../support/autowire.js';
import { bin, crafty, families, findingsOf } from '../support/cli.js';
import { finders, toXml } from '../support/formats.js';
import { box, errorOf, folder, outputOf, ref, withFinder } from '../support/index.js';

const of = (name, rest = {}) => ({ className: `./app#${name}`, ...rest });

const source = `import type { Lost } from './lost.js';
import type { Outside } from './outside.js';
export interface Mailer { send(): void }
export class Smtp implements Mailer { send() {} }
export class Ses implements Mailer { send() {} }
export interface Store { load(): void }
export class Disk implements Store { load() {} }
export class Net implements Store { load() {} }
export interface Clock { now(): number }
export class Watch { now() { return 0; } }
export interface Queue { push(): void }
export type Settings = { url: string };
export interface Repo<T> { find(): T }
export class Users implements Repo<Watch> { find() { return new Watch(); } }
export class Secret { secret = 1 }
export interface Nobody { nobody: true }
export class Written { constructor(mailer: Mailer, maybe?: Mailer) {} }
export class Top { constructor(middle: Middle) {} }
export class Middle { constructor(disk: Store, apiKey: string, late: Promise<Mailer>) {} }
export class Lacking { constructor(a: Clock, b: Queue, c: Settings, d: Repo<Secret>, e: Secret, f: Outside, g: Nobody[]) {} }
export class Vague { constructor(a: any, b: unknown, c: object, d: string[], e: () => number, f: 'x' | 'y', g: Lost) {} }
export class Server { constructor(port: number, { host, debug }: { host: string; debug: boolean }) {} }
export class Either { constructor(watch: Watch); constructor(users: Users); constructor(_: unknown) {} }
export class Doubtful { constructor(); constructor(mailer: Mailer); constructor(_?: unknown) {} }
export class Two implements Mailer { constructor(first: Mailer, second: Mailer) {} send() {} }
export class Ping { constructor(pong: Pong) {} }
export class Pong { constructor(ping: Ping) {} }
export class Looped { constructor(ping: Ping) {} }
export interface Signer<T> { sign(it: T): void }
export class Open<T> implements Signer<T> { sign(it: T) {} }
export class Signing { constructor(a: Signer<Watch>, b: Signer<string>) {} }`;

const files = {
  'app.ts': source,
  'outside.ts': 'export class Outside { outside = 1 }',
  'queue.test.ts': `import type { Queue } from './app.js'; export class FakeQueue implements Queue { push() {} }`,
};
const discover = ['./app.ts', './queue*.ts', '!./**/*.test.ts'];

describe.each(families)('under %s', (typescript) => {
  test('each failure is reported in the one run, with its place, its chain, its candidates and the line to write', async () => {
    const components = {
      written: of('Written'),
      top: of('Top'),
      lacking: of('Lacking'),
      vague: of('Vague'),
      server: of('Server', { constructor: { prot: 80, host: 'here' } }),
      listed: of('Server', { constructor: [80] }),
      either: of('Either'),
      doubtful: of('Doubtful'),
      two: of('Two', { decorates: 'ses' }),
      looped: of('Looped'),
      nobody: { every: './app#Nobody' },
      mistyped: [{ every: './app#Mialer' }, { every: './app#Mailer', lasy: true }],
      missing: of('Missing'),
      bare: { className: 'Bare' },
      setting: { value: 1, autowire: true },
      byName: of('Server', { autowire: false, constructor: { port: 80 } }),
      signing: of('Signing'),
      open: of('Open'),
      smtp: of('Smtp'),
      ses: of('Ses'),
      hidden: of('Secret', { as: './app#Anything' }),
    };
    const app = `${source}\nexport interface Anything {}`;
    const map = autowired(components, { discover: [...discover, './nowhere/*.ts'] });
    const dir = projectOf({ ...files, 'app.ts': app, 'map.yml': map }, { typescript });
    const { status, stdout } = crafty('check map.yml', dir);
    await expect(stdout).toMatchFileSnapshot('golden/autowire-faults.txt');
    expect([
      status,
      crafty('generate map.yml -o wiring.ts', dir).status,
      existsSync(join(dir, 'wiring.ts')),
    ]).toEqual([1, 1, false]);
  });

  test('advice names a type as its file exports it, and the kind of value that fits', async () => {
    const project = {
      'first.ts': 'export default class First { first = 1 }',
      'second.ts': 'class Second { second = 1 } export { Second as Renamed };',
      'third.cts': 'class Third { third = 1 } export = Third;',
      'typo.ts': `import type { Job } from './ap.js'; export class Typo implements Job { run() {} }`,
      'app.ts': `import type First from './first.js';
import type { Renamed } from './second.js';
import type Third from './third.cjs';
interface Local { local: 1 }
export interface Job { run(): void }
export class Plain implements Job { run() {} }
export class Other implements Job { run() {} }
export class Timed implements Job { constructor(inner: Job) {} run() {} }
export class Names { constructor(first: First, second: Renamed, third: Third, local: Local) {} }
export class Kinds { constructor(kind: typeof Plain, map: Map<string, Job>, record: Record<string, Job>) {} }
export class Nested { constructor(late: () => Promise<Plain>, all: () => Job[], jobs: Job[]) {} }`,
      'map.yml': autowired(
        {
          names: of('Names'),
          kinds: of('Kinds'),
          nested: of('Nested'),
          timed: of('Timed', { decorates: 'Plain' }),
        },
        { discover: ['./app.ts', './typo.ts'] },
      ),
    };
    const { stdout } = crafty('check map.yml', projectOf(project, { typescript }));
    await expect(stdout).toMatchFileSnapshot('golden/autowire-advice.txt');
  });
});

test('the lines that are advised work as they stand, in YAML and in XML', () => {
  const app = `export interface Mailer { send(): void }
    export class Smtp implements Mailer { send() {} }
    export class Ses implements Mailer { send() {} }
    export class Users { constructor(mailer: Mailer, pageSize: number) {} }
    export class Top { constructor(users: Users) {} }`;
  const maps = {
    'map.yml': (lines) =>
      `discover: [./app.ts]\ncomponents:\n${['top: { className: ./app#Top, autowire: true }', ...lines].map((line) => `  ${line}\n`).join('')}`,
    'map.xml': (lines) =>
      toXml({ top: of('Top', { autowire: true }) }).replace(
        '<components>',
        `<components><discover>./app.ts</discover>${lines.join('')}`,
      ),
  };
  for (const [name, write] of Object.entries(maps)) {
    const dir = projectOf({ 'app.ts': app, [name]: write([]) }, {});
    const lines = findingsOf(dir, name).problems.map(
      (problem) => /(?:as in|Write) (?!the one)(.*)/.exec(problem)[1],
    );
    writeFileSync(join(dir, name), write(lines));
    expect(wiringOf(dir, 'typescript-7', name).Users).toBe('ses, {"env":"PAGE_SIZE","type":"int"}');
  }
});

test.each(Object.keys(finders))(
  'the %s finder says to use generate for what needs types, and builds the rest',
  (format) => {
    const factory = withFinder(
      finders[format]({
        auto: box([], { autowire: true }),
        every: box([[{ every: './a#A' }]]),
        plain: box([1], { autowire: false }),
      }),
    );
    for (const name of ['auto', 'every'])
      expect(errorOf(() => factory.create(name))).toMatchObject({
        code: 'INVALID_MAP',
        message: expect.stringContaining('"crafty generate"'),
      });
    expect(factory.create('plain').args).toEqual([1]);
  },
);

test('the defaults of a file autowire and scope what it writes and discovers, and nothing else', () => {
  const project = {
    'app.ts': `import type { Db } from './base/db.js'; export class Log {} export class It { constructor(db: Db, log: Log) {} }`,
    'base/db.ts':
      'export class Db { constructor(label = "") {} } export class Plain { constructor(db?: Db) {} }',
    'base/base.yml': 'discover: [./*.ts]\ncomponents: { plain: { className: ./db#Plain }, size: 5 }',
    'map.yml': autowired({ it: of('It') }, { imports: ['base/base.yml'], discover: ['./app.ts'] }),
  };
  const dir = projectOf(project, {});
  expect(wiringOf(dir, 'typescript-7')).toMatchObject({ it: 'Db, Log', plain: '' });
  expect(outputOf(crafty('graph map.yml it', dir))).toMatch(/Db \(transient\)\n.*Log \(shared\)/);
  const factory = loadFactory(join(dir, 'map.yml'));
  expect(errorOf(() => factory.create('it')).code).toBe('INVALID_MAP');
  expect(factory.create('size')).toBe(5);
});

test('without a compiler, or past an error of syntax, nothing is decided', () => {
  const project = {
    'app.ts': 'export class It { constructor(a?: It) {} }',
    'map.yml': autowired({ it: of('It'), named: ref('Discovered') }, { discover: ['./*.ts'] }),
  };
  const without = crafty('generate map.yml -o wiring.ts', folder(project));
  expect(without).toMatchObject({
    status: 1,
    stderr: 'the map cannot be autowired, as TypeScript is not installed\n1 problem\n',
  });
  const broken = findingsOf(projectOf({ ...project, 'rival.ts': 'export class Rival extends {' }, {}));
  expect(broken.problems).toEqual([expect.stringMatching(/cannot be autowired, as tsc stopped: .*rival.ts/)]);
});

describe('generate notices', () => {
  const app = (
    parameters,
  ) => `export interface Job { run(): void } export class Db { id = 1 } export class First implements Job { run() {} }
    export class It { constructor(${parameters}) {} }`;
  const job = `import type { Job } from '../../app.js'; export class Second implements Job { run() {} }`;
  const open = () =>
    projectOf(
      {
        'src/app.ts': app('jobs: Job[]'),
        'src/empty/.keep': '',
        'src/map.yml': autowired({ it: of('It') }, { discover: ['./**/*.ts'] }),
      },
      {},
    );
  const addJob = (dir) => {
    mkdirSync(join(dir, 'src/empty/deep'));
    writeFileSync(join(dir, 'src/empty/deep/job.ts'), job);
  };
  const command = 'generate src/map.yml -o src/wiring.ts';
  const read = (dir) => readFileSync(join(dir, 'src/wiring.ts'), 'utf8');

  test('a changed constructor and a new file with --check, and each makes a small difference', () => {
    const dir = open();
    outputOf(crafty(command, dir));
    outputOf(crafty(`${command} --check`, dir));
    for (const change of [
      () => writeFileSync(join(dir, 'src/app.ts'), app('jobs: Job[], db: Db')),
      () => addJob(dir),
    ]) {
      const before = read(dir).split('\n');
      change();
      expect(crafty(`${command} --check`, dir).stderr).toContain('stale');
      outputOf(crafty(command, dir));
      const after = new Set(read(dir).split('\n'));
      expect(before.filter((line) => !after.has(line)).length).toBeLessThanOrEqual(3);
    }
  });

  test('them with --watch', async () => {
    const dir = open();
    const child = spawn(process.execPath, [bin, ...command.split(' '), '--watch'], { cwd: dir });
    onTestFinished(() => void child.kill());
    const until = (wiring) =>
      vi.waitFor(() => expect(summaryOf(read(dir)).it).toBe(wiring), { timeout: 30_000 });
    await until('[First]');
    writeFileSync(join(dir, 'src/app.ts'), app('jobs: Job[], db: Db'));
    await until('[First], Db');
    addJob(dir);
    await until('[First, Second], Db');
  });
});
