import type { ClassTable } from '../classes/class-table.js';
import type { Budget } from '../errors/budget.js';
import type { SpecSource } from '../plan/spec-source.js';
import type { Chooser } from '../specs/choice.js';
import type { Environment } from '../specs/environment-value.js';
import type { StaleFlag } from '../specs/spec-data.js';
import type { Store } from './store.js';

/** What a factory's plans are made from. */
export interface FactoryState {
  readonly specs: SpecSource;
  readonly classes: ClassTable;
  readonly store: Store;
  readonly env: Environment | undefined;
  readonly chooser: Chooser;
  /** The budget outlives each plan, because instances keep the plans that they were built from. */
  readonly budget: Budget;
  /** Raised when the plan no longer holds. */
  readonly staleFlag: StaleFlag;
}
