// Compiled, not run. Each line under @ts-expect-error has to fail, and all the others have to pass with no cast.

import {
  ComponentFactory,
  ComponentSpec,
  loadFactory,
  ObjectSpecFinder,
  type ClassLocator,
  type ComponentScope,
  type SpecFinder,
} from 'crafty-di';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected> & true): void };

interface Db {
  query(sql: string): string[];
}
declare class MySqlDb implements Db {
  constructor(host: string, port?: number);
  query(sql: string): string[];
  connect(): Promise<void>;
}
declare class Cache {
  private entries;
}
declare class BookReader {
  title: string;
  constructor(db: Db, options?: { caches: Cache[]; newDb?: () => Db });
  setCache(cache: Cache): void;
}
declare class Range {
  constructor(from: number, to: number);
  constructor(text: string);
}
declare class Shelf<T> {
  items: T[];
}
declare function open(host: string): Promise<MySqlDb>;

interface Components {
  db: Db;
  cache: Cache;
  bookReader: BookReader;
  rows: string[];
  port: number;
  titles: Shelf<string>;
  request: { id: number };
}

const factory = new ComponentFactory<Components>({ jit: false, env: {} });
const db = factory.referenceFor('db');
const cache = factory.referenceFor('cache');
const maybeCache = factory.referenceFor('cache', { optional: true });

factory
  .setComponentSpec(
    'db',
    factory
      .newComponentSpec(MySqlDb, ['host', factory.envFor('PORT', { type: 'int', default: 1 })], null, true)
      .setInit('connect'),
  )
  .setComponentSpec(
    'db',
    factory
      .newFactorySpec(open, [factory.envFor('HOST')])
      .setScope('scoped')
      .setDispose('connect'),
  )
  .setComponentSpec('db', factory.newComponentSpec('ByName', [1]))
  .setComponentSpec('db', factory.newValueSpec(db))
  .setComponentSpec('cache', new ComponentSpec(Cache))
  .setComponentSpec('rows', factory.newFactorySpec({ componentRef: 'db', method: 'query' }, ['select']))
  .setComponentSpec('port', factory.newValueSpec(8080))
  .setComponentSpec('titles', factory.newComponentSpec(Shelf))
  .setComponentSpec('request', factory.newProvidedSpec().setScope('scoped'))
  .registerComponentSpec(
    'bookReader',
    factory.newComponentSpec(BookReader, [db], { cache, title: 'x' }).setProperty('cache', maybeCache),
  )
  .setInstance('db', { query: () => [] });
factory.newComponentSpec(BookReader, [
  factory.referenceFor('db', { lazy: true }),
  { caches: [cache, maybeCache, new Cache()], newDb: factory.referenceFor('db', { provider: true }) },
]);
factory.newComponentSpec(Range, [1, factory.referenceFor('port')]);
factory.newComponentSpec(Range, ['1-2']);

typeOf(factory.create('bookReader')).is<BookReader>(true);
typeOf(factory.create('bookReader', [db], { title: 'x', cache })).is<BookReader>(true);
typeOf(factory.createAsync('db')).is<Promise<Db>>(true);
typeOf(factory.classOf('cache').newInstance()).is<Cache>(true);
typeOf(factory.createScope({ request: { id: 1 } }).create('port')).is<number>(true);
typeOf(loadFactory<Components>('wiring.yml').create('db')).is<Db>(true);

// @ts-expect-error: a wrong name
factory.create('bookRaeder');
// @ts-expect-error: a wrong name, with a type
factory.create<BookReader>('bookRaeder');
// @ts-expect-error: a wrong name in a reference
factory.referenceFor('bd');
// @ts-expect-error: a wrong name in a scope
factory.createScope().create('bd');
// @ts-expect-error: a wrong argument
factory.newComponentSpec(MySqlDb, [5]);
// @ts-expect-error: too few arguments
factory.newComponentSpec(MySqlDb, []);
// @ts-expect-error: too many arguments
factory.newComponentSpec(MySqlDb, ['host', 1, 2]);
// @ts-expect-error: no overload fits
factory.newComponentSpec(Range, [1]);
// @ts-expect-error: a reference of the wrong type
factory.newComponentSpec(BookReader, [cache]);
// @ts-expect-error: a reference of the wrong type, written in place
factory.newComponentSpec(BookReader, [factory.referenceFor('cache')]);
// @ts-expect-error: a reference of the wrong type in a list
factory.newComponentSpec(BookReader, [db, { caches: [db] }]);
// @ts-expect-error: an optional reference where undefined is not allowed
factory.newComponentSpec(BookReader, [factory.referenceFor('db', { optional: true })]);
// @ts-expect-error: a provider where an instance is needed
factory.newComponentSpec(BookReader, [factory.referenceFor('db', { provider: true })]);
// @ts-expect-error: an environment value of the wrong type
factory.newComponentSpec(MySqlDb, ['host', factory.envFor('PORT')]);
// @ts-expect-error: a default of the wrong type
factory.envFor('PORT', { type: 'int', default: 'x' });
// @ts-expect-error: an unknown property
factory.newComponentSpec(BookReader, [db], { cahce: cache });
// @ts-expect-error: a property of the wrong type
factory.newComponentSpec(BookReader, [db], { cache: db });
// @ts-expect-error: a property of the wrong type, by its setter
factory.newComponentSpec(BookReader).setProperty('title', 5);
// @ts-expect-error: an override of the wrong type
factory.create('bookReader', null, { title: 5 });
// @ts-expect-error: no such init method
factory.newComponentSpec(MySqlDb).setInit('conect');
// @ts-expect-error: a spec of the wrong class
factory.setComponentSpec('db', factory.newComponentSpec(Cache));
// @ts-expect-error: a wrong argument of a function
factory.newFactorySpec(open, [5]);
// @ts-expect-error: no such method
factory.newFactorySpec({ componentRef: 'db', method: 'qeury' });
declare class Clock {
  private offset;
  now(): number;
}
const timed = new ComponentFactory<{ clock: Clock; cache: Cache; tick: () => number; id: string }>();
timed
  .setInstance('clock', { now: () => 1 })
  .setInstance('clock', new Clock())
  .setInstance('id', 'a');
timed.createScope({ clock: { now: () => 1 }, tick: () => 1 });
// @ts-expect-error: a double that lacks a public member
timed.setInstance('clock', {});
// @ts-expect-error: a double with a member of the wrong type
timed.createScope({ clock: { now: () => 'late' } });
// @ts-expect-error: a class with no public member still needs an object
timed.setInstance('cache', 5);
// @ts-expect-error: a function needs a function
timed.setInstance('tick', {});

export function forAnyFactory<C extends object, Name extends keyof C & string>(
  some: ComponentFactory<C>,
  name: Name,
  values: Partial<C>,
): C[Name] {
  return some.setInstance(name, some.create(name)).createScope(values).create(name);
}

// @ts-expect-error: a double of the wrong type
factory.setInstance('db', 5);

const untyped = new ComponentFactory()
  .registerClasses({ BookReader })
  .registerSpecFinder('map', new ObjectSpecFinder({ a: { className: 'A' } }));
untyped.setComponentSpec(
  'any name',
  untyped.newComponentSpec(BookReader, [untyped.referenceFor('other')], { cache: untyped.referenceFor('c') }),
);
untyped.setComponentSpec(
  'child',
  untyped.newFactorySpec({ componentRef: 'log', method: 'child' }, [{ id: 1 }], { level: 1 }),
);
untyped.getComponentSpec('any name').setProperty('anything', 1).setConstructorArgs([1]).setInit('start');
typeOf(untyped.create<BookReader>('bookReader', null, { anything: 1 })).is<BookReader>(true);
typeOf(untyped.createScope({ anything: 1 }).createAsync<Db>('db')).is<Promise<Db>>(true);
untyped.create('bookReader').setCache(new Cache());

export const asUntyped: ComponentFactory<any> = factory;
const finder: SpecFinder = {
  findSpecFor: (name, asking) => (name === 'db' ? asking.newComponentSpec(MySqlDb, ['host']) : null),
};
const locator: ClassLocator = { classExists: (name) => name === 'Cache', includeClass: () => Cache };

export class AppFactory extends ComponentFactory<Components> {
  reader(): BookReader {
    return this.registerSpecFinder('own', finder).registerClassLocator('own', locator).create('bookReader');
  }
}
typeOf(new AppFactory().setInstance('port', 1)).is<AppFactory>(true);

export async function handle(): Promise<Db> {
  await using scope: ComponentScope<Components> = factory.createScope();
  return scope.create('db');
}
