import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crafty, families, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { toJson } from '../support/formats.js';
import { outputOf, ref, tsc } from '../support/index.js';
import { batchesOf } from '../support/random.js';
import { richGraphs } from '../support/rich-graphs.js';

const source = `
export interface Handler { handle(): void }
export class Welcome implements Handler { kind = 'welcome' as const; handle() {} }
export class Audit implements Handler { kind = 'audit' as const; handle() {} }
export class Stranger { wave() {} }
export class Bus {
  constructor(readonly handlers: readonly Handler[]) {}
  use(name: string, handler: Handler) { return [name, handler]; }
}
export class TracedBus { constructor(readonly inner: Bus) {} }
export class Router { constructor(readonly routes: ReadonlyMap<string, Handler>) {} }
export class Table { constructor(readonly routes: Record<string, () => Handler>) {} }
export class Cookie { constructor(readonly sameSite: 'None' | 'Lax', readonly url?: string) {} }
export class Timer { constructor(readonly delay: number) {} }
export class Config { retry = { delay: 1, steps: [1] }; label?: string; }
export class User { id = 1 }
export class Repository<T> { constructor(readonly entity: new () => T) {} }
export class Orm { getRepository<T>(entity: new () => T) { return new Repository(entity); } }
export class Users { constructor(readonly repository: Repository<User>) {} }
export const LIMIT = 5;
export class Connection { open = true }
export async function connect() { return new Connection(); }
export class Dao { constructor(readonly connection: Promise<Connection>) {} }
export class Client { constructor(readonly connection: Connection) {} }

/** With every member of a native promise, as Bluebird's have. */
export declare class Bird<T> implements Promise<T> {
  then: Promise<T>['then']; catch: Promise<T>['catch']; finally: Promise<T>['finally'];
  [Symbol.toStringTag]: string;
}
export class Native<T> extends Promise<T> {}
export declare function birdOf(): Bird<Connection>;
export declare function nativeOf(): Native<Connection>;
export class Starter { start() { return birdOf(); } }

export type RequestId = string;
export class Checkout { constructor(readonly id: RequestId) {} }
type Runner<V, T = Checkout> = <R>(values: V, use: (it: T) => Promise<R>) => Promise<R>;
export class Server { constructor(readonly run: Runner<{ id: string }>) {} }
export class LooseServer { constructor(readonly run: Runner<Record<string, unknown>>, readonly other: Runner<object>) {} }
export class MistypedServer { constructor(readonly run: Runner<{ ID: string }>) {} }
export class NumberedServer { constructor(readonly run: Runner<{ id: number }>) {} }
export class SurplusServer { constructor(readonly run: Runner<{ id: string; user: string }>) {} }
export class OtherServer { constructor(readonly run: Runner<{ id: string }, User>) {} }
`;

const of = (name, args = [], rest = {}) => ({ className: `./app#${name}`, constructor: args, ...rest });
const handlers = {
  welcome: of('Welcome', [], { tags: ['handler'] }),
  audit: of('Audit', [], { tags: ['handler'] }),
};
const request = {
  id: { provided: true, scope: 'scoped', as: './app#RequestId' },
  checkout: of('Checkout', [ref('id')], { scope: 'scoped' }),
};
const withCheckout = ref('checkout', { withScope: true });
const sameSite = { env: 'SAME_SITE', default: 'Lax', cases: { None: 'None', Lax: 'Lax' } };

const sound = {
  ...handlers,
  ...request,
  all: { tagged: 'handler' },
  byName: { tagged: 'handler', type: 'map' },
  providers: { tagged: 'handler', type: 'object', provider: true },
  bus: of('Bus', [{ tagged: 'handler' }], { calls: [{ method: 'use', args: ['x', ref('audit')] }] }),
  traced: of('TracedBus', [ref('bus')], { decorates: 'bus' }),
  plain: of('Welcome', [], { as: './app#Handler' }),
  audited: of('Audit', [], { decorates: 'plain' }),
  router: of('Router', [{ tagged: 'handler', type: 'map' }]),
  namedRouter: of('Router', [ref('byName')]),
  emptyRouter: of('Router', [{ tagged: 'none', type: 'map', optional: true }]),
  listedRouter: of('Router', [{ type: 'map', collection: { a: ref('audit') } }]),
  table: of('Table', [ref('providers')]),
  sameSite,
  url: { env: 'URL', optional: true },
  cookie: of('Cookie', [sameSite, ref('url')]),
  either: { env: 'KIND', cases: { welcome: ref('welcome'), audit: ref('audit') } },
  declared: { as: './app#Handler', env: 'KIND', cases: { welcome: ref('welcome'), audit: ref('audit') } },
  config: of('Config'),
  delay: ref('config', { property: 'retry.delay' }),
  timer: of('Timer', [ref('config', { property: 'retry.steps.0' })]),
  limit: { export: './app#LIMIT' },
  orm: of('Orm'),
  repository: { factory: { componentRef: 'orm', method: 'getRepository' }, args: [{ export: './app#User' }] },
  users: of('Users', [ref('repository')]),
  connection: { factory: './app#connect' },
  promised: ref('connection', { promise: true }),
  dao: of('Dao', [ref('connection', { promise: true })]),
  bird: { factory: './app#birdOf' },
  awaited: { factory: './app#birdOf', async: true },
  native: { factory: './app#nativeOf' },
  clients: of('Client', [ref('awaited')]),
  starter: of('Starter', [], { init: 'start', async: true }),
  withCheckout,
  server: of('Server', [withCheckout], { shared: true }),
  looseServer: of('LooseServer', [withCheckout, ref('withCheckout')]),
};

const expectedTypes = {
  all: '(Welcome | Audit)[]',
  byName: 'Map<string, Welcome | Audit>',
  providers: '{ welcome: (...args: any[]) => Welcome; audit: (...args: any[]) => Audit }',
  bus: 'TracedBus',
  plain: 'Handler',
  sameSite: '"None" | "Lax"',
  url: 'string | undefined',
  either: 'Welcome | Audit',
  declared: 'Handler',
  delay: 'number',
  limit: '5',
  repository: 'Repository<User>',
  promised: 'Promise<Connection>',
  bird: 'Bird<Connection>',
  awaited: 'Connection',
  native: 'Connection',
};

describe.each(families)('under %s', (typescript) => {
  const projectOf = (components, files = {}) =>
    smallProject(
      { 'app.ts': source, 'map.yml': mapOf(components), ...files },
      { typescript, noUnusedLocals: true, declaration: true },
    );

  test('a sound map passes, and each component has its exact type', () => {
    const main = `
      import type { Audit, Bird, Connection, Handler, Repository, TracedBus, User, Welcome } from './app.js';
      import { createFactory, type Components } from './wiring.js';
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      ${Object.entries(expectedTypes)
        .map(([name, type]) => `true satisfies Same<Components['${name}'], ${type}>;`)
        .join('\n')}
      true satisfies Same<Extract<keyof Components, \`bus\${string}\`>, 'bus'>;
      const run = createFactory().create('withCheckout');
      export const id: Promise<string> = run({ id: 'a' }, async (checkout) => checkout.id);
      // @ts-expect-error: the checkout needs an id
      void run({}, () => 0);`;
    const dir = projectOf(sound, { 'main.ts': main });
    expect(findingsOf(dir)).toEqual(NOTHING);
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    expect(outputOf(tsc(['--noEmit'], dir, typescript))).toBe('');
  });

  test('each fault is reported at its line', async () => {
    const dir = projectOf({
      bus: of('Bus', [{ tagged: 'mixed' }], {
        calls: [{ method: 'use', args: ['x', 1] }, { method: 'ues' }],
      }),
      router: of('Router', [{ tagged: 'mixed', type: 'map' }]),
      notAList: of('Bus', [{ tagged: 'handler', type: 'map' }]),
      typo: { tagged: 'handlers' },
      cookie: of('Cookie', [
        { env: 'S', cases: { a: 'None', b: { env: 'T', cases: { c: 'Lax', d: 'Strict' } } } },
      ]),
      unset: of('Cookie', [{ env: 'S', optional: true, cases: { a: 'None' } }]),
      declared: {
        as: './app#Handler',
        env: 'K',
        cases: { a: ref('audit'), b: ref('stranger'), c: ref('nowhere') },
      },
      timer: of('Timer', [{ env: 'DELAY', type: 'int', optional: true }]),
      missing: ref('config', { property: 'retry.dealy' }),
      whole: of('Timer', [ref('config', { property: 'retry' })]),
      users: of('Users', [{ export: './app#User' }]),
      absent: of('Bus', [[{ export: './app#Usre' }, { export: './app#Handler' }]]),
      dao: of('Dao', [ref('config', { promise: true })]),
      client: of('Client', [ref('bird')]),
      declaredBird: { factory: './app#birdOf', as: './app#Connection' },
      traced: of('Stranger', [], { decorates: 'declaredAudit' }),
      mistyped: of('MistypedServer', [withCheckout]),
      numbered: of('NumberedServer', [withCheckout]),
      surplus: of('SurplusServer', [withCheckout]),
      other: of('OtherServer', [withCheckout]),
      slow: [ref('awaited', { lazy: true })],
      label: ref('config', { property: 'label' }),
      starter: of('Starter', [], { init: 'start' }),
      declaredAudit: of('Audit', [], { as: './app#Handler', tags: ['mixed'] }),
      stranger: of('Stranger', [], { tags: ['mixed'] }),
      config: of('Config'),
      bird: { factory: './app#birdOf' },
      awaited: { factory: './app#birdOf', async: true },
      ...handlers,
      ...request,
    });
    const { problems, unchecked } = findingsOf(dir);
    // Compilers list the members of a union in different orders.
    const report = [...problems, ...unchecked, ''].join('\n').replaceAll('"Lax" | "None"', '"None" | "Lax"');
    await expect(report).toMatchFileSnapshot('golden/wiring-features.txt');
  });
});

test.for(batchesOf(richGraphs, 60))(
  'random maps with every key pass check, and their module compiles',
  (batch) => {
    const graphs = batch.map((graph, i) =>
      JSON.parse(JSON.stringify(graph).replace(/"([ct]\d+(d\d)?)"/g, `"g${i}.$1"`)),
    );
    const dir = smallProject(
      {
        'map.json': toJson(Object.assign({}, ...graphs)),
        'parts.ts': `export class Box { args: unknown[]; constructor(...args: unknown[]) { this.args = args; } add(...args: unknown[]) { this.args = args; } }
        export declare function thenableBox(...args: unknown[]): PromiseLike<Box>;
        export const LIMITS = { size: 5 };`,
      },
      { noUnusedLocals: true },
    );
    expect(findingsOf(dir, 'map.json --classes parts.ts')).toEqual(NOTHING);
    outputOf(crafty('generate map.json -o wiring.ts --classes parts.ts', dir));
    expect(outputOf(tsc(['--noEmit'], dir, 'typescript-7'))).toBe('');
    expect(readFileSync(join(dir, 'wiring.ts'), 'utf8')).toMatch(/partOf:/);
  },
);

test('cases that exclude each other make no cycle and no captive, and those that go together do', () => {
  const box = (arg, rest = {}) => of('Box', [arg], rest);
  const by = (env, a, b) => ({ env, cases: { a, b } });
  const findings = (components) =>
    findingsOf(
      smallProject({
        'app.ts': 'export class Box { constructor(readonly it: unknown) {} }',
        'map.yml': mapOf(components),
      }),
    ).problems;
  const mapWith = (env) => ({
    x: box(by('MODE', ref('y'), 1)),
    y: box(by(env, 1, ref('x'))),
    keeper: box(by('MODE', ref('maybe'), 1), { shared: true }),
    maybe: by(env, 1, ref('scoped')),
    scoped: box(1, { scope: 'scoped' }),
  });
  expect(findings(mapWith('MODE'))).toEqual([]);
  expect(findings(mapWith('OTHER'))).toEqual([
    expect.stringContaining('circular'),
    expect.stringContaining('would keep scoped'),
  ]);
});

test('graph says why each edge is there', async () => {
  const { bus, traced, either, config, delay, limit, connection, dao, server } = sound;
  const dir = smallProject({
    'app.ts': source,
    'map.yml': mapOf({
      ...handlers,
      ...request,
      bus,
      traced,
      either,
      config,
      delay,
      limit,
      connection,
      dao,
      server,
    }),
  });
  await expect(outputOf(crafty('graph map.yml', dir))).toMatchFileSnapshot('golden/wiring-features.tree.txt');
});
