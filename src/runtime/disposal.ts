import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { describeThrown, indented, printable, quote } from '../errors/text.js';
import { close } from './closing.js';
import { sortDependenciesFirst } from './dependencies.js';
import { isInsideDisposerOf } from './disposer-calls.js';
import type { PendingWait } from './pending-work.js';
import type { CloseFailure, Store } from './store.js';
import { TimeLimit } from './time-limit.js';

const NOW = Promise.resolve();

/** The shutdown of one factory or scope. */
export class Disposal {
  readonly #store: Store;
  /** Rejects with the failures of the disposers. */
  readonly #outcome: Promise<void>;
  #quiet: Promise<void> | undefined = undefined;
  #limit: TimeLimit | undefined = undefined;
  #hasReporter = false;

  /** Starts the shutdown. */
  constructor(store: Store) {
    this.#store = store;
    store.phase = 'draining';
    this.#outcome = this.#run();
    // What a scope is closing may still need its factory's instances.
    if (store.isScope && (store.closables || !store.isIdle)) store.root.work.trackScope(this.#done());
  }

  /** The first caller gets the failures. Later callers only wait, and a call from a disposer returns at once. */
  wait(timeout: number | undefined): Promise<void> {
    if (timeout !== undefined) this.#timeLimit.shortenTo(timeout);
    if (isInsideDisposerOf(this.#store)) {
      void this.#done();
      return Promise.resolve();
    }
    if (this.#hasReporter) return this.#done();
    this.#hasReporter = true;
    // `#done` has marked the outcome as handled. A new promise is still reported if the caller ignores its rejection.
    return this.#quiet ? this.#outcome.then() : this.#outcome;
  }

  /** The end of the shutdown, as a promise that never rejects. */
  #done(): Promise<void> {
    return (this.#quiet ??= this.#outcome.catch(() => {}));
  }

  get #timeLimit(): TimeLimit {
    return (this.#limit ??= new TimeLimit());
  }

  async #run(): Promise<void> {
    const store = this.#store;
    // The caller may be inside a build, which is only known to be under way once it has returned or suspended.
    await NOW;
    for (;;) {
      if (!store.isIdle) {
        // The store's own builds may start others. Later builds of its scopes are not awaited: a busy server has no
        // last one.
        do await this.#awaitBuilds();
        while (store.work.hasOwn);
      }
      store.phase = 'closing';
      const { closables } = store;
      if (!closables || closables.length === 0) break;
      // While a factory closes, its open scopes may build more, and use it in new ways.
      if (store.isOutOfOrder) sortDependenciesFirst(closables, store);
      store.isOutOfOrder = false;

      const closable = closables.pop()!;
      closable.slot.isClosed = true;
      const pending = close(store, closable);
      if (pending) await this.#timeLimit.enforce(pending.done, () => this.#giveUp([pending]));
    }
    store.phase = 'closed';
    if (store.failures) throw aggregate(store.failures);
  }

  #awaitBuilds(): Promise<void> {
    const { work } = this.#store;
    return this.#timeLimit.enforce(work.settled(), () => this.#giveUp(work.waits));
  }

  #giveUp(waits: readonly PendingWait[]): void {
    for (const wait of waits) {
      const error = timedOut(wait, this.#timeLimit.milliseconds);
      (this.#store.failures ??= []).push({ name: wait.name, error, isTimeout: true });
      wait.abandon();
    }
  }
}

function timedOut({ name, activity }: PendingWait, milliseconds: number): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `${quote(name)} was still ${activity} after ${milliseconds} ms`);
}

function aggregate(failures: readonly CloseFailure[]): AggregateError {
  const sentences = failures.map(({ name, error, isTimeout }) =>
    isTimeout
      ? describeThrown(error)
      : `closing ${printable(quote(name))}: ${indented(describeThrown(error))}`,
  );
  const errors = failures.map(({ error }) => error);
  return new AggregateError(errors, `disposal failed: ${sentences.join('; ')}`);
}
