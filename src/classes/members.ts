// A name may lead into a class or an object, as `Db.open` does.

import type { AnyFunction } from '../specs/wiring-types.js';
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

/** Whether a path leads to a member. A getter at its end is not run, as it may make something each time. */
export function hasMemberAt(root: unknown, keys: readonly string[]): boolean {
  const [holder, last] = [valueAt(root, keys.slice(0, -1)), keys.slice(-1)];
  if (holder == null || last.some(isOffLimits)) return false;
  // A proxy may give members that it does not claim to have.
  return last[0]! in Object(holder) || valueAt(holder, last) !== undefined;
}

/**
 * Follows a path such as `Db.open`. A function at its end is called as code would call it: on its holder, and as the
 * path leads at that moment, because a spy may have replaced any part of it.
 */
export function callableAt(root: unknown, keys: readonly string[]): unknown {
  const member = valueAt(root, keys);
  if (keys.length === 0 || typeof member !== 'function') return member;
  const [path, key] = [keys.slice(0, -1), keys.at(-1)!];
  function call(args: unknown[], isNew: boolean): object {
    const holder = (path.length === 0 ? root : valueAt(root, path)) as Record<string, unknown> | undefined;
    const present = holder?.[key];
    if (typeof present !== 'function') throw new TypeError(`${keys.join('.')} is no longer a function`);
    return (isNew ? Reflect.construct(present, args) : Reflect.apply(present, holder, args)) as object;
  }
  if (!isClass(member as AnyFunction)) return (...args: unknown[]) => call(args, false);
  return new Proxy(member, {
    apply: (_, __, args: unknown[]) => call(args, false),
    construct: (_, args: unknown[]) => call(args, true),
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
