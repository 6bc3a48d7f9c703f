// The symbols that may make an instance something to close. Nearly no instance has one, and finding that out is a
// large part of the time that it takes to build it.

import { KIND } from '../support/brand.js';

// Where the runtime lacks these symbols, compilers of `using` fall back to the same registered ones.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

export const MARKS: readonly symbol[] = [KIND, ASYNC_DISPOSE, DISPOSE];

/** What an instance has under the first of `MARKS` that it has. It throws for a proxy that refuses unknown keys. */
export type MarkReader = (instance: any) => unknown;

/** Reads through `Reflect`, which makes no inline cache. Start-up meets each class once, so a cache would only cost. */
export function readMarkOnce(instance: object): unknown {
  return (
    Reflect.get(instance, KIND) ?? Reflect.get(instance, ASYNC_DISPOSE) ?? Reflect.get(instance, DISPOSE)
  );
}

export function readMark(instance: Record<symbol, unknown>): unknown {
  return instance[KIND] ?? instance[ASYNC_DISPOSE] ?? instance[DISPOSE];
}
