// A small map can stand for a great deal of memory, and a process that runs out of it dies with no error to catch.
// So the work on a map is counted in values, and refused past a budget. The count depends on the map alone, and
// the budget on the limit of the heap alone: never on how full the heap is.

import { heapLimit } from '../support/heap-limit.js';
import { MAX_BUDGET } from '../support/limits.js';
import { fault, isOverLimit, type ComponentFactoryError } from './component-factory-error.js';
import { advise, type SourceRange } from './diagnostic.js';

/** What each thing costs, in values. An edge is a reference to a component, a variable or an export. */
export const COST = {
  edge: 2,
  object: 2,
  component: 12,
  /** A setter, a call and a tag each cost this much beside their values. */
  step: 1,
  tag: 1,
  /** An error has a stack trace. */
  fault: 8,
  /** A piece of XML text: what stands between two tags, or a reference to a character. */
  text: 1 / 3,
  /** One character of a text that is kept. */
  character: 1 / 64,
} as const;

/** The heap that the whole of `MAX_BUDGET` needs. A smaller heap gets its share. */
const FULL_HEAP = 4 * 2 ** 30;

/** Any heap has room for this many values, so a small map never asks about the heap. */
const ALWAYS_AFFORDABLE = 10_000;

let capacity: number | undefined;

/** Counts the values and edges of one map as it is read, or of one factory as it is planned. */
export class Budget {
  /** Whether it has refused anything so far. */
  hasRefused = false;
  /** The values of a map with every alias expanded. They have a fixed limit, whatever they cost. */
  expandedValues = 0;
  #spent = 0;
  readonly #spentByOwner = new Map<string, number>();

  /** Whether so many more values would fit. */
  allows(values: number): boolean {
    const total = this.#spent + values;
    if (total <= ALWAYS_AFFORDABLE) return true;
    capacity ??= MAX_BUDGET * Math.min(1, heapLimit() / FULL_HEAP);
    if (total > capacity) this.hasRefused = true;
    return total <= capacity;
  }

  /** Counts the values if they fit, and says whether they did. */
  spend(values: number): boolean {
    if (!this.allows(values)) return false;
    this.#spent += values;
    return true;
  }

  /** Runs `work`. If that passes a limit, the owners that it has added no longer count. */
  refundIfRefused(work: () => void): void {
    const ownersBefore = this.#spentByOwner.size;
    try {
      work();
    } catch (error) {
      const added = isOverLimit(error) ? [...this.#spentByOwner].slice(ownersBefore) : [];
      for (const [owner, values] of added) {
        this.#spentByOwner.delete(owner);
        this.#spent -= values;
      }
      throw error;
    }
  }

  /** `spend`, for work that may be done again: each owner counts once, with the most that it has needed. */
  spendFor(owner: string, values: number): boolean {
    const more = values - (this.#spentByOwner.get(owner) ?? 0);
    if (more <= 0) return true;
    if (!this.spend(more)) return false;
    this.#spentByOwner.set(owner, values);
    return true;
  }
}

/** An error holds its text several times, and that text may quote a very long name. */
export function costOf({ message }: Error): number {
  return COST.fault + 4 * message.length * COST.character;
}

export function overBudget(range?: SourceRange): ComponentFactoryError {
  const advice = 'Make it smaller, or raise --max-old-space-size.';
  const reason = advise('the map is too large for the memory of this process.', advice);
  return fault('LIMIT_EXCEEDED', reason, range);
}
