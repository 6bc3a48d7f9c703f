/** `setTimeout` treats a longer delay as no delay at all. */
const MAX_DELAY = 2 ** 31 - 1;

/** How long a disposal waits for one thing. A second call of `dispose` can shorten it while it waits. */
export class TimeLimit {
  milliseconds = Infinity;
  #onExpiry: (() => void) | undefined;
  #timer: ReturnType<typeof setInterval> | undefined;

  shortenTo(milliseconds: number): void {
    if (milliseconds >= this.milliseconds) return;
    this.milliseconds = milliseconds;
    this.#restart();
  }

  /** Waits for `work`, and calls `onExpiry` each time that the limit passes. That has to make `work` end. */
  async enforce(work: Promise<unknown>, onExpiry: () => void): Promise<void> {
    this.#onExpiry = onExpiry;
    this.#restart();
    try {
      await work;
    } finally {
      this.#onExpiry = undefined;
      this.#restart();
    }
  }

  #restart(): void {
    if (this.#timer !== undefined) clearInterval(this.#timer);
    const onExpiry = this.milliseconds <= MAX_DELAY ? this.#onExpiry : undefined;
    this.#timer = onExpiry && setInterval(onExpiry, this.milliseconds);
  }
}
