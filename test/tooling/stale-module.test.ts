// A generated module holds its wiring to the classes, so the project's own compiler finds it stale.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compilers, crafty, findingsOf, mapOf, smallProject } from '../support/cli.js';
import { outputOf, ref, tsc } from '../support/index.js';
import { batchesOf, runs } from '../support/random.js';
import { changedPrograms, filesOf } from '../support/signatures.js';

const STRICTEST = {
  noEmit: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  exactOptionalPropertyTypes: true,
  allowUnreachableCode: false,
  verbatimModuleSyntax: true,
  declaration: true,
};
const of = (name, rest) => ({ className: `./app#${name}`, ...rest });
const made = (name, rest) => ({ factory: `./app#${name}`, ...rest });
const read = (dir, name) => readFileSync(join(dir, name), 'utf8');

/** The lines of the project that tsc finds an error in. */
function faultyLines(dir, typescript = 'typescript-7') {
  const { stdout } = tsc([], dir, typescript);
  return [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error/gm)].map(([, file, line]) => ({
    file,
    text: read(dir, file).split('\n')[line - 1].trim(),
  }));
}

const APP = `export class Primary { write(): void {} } export class Replica { read(): void {} }
  export interface Service { start(): void }
  export class Orders {
    constructor(primary: Primary, replica: Replica) {}
    limit: number = 0;
    setLabel(label: string): void {}
    listen(port: number): void {}
    start(): void {}
    stop(): void {}
    report(year: number): string { return ''; }
  }
  export function settings(path: string): { size: number } { return { size: 1 }; }`;

const COMPONENTS = {
  primary: of('Primary'),
  replica: of('Replica'),
  settings: made('settings', { args: ['a'] }),
  orders: of('Orders', {
    constructor: [ref('primary'), ref('replica')],
    properties: { label: 'a', limit: ref('settings', { property: 'size' }) },
    calls: [{ method: 'listen', args: [80] }],
    init: 'start',
    dispose: 'stop',
    shared: true,
  }),
  service: ref('orders', { as: './app#Service' }),
  report: { factory: { componentRef: 'orders', method: 'report' }, args: [2007] },
};

test.each([
  [
    'primary: Primary, replica: Replica',
    'replica: Replica, primary: Primary',
    'new Orders(primary, replica)',
  ],
  ['replica: Replica)', 'replica: Replica, more: number)', 'new Orders(primary, replica)'],
  ['path: string', 'path: Date', 'void settings("a");'],
  ['label: string', 'label: boolean', 'void orders.setLabel("a");'],
  ['limit: number', 'readonly limit: number', 'orders.limit = '],
  ['port: number', 'port: string', 'void orders.listen(80);'],
  ['start(): void {}', 'start(at: Date): void {}', 'void orders.start();'],
  ['stop()', 'halt()', 'void orders.stop();'],
  ['Service { start', 'Service { pause(): void; start', 'orders satisfies Service;'],
  ['year: number', 'year: string', 'void orders.report(2007);'],
  ['{ size: number } { return { size', '{ length: number } { return { length', 'void settings2.size;'],
])('once "%s" has become "%s", tsc fails at a line that says to generate', (before, after, call) => {
  const dir = smallProject({ 'app.ts': APP, 'map.yml': mapOf(COMPONENTS) }, { noEmit: true });
  outputOf(crafty('generate map.yml -o wiring.ts', dir));
  writeFileSync(join(dir, 'app.ts'), APP.replace(before, after));
  const lines = faultyLines(dir);
  expect(lines).toContainEqual({ file: 'wiring.ts', text: expect.stringContaining(call) });
  for (const { text } of lines) expect(text).toMatch(/run crafty generate/);
});

test.each([
  ['export class Box', 'declare const box: Box;'],
  ['export const Box = class', 'new User(box)'],
  ['export class Box', 'new Box("80") satisfies Box;', '<T = number>'],
])(
  'tsc fails once "%s" has become generic, and its user wants other type arguments, at %s',
  (start, line, added = '<T>') => {
    const sourceWith = (
      parameters,
      type,
      wanted,
    ) => `${start}${parameters} { constructor(readonly value: ${type}) {} }
    export class User { constructor(box: { value: ${wanted} }) {} }`;
    const components = {
      box: of('Box', { constructor: ['80'] }),
      user: of('User', { constructor: [ref('box')] }),
    };
    const dir = smallProject(
      { 'app.ts': sourceWith('', 'string', 'string'), 'map.yml': mapOf(components) },
      { noEmit: true },
    );
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    expect(faultyLines(dir)).toEqual([]);
    writeFileSync(join(dir, 'app.ts'), sourceWith(added, 'T', 'number'));
    const lines = faultyLines(dir);
    expect(lines).toContainEqual({ file: 'wiring.ts', text: expect.stringContaining(line) });
    for (const { text } of lines) expect(text).toMatch(/run crafty generate/);
  },
);

test.each([
  ['DRIVER', 0],
  ['CLIENT', 1],
])('a choice of DRIVER beside one of %s is judged in each combination that can occur', (variable, status) => {
  const sourceWith = (pair, options) => `export class Pair { constructor(...pair: ${pair}) {} }
    export class Store { constructor(options: ${options}) {} }`;
  const driver = { env: 'DRIVER', cases: { pg: 'pg', mem: 'mem' } };
  const client = { env: variable, cases: { pg: 1, mem: 2 } };
  const components = {
    pair: of('Pair', { constructor: [driver, client] }),
    store: of('Store', { constructor: [{ collection: { driver, client } }] }),
  };
  const dir = smallProject(
    { 'app.ts': sourceWith('[string, number]', 'object'), 'map.yml': mapOf(components) },
    { noEmit: true },
  );
  outputOf(crafty('generate map.yml -o wiring.ts', dir));
  const tied = sourceWith(
    "['pg', 1] | ['mem', 2]",
    "{ driver: 'pg'; client: 1 } | { driver: 'mem'; client: 2 }",
  );
  writeFileSync(join(dir, 'app.ts'), tied);
  expect([faultyLines(dir).length, crafty('check map.yml', dir).status]).toEqual([status * 4, status]);
});

test.each([
  ['the same order', { cases: { pg: 1, mem: 2 } }, 0],
  ['another order', { cases: { mem: 2, pg: 1 } }, 0],
  ['another order, and the values of the first', { cases: { mem: 1, pg: 2 } }, 1],
  ['another default', { cases: { pg: 1, mem: 2 }, default: 'mem' }, 1],
])('two choices of one variable are paired by key, where the second has %s', (_, keys, status) => {
  const driver = { env: 'DRIVER', default: 'pg', cases: { pg: 'pg', mem: 'mem' } };
  const client = { collection: { client: { env: 'DRIVER', ...keys } } };
  const dir = smallProject({
    'app.ts': "export class Pair { constructor(...pair: ['pg', { client: 1 }] | ['mem', { client: 2 }]) {} }",
    'map.yml': mapOf({ pair: of('Pair', { constructor: [driver, client] }) }),
  });
  expect(crafty('check map.yml', dir).status).toBe(status);
});

test.each(compilers)(
  'with %s, tsc and check hold a private or protected member to its type',
  (typescript) => {
    const sourceWith = (type) => `export class Server { constructor(port: number) {} }
    export class Config { private port = 0 as unknown as ${type}; protected inner = { port: this.port };
      private make(id: ${type}) { return { id }; } }
    export class Jobs { constructor(make: (id: number) => object) {} }`;
    const components = {
      config: of('Config'),
      port: ref('config', { property: 'port' }),
      direct: of('Server', { constructor: [ref('config', { property: 'port' })] }),
      deep: of('Server', { constructor: [ref('config', { property: 'inner.port' })] }),
      named: of('Server', { constructor: [ref('port')] }),
      job: { factory: { componentRef: 'config', method: 'make' }, args: [{ env: 'ID', type: 'json' }] },
      jobs: of('Jobs', { constructor: [ref('job', { provider: true })] }),
    };
    const dir = smallProject(
      { 'app.ts': sourceWith('number'), 'map.yml': mapOf(components) },
      { typescript, noEmit: true },
    );
    outputOf(crafty('generate map.yml -o wiring.ts --strict', dir));
    expect(faultyLines(dir, typescript)).toEqual([]);
    writeFileSync(join(dir, 'app.ts'), sourceWith('string'));
    const faulty = JSON.parse(crafty('check map.yml --json', dir).stdout).problems.map(
      ({ message }) => message.split(':')[0],
    );
    expect(faulty).toEqual(['direct', 'deep', 'named', 'jobs']);
    expect(faultyLines(dir, typescript)).toHaveLength(4);
  },
);

const ENUMS = `enum Level { Warn = 'warn', Info = 'info' } enum Region { Eu = 'eu' }
  export class Log {
    constructor(level: Level, region: Region, more: { levels: Level[] }) {}
    field: Level | undefined = undefined;
  }`;

test.each(compilers)('with %s, tsc holds the text of an enum to its place', (typescript) => {
  const log = of('Log', {
    constructor: ['warn', ref('region'), { value: { levels: ['warn'] } }],
    properties: { field: 'info' },
  });
  const files = { 'app.ts': ENUMS, 'map.yml': mapOf({ region: 'eu', log }) };
  const dir = smallProject(files, { typescript, noEmit: true });
  outputOf(crafty('generate map.yml -o wiring.ts', dir));
  const changes = [
    ['level: Level, region: Region', 'region: Region, level: Level'],
    ['level: Level', 'level: number'],
    ['levels: Level[]', 'levels: Region[]'],
    ['field: Level', 'field: Region'],
    ["Eu = 'eu'", "Eu = 'europe'"],
  ];
  // Each changed class gets a copy of the module, so that one run of tsc judges them all.
  for (const [i, [before, after]] of changes.entries()) {
    writeFileSync(join(dir, `app${i}.ts`), ENUMS.replace(before, after));
    writeFileSync(join(dir, `wiring${i}.ts`), read(dir, 'wiring.ts').replace('./app.js', `./app${i}.js`));
  }
  expect(faultyLines(dir, typescript).map(({ file }) => file)).toEqual(
    changes.map((_, i) => `wiring${i}.ts`),
  );
});

test('the calls are in no bundle', () => {
  const dir = smallProject({ 'app.ts': APP, 'map.yml': mapOf(COMPONENTS) }, { noEmit: true });
  outputOf(crafty('generate map.yml -o wiring.ts', dir));
  const options = {
    absWorkingDir: dir,
    entryPoints: ['wiring.ts'],
    bundle: true,
    packages: 'external',
    write: false,
  };
  const [{ text }] = buildSync(options).outputFiles;
  expect([text.includes('Orders'), /new Orders|\.listen\(|crafty generate/.test(text)]).toEqual([
    true,
    false,
  ]);
});

const IRREGULAR = `export enum Level { Info = 'info', Warn = 'warn' }
  export class Sink<L extends Level> {
    constructor(_level: L, _to: { level: Level.Info; size: number } | { level: Level.Warn }, _by: Map<Level, Level>) {}
    add(_level: Level | number | 'off'): void {}
  }
  export interface Job { run(): void }
  export class A implements Job { a = 1; run(): void {} } export class B implements Job { b = 1; run(): void {} }
  export class Hidden {
    private label: string = '';
    [other: \`data-\${string}\`]: number;
    private setSize(_size: number): string { return this.label; }
    protected start(): string { return this.setSize(1); }
    stop?(): void;
    fail(): never { throw new Error(); }
  }
  export class Logs { constructor(_level: Level, _more: { levels: Level[] }) {} }
  export class All<T> { constructor(readonly all: Map<string, () => T>) {} }
  export class Jobs { constructor(_jobs: All<A | B>, _mode: 'fast' | 'slow', _anything: A) {} }
  export function logs(_level: Level): A { return new A(); }
  export function parse(text: string): A; export function parse(size: number): B;
  export function parse(_it: unknown): unknown { return new A(); }
  export function same<T>(it: T): T { return it; }
  export function maybe(): { run(): A; inner?: { size: number } } | undefined { return undefined; }
  export class Takes { constructor(..._all: [A, A, Job, number?]) {} }`;

const IRREGULAR_COMPONENTS = {
  a: of('A'),
  B: of('B'),
  hidden: of('Hidden', {
    properties: { label: 'a', size: 1 },
    calls: [{ method: 'fail' }],
    init: 'start',
    dispose: 'stop',
    shared: true,
  }),
  class: of('Logs', { constructor: ['info', { value: { levels: ['info'] } }] }),
  sink: of('Sink', {
    constructor: [
      'info',
      { value: { level: 'info', size: 1 } },
      { collection: { warn: 'info' }, type: 'map' },
    ],
    calls: ['warn', 1, 'off'].map((level) => ({ method: 'add', args: [level] })),
  }),
  all: of('All', {
    constructor: [
      { collection: { a: ref('a', { provider: true }), b: ref('B', { provider: true }) }, type: 'map' },
    ],
  }),
  mode: 'fast',
  anything: { provided: true },
  jobs: of('Jobs', { constructor: [ref('all'), ref('mode'), ref('anything')] }),
  logs: made('logs', { args: ['info'] }),
  level: { env: 'MODE', cases: { text: 'info', size: 'warn' } },
  chosen: made('logs', { args: [ref('level')] }),
  parsed: made('parse', { args: [{ env: 'MODE', cases: { text: 'a', size: 1 } }], as: './app#Job' }),
  same: made('same', { args: [ref('a')] }),
  maybe: made('maybe'),
  ran: { factory: { componentRef: 'maybe', method: 'run' } },
  takes: of('Takes', {
    constructor: [ref('logs'), ref('same'), ref('ran'), ref('maybe', { property: 'inner.size' })],
  }),
};

test.each([
  ...compilers.map((typescript) => [typescript, {}]),
  ['typescript', { isolatedDeclarations: true }],
  ['typescript-7', { isolatedDeclarations: true }],
])('what check passes compiles under every strict flag, with %s and %j', (typescript, options) => {
  const files = { 'app.ts': IRREGULAR, 'map.yml': mapOf(IRREGULAR_COMPONENTS) };
  const dir = smallProject(files, { typescript, ...STRICTEST, ...options });
  expect(findingsOf(dir).problems).toEqual([]);
  outputOf(crafty('generate map.yml -o wiring.ts', dir));
  expect(faultyLines(dir, typescript)).toEqual([]);
});

test.for(batchesOf(changedPrograms, 120))(
  'after a random change of a signature, tsc fails just where the same wiring by hand does',
  (programs) => {
    const filesIn = (state) =>
      Object.assign({}, ...programs.map((program, id) => filesOf(program, id, state)));
    const parts = programs.map((_, id) => `p${id}/map.yml`);
    const modules = [{ map: 'map.yml', output: 'wiring.ts' }];
    const dir = smallProject(
      {
        ...filesIn('before'),
        'map.yml': `imports: [${parts}]`,
        'package.json': JSON.stringify({ type: 'module', crafty: { modules } }),
      },
      { noEmit: true },
    );
    outputOf(crafty('generate', dir));
    expect(faultyLines(dir)).toEqual([]);

    const after = filesIn('after');
    for (const [name, text] of Object.entries(after)) writeFileSync(join(dir, name), text);
    const lines = faultyLines(dir);
    const byHand = lines.flatMap(({ file }) => /^p(\d+)\/by-hand/.exec(file)?.[1] ?? []);
    const generated = lines.flatMap(({ file, text }) =>
      file === 'wiring.ts' ? /_(\d+)\b/.exec(text)[1] : [],
    );
    expect(new Set(byHand).size).toBeGreaterThan(programs.length / 3);
    expect(new Set(generated)).toEqual(new Set(byHand));
  },
);

test('after a random change of a signature, a bare check fails if the text would differ, and only then or for a fault', () => {
  const modules = [{ map: 'p0/map.yml', output: 'wiring.ts' }];
  const outcomes = new Set();
  fc.assert(
    fc.property(changedPrograms, (program) => {
      const manifest = JSON.stringify({ type: 'module', crafty: { modules } });
      const dir = smallProject(
        { ...filesOf(program, 0, 'before'), 'package.json': manifest },
        { noEmit: true },
      );
      outputOf(crafty('generate', dir));
      for (const [name, text] of Object.entries(filesOf(program, 0, 'after')))
        writeFileSync(join(dir, name), text);
      const { status, stdout } = crafty('check', dir);
      const before = read(dir, 'wiring.ts');
      const isSound = crafty('generate --strict', dir).status === 0;
      const outcome = !isSound ? 'faulty' : read(dir, 'wiring.ts') === before ? 'same' : 'stale';
      outcomes.add(outcome);
      expect([status, stdout.includes('is stale')]).toEqual([
        outcome === 'same' ? 0 : 1,
        outcome === 'stale',
      ]);
    }),
    runs(16),
  );
  expect(outcomes.size).toBeGreaterThan(1);
});
