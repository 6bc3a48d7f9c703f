import type { Store } from './store.js';

/** What a build runs in. */
export interface Context {
  /** A scope's store, or the factory's outside any scope. */
  readonly store: Store;
  /** Whether the build goes on after a promise. If not, the promise is an error. */
  waits: boolean;
}
