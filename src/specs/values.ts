// The one model of a value. A spec holds its arguments and properties as the program or a map gave them, and
// `toValue` is the only place that tells their kinds apart. Everything else switches on `Value['kind']`, so the
// compiler lists the places that a new kind has to touch.

import type { SourceRange } from '../errors/diagnostic.js';
import { kindOf } from '../support/brand.js';
import type { Choice } from './choice.js';
import type { ComponentReference } from './component-reference.js';
import type { EnvironmentValue } from './environment-value.js';
import type { ExportedValue } from './exported-value.js';
import type { OMISSION } from './omission.js';
import type { SpecData } from './spec-data.js';
import type { TaggedComponents } from './tags.js';
import { isWritten, rangeOfMember } from './written.js';

export type PlainObject = Record<PropertyKey, unknown>;

/** A value that only the factory can supply. */
export type Placeholder =
  | { readonly kind: 'reference'; readonly source: ComponentReference }
  | { readonly kind: 'env'; readonly source: EnvironmentValue }
  | { readonly kind: 'export'; readonly source: ExportedValue }
  | { readonly kind: 'choice'; readonly source: Choice }
  | { readonly kind: 'tagged'; readonly source: TaggedComponents }
  | { readonly kind: 'omitted'; readonly source: typeof OMISSION };

/** A value that may hold others. A `map` is one that a map file wrote: the program's own `Map` is a constant. */
export type Collection =
  | { readonly kind: 'list'; readonly source: readonly unknown[] }
  | { readonly kind: 'object'; readonly source: PlainObject }
  | { readonly kind: 'map'; readonly source: ReadonlyMap<string, unknown> };

/** A scalar, a function or an instance. It is passed as it is. */
export interface Constant {
  readonly kind: 'constant';
  readonly source: unknown;
}

export type Value = Placeholder | Collection | Constant;

export type ValueOfKind<Kind extends Value['kind']> = Extract<Value, { readonly kind: Kind }>;

/** An item of a list, a member of an object or a `Map`, or a case of a choice. */
export interface ValueMember {
  readonly key: string;
  readonly value: Value;
}

export const UNDEFINED: Constant = { kind: 'constant', source: undefined };

export function toValue(source: unknown): Value {
  return { kind: kindOfValue(source), source } as Value;
}

function kindOfValue(source: unknown): Value['kind'] {
  if (typeof source !== 'object' || source === null) return 'constant';
  const brand = kindOf(source);
  switch (brand) {
    case 'reference':
    case 'env':
    case 'export':
    case 'choice':
    case 'tagged':
    case 'omitted':
      return brand;
    // Looking into a lazy proxy would build its component.
    case 'lazy':
    case 'spec':
    case 'error':
      return 'constant';
    default:
      // A proxy that answers to every key, as a remote client does, is no plain data.
      return (brand satisfies undefined) === undefined ? kindOfCollection(source) : 'constant';
  }
}

/** Arrays and plain objects may come from another realm, so their prototypes are told by shape. */
function kindOfCollection(source: object): Collection['kind'] | 'constant' {
  try {
    const prototype: unknown = Object.getPrototypeOf(source);
    if (Array.isArray(source)) return Array.isArray(prototype) ? 'list' : 'constant';
    if (prototype === null || Object.getPrototypeOf(prototype) === null) return 'object';
    return source instanceof Map && isWritten(source) ? 'map' : 'constant';
  } catch {
    return 'constant'; // A proxy may refuse to be looked into.
  }
}

const CATEGORIES: Record<Value['kind'], 'placeholder' | 'collection' | 'constant'> = {
  reference: 'placeholder',
  env: 'placeholder',
  export: 'placeholder',
  choice: 'placeholder',
  tagged: 'placeholder',
  omitted: 'placeholder',
  list: 'collection',
  object: 'collection',
  map: 'collection',
  constant: 'constant',
};

export function isPlaceholder(value: Value): value is Placeholder {
  return CATEGORIES[value.kind] === 'placeholder';
}

export function isCollection(value: Value): value is Collection {
  return CATEGORIES[value.kind] === 'collection';
}

/**
 * Visits what a value holds directly, before it is told apart. It runs no getter of an object, and may throw for
 * a proxy. Use `membersOf` unless the value comes from the program, and so may be very large.
 */
export function forEachMember(value: Value, visit: (member: unknown, key: PropertyKey) => void): void {
  switch (value.kind) {
    case 'list':
    case 'map':
      return value.source.forEach(visit);
    case 'choice':
      return value.source.cases.forEach(visit);
    case 'object':
      for (const key of Reflect.ownKeys(value.source))
        visit(Object.getOwnPropertyDescriptor(value.source, key)?.value, key);
      return;
    case 'reference':
    case 'env':
    case 'export':
    case 'tagged':
    case 'omitted':
    case 'constant':
      return;
    default:
      value satisfies never;
  }
}

/** The members of a value that a map wrote, in order. */
export function membersOf(value: Value): ValueMember[] {
  const members: ValueMember[] = [];
  forEachMember(value, (member, key) => {
    if (typeof key !== 'symbol') members.push({ key: String(key), value: toValue(member) });
  });
  return members;
}

/** Where a map file wrote one member of a collection, or one case of a choice. */
export function locateMember(holder: Value, key: string): SourceRange | undefined {
  return rangeOfMember(holder.kind === 'choice' ? holder.source.cases : (holder.source as object), key);
}

/**
 * Visits a value that a map wrote, and then all that it holds. `cases` are the keys of the cases that a value is
 * inside, outermost first. This may recurse, because the values of a map are trees of limited depth.
 */
export function walk(
  value: Value,
  visit: (value: Value, cases: readonly string[]) => void,
  cases: readonly string[] = [],
): void {
  visit(value, cases);
  for (const member of membersOf(value))
    walk(member.value, visit, value.kind === 'choice' ? [...cases, member.key] : cases);
}

/** The values of a spec in the order of building: its receiver, its arguments, its properties and those of its calls. */
export function valuesOf({ receiver, args, properties, calls = [] }: SpecData): Value[] {
  const sources = [...(receiver ? [receiver] : []), ...args, ...properties.values()];
  return sources.concat(calls.flatMap((call) => call.args)).map(toValue);
}

/** What a value component holds. Any other kind of component has no such value. */
export function namedValueOf({ kind, args }: SpecData): Value | undefined {
  return kind === 'value' ? toValue(args[0]) : undefined;
}
