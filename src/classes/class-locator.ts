import type { AnyFunction, Class } from '../specs/wiring-types.js';

/** A source of classes and factory functions. `from` is the path of the map file that used the name. */
export interface ClassLocator {
  classExists(name: string, from?: string): boolean;
  includeClass(name: string, from?: string): Class | AnyFunction;
  /** Used by `createAsync` after `includeClass` throws a `ComponentFactoryError` with the code `ASYNC_REQUIRED`. */
  includeClassAsync?(name: string, from?: string): Promise<Class | AnyFunction>;
}
