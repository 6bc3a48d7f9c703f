// The arguments of a call, or the members of a collection, may each have several variants. A type may tie two of them together.

import { overBudget, type Budget } from '../../errors/budget.js';
import { walk, type Value } from '../../specs/values.js';

const MAX_COMBINATIONS = 64;

interface Varying<Variant> {
  readonly value: Value;
  readonly variants: readonly Variant[];
}

/** The values of a group read a common variable, and so change together. */
interface Group {
  readonly variables: ReadonlySet<string>;
  readonly positions: readonly number[];
  readonly length: number;
}

/**
 * Takes one variant of each value, as many times as it takes to have every variant once. Values that depend on different
 * variables are taken in every combination, unless there are too many.
 */
export function combine<Variant>(
  values: readonly Varying<Variant>[],
  budget: Budget,
  cost: number,
): Variant[][] {
  const groups = groupsOf(values);
  const product = groups.reduce((count, { length }) => count * length, 1);
  const isCrossed = product <= MAX_COMBINATIONS;
  const length = isCrossed ? product : groups.reduce((longest, group) => Math.max(longest, group.length), 1);
  if (!budget.spend(length * values.length * cost)) throw overBudget();

  return Array.from({ length }, (_, row) => {
    const taken = values.map(({ variants }) => variants[0]!);
    let rest = row;
    for (const group of groups) {
      for (const position of group.positions) {
        const { variants } = values[position]!;
        taken[position] = variants[(rest % group.length) % variants.length]!;
      }
      if (isCrossed) rest = Math.floor(rest / group.length);
    }
    return taken;
  });
}

function groupsOf(values: readonly Varying<unknown>[]): Group[] {
  const varying = [...values.keys()].filter((position) => values[position]!.variants.length > 1);
  const groupOf = (position: number): Group => ({
    variables: variablesIn(values[position]!.value),
    positions: [position],
    length: values[position]!.variants.length,
  });
  const single = varying.map(groupOf);
  // A reference that may be left out depends on variables that do not show here.
  if (single.length > MAX_COMBINATIONS || single.some(({ variables }) => variables.size === 0))
    return [joined(single)];

  let groups: Group[] = [];
  for (const next of single) {
    const isTied = ({ variables }: Group): boolean => [...next.variables].some((name) => variables.has(name));
    groups = [...groups.filter((group) => !isTied(group)), joined([...groups.filter(isTied), next])];
  }
  return groups;
}

function joined(groups: readonly Group[]): Group {
  return {
    variables: new Set(groups.flatMap(({ variables }) => [...variables])),
    positions: groups.flatMap(({ positions }) => positions),
    length: groups.reduce((longest, { length }) => Math.max(longest, length), 1),
  };
}

function variablesIn(value: Value): Set<string> {
  const names = new Set<string>();
  walk(value, (each) => void (each.kind === 'choice' && names.add(each.source.name)));
  return names;
}
