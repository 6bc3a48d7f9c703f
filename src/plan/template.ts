import {
  forEachMember,
  isCollection,
  isPlaceholder,
  toValue,
  UNDEFINED,
  type Collection,
  type Placeholder,
  type PlainObject,
  type Value,
} from '../specs/values.js';
import { isWritten } from '../specs/written.js';
import { reachableFrom } from '../support/graph.js';
import { MAX_NESTING } from '../support/limits.js';
import { copyOf, type Hole, type TemplatePart } from './assembly.js';

/**
 * How to assemble an argument list once its placeholders are resolved. The first part is the list itself.
 * Parts point at each other by index, so that cyclic and very deep values need no recursion.
 */
export interface Template {
  readonly parts: readonly TemplatePart[];
  readonly placeholders: readonly Placeholder[];
  /** How many values one use copies. */
  readonly size: number;
}

/** Tells which values a collection leaves out. */
export interface Omissions {
  /** A list leaves out a value that is absent. */
  isAbsent(value: Value): boolean;
  /** An object or a `Map` has no key for a value that is omitted. */
  isOmitted(value: Value): boolean;
}

/** A member that may have to be replaced or copied. */
interface NestedValue {
  readonly key: PropertyKey;
  readonly value: Placeholder | Collection;
}

/** Gives `undefined` when each argument is either a placeholder or passed as it is. */
export function templateFor(args: readonly Value[], omissions: Omissions): Template | undefined {
  if (!args.some(isCollection)) return undefined;
  const list: Collection = { kind: 'list', source: args.map(({ source }) => source) };
  const rebuilt = findRebuilt(list);
  if (!args.some((arg) => rebuilt.has(arg.source) || sizeAsData(arg) !== undefined)) return undefined;

  const parts: TemplatePart[] = [];
  const placeholders: Placeholder[] = [];
  const indexes = new Map<object, number>();
  const pending: (NestedValue & { holes: Hole[] })[] = [];
  let size = 0;

  function addPart(collection: Collection): number {
    const holes: Hole[] = [];
    for (const { key, value } of nestedValuesOf(collection).reverse()) pending.push({ key, value, holes });
    size += lengthOf(collection);
    parts.push({ base: collection.source, holes });
    return parts.length - 1;
  }

  function withoutOmissions(collection: Collection): Collection {
    const { kind, source } = collection;
    if (kind === 'list') return { kind, source: source.filter((item) => !omissions.isAbsent(toValue(item))) };
    const omitted = nestedValuesOf(collection).filter(({ value }) => omissions.isOmitted(value));
    if (omitted.length === 0) return collection;
    const copy = copyOf(source);
    for (const { key } of omitted) {
      if (copy instanceof Map) copy.delete(key);
      else delete (copy as PlainObject)[key];
    }
    return { kind, source: copy } as Collection;
  }

  addPart(list);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { key, value, holes } = next;
    if (isPlaceholder(value)) {
      holes.push({ key, filling: 'placeholder', index: placeholders.length });
      placeholders.push(value);
    } else if (rebuilt.has(value.source)) {
      if (!indexes.has(value.source)) indexes.set(value.source, addPart(withoutOmissions(value)));
      holes.push({ key, filling: 'part', index: indexes.get(value.source)! });
    } else if (isWritten(value.source)) {
      holes.push({ key, filling: 'data', index: 0 });
      size += sizeAsData(value)!;
    }
  }
  return { parts, placeholders, size };
}

function lengthOf({ kind, source }: Collection): number {
  if (kind === 'list') return source.length;
  return kind === 'map' ? source.size : Object.keys(source).length;
}

/**
 * The number of values in a written list or object that holds nothing but data. A map may have a million of these,
 * so they get no parts. `undefined` for anything else, which includes what the program has since put into one.
 */
function sizeAsData(value: Value, depth: number = 0): number | undefined {
  const isListOrObject = value.kind === 'list' || value.kind === 'object';
  if (depth >= MAX_NESTING || !isListOrObject || !isWritten(value.source)) return undefined;
  const members = value.kind === 'list' ? value.source : Object.values(value.source);
  let size = members.length;
  for (const member of members) {
    if (typeof member !== 'object' || member === null) continue;
    const inner = sizeAsData(toValue(member), depth + 1);
    if (inner === undefined) return undefined;
    size += inner;
  }
  return size;
}

/** The list itself, and the collections that hold a placeholder or anything written in a map, at any depth. */
function findRebuilt(list: Collection): Set<unknown> {
  const direct: unknown[] = [list.source];
  const holders = new Map<unknown, unknown[]>([[list.source, []]]);
  const collections = [list];
  for (const collection of collections) {
    const { source } = collection;
    let mustBeRebuilt = isWritten(source);
    for (const { value } of nestedValuesOf(collection)) {
      if (holders.has(value.source)) {
        holders.get(value.source)!.push(source);
      } else if (isPlaceholder(value) || sizeAsData(value) !== undefined) {
        mustBeRebuilt = true;
      } else {
        holders.set(value.source, [source]);
        collections.push(value);
      }
    }
    if (mustBeRebuilt) direct.push(source);
  }
  return reachableFrom(direct, (source) => holders.get(source)!);
}

/** Whether `templateFor` would find anything to replace or copy. It looks at each collection once. */
export function needsTemplate(values: readonly unknown[]): boolean {
  const seen = new Set<unknown>();
  const collections: Collection[] = [{ kind: 'list', source: values }];
  for (const collection of collections) {
    for (const { value } of nestedValuesOf(collection)) {
      if (isPlaceholder(value) || isWritten(value.source)) return true;
      if (!seen.has(value.source)) collections.push(value);
      seen.add(value.source);
    }
  }
  return false;
}

/** A proxy that refuses to list its members has none, and so is passed as it is. */
function nestedValuesOf(collection: Collection): NestedValue[] {
  const nested: NestedValue[] = [];
  try {
    forEachMember(collection, (member, key) => {
      const value = typeof member === 'object' ? toValue(member) : UNDEFINED;
      if (value.kind !== 'constant') nested.push({ key, value });
    });
  } catch {
    return [];
  }
  return nested;
}
