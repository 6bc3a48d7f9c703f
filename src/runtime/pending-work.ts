/** A promise of the program's own that is being waited for, and may never settle. */
export interface PendingWait {
  /** The component whose call returned it. */
  readonly name: string;
  readonly activity: 'starting' | 'closing';
  /** Stops waiting. The work that depends on the promise then goes on, or fails. */
  abandon(): void;
}

/** The asynchronous work of a factory or a scope. A factory's also includes that of its scopes. */
export class PendingWork {
  readonly #parent: PendingWork | undefined;
  readonly #own = new Set<Promise<unknown>>();
  readonly #ofScopes = new Set<Promise<unknown>>();
  readonly #waits = new Set<PendingWait>();

  constructor(parent: PendingWork | undefined) {
    this.#parent = parent;
  }

  get isIdle(): boolean {
    return this.#own.size === 0 && this.#ofScopes.size === 0;
  }

  get hasOwn(): boolean {
    return this.#own.size > 0;
  }

  /** Makes disposal wait for a build, and keeps its failure from being an unhandled rejection. */
  track(promise: Promise<unknown>): void {
    const forget = (): void => void this.#own.delete(promise);
    this.#own.add(promise);
    promise.then(forget, forget);
    this.#parent?.trackScope(promise);
  }

  trackScope(promise: Promise<unknown>): void {
    const forget = (): void => void this.#ofScopes.delete(promise);
    this.#ofScopes.add(promise);
    promise.then(forget, forget);
  }

  /** Settles when all that is under way now has. */
  settled(): Promise<unknown> {
    return Promise.allSettled([...this.#own, ...this.#ofScopes]);
  }

  /** Wraps a build of the factory, so that a scope can stop waiting for it while the factory goes on. */
  abandonable<T>(promise: Promise<T>, name: string, abandonment: () => Error): Promise<T> {
    const outcome = new Promise<T>((resolve, reject) => {
      const end = (): void => void this.#waits.delete(wait);
      const wait: PendingWait = {
        name,
        activity: 'starting',
        abandon() {
          end();
          reject(abandonment());
        },
      };
      this.#waits.add(wait);
      promise.then(end, end);
      promise.then(resolve, reject);
    });
    this.track(outcome);
    return outcome;
  }

  begin(wait: PendingWait): void {
    this.#waits.add(wait);
    this.#parent?.begin(wait);
  }

  end(wait: PendingWait): void {
    this.#waits.delete(wait);
    this.#parent?.end(wait);
  }

  get waits(): PendingWait[] {
    return [...this.#waits];
  }
}
