import type { ComponentReference } from './component-reference.js';
import type { SpecData } from './spec-data.js';
import { isReference } from './values.js';

/**
 * A shared instance of a class that takes nothing but other components. Most of a program is like this, and is
 * built once, so it is spared the steps and actions that anything else is planned in.
 */
export interface Plain {
  readonly target: NonNullable<SpecData['target']>;
  /** The names of its arguments. */
  readonly needs: readonly string[];
}

export function plainOf(spec: SpecData): Plain | undefined {
  const { kind, target, args, lifetime } = spec;
  if (kind !== 'class' || lifetime !== 'shared' || target === undefined) return undefined;
  // What a file says has its classes beside that file, and is planned under a guard for the heap.
  const more = spec.calls ?? spec.init ?? spec.dispose ?? spec.origin?.from ?? spec.origin?.heapLacks;
  const hasMore = spec.properties.size > 0 || more !== undefined;
  return !hasMore && args.every(isBareReference) ? { target, needs: args.map(nameOf) } : undefined;
}

export function isBareReference(value: unknown): value is ComponentReference {
  return isReference(value) && Object.keys(value.options).length === 0;
}

function nameOf({ name }: ComponentReference): string {
  return name;
}
