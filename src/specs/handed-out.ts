// The arguments of `create` may hold references at any depth. A program that never got hold of one cannot be
// passing one, so its arguments are not searched. The record is global, as the reference may be from another copy.

const KEY: unique symbol = Symbol.for('crafty-di.placeholders');

interface Placeholders {
  areHandedOut: boolean;
}

function sharedRecord(): Placeholders {
  const host = globalThis as { [KEY]?: Placeholders };
  if (!host[KEY]) Reflect.defineProperty(host, KEY, { value: { areHandedOut: false } });
  return host[KEY] ?? { areHandedOut: true }; // The global object is frozen.
}

export const placeholders: Placeholders = sharedRecord();

/** Every function that gives the program a placeholder, or a value that may hold one, passes it through here. */
export function handedOut<T>(value: T): T {
  placeholders.areHandedOut = true;
  return value;
}
