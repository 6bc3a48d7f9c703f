// The values that a map wrote, as the commands walk them. They are trees: a map can share none, and make no cycle.

import type { PlanNode } from '../plan/plan-node.js';
import { isChoice, isPlaceholder, type Placeholder } from '../specs/values.js';
import { isObject } from '../support/brand.js';

/** The members of a list, a mapping or a `Map`, or the cases of a choice. Anything else has none. */
export function partsOf(value: unknown): [key: string, part: unknown][] {
  if (isChoice(value)) return [...value.cases];
  if (!isObject(value) || isPlaceholder(value)) return [];
  return value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value);
}

export interface Occurrence {
  readonly placeholder: Placeholder;
  /** The keys of the cases that it is inside, outermost first. */
  readonly cases: readonly string[];
}

/** Every placeholder in the definition of a component, in the order written. */
export function placeholdersOf({ registration }: PlanNode): Occurrence[] {
  const { receiver, args, properties, calls = [] } = registration.spec;
  const found: Occurrence[] = [];
  function visit(value: unknown, cases: readonly string[]): void {
    if (isPlaceholder(value)) found.push({ placeholder: value, cases });
    for (const [key, part] of partsOf(value)) visit(part, isChoice(value) ? [...cases, key] : cases);
  }
  visit([receiver, args, properties, calls.map((call) => call.args)], []);
  return found;
}
