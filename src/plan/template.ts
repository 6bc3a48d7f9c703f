import { WRITTEN } from '../specs/spec-data.js';
import { isContainer, isPlaceholder, type Container, type Placeholder } from '../specs/values.js';
import { reachableFrom } from '../support/graph.js';

/** An array or plain object that is rebuilt for each use: a shallow copy of `base`, with `holes` filled. */
export interface Part {
  readonly base: Container | readonly unknown[];
  readonly holes: readonly Hole[];
}

export interface Hole {
  readonly key: PropertyKey;
  /** What `index` counts: the parts, or the placeholders. */
  readonly filling: 'part' | 'placeholder';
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
  if (!args.some(isContainer)) return undefined;
  const rebuilt = findRebuilt(args);
  if (rebuilt.size === 1) return undefined;

  const parts: Part[] = [];
  const placeholders: Placeholder[] = [];
  const indexes = new Map<object, number>();
  const pending: { holes: Hole[]; member: Member }[] = [];
  let size = 0;

  function addPart(base: Part['base']): number {
    const holes: Hole[] = [];
    for (const member of membersOf(base).reverse()) pending.push({ holes, member });
    size += Array.isArray(base) ? base.length : Object.keys(base).length;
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
        const base = Array.isArray(value) ? value.filter((item) => !isAbsent(item)) : (value as Container);
        indexes.set(value, addPart(base));
      }
      next.holes.push({ key, filling: 'part', index: indexes.get(value)! });
    }
  }
  return { parts, placeholders, size };
}

/** The list itself, and the containers that were written in a map or hold a placeholder at any depth. */
function findRebuilt(args: readonly unknown[]): Set<object> {
  const direct: object[] = [args];
  const holders = new Map<object, object[]>([[args, []]]);
  for (const container of holders.keys()) {
    if (WRITTEN in container) direct.push(container);
    for (const { value } of membersOf(container)) {
      if (isPlaceholder(value)) direct.push(container);
      else if (holders.has(value)) holders.get(value)!.push(container);
      else if (isContainer(value)) holders.set(value, [container]);
    }
  }
  return reachableFrom(direct, (container) => holders.get(container)!);
}

/** The members that are objects. Runs no getter. */
function membersOf(container: object): Member[] {
  const members: Member[] = [];
  function add(value: unknown, key: PropertyKey): void {
    if (typeof value === 'object' && value !== null) members.push({ key, value });
  }
  if (Array.isArray(container)) container.forEach(add);
  else
    for (const key of Reflect.ownKeys(container))
      add(Object.getOwnPropertyDescriptor(container, key)?.value, key);
  return members;
}
