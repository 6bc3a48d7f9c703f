import type { ClassTable } from '../classes/class-table.js';
import type { Decided } from '../plan/lookup.js';
import { isPlaceholder, isReference, isTagged } from '../specs/values.js';
import { isObject, kindOf, tryGet } from '../support/brand.js';
import type { Outline } from './lazy-proxy.js';
import type { Store } from './store.js';

/** What is not known may be a function, so the proxy has to be callable. */
export const UNKNOWN_OUTLINE: Outline = { shape: 'function', isThenable: false };

/**
 * What a lazy proxy has to look like, from the component's spec or from what the program supplied. It never
 * goes by what has been built or loaded, so it does not depend on the order of building.
 */
export function outlineOf({ registration, spec }: Decided, store: Store, classes: ClassTable): Outline {
  const slot = store.findSlot(registration) ?? store.root.findSlot(registration);
  if (slot?.isFilled && !slot.node) return outlineOfValue(slot.value);

  const { kind, target, args } = spec;
  if (kind === 'function' || kind === 'method') return UNKNOWN_OUTLINE;
  if (kind === 'value') {
    const [value] = args;
    if (!isPlaceholder(value)) return outlineOfValue(value);
    if (isTagged(value)) return outlineOfValue(value.options.type ? {} : []);
    const { provider, withScope, property } = isReference(value) ? value.options : {};
    return provider || withScope || property || kindOf(value) === 'export'
      ? UNKNOWN_OUTLINE
      : outlineOfValue({});
  }
  const prototype = tryGet(typeof target === 'string' ? classes.registered.get(target) : target, 'prototype');
  const isList = prototype === Array.prototype || prototype instanceof Array;
  return { shape: isList ? 'list' : 'object', isThenable: isObject(prototype) && 'then' in prototype };
}

function outlineOfValue(value: unknown): Outline {
  const isThenable = kindOf(value) !== 'lazy' && typeof tryGet(value, 'then') === 'function';
  if (typeof value === 'function') return { shape: 'function', isThenable };
  return { shape: Array.isArray(value) ? 'list' : 'object', isThenable };
}
