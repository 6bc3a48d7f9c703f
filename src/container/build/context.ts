import type { Store } from './store.js';
import type { Suspension } from './suspension.js';

/** What a build runs in. Each build of a shared or scoped component, or of a cycle of them, has its own. */
export class Context {
  /** Set once this build is waiting for a promise. */
  suspension: Suspension | undefined;

  constructor(
    /** A scope's store, or the factory's outside any scope. */
    readonly store: Store,
    /** Whether the build goes on after a promise. If not, the promise is an error. */
    public waits: boolean,
  ) {}
}
