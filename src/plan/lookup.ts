import type { Budget } from '../errors/budget.js';
import type { Choice } from '../specs/choice.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { SpecData } from '../specs/spec-data.js';
import type { PlanNode } from './plan-node.js';
import type { Premises, Registration } from './spec-source.js';
import type { TagMember } from './tag-index.js';

/** A registration, with its spec as the plan takes it: for a choice, that of the case which is chosen. */
export interface Decided {
  readonly name: string;
  readonly registration: Registration;
  readonly spec: SpecData;
}

/** What linking needs of the graph. */
export interface Lookup {
  readonly premises: Premises;
  readonly budget: Budget;
  /** Throws if there is no such component, or if it is defined wrongly. */
  targetOf(reference: ComponentReference, holder: PlanNode): PlanNode;
  /** The component at the end of any aliases, and `undefined` if `name` itself is unknown. */
  behindAliases(name: string): Decided | undefined;
  casesOf(choice: Choice): readonly unknown[];
  membersOf(tag: string): readonly TagMember[];
}
