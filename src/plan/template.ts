import { kindOf } from '../support/brand.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { EnvironmentValue } from '../specs/environment-value.js';
import { WRITTEN } from '../specs/spec-data.js';

export type Placeholder = ComponentReference | EnvironmentValue;

type Container = Record<PropertyKey, unknown>;

/** An array or plain object that is rebuilt for each use: a shallow copy of `base`, with `holes` filled. */
export interface Part {
  readonly base: Container;
  readonly holes: { readonly key: PropertyKey; readonly isPart: boolean; readonly index: number }[];
}

/**
 * How to assemble an argument list once its placeholders are resolved. The first part is the list itself.
 * Parts point at each other by index, so that cyclic and very deep values need no recursion.
 */
export interface Recipe {
  readonly parts: Part[];
  /** In the order written. A hole that is not a part has its index here. */
  readonly placeholders: Placeholder[];
  /** How many values one use copies. */
  size: number;
}

export function isPlaceholder(value: unknown): value is Placeholder {
  const kind = kindOf(value);
  return kind === 'reference' || kind === 'env';
}

/** An array or plain object, from this realm or another. */
export function isContainer(value: unknown): value is Container {
  try {
    if (typeof value !== 'object' || kindOf(value) === 'lazy') return false;
    const prototype: unknown = Object.getPrototypeOf(value);
    return Array.isArray(value) ? Array.isArray(prototype) : !prototype || !Object.getPrototypeOf(prototype);
  } catch {
    return false;
  }
}

/** The members that are objects, with their keys. Runs no getter. */
function membersOf(container: Container): [object, PropertyKey][] {
  const members: [object, PropertyKey][] = [];
  const add = (member: unknown, key: PropertyKey): unknown =>
    member && typeof member === 'object' && members.push([member, key]);
  if (Array.isArray(container)) container.forEach(add);
  else
    for (const key of Reflect.ownKeys(container))
      add(Object.getOwnPropertyDescriptor(container, key)?.value, key);
  return members;
}

/** The containers that were written in a map, or that hold a placeholder at any depth. */
function findRebuilt(args: Container): Set<unknown> {
  const rebuilt = new Set([args]);
  const holders = new Map<Container, Container[]>([[args, []]]);
  for (const [container] of holders) {
    if (WRITTEN in container) rebuilt.add(container);
    for (const [member] of membersOf(container)) {
      if (isPlaceholder(member)) rebuilt.add(container);
      else if (isContainer(member) && !holders.get(member)?.push(container)) holders.set(member, [container]);
    }
  }
  for (const container of rebuilt) for (const holder of holders.get(container)!) rebuilt.add(holder);
  return rebuilt;
}

/** `undefined` when each argument is either a placeholder or passed as it is. */
export function recipeFor(
  args: readonly unknown[],
  isAbsent: (value: unknown) => boolean,
): Recipe | undefined {
  const rebuilt = args.some(isContainer) && findRebuilt(args as never);
  if (!rebuilt || rebuilt.size < 2) return undefined;
  const recipe: Recipe = { parts: [], placeholders: [], size: 0 };
  const indexes = new Map<unknown, number>();
  const pending: [Part, object, PropertyKey][] = [];

  function addPart(base: Container): number {
    const part: Part = { base, holes: [] };
    for (const member of membersOf(base).reverse()) pending.push([part, ...member]);
    recipe.size += (Array.isArray(base) ? base : Object.keys(base)).length;
    return recipe.parts.push(part) - 1;
  }

  addPart(args as never);
  while (pending.length) {
    const [{ holes }, member, key] = pending.pop()!;
    if (isPlaceholder(member)) {
      holes.push({ key, isPart: false, index: recipe.placeholders.push(member) - 1 });
    } else if (rebuilt.has(member)) {
      if (!indexes.has(member)) {
        const base = Array.isArray(member) ? member.filter((item) => !isAbsent(item)) : member;
        indexes.set(member, addPart(base as Container));
      }
      holes.push({ key, isPart: true, index: indexes.get(member)! });
    }
  }
  return recipe;
}

function copyOf({ base }: Part): Container {
  if (Array.isArray(base)) return base.slice() as never;
  return Object.getPrototypeOf(base) ? { ...base } : Object.assign(Object.create(null) as Container, base);
}

export function assemble(parts: readonly Part[], values: readonly unknown[]): unknown[] {
  const copies = parts.map(copyOf);
  for (let i = 0; i < parts.length; i++) {
    // The copy already owns each key, so even `__proto__` is a plain assignment here.
    for (const { key, isPart, index } of parts[i]!.holes) copies[i]![key] = (isPart ? copies : values)[index];
  }
  return copies[0] as never;
}
