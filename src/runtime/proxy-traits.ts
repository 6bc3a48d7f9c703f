import type { ClassTable } from '../classes/class-table.js';
import type { ChosenSpec } from '../plan/lookup.js';
import { namedValueOf, type Value } from '../specs/values.js';
import { isObject, kindOf, tryGet } from '../support/brand.js';
import type { ProxyTraits } from './lazy-proxy.js';
import type { Store } from './store.js';
import { isThenable } from './suspension.js';

/** A component of unknown type may be a function, so its proxy has to be callable. */
export const UNKNOWN_TRAITS: ProxyTraits = { shape: 'function', isThenable: false };

/**
 * What a lazy proxy has to look like, from the component's spec or from what the program supplied. It never
 * goes by what has been built or loaded, so it does not depend on the order of building.
 */
export function traitsOf({ registration, spec }: ChosenSpec, store: Store, classes: ClassTable): ProxyTraits {
  const slot = store.findSlot(registration) ?? store.root.findSlot(registration);
  if (slot?.isFilled && !slot.node) return traitsOfValue(slot.value);

  const { kind, target } = spec;
  if (kind === 'function' || kind === 'method') return UNKNOWN_TRAITS;
  const value = namedValueOf(spec);
  if (value) return traitsOfNamedValue(value);
  const prototype = tryGet(typeof target === 'string' ? classes.peek(target) : target, 'prototype');
  const isList = prototype === Array.prototype || prototype instanceof Array;
  return { shape: isList ? 'list' : 'object', isThenable: isObject(prototype) && 'then' in prototype };
}

function traitsOfNamedValue({ kind, source }: Value): ProxyTraits {
  switch (kind) {
    case 'reference': {
      const { provider, withScope, property } = source.options;
      return provider || withScope || property ? UNKNOWN_TRAITS : traitsOfValue({});
    }
    case 'export':
      return UNKNOWN_TRAITS;
    case 'tagged':
      return traitsOfValue(source.options.type ? {} : []);
    case 'env':
    case 'choice':
    case 'omitted':
      return traitsOfValue({});
    case 'list':
    case 'object':
    case 'map':
    case 'constant':
      return traitsOfValue(source);
  }
}

function traitsOfValue(value: unknown): ProxyTraits {
  const shape = typeof value === 'function' ? 'function' : Array.isArray(value) ? 'list' : 'object';
  return { shape, isThenable: kindOf(value) !== 'lazy' && isThenable(value) };
}
