// A call with overrides is planned once for its shape: how many arguments it passes, and which properties.

import { Parameter, type Variant } from '../plan/plan-node.js';
import { needsTemplate } from '../plan/template.js';
import { asArguments, checkedArguments, checkProperties } from '../specs/component-spec.js';
import { placeholders } from '../specs/handed-out.js';
import { isPlaceholder, toValue } from '../specs/values.js';
import type { Resolver } from './resolver.js';
import type { Context } from './store.js';

/** For one component. A program has a few call sites for each, unless its keys come from data. */
const MOST_SHAPES = 16;

const NO_KEYS: readonly string[] = [];

interface Shape {
  /** `undefined` if the arguments of the spec stay. */
  readonly argumentCount: number | undefined;
  readonly keys: readonly string[];
}

/** What one call passes. */
export interface Overrides extends Shape {
  /** The arguments, and then the value for each key. They are read before the call returns. */
  readonly values: readonly unknown[];
}

/** `undefined` if they change nothing. */
export function overridesOf(args: unknown, properties: unknown): Overrides | undefined {
  if (properties == null) return args == null ? undefined : argumentsOnly(asArguments(args));
  checkProperties(properties);
  const keys = Object.keys(properties);
  if (args == null && keys.length === 0) return undefined;
  const values = args == null ? [] : checkedArguments(args);
  const argumentCount = args == null ? undefined : values.length;
  for (let i = 0; i < keys.length; i++) values.push(properties[keys[i]!]);
  return { argumentCount, keys, values };
}

export function argumentsOnly(values: readonly unknown[]): Overrides {
  return { argumentCount: values.length, keys: NO_KEYS, values };
}

export function passing(overrides: Overrides | undefined, context: Context): Context {
  if (overrides === undefined) return context;
  const { store, canWait, holders } = context;
  return { store, canWait, holders, parameters: overrides.values };
}

/** Whether the values are passed as they are. If not, they are part of the wiring, and need a plan of their own. */
export function areData({ values }: Overrides): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'object') continue;
    if (placeholders.areHandedOut) return !needsTemplate(values);
    // A copy of release 0.1 does not say that it has handed one out.
    if (isPlaceholder(toValue(value))) return false;
  }
  return true;
}

/** With overrides, the instance is always a new one. */
export function variantOf({ argumentCount, keys, values }: Overrides): Variant {
  const first = argumentCount ?? 0;
  return {
    lifetime: 'transient',
    args: argumentCount === undefined ? undefined : [...values].slice(0, argumentCount),
    properties: keys.length > 0 ? new Map(keys.map((key, i) => [key, values[first + i]])) : undefined,
  };
}

/** The variant for every call of this shape. */
export function variantOfShape(overrides: Overrides): Variant {
  const values = Array.from(overrides.values, (_, position) => new Parameter(position));
  return { ...variantOf({ ...overrides, values }), parameters: new Set(values) };
}

/** The resolvers of the latest shapes that each component was called with. */
export class Shapes {
  readonly #byName = Object.setPrototypeOf({}, null) as Record<
    string,
    (Shape & { readonly resolver: Resolver })[] | undefined
  >;

  find(name: string, call: Shape): Resolver | undefined {
    const known = this.#byName[name];
    if (known === undefined) return undefined;
    for (let i = 0; i < known.length; i++) if (isSame(known[i]!, call)) return known[i]!.resolver;
    return undefined;
  }

  add(name: string, { argumentCount, keys }: Shape, resolver: Resolver): void {
    const known = (this.#byName[name] ??= []);
    if (known.length === MOST_SHAPES) known.shift();
    known.push({ argumentCount, keys, resolver });
  }
}

function isSame(a: Shape, b: Shape): boolean {
  if (a.argumentCount !== b.argumentCount || a.keys.length !== b.keys.length) return false;
  for (let i = 0; i < a.keys.length; i++) if (a.keys[i] !== b.keys[i]) return false;
  return true;
}
