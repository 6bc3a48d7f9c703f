// A list or mapping that was written in a map is copied for each use, where one of the program's own is passed
// as it is. A hidden property marks the written ones, and tells the commands where each member stands.

import type { SourceRange } from '../errors/diagnostic.js';

const WRITTEN: unique symbol = Symbol.for('crafty-di.written');

type Locate = (key: string) => SourceRange | undefined;

const NOWHERE: Locate = () => undefined;

export function markWritten<T extends object>(collection: T, locate: Locate = NOWHERE): T {
  return Object.defineProperty(collection, WRITTEN, { value: locate });
}

/** A proxy may claim to have any key, but the language does not let it invent a fixed one. */
export function isWritten(collection: object): boolean {
  try {
    return (
      WRITTEN in collection && Object.getOwnPropertyDescriptor(collection, WRITTEN)?.configurable === false
    );
  } catch {
    return false;
  }
}

export function rangeOfMember(
  collection: { readonly [WRITTEN]?: Locate },
  key: string,
): SourceRange | undefined {
  return collection[WRITTEN]?.(key);
}

/** The location is hidden, so that the same placeholder from two maps compares equal. */
export function withLocation<T extends object>(placeholder: T, location: SourceRange | undefined): T {
  return Object.defineProperty(placeholder, 'location', { value: location });
}
