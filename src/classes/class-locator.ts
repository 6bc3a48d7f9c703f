import type { AnyFunction, Class } from '../specs/wiring-types.js';

/** A source of classes and factory functions. `from` is the path of the map file that used the name. */
export interface ClassLocator {
  classExists(name: string, from?: string): boolean;
  includeClass(name: string, from?: string): Class | AnyFunction;
  /** Used by `createAsync` after `includeClass` throws a `ComponentFactoryError` with the code `ASYNC_REQUIRED`. */
  includeClassAsync?(name: string, from?: string): Promise<Class | AnyFunction>;
}

/** Our own locators have an `ExportLocator` under this key. Any other locator is asked for an export as for a class. */
export const EXPORTS: unique symbol = Symbol.for('crafty-di.export-readers');

/** Gives the present value of an export. The program may assign a variable, or a member of one, at any time. */
export type ReadExport = () => unknown;

export interface ExportLocator {
  includeClass(name: string, from?: string): ReadExport;
  includeClassAsync(name: string, from?: string): Promise<ReadExport>;
}
