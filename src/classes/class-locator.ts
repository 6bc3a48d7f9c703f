import type { AnyFunction, Class } from '../specs/wiring-types.js';

/** A source of classes and factory functions. `from` is the path of the map file that used the name. */
export interface ClassLocator {
  classExists(name: string, from?: string): boolean;
  includeClass(name: string, from?: string): Class | AnyFunction;
  /** Used by `createAsync` after `includeClass` throws a `ComponentFactoryError` with the code `ASYNC_REQUIRED`. */
  includeClassAsync?(name: string, from?: string): Promise<Class | AnyFunction>;
}

/** Our own locators have an `ExportLocator` under this key. Any other locator is asked for an export as for a class. */
export const EXPORTS: unique symbol = Symbol.for('crafty-di.exports');

export interface ExportLocator {
  includeClass(name: string, from?: string): unknown;
  /** The export comes in an array, because it may itself be a promise. */
  includeClassAsync(name: string, from?: string): Promise<[unknown]>;
}
