/** Makes new instances of one component from arguments of the caller's own. */
export class ComponentReflector<T = any> {
  readonly #create: (args: readonly unknown[]) => T;

  /** @internal */
  constructor(create: (args: readonly unknown[]) => T) {
    this.#create = create;
  }

  /** A new instance from exactly these arguments, with the spec's setters and `init` run on it. */
  newInstance(...args: unknown[]): T {
    return this.#create(args);
  }

  /** `newInstance`, with the arguments in an array. */
  newInstanceArgs(args: readonly unknown[] = []): T {
    return this.#create(args ?? []);
  }
}
