import type { AnyFunction, Class } from '../specs/wiring-types.js';

/** A source of classes and factory functions. `from` is the path of the map file that used the name. */
export interface ClassLocator {
  classExists(name: string, from?: string): boolean;
  includeClass(name: string, from?: string): Class | AnyFunction;
  /** Used by `createAsync` after `includeClass` throws a `ComponentFactoryError` with the code `ASYNC_REQUIRED`. */
  includeClassAsync?(name: string, from?: string): Promise<Class | AnyFunction>;
}

/** The key under which a locator of ours gives any export as it is. Others are asked as for a class. */
export const EXPORTS: unique symbol = Symbol.for('crafty-di.exports');

export interface ExportLocator {
  includeClass(name: string, from?: string): unknown;
  /** In a box, as the export may itself be a promise. */
  includeClassAsync(name: string, from?: string): Promise<[unknown]>;
}
