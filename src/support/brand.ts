// Two copies of the package (ESM and CJS, or two installs) have different classes. What they share is the
// symbol registry, so everything that one copy reads from another's objects is keyed by `Symbol.for`.

export const KIND: unique symbol = Symbol.for('crafty-di.kind');

export type Kind =
  'error' | 'spec' | 'reference' | 'env' | 'choice' | 'tagged' | 'export' | 'omitted' | 'lazy';

/** Reads a property of a value that is not ours, and may be a proxy that throws on unknown keys. */
export function tryGet(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Record<PropertyKey, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}

export function kindOf(value: unknown): Kind | undefined {
  return tryGet(value, KIND) as Kind | undefined;
}

/** Marks the instances of a class, and makes `instanceof` accept those of any other copy. */
export function brand(branded: { prototype: object }, kind: Kind): void {
  Object.defineProperty(branded.prototype, KIND, { value: kind });
  Object.defineProperty(branded, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      return this === branded ? kindOf(value) === kind : Object[Symbol.hasInstance].call(this, value);
    },
  });
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** Members that lead to the language's own machinery. `Db.constructor` would compile a map's text into code. */
export function isOffLimits(key: string): boolean {
  return /^(constructor|prototype|__\w+__)$/.test(key);
}
