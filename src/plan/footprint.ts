import type { PlanNode } from './plan-node.js';

/** Less than this is spared the look at the heap, so that a small `create` works however full that is. */
const LEAST_BYTES = 2 * 2 ** 20;

const BYTES_PER_PLANNED_NODE = 2000;
const BYTES_PER_BUILT_NODE = 300;
const BYTES_PER_COPIED_VALUE = 64;

/** Estimates the memory that one root takes to plan and to build. A small map file can stand for a great deal. */
export class Footprint {
  #heapLacks: ((bytes: number) => boolean) | undefined;
  #nodes = 0;
  #copiedOnce = 0;

  /** Takes note of a node that is planned, and says whether the heap is too full for that. */
  isTooLargeWith({ spec }: PlanNode): boolean {
    this.#heapLacks ??= spec.origin?.heapLacks;
    this.#nodes++;
    return (
      this.#nodes * BYTES_PER_PLANNED_NODE > LEAST_BYTES && this.#heapLacks?.(BYTES_PER_PLANNED_NODE) === true
    );
  }

  /** For a shared or scoped component, which copies its values once. */
  addCopied(values: number): void {
    this.#copiedOnce += values;
  }

  isTooLargeToBuild(copiedByRoot: number): boolean {
    const bytes =
      (this.#copiedOnce + copiedByRoot) * BYTES_PER_COPIED_VALUE + this.#nodes * BYTES_PER_BUILT_NODE;
    return bytes > LEAST_BYTES && this.#heapLacks?.(bytes) === true;
  }
}
