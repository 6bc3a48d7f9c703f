import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { autowired, projectOf, wiringOf } from '../support/autowire.js';
import { crafty, families } from '../support/cli.js';
import { toJson, toXml } from '../support/formats.js';
import { linkPackages, outputOf, ref, root as checkout } from '../support/index.js';
import { made, of } from '../support/second-readings/parts.js';
import { linesIn, messagesOf, outcomeOf, pasted, SILENT } from '../support/warnings.js';

const root = { discover: ['./app.ts'] };

/** Pastes the first line of each problem, all at once. */
function afterPasting(dir, components, mapRoot = root) {
  const { problems } = outcomeOf(dir, components, mapRoot).messages;
  const mended = problems
    .map((problem) => Object.values(linesIn(problem))[0] ?? expect.fail(problem))
    .reduce(pasted, components);
  return { problems, components: mended, ...outcomeOf(dir, mended, mapRoot) };
}

describe.each(families)('under %s', (typescript) => {
  test('advice names the module that the program imports, and what makes the type', () => {
    const files = {
      'node_modules/logs/package.json': '{ "name": "logs", "types": "index.d.ts" }',
      'node_modules/logs/index.js': 'exports.createLogger = () => ({});',
      'node_modules/logs/index.d.ts': `declare namespace logs {
        class Logger { constructor(); info(): void } const createLogger: (options?: { level?: string }) => Logger;
        } export = logs;`,
      'app.ts': `import type { EventEmitter } from 'events'; import type { Agent } from 'node:http';
        import type { Logger } from 'pino'; import type * as logs from 'logs';
        export class Db { private constructor() {} static async open(agent: Agent) { return new Db(); } }
        export class It { constructor(events: EventEmitter, log: Logger, audit: logs.Logger, db: Db) {} }`,
    };
    const dir = linkPackages(projectOf(files, { typescript, types: ['node'] }), {
      pino: 'pino',
      '@types/node': '@types/node',
    });
    const first = afterPasting(dir, { it: of('It') });
    expect(first.components).toEqual({
      it: of('It'),
      events: { className: 'node:events#EventEmitter' },
      log: { as: 'pino#Logger', factory: 'pino#default' },
      audit: { factory: 'logs#createLogger' },
      db: { factory: './app#Db.open' },
    });
    const { components, messages, wiring } = afterPasting(dir, first.components);
    expect([components.agent, messages.problems, wiring.db]).toEqual([
      { className: 'node:http#Agent' },
      [],
      'agent',
    ]);
  });
});

test('each missing component is one message, which names the first few places, and a name of its own', () => {
  const many = Array.from({ length: 9 }, (_, i) => i);
  const files = {
    'parts.ts':
      'export class Clock { now() {} } export class Users { users() {} } export class HTTPOrders { orders() {} }',
    'app.ts': `import type { Clock, HTTPOrders, Users } from './parts.js';
      ${many.map((i) => `export class C${i} { constructor(clock: Clock, repository: ${i % 2 ? 'Users' : '() => HTTPOrders'}) {} }`).join('\n')}
      export class It { constructor(${many.map((i) => `c${i}: C${i}`).join(', ')}) {} }`,
  };
  const { problems, components, messages } = afterPasting(projectOf(files, {}), { it: of('It') });
  expect(problems[0]).toMatch(
    /^it -> C0: parameter "clock" .* parameter "clock" of C1 .* of C2 .* of C3 \S+ and 5 more\. Write/,
  );
  expect([Object.keys(components), messages]).toEqual([['it', 'clock', 'httpOrders', 'users'], SILENT]);
});

test('so is a choice between written components that many parameters wait for', () => {
  const many = Array.from({ length: 6 }, (_, i) => i);
  const source = `export interface Log { log(): void } export class A implements Log { log() {} } export class B implements Log { log() {} }
    ${many.map((i) => `export class C${i} { constructor(log: Log) {} }`).join('\n')}
    export class It { constructor(${many.map((i) => `c${i}: C${i}`).join(', ')}) {} }`;
  const { problems, messages, wiring } = afterPasting(projectOf({ 'app.ts': source }, {}), {
    it: of('It'),
    a: of('A'),
    b: of('B'),
  });
  expect([problems.length, messages, wiring.C5, wiring.log]).toEqual([1, SILENT, 'log', 'a']);
});

test('a decorator is told to take what it wraps, and a fitting component is not overlooked', () => {
  const source = `export interface Bus { send(): void } export const makeBus = () => ({ send() {} });
    export class Plain implements Bus { plain = true; send() {} }
    export class Traced { constructor(inner: Bus) {} send() {} }
    export class Timed implements Bus { constructor(inner: Plain) {} send() {} }
    export interface Clock { now(): number } export const makeClock = () => ({ now: () => 0 });
    export class It { constructor(options: { deep: { time: Clock } }) {} }`;
  const dir = projectOf({ 'app.ts': source }, {});
  const loose = {
    it: of('It'),
    clock: made('makeClock'),
    bus: made('makeBus'),
    traced: of('Traced', { decorates: 'bus' }),
  };
  expect(afterPasting(dir, loose, {})).toMatchObject({
    messages: SILENT,
    wiring: { traced: 'bus (undecorated)', it: '{deep: {time: clock}}' },
  });
  const narrowed = { bus: of('Plain', { as: './app#Bus' }), timed: of('Timed', { decorates: 'bus' }) };
  expect(outcomeOf(dir, narrowed, {}).messages.problems).toEqual([
    expect.stringContaining('The "as" of "bus" hides that it is Plain'),
  ]);
});

test.each([
  [
    'map.xml',
    (components) => toXml(components, { defaults: { autowire: true }, discover: root.discover }),
    /(<constructor>.*?<\/constructor>)/g,
    (map, line) => map.replace('</component>', `${line}</component>`),
  ],
  [
    'map.json',
    (components) => toJson(components, { defaults: { autowire: true }, ...root }),
    /: ("constructor".*?)(?= To |$)/g,
    (map, line) => map.replace('"className"', `${line}, "className"`),
  ],
])('the lines of a warning are in the format of %s', (name, write, pattern, paste) => {
  const source = `export interface Guard { allows(): boolean } export class Real implements Guard { allows() { return false; } }
    export class Fake implements Guard { allows() { return true; } } export class It { constructor(guards: Guard[] = []) {} }`;
  const map = write({
    it: of('It'),
    guard: { env: 'MODE', cases: { real: ref('Real'), fake: ref('Fake') } },
  });
  const dir = projectOf({ 'app.ts': source, [name]: map }, {});
  const [warning] = messagesOf(dir, name).warnings;
  const wirings = [...warning.matchAll(pattern)].map(([, line]) => {
    writeFileSync(join(dir, name), paste(map, line));
    expect(messagesOf(dir, name)).toEqual(SILENT);
    return wiringOf(dir, undefined, name).it;
  });
  expect(wirings).toEqual(['[Fake, Real]', '[guard]', 'undefined']);
});

test('the advice for an empty list has every component that fits', () => {
  const source = `export interface Sub { on(): void } export class A { on() {} } export class B { on() {} }
    export class It { constructor(subs: Sub[]) {} }`;
  const components = { it: of('It'), a: of('A'), b: of('B') };
  expect(afterPasting(projectOf({ 'app.ts': source }, {}), components).wiring.it).toBe('[a, b]');
});

test('a component without a type is listed if nothing uses it, as a discovered class may have taken its place', () => {
  const dir = projectOf(
    { 'app.ts': 'export class Context { id = 1 } export class It { constructor(it: Context) {} }' },
    {},
  );
  const { messages } = outcomeOf(dir, { it: of('It'), request: { provided: true, scope: 'scoped' } }, root);
  expect(messages.unchecked).toEqual([expect.stringContaining('what "request" is a candidate for')]);
});

describe('except', () => {
  const source = `export interface Check { check(): void }
    export class Ping implements Check { check() {} } export class Slow implements Check { check() {} }
    export class Disk implements Check { check() {} } export class Net implements Check { check() {} }`;
  const every = (...except) => ({ every: './app#Check', except });
  const written = { disk: of('Disk'), again: ref('disk', { as: './app#Check' }), synonym: ref('Net') };

  test('takes components, aliases and classes, under any of their names', () => {
    const lists = {
      a: every('Slow'),
      b: every('./app#Slow', 'disk'),
      c: every('Disk', 'synonym'),
      d: every(),
    };
    expect(outcomeOf(projectOf({ 'app.ts': source }, {}), { ...lists, ...written }, root)).toMatchObject({
      messages: SILENT,
      wiring: { a: '[disk, Net, Ping]', b: '[Net, Ping]', c: '[Ping, Slow]', d: '[disk, Net, Ping, Slow]' },
    });
  });

  test.each([
    ['the result of a function', made('slowly')],
    ['the as of a subclass', of('Slower', { as: './app#Slow' })],
    ['a decorator', of('Slow', { decorates: 'disk' })],
  ])('refuses the name of a class that is %s', (_, slowly) => {
    const more = 'export const slowly = () => new Slow(); export class Slower extends Slow {}';
    const dir = projectOf({ 'app.ts': `${source} ${more}` }, {});
    expect(outcomeOf(dir, { all: every('Slow'), disk: of('Disk'), slowly }, root).messages.problems).toEqual([
      '"Slow" is not discovered, as it is the type of "slowly". Remove it here, or write the name of the component to except.',
    ]);
  });

  test('reports an unknown name, a wrong form, and a list that is left empty', () => {
    const lists = {
      a: every('Slwo'),
      b: { every: './app#Check', except: 'Slow' },
      c: every('Ping', 'Slow', 'Disk', 'Net'),
    };
    expect(outcomeOf(projectOf({ 'app.ts': source }, {}), lists, root).messages.problems).toEqual([
      'there is no component or discovered class "Slwo" to except. Did you mean "Slow"?',
      'except must be a list of names',
      expect.stringContaining('c: no component is Check, but for those that are excepted.'),
    ]);
  });
});

test('two files that give a class different lifetimes are a warning, and each line ends it', () => {
  const files = {
    'app.ts':
      'export class Cart { items = 0 } export class Unused {} export class It { constructor(cart: Cart) {} }',
    'base.yml': 'discover: [./app.ts]\n',
  };
  const dir = projectOf(files, {});
  const both = { ...root, imports: ['base.yml'] };
  const { warnings } = outcomeOf(dir, { it: of('It') }, both).messages;
  expect(warnings).toEqual([
    expect.stringMatching(/^"Cart" \S+ is shared here, but is discovered as transient too \(base.yml:1:12\)/),
  ]);
  const lifetimes = Object.values(linesIn(warnings[0])).map((line) => {
    expect(outcomeOf(dir, pasted({ it: of('It') }, line), both).messages).toEqual(SILENT);
    return /Cart \((\w+)\)/.exec(outputOf(crafty('graph map.yml it', dir)))[1];
  });
  expect(lifetimes).toEqual(['shared', 'transient']);
});

describe('the commands', () => {
  const source = `export interface Backup { save(): void } export interface Lost { lost(): void }
    export class It { constructor(backup?: Backup, size = 5) {} } export class Broken { constructor(lost: Lost) {} }`;
  const open = (components) => projectOf({ 'app.ts': source, 'map.yml': autowired(components) }, {});
  const WARNING = /^map\.yml:2:3: warning: it: parameter "backup" .* is left out/m;

  test('all print a warning, and only --strict fails on it', () => {
    const dir = open({ it: of('It') });
    const [check, strict, ...others] = [
      'check map.yml',
      'check map.yml --strict',
      'generate map.yml -o wiring.ts',
      'graph map.yml',
      'graph map.yml -o page.html',
    ].map((command) => crafty(command, dir));
    expect([check, strict, ...others].map(({ status }) => status)).toEqual([0, 1, 0, 0, 0]);
    for (const text of [check.stdout, ...others.map(({ stderr }) => stderr)]) expect(text).toMatch(WARNING);
    expect(check.stdout).toMatch(/\nNo problems found, but 1 warning\n$/);
    expect(JSON.parse(crafty('check map.yml --json', dir).stdout).warnings).toEqual([
      {
        file: 'map.yml',
        line: 2,
        column: 3,
        code: 'UNCERTAIN_WIRING',
        message: expect.stringContaining('"backup"'),
      },
    ]);
  });

  test('the graph shows warnings and what was left out, and invents no variable', () => {
    const dir = open({ it: of('It'), broken: of('Broken'), none: { every: './app#Lost' } });
    expect(crafty('graph map.yml', dir).stdout).toMatch(
      /none \(not wired\)\n\nit: left out backup, size; 1 warning\n$/,
    );
    for (const format of ['mermaid', 'dot'])
      expect(crafty(`graph map.yml --format ${format}`, dir).stdout).toMatch(
        /left out backup, size.*1 warning/,
      );
    expect(crafty('graph map.yml -o page.html', dir).stderr).toMatch(/2 problems, 1 warning\n$/);
    const page = readFileSync(join(dir, 'page.html'), 'utf8');
    const { components } = JSON.parse(/id="model">(.*?)<\/script>/.exec(page)[1]);
    expect(components[0]).toMatchObject({
      faults: [],
      warnings: [expect.stringMatching(WARNING)],
      facts: expect.arrayContaining([['Left out', 'backup, size']]),
    });
    expect(components.flatMap(({ facts }) => facts).map(([heading]) => heading)).not.toContain('Environment');
  });

  test('a failure of the tooling says that it is one, without a stack trace', () => {
    const real = JSON.stringify(join(checkout, 'node_modules/typescript'));
    const files = {
      'app.ts': source,
      'map.yml': autowired({ it: of('It') }),
      'node_modules/typescript/package.json': '{ "name": "typescript", "version": "6.0.0" }',
      'node_modules/typescript/index.js': `const ts = require(${real});
        module.exports = { ...ts, createProgram(options) {
          const program = ts.createProgram(options);
          return program.getSourceFiles().some(({ text }) => text.includes('Backup')) ? undefined.crash : program;
        } };`,
    };
    const dir = projectOf(files, { typescript: null });
    const { problems } = messagesOf(dir);
    expect(problems).toEqual([expect.stringMatching(/^internal error: .* not in your map\./)]);
    expect(crafty('generate map.yml -o wiring.ts', dir)).toMatchObject({
      status: 1,
      stderr: expect.not.stringContaining('    at '),
    });
  });
});

test('for a function with parameters, the advice is the function of that name, or else a provider', () => {
  const dir = projectOf({
    'app.ts': `export class Job { constructor(readonly id: string) {} } export const newJob = (id: string) => new Job(id);
      export class It { constructor(make: (id: string) => Job) {} }`,
  });
  const ofFunction = afterPasting(dir, { it: of('It'), make: made('newJob', { args: ['first'] }) });
  expect([ofFunction.messages, ofFunction.wiring.it]).toEqual([SILENT, 'export newJob']);
  const ofClass = afterPasting(dir, { it: of('It'), job: of('Job', { constructor: ['first'] }) });
  expect([ofClass.messages, ofClass.wiring.it]).toEqual([SILENT, 'provider job']);
});

test('a decorator whose parameter takes anything is told to pass what it wraps', () => {
  const dir = projectOf({
    'app.ts': 'export class Db { query() {} } export const traced = (inner: object) => inner as Db;',
  });
  const { messages, wiring } = afterPasting(dir, {
    db: of('Db'),
    traced: made('traced', { decorates: 'db' }),
  });
  expect([messages, wiring.traced]).toEqual([SILENT, 'db (undecorated)']);
});

test('advice goes by the names where several slots or candidates would do', () => {
  const dir = projectOf({
    'app.ts': `export class Cache { get() {} } export class It { constructor(sessionStore: Cache) {} }
      export class Tiers extends Cache { constructor(near: Cache, far: Cache) { super(); } }`,
  });
  const caches = { cache: of('Cache'), near: of('Cache') };
  const tiered = afterPasting(dir, { ...caches, tiers: of('Tiers', { decorates: 'cache' }) }, {});
  expect(tiered.wiring.tiers).toBe('near, cache (undecorated)');
  expect(afterPasting(dir, { ...caches, sessions: of('Cache'), it: of('It') }, {}).wiring.it).toBe(
    'sessions',
  );
});

test('the advice to write a discovered class keeps the name that the map refers to', () => {
  const dir = projectOf({
    'app.ts': `export interface Store { load(): void } export class Cloud implements Store { load() {} }
      export class Disk implements Store { load() {} } export class It { constructor(store: Store) {} }`,
  });
  const components = { it: of('It'), given: of('It', { constructor: [ref('Cloud')] }) };
  expect(afterPasting(dir, components)).toMatchObject({
    messages: SILENT,
    wiring: { it: 'Cloud', given: 'Cloud' },
  });
});

test('a method of a missing component has one fault, which names that component', () => {
  const dir = projectOf({ 'app.ts': 'export class Repo {}' });
  const { messages } = outcomeOf(dir, { repo: { factory: { componentRef: 'db', method: 'repo' } } }, root);
  expect(messages.problems).toEqual(['unknown component "db".']);
});

test('a generic namesake is told to declare its type, and no second one is advised', () => {
  const dir = projectOf({
    'app.ts': `export interface Selector<T> { select(all: T[]): T } export type Flags = Selector<boolean>;
      export class First<T> implements Selector<T> { select(all: T[]) { return all[0]!; } }
      export class It { constructor(flags: Flags) {} }`,
  });
  const { components, messages, wiring } = afterPasting(dir, { it: of('It'), flags: of('First') });
  expect([components.flags, messages, wiring.it]).toEqual([
    of('First', { as: './app#Flags' }),
    SILENT,
    'flags',
  ]);
});

test('two warnings that would each write one discovered class say to join their lines', () => {
  const dir = projectOf({
    'app.ts': `export class Log { log() {} } export class Db { query() {} }
      export class Job { constructor(log?: Log, db?: Db) {} } export class It { constructor(job: Job) {} }`,
  });
  const joining = expect.stringContaining('"Job" has several warnings: join their lines into one component.');
  expect(outcomeOf(dir, { it: of('It') }, root).messages.warnings).toEqual([joining, joining]);
});

test.each([
  ['fake.spec.ts', '!./**/*.test.ts'],
  ['fake.test.ts', '!**/*.spec'],
])('a class from %s is a warning beside %s, and each line ends it', (file, exclusion) => {
  const dir = projectOf({
    'app.ts': `export interface Job { run(): void } export class Real implements Job { run() {} }
      export class It { constructor(jobs: Job[]) {} }`,
    [file]: `import type { Job } from './app.js'; export class Fake implements Job { run() {} }`,
  });
  const components = { it: of('It') };
  const discover = ['./**/*.ts', exclusion];
  const { warnings } = outcomeOf(dir, components, { discover }).messages;
  expect(warnings).toEqual([expect.stringMatching(/^"Fake" \S+ is injected, but is in a file for tests/)]);
  const kept = outcomeOf(dir, pasted(components, linesIn(warnings[0])['To keep that']), { discover });
  expect(kept).toMatchObject({ messages: SILENT, wiring: { it: '[Fake, Real]' } });
  const [, glob] = /add "(.+?)" to/.exec(warnings[0]);
  const excluded = outcomeOf(dir, components, { discover: [...discover, glob] });
  expect(excluded).toMatchObject({ messages: SILENT, wiring: { it: '[Real]' } });
});
