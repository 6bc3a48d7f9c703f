import type { ClassTable } from '../classes/class-table.js';
import type { Variant } from '../plan/plan-node.js';
import type { Plan } from '../plan/plan.js';
import type { Builder } from './builder.js';
import type { CallOverrides } from './overrides.js';
import type { Resolver } from './resolver.js';
import type { Store } from './store.js';

/** What a lazy, provider or `withScope` reference needs of its factory, at the time when it is used. */
export interface RuntimeHost {
  readonly classes: ClassTable;
  readonly builder: Builder;
  plan(): Plan;
  openScope(values: unknown): Store;
  approve(store: Store, name: string, request: Variant | CallOverrides): Resolver;
  admit(store: Store, name: string, request: Variant | CallOverrides): Resolver;
  loadMissingClass(thrown: unknown): Promise<void>;
}
