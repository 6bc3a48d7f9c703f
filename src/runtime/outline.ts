import type { ClassTable } from '../classes/class-table.js';
import type { Decided } from '../plan/lookup.js';
import { namedValueOf, type Value } from '../specs/values.js';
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

  const { kind, target } = spec;
  if (kind === 'function' || kind === 'method') return UNKNOWN_OUTLINE;
  const value = namedValueOf(spec);
  if (value) return outlineOfNamedValue(value);
  const prototype = tryGet(typeof target === 'string' ? classes.registered.get(target) : target, 'prototype');
  const isList = prototype === Array.prototype || prototype instanceof Array;
  return { shape: isList ? 'list' : 'object', isThenable: isObject(prototype) && 'then' in prototype };
}

function outlineOfNamedValue({ kind, source }: Value): Outline {
  switch (kind) {
    case 'reference': {
      const { provider, withScope, property } = source.options;
      return provider || withScope || property ? UNKNOWN_OUTLINE : outlineOfValue({});
    }
    case 'export':
      return UNKNOWN_OUTLINE;
    case 'tagged':
      return outlineOfValue(source.options.type ? {} : []);
    case 'env':
    case 'choice':
      return outlineOfValue({});
    case 'list':
    case 'object':
    case 'map':
    case 'constant':
      return outlineOfValue(source);
  }
}

function outlineOfValue(value: unknown): Outline {
  const isThenable = kindOf(value) !== 'lazy' && typeof tryGet(value, 'then') === 'function';
  if (typeof value === 'function') return { shape: 'function', isThenable };
  return { shape: Array.isArray(value) ? 'list' : 'object', isThenable };
}
