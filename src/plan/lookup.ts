import type { Budget } from '../errors/budget.js';
import type { Choice } from '../specs/choice.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { SpecData } from '../specs/spec-data.js';
import type { PlanNode } from './plan-node.js';
import type { PlanAssumptions, Registration } from './spec-source.js';
import type { TagMember } from './tag-index.js';

/** A component with its spec. For a component that is a choice, the spec is that of the chosen case. */
export interface ChosenSpec {
  readonly name: string;
  readonly registration: Registration;
  readonly spec: SpecData;
}

/**
 * Every reference to an `omitted` component is omitted too. A component is `off` if it is an optional choice whose
 * variable is not set, or an optional alias of an unknown name. It is then `undefined`, and only a tag or an optional reference leaves it out.
 */
export type Absence = 'omitted' | 'off';

/** What linking needs of the graph. */
export interface Lookup {
  readonly assumptions: PlanAssumptions;
  readonly budget: Budget;
  /** Throws if there is no such component, or if it is defined wrongly. */
  targetOf(reference: ComponentReference, holder: PlanNode): PlanNode;
  /** The component at the end of any aliases, and `undefined` if `name` itself is unknown. */
  behindAliases(name: string): ChosenSpec | undefined;
  /** Says why a component has no value. It gives `undefined` for any other, and for one that is unknown or faulty. */
  absenceOf(name: string): Absence | undefined;
  casesOf(choice: Choice): readonly unknown[];
  membersOf(tag: string): readonly TagMember[];
}
