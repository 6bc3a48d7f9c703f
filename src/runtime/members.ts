import { fault } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { didYouMean, quote } from '../errors/text.js';
import type { ComponentReference } from '../specs/component-reference.js';
import { isObject, isOffLimits } from '../support/brand.js';

export function memberNamesOf(value: unknown): string[] {
  return isObject(value)
    ? [...Object.getOwnPropertyNames(value), ...memberNamesOf(Object.getPrototypeOf(value))]
    : [];
}

/** The getters of an object's classes, and the enumerable members of its prototypes. */
export function inheritedValueNamesOf(value: object): string[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return [];
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  const values = members.filter(
    ([name, field]) => !isOffLimits(name) && (field.enumerable || 'get' in field),
  );
  return [...values.map(([name]) => name), ...inheritedValueNamesOf(prototype)];
}

/** What a reference takes of its component: the member that its `property` names, or else the whole. */
export function selectFrom(instance: unknown, { name, options, location }: ComponentReference): unknown {
  if (!options.property) return instance;
  const keys = options.property.split('.');
  let holder = instance;
  for (const [depth, key] of keys.entries()) {
    const member = (holder as Record<string, unknown> | undefined)?.[key];
    // A proxy may give members that it does not claim to have.
    if (member === undefined && (holder == null || !(key in Object(holder)))) {
      const path = keys.slice(0, depth + 1).join('.');
      const advice = didYouMean(key, memberNamesOf(holder));
      throw fault('INVALID_MAP', advise(`${quote(name)} has no member ${quote(path)}.`, advice), location);
    }
    holder = member;
  }
  return holder;
}
