// A factory knows which components have no value, as it has read the variables. The commands link every case of a
// choice, and so ask which components may have none.

import { followsOff } from '../plan/absences.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { Plan } from '../plan/plan.js';
import { isForwarding } from '../specs/aliases.js';
import type { ComponentReference } from '../specs/component-reference.js';
import { membersOf, namedValueOf, type Value } from '../specs/values.js';
import { reachableFrom } from '../support/graph.js';
import { addTo } from '../support/lists.js';

export class PossibleAbsences {
  /** These components are omitted in some environment. */
  readonly mayBeOmitted: ReadonlySet<string>;
  /** These components are switched off in some environment. */
  readonly mayBeOff: ReadonlySet<string>;
  /** Each value component has its value here, and the cases of that at any depth. */
  readonly #values = new Map<string, Value[]>();
  readonly #plan: Plan;
  readonly #tagMembers: ReadonlySet<unknown>;

  /** `tagMembers` are the references that tagged values have come to. */
  constructor(nodes: Iterable<PlanNode>, plan: Plan, tagMembers: ReadonlySet<unknown>) {
    this.#plan = plan;
    this.#tagMembers = tagMembers;
    for (const { name, spec } of nodes) {
      const value = namedValueOf(spec);
      if (value) this.#values.set(name, withCases(value));
    }
    this.mayBeOmitted = this.#leadingTo(
      ({ kind }) => kind === 'omitted',
      () => true,
    );
    this.mayBeOff = this.#leadingTo(({ kind, source }) => kind === 'choice' && source.isOptional, followsOff);
  }

  /** Whether a value is omitted in every environment. */
  isOmitted({ kind, source }: Value): boolean {
    return kind === 'omitted' || (kind === 'reference' && this.#plan.absenceOf(source.name) === 'omitted');
  }

  /** Whether a reference may meet a target that is switched off, and then counts that as not defined. */
  skipsOff(reference: ComponentReference): boolean {
    const isSkipping = reference.options.optional === true || this.#tagMembers.has(reference);
    return isSkipping && this.mayBeOff.has(reference.name);
  }

  /** Whether some environment takes the value out of a collection. Only a list drops an optional reference. */
  mayBeLeftOut(value: Value, isInList: boolean): boolean {
    return withCases(value).some(({ kind, source }) => {
      if (kind !== 'reference') return kind === 'omitted';
      return (
        this.mayBeOmitted.has(source.name) ||
        (this.skipsOff(source) && (isInList || !source.options.optional))
      );
    });
  }

  mayBeAbsent(name: string): boolean {
    return this.mayBeOmitted.has(name) || this.mayBeOff.has(name);
  }

  /** Lists the values that a component may come to, through its cases and through aliases of what may be absent. */
  outcomesOf(name: string): Value[] {
    const targetOf = ({ kind, source }: Value): string[] =>
      kind === 'reference' && isForwarding(source) && this.mayBeAbsent(source.name) ? [source.name] : [];
    const names = reachableFrom([name], (each) => this.#values.get(each)!.flatMap(targetOf));
    return [...names]
      .flatMap((each) => this.#values.get(each)!)
      .filter((value) => targetOf(value).length === 0);
  }

  /** Finds the components that may come to a wanted value, through the references that `isFollowed` accepts. */
  #leadingTo(
    isWanted: (value: Value) => boolean,
    isFollowed: (reference: ComponentReference) => boolean,
  ): Set<string> {
    const holders = new Map<string, string[]>();
    for (const [name, values] of this.#values) {
      for (const { kind, source } of values)
        if (kind === 'reference' && isFollowed(source)) addTo(holders, source.name, name);
    }
    const direct = [...this.#values].flatMap(([name, values]) => (values.some(isWanted) ? name : []));
    return reachableFrom(direct, (name) => holders.get(name) ?? []);
  }
}

function withCases(value: Value): Value[] {
  return value.kind === 'choice'
    ? [value, ...membersOf(value).flatMap((each) => withCases(each.value))]
    : [value];
}
