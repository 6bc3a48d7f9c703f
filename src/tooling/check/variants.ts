// A value with choices in it is probed several times, so that each case is judged in its place, at its own line.

import { membersOf, type Value, type ValueMember, type ValueOfKind } from '../../specs/values.js';

/** The numbers of the variants that these values need together. Most need only the one. */
export function variantsOf(values: readonly Value[]): number[] {
  return [...Array(largestOf(values.map(countOf))).keys()];
}

function largestOf(counts: readonly number[]): number {
  return counts.reduce((largest, count) => Math.max(largest, count), 1);
}

function countOf(value: Value): number {
  const counts = membersOf(value).map((member) => countOf(member.value));
  if (value.kind !== 'choice') return largestOf(counts);
  return counts.reduce((sum, count) => sum + count, value.source.isOptional ? 1 : 0);
}

/** The case of a variant, and which variant of that case it is. `undefined` stands for a variable that is not set. */
export function caseAt(
  choice: ValueOfKind<'choice'>,
  variant: number,
): (ValueMember & { rest: number }) | undefined {
  let rest = variant % countOf(choice);
  for (const member of membersOf(choice)) {
    if (rest < countOf(member.value)) return { ...member, rest };
    rest -= countOf(member.value);
  }
  return undefined;
}
