import { fault } from '../errors/component-factory-error.js';
import { advise, type SourceRange } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { isObject, kindOf, tryGet } from '../support/brand.js';

/** Values cross promises in a box, so that an instance with a `then` method is never taken for a promise. */
export type Box = readonly [unknown];

/**
 * Thrown in place of a value that is not ready. Building is synchronous until it meets a promise, and only
 * the frames that this passes through turn asynchronous. It never reaches user code.
 */
export class Suspension {
  constructor(
    readonly promise: Promise<Box>,
    /** The component names down to the one that returned a promise. */
    readonly path: readonly string[],
    readonly location: SourceRange | undefined,
  ) {}
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof tryGet(value, 'then') === 'function';
}

/** Whether it is a native promise. `instanceof` misses one from another realm, and a subclass may hide the tag. */
export function isPromise(value: unknown): value is Promise<unknown> {
  if (!isThenable(value) || kindOf(value) === 'lazy') return false;
  for (let holder: unknown = value; isObject(holder); holder = Object.getPrototypeOf(holder)) {
    if (tryGet(holder, Symbol.toStringTag) === 'Promise') return true;
  }
  return false;
}

/** Turns a suspension into the error for a caller that cannot wait. `name` is the component whose call was made. */
export function asError(thrown: unknown, name: string): unknown {
  if (!(thrown instanceof Suspension)) return thrown;
  const message = `${quote(thrown.path.at(-1) ?? name)} is asynchronous and not built yet.`;
  return fault('ASYNC_REQUIRED', advise(message, 'Use createAsync.'), thrown.location, thrown.path);
}

/** What a build gives, once it has got past any suspension. */
export function boxOf(build: () => unknown): Box | Promise<Box> {
  try {
    return [build()];
  } catch (thrown) {
    if (thrown instanceof Suspension) return thrown.promise;
    throw thrown;
  }
}
