// A name may lead into a class or an object, as `Db.open` does.

import type { AnyFunction, Class } from '../specs/wiring-types.js';
import { isOffLimits } from '../support/brand.js';

/** Splits `Db.open` or `./db.js#Db.open` into the name of the holder and the path inside it. */
export function splitMembers(name: string): [holder: string, keys: string[]] {
  const [, holder = name, path] = /^(.*#[^#/\\.]+|[^#.]+)\.([^#/\\]+)$/s.exec(name) ?? [];
  return [holder, path?.split('.') ?? []];
}

/** Follows a path such as `limits.size`. */
export function valueAt(holder: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (member, key) => (isOffLimits(key) ? undefined : (member as Record<string, unknown> | undefined)?.[key]),
    holder,
  );
}

/**
 * Follows a path such as `Db.open`. A function at its end is called as code would call it: on its holder, and as it
 * is at that moment, because a spy may have replaced it.
 */
export function callableAt(root: unknown, keys: readonly string[]): unknown {
  const member = valueAt(root, keys);
  if (keys.length === 0 || typeof member !== 'function') return member;
  const holder = valueAt(root, keys.slice(0, -1)) as Record<string, AnyFunction & Class>;
  const key = keys.at(-1)!;
  if (!isClass(member as AnyFunction)) return (...args: unknown[]): unknown => holder[key]!(...args);
  return new Proxy(member, {
    apply: (_, __, args: unknown[]): unknown => holder[key]!(...args),
    construct: (_, args: unknown[]) => new holder[key]!(...args) as object,
  });
}

export function isClass(candidate: AnyFunction): boolean {
  if (Object.hasOwn(candidate, 'prototype')) return true;
  try {
    // A bound class has no prototype, just like an arrow function. Only `new` tells them apart.
    Reflect.construct(Object, [], candidate);
    return true;
  } catch {
    return false;
  }
}
