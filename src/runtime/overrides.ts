// A call with overrides is planned once for its shape: how many arguments it passes, and which properties.

import { OverrideSlot, type Variant } from '../plan/plan-node.js';
import { needsTemplate } from '../plan/template.js';
import { asArguments, checkedArguments, checkProperties } from '../specs/component-spec.js';
import { placeholders } from '../specs/handed-out.js';
import { isPlaceholder, toValue } from '../specs/values.js';
import type { Resolver } from './resolver.js';
import type { Context } from './store.js';

/** So many shapes are kept for each component. A program has few call sites, unless its keys come from data. */
const MAX_SHAPES = 16;

const NO_KEYS: readonly string[] = [];

interface CallShape {
  /** `undefined` if the arguments of the spec stay. */
  readonly argumentCount: number | undefined;
  readonly keys: readonly string[];
}

/** What one call passes. */
export interface CallOverrides extends CallShape {
  /** The arguments, and then the value for each key. They are read before the call returns. */
  readonly values: readonly unknown[];
}

/** Gives `undefined` if the call overrides nothing. */
export function overridesOf(args: unknown, properties: unknown): CallOverrides | undefined {
  if (properties == null) return args == null ? undefined : argumentsOnly(asArguments(args));
  checkProperties(properties);
  const keys = Object.keys(properties);
  if (args == null && keys.length === 0) return undefined;
  const values = args == null ? [] : checkedArguments(args);
  const argumentCount = args == null ? undefined : values.length;
  for (let i = 0; i < keys.length; i++) values.push(properties[keys[i]!]);
  return { argumentCount, keys, values };
}

export function argumentsOnly(values: readonly unknown[]): CallOverrides {
  return { argumentCount: values.length, keys: NO_KEYS, values };
}

export function contextWith(overrides: CallOverrides | undefined, context: Context): Context {
  if (overrides === undefined) return context;
  const { store, canWait, holders } = context;
  return { store, canWait, holders, parameters: overrides.values };
}

/** Whether the values are passed as they are. If not, they are part of the wiring, and need a plan of their own. */
export function areData({ values }: CallOverrides): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'object') continue;
    if (placeholders.areHandedOut) return !needsTemplate(values);
    // A reference from release 0.1 does not set `areHandedOut`, so the top level is always searched.
    if (isPlaceholder(toValue(value))) return false;
  }
  return true;
}

/** With overrides, the instance is always a new one. */
export function variantOf({ argumentCount, keys, values }: CallOverrides): Variant {
  const first = argumentCount ?? 0;
  return {
    lifetime: 'transient',
    args: argumentCount === undefined ? undefined : [...values].slice(0, argumentCount),
    properties: keys.length > 0 ? new Map(keys.map((key, i) => [key, values[first + i]])) : undefined,
  };
}

/** The variant for every call of this shape. */
export function variantOfShape(overrides: CallOverrides): Variant {
  const values = Array.from(overrides.values, (_, position) => new OverrideSlot(position));
  return { ...variantOf({ ...overrides, values }), parameters: new Set(values) };
}

/** The resolvers of the latest shapes that each component was called with. */
export class CallShapeCache {
  readonly #byName = Object.setPrototypeOf({}, null) as Record<
    string,
    (CallShape & { readonly resolver: Resolver })[] | undefined
  >;

  find(name: string, call: CallShape): Resolver | undefined {
    const known = this.#byName[name];
    if (known === undefined) return undefined;
    for (let i = 0; i < known.length; i++) if (isSame(known[i]!, call)) return known[i]!.resolver;
    return undefined;
  }

  add(name: string, { argumentCount, keys }: CallShape, resolver: Resolver): void {
    const known = (this.#byName[name] ??= []);
    if (known.length === MAX_SHAPES) known.shift();
    known.push({ argumentCount, keys, resolver });
  }
}

function isSame(a: CallShape, b: CallShape): boolean {
  if (a.argumentCount !== b.argumentCount || a.keys.length !== b.keys.length) return false;
  for (let i = 0; i < a.keys.length; i++) if (a.keys[i] !== b.keys[i]) return false;
  return true;
}
