// The commands link all the cases of a choice at once, but one build takes only one of them.

import { membersOf, valuesOf, type Value } from '../specs/values.js';
import type { PlanNode } from './plan-node.js';

/** Adds up the weights of a node's references. Of each choice, only the heaviest case counts. */
export function weighHeaviestCases({ spec, links }: PlanNode, weights: ReadonlyMap<unknown, number>): number {
  const sum = (values: readonly Value[]): number => values.reduce((total, each) => total + weigh(each), 0);
  function weigh(value: Value): number {
    if (value.kind === 'reference') return weights.get(value.source) ?? 0;
    const holder = value.kind === 'tagged' ? (links.collected?.get(value.source) ?? value) : value;
    const members = membersOf(holder).map((member) => member.value);
    if (value.kind !== 'choice') return sum(members);
    return members.reduce((heaviest, each) => Math.max(heaviest, weigh(each)), 0);
  }
  return sum(valuesOf(spec));
}
