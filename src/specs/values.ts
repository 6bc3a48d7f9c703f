// What a spec's arguments and properties may hold.

import { kindOf } from '../support/brand.js';
import type { Choice } from './choice.js';
import { indirectionOf, type ComponentReference } from './component-reference.js';
import type { EnvironmentValue } from './environment-value.js';
import type { ExportedValue } from './exported-value.js';
import { WRITTEN, type SpecData } from './spec-data.js';
import type { TaggedComponents } from './tags.js';

/** What is written in place of a value that only the factory can supply. */
export type Placeholder = ComponentReference | EnvironmentValue | ExportedValue | Choice | TaggedComponents;

export type Container = Record<PropertyKey, unknown>;

export function isReference(value: unknown): value is ComponentReference {
  return kindOf(value) === 'reference';
}

export function isChoice(value: unknown): value is Choice {
  return kindOf(value) === 'choice';
}

export function isTagged(value: unknown): value is TaggedComponents {
  return kindOf(value) === 'tagged';
}

export function isPlaceholder(value: unknown): value is Placeholder {
  const kind = kindOf(value);
  return (
    kind === 'reference' || kind === 'env' || kind === 'export' || kind === 'choice' || kind === 'tagged'
  );
}

/** A collection with `type: map`. A `Map` of the program's own is passed as it is, like any instance. */
export function isWrittenMap(value: unknown): value is Map<string, unknown> {
  try {
    return kindOf(value) === undefined && value instanceof Map && WRITTEN in value;
  } catch {
    return false; // A proxy that refuses to be looked into.
  }
}

/** An array or plain object, from this realm or another. */
export function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false;
  const kind = kindOf(value);
  if (kind === 'lazy' || kind === 'reference') return false;
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    if (Array.isArray(value)) return Array.isArray(prototype);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
  } catch {
    return false; // A proxy that refuses to be looked into.
  }
}

/** The reference of an alias: a component that is just another name for its target. */
export function aliasOf({ kind, args, lifetime }: SpecData): ComponentReference | undefined {
  if (kind !== 'value' || lifetime !== 'transient') return undefined;
  const [value] = args;
  return isReference(value) && !indirectionOf(value.options) && !value.options.property ? value : undefined;
}

/** `setFooBar` for the property `fooBar`. */
export function setterFor(property: string): string {
  const name = `set${property.replace(/^./u, (first) => first.toUpperCase())}`;
  // Once it has been a key, a string is interned, and engines can then cache where the method is found.
  return Object.keys({ [name]: 0 })[0]!;
}

/** The property that a member stands for: `fooBar` for both `setFooBar` and `fooBar`. */
export function propertyOf(member: string): string {
  return member.replace(/^set(\p{Lu})/u, (_, first: string) => first.toLowerCase());
}
