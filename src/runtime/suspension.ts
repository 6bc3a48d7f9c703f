import { tryGet } from '../support/brand.js';
import { fault, type ComponentFactoryError, type MapLocation } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { Store } from './store.js';

/** Values cross promises in a box, so that an instance with a `then` method is never taken for a promise. */
export type Box = readonly [unknown];

/**
 * Thrown in place of a value that is not ready. Building is synchronous until it meets a promise, and only
 * the frames that this passes through turn asynchronous. It never reaches user code.
 */
export class Suspension {
  constructor(
    store: Store,
    readonly promise: Promise<Box>,
    /** The component names down to the one that returned a promise. */
    readonly path: readonly string[],
    readonly location: MapLocation | undefined,
  ) {
    store.track(promise);
  }
}

/** By its tag and not by `instanceof`, which misses the promises of another realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return tryGet(value, Symbol.toStringTag) === 'Promise';
}

/** What a caller that cannot wait is told. */
export function asError(thrown: unknown, name?: string): ComponentFactoryError {
  if (!(thrown instanceof Suspension)) return thrown as ComponentFactoryError;
  const reason = `${quote(thrown.path.at(-1) ?? name!)} is asynchronous and not built yet. Use createAsync.`;
  return fault('ASYNC_REQUIRED', reason, thrown.location, thrown.path);
}
