import { WRITTEN } from '../specs/spec-data.js';
import {
  isContainer,
  isPlaceholder,
  isWrittenMap,
  type Container,
  type Placeholder,
} from '../specs/values.js';
import { reachableFrom } from '../support/graph.js';
import { MAX_NESTING } from '../support/limits.js';

export type Collection = Container | readonly unknown[] | Map<string, unknown>;

/** A collection that is rebuilt for each use: a shallow copy of `base`, with `holes` filled. */
export interface Part {
  readonly base: Collection;
  readonly holes: readonly Hole[];
}

export interface Hole {
  readonly key: PropertyKey;
  /** What `index` counts: the parts, or the placeholders. `data` has none: it is a deep copy of what is there. */
  readonly filling: 'part' | 'placeholder' | 'data';
  readonly index: number;
}

/**
 * How to assemble an argument list once its placeholders are resolved. The first part is the list itself.
 * Parts point at each other by index, so that cyclic and very deep values need no recursion.
 */
export interface Template {
  readonly parts: readonly Part[];
  /** In the order written. */
  readonly placeholders: readonly Placeholder[];
  /** How many values one use copies. */
  readonly size: number;
}

interface Member {
  readonly key: PropertyKey;
  readonly value: object;
}

/** `undefined` when each argument is either a placeholder or passed as it is. */
export function templateFor(
  args: readonly unknown[],
  isAbsent: (value: unknown) => boolean,
): Template | undefined {
  if (!args.some(isCollection)) return undefined;
  const rebuilt = findRebuilt(args);
  if (!args.some((arg) => rebuilt.has(arg as object) || sizeAsData(arg) !== undefined)) return undefined;

  const parts: Part[] = [];
  const placeholders: Placeholder[] = [];
  const indexes = new Map<object, number>();
  const pending: { holes: Hole[]; member: Member }[] = [];
  let size = 0;

  function addPart(base: Part['base']): number {
    const holes: Hole[] = [];
    for (const member of membersOf(base).reverse()) pending.push({ holes, member });
    size += lengthOf(base);
    parts.push({ base, holes });
    return parts.length - 1;
  }

  addPart(args);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { key, value } = next.member;
    if (isPlaceholder(value)) {
      next.holes.push({ key, filling: 'placeholder', index: placeholders.length });
      placeholders.push(value);
    } else if (rebuilt.has(value)) {
      if (!indexes.has(value)) {
        const base = Array.isArray(value) ? value.filter((item) => !isAbsent(item)) : (value as Collection);
        indexes.set(value, addPart(base));
      }
      next.holes.push({ key, filling: 'part', index: indexes.get(value)! });
    } else if (isCollection(value) && WRITTEN in value) {
      next.holes.push({ key, filling: 'data', index: 0 });
      size += sizeAsData(value)!;
    }
  }
  return { parts, placeholders, size };
}

function isCollection(value: unknown): value is Collection {
  return typeof value === 'object' && (isContainer(value) || isWrittenMap(value));
}

function lengthOf(collection: Collection): number {
  if (Array.isArray(collection)) return collection.length;
  return collection instanceof Map ? collection.size : Object.keys(collection).length;
}

/**
 * The number of values in a written collection that holds nothing but data. A map may have a million of these,
 * so they get no parts. `undefined` for anything else, which includes what the program has since put into one.
 */
function sizeAsData(value: unknown, depth: number = 0): number | undefined {
  if (depth >= MAX_NESTING || !isContainer(value) || !(WRITTEN in value)) return undefined;
  const members = Array.isArray(value) ? (value as unknown[]) : Object.values(value);
  let size = members.length;
  for (const member of members) {
    if (typeof member !== 'object' || member === null) continue;
    const inner = sizeAsData(member, depth + 1);
    if (inner === undefined) return undefined;
    size += inner;
  }
  return size;
}

/** The list itself, and the collections that hold a placeholder or anything written in a map, at any depth. */
function findRebuilt(args: readonly unknown[]): Set<object> {
  const direct: object[] = [args];
  const holders = new Map<object, object[]>([[args, []]]);
  for (const container of holders.keys()) {
    let holdsData = false;
    for (const { value } of membersOf(container)) {
      if (isPlaceholder(value)) direct.push(container);
      else if (holders.has(value)) holders.get(value)!.push(container);
      else if (sizeAsData(value) !== undefined) holdsData = true;
      else if (isCollection(value)) holders.set(value, [container]);
    }
    if (holdsData || WRITTEN in container) direct.push(container);
  }
  return reachableFrom(direct, (container) => holders.get(container)!);
}

/** Whether `templateFor` would find anything to replace or copy. It looks at each collection once. */
export function needsTemplate(values: readonly unknown[]): boolean {
  const collections = new Set<object>([values]);
  for (const collection of collections) {
    for (const { value } of membersOf(collection)) {
      if (isPlaceholder(value)) return true;
      if (!isCollection(value)) continue;
      if (WRITTEN in value) return true;
      collections.add(value);
    }
  }
  return false;
}

/** The members that are objects. Runs no getter. */
function membersOf(container: object): Member[] {
  const members: Member[] = [];
  function add(value: unknown, key: PropertyKey): void {
    if (typeof value === 'object' && value !== null) members.push({ key, value });
  }
  if (Array.isArray(container) || container instanceof Map) container.forEach(add);
  else
    for (const key of Reflect.ownKeys(container))
      add(Object.getOwnPropertyDescriptor(container, key)?.value, key);
  return members;
}
