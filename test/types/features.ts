// Compiled, not run. Each line under @ts-expect-error has to fail, and all the others have to pass with no cast.

import { ComponentFactory } from 'crafty-di';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function injects<Actual>(value: { '~injects': () => Actual }): {
  is<Expected>(same: Same<Actual, Expected> & true): void;
};
declare function builds<Actual>(value: { '~builds': () => Actual }): {
  is<Expected>(same: Same<Actual, Expected> & true): void;
};

interface Handler {
  handle(): void;
}
declare class Db {
  retry: { delay: number; steps: string[] };
}
declare class Bus {
  constructor(handlers: Handler[], mode?: 'fast' | 'safe');
  use(name: string, db: Db): void;
  start(): void;
}
declare class Router {
  constructor(routes: ReadonlyMap<string, () => Handler>);
}
declare class Server {
  constructor(run: <R>(values: { user: string }, use: (db: Db) => Promise<R>) => Promise<R>);
}
declare class Bird<T> implements Promise<T> {
  then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: any) => B | PromiseLike<B>) | null,
  ): Bird<A | B>;
  catch: Promise<T>['catch'];
  finally: Promise<T>['finally'];
  [Symbol.toStringTag]: 'Object';
}
declare function openBird(): Bird<Db>;

const factory = new ComponentFactory<{ db: Db; user: string; bus: Bus }>();

injects(factory.taggedFor<Handler>('x')).is<Handler[]>(true);
injects(factory.taggedFor<Handler>('x', { type: 'map', lazy: true })).is<Map<string, Handler>>(true);
injects(factory.taggedFor<Handler>('x', { type: 'object' })).is<Record<string, Handler>>(true);
injects(factory.taggedFor<Handler>('x', { provider: true })).is<((...args: any[]) => Handler)[]>(true);
factory.newComponentSpec(Router, [factory.taggedFor('x', { type: 'map', provider: true })]);
// @ts-expect-error: a list is no Map
factory.newComponentSpec(Router, [factory.taggedFor('x', { provider: true })]);
// @ts-expect-error: other members
factory.newComponentSpec(Bus, [factory.taggedFor<Db>('x')]);

const cases = { a: 'fast', b: 'safe' } as const;
const bus = factory.newComponentSpec(Bus, [
  factory.taggedFor('x'),
  factory.envFor('M', { cases: { a: 'fast' } }),
]);
injects(factory.envFor('M', { cases, default: 'a' })).is<'fast' | 'safe'>(true);
injects(factory.envFor('M', { cases, optional: true })).is<'fast' | 'safe' | undefined>(true);
injects(factory.envFor('M', { cases: { a: factory.referenceFor('db'), b: null } })).is<Db | null>(true);
injects(factory.envFor('M', { type: 'int', optional: true })).is<number | undefined>(true);
// @ts-expect-error: no such case
factory.envFor('M', { cases, default: 'c' });
// @ts-expect-error: one case does not fit
factory.newComponentSpec(Bus, [[], factory.envFor('M', { cases: { a: 'fast', b: 'slow' } })]);

factory.setComponentSpec(
  'bus',
  bus
    .addCall('use', ['x', factory.referenceFor('db')])
    .addCall('start')
    .addTag('x'),
);
// @ts-expect-error: no such method
bus.addCall('ues', []);
// @ts-expect-error: a wrong argument
bus.addCall('use', ['x', factory.referenceFor('user')]);
// @ts-expect-error: no arguments
bus.addCall('use');

injects(factory.referenceFor('db', { property: 'retry.delay' })).is<number>(true);
injects(factory.referenceFor('db', { property: 'retry.steps.0', promise: true })).is<Promise<string>>(true);
injects(factory.referenceFor('db', { property: 'retry.dealy' })).is<unknown>(true);
factory.newComponentSpec(Server, [factory.referenceFor('db', { withScope: true })]);
// @ts-expect-error: another target
factory.newComponentSpec(Server, [factory.referenceFor('bus', { withScope: true })]);

builds(factory.newFactorySpec(openBird)).is<Bird<Db>>(true);
factory.setComponentSpec('db', factory.newFactorySpec(openBird).setAsync());
// @ts-expect-error: it is not awaited
factory.setComponentSpec('db', factory.newFactorySpec(openBird));
