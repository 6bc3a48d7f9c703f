// A value with choices in it is probed several times, so that each case is judged in its place, at its own line.

import type { Choice } from '../../specs/choice.js';
import { isChoice } from '../../specs/values.js';
import { partsOf } from '../values.js';

/** The numbers of the variants that these values need together. Most need only the one. */
export function variantsOf(values: readonly unknown[]): number[] {
  return [...Array(countOf(values)).keys()];
}

function countOf(value: unknown): number {
  const counts = partsOf(value).map(([, part]) => countOf(part));
  if (!isChoice(value)) return counts.reduce((most, count) => Math.max(most, count), 1);
  return counts.reduce((sum, count) => sum + count, value.isOptional ? 1 : 0);
}

/** The case of a variant, and which variant of that case it is. With no key, the variable is not set. */
export function caseAt(choice: Choice, variant: number): { key: string | undefined; rest: number } {
  let rest = variant % countOf(choice);
  for (const [key, value] of choice.cases) {
    if (rest < countOf(value)) return { key, rest };
    rest -= countOf(value);
  }
  return { key: undefined, rest: 0 };
}
