// Choices and tagged values are replaced by what they come to, so that nothing after the linker meets one.

import {
  fault,
  isOverLimit,
  splitFaults,
  tooLargeForHeap,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { Choice } from '../specs/choice.js';
import type { ComponentReference } from '../specs/component-reference.js';
import { markWritten } from '../specs/spec-data.js';
import type { TaggedComponents } from '../specs/tags.js';
import { isChoice, isTagged } from '../specs/values.js';
import { fill } from './assembly.js';
import type { PlanNode } from './plan-node.js';
import type { Lookup } from './lookup.js';
import { collectionOf, type TagMember } from './tag-index.js';
import type { Template } from './template.js';

/** What linking makes for each member of a tag, in one step that cannot be interrupted. */
const BYTES_PER_MEMBER = 500;

export function isExpandable(value: unknown): value is Choice | TaggedComponents {
  return isChoice(value) || isTagged(value);
}

/** Expands the values of one component. */
export class Expansion {
  readonly collected = new Map<TaggedComponents, object>();
  readonly #holder: PlanNode;
  readonly #lookup: Lookup;
  readonly #faults: ComponentFactoryError[];

  constructor(holder: PlanNode, lookup: Lookup, faults: ComponentFactoryError[]) {
    this.#holder = holder;
    this.#lookup = lookup;
    this.#faults = faults;
  }

  /** What a value comes to. A collection may have more inside it to expand. */
  of(value: unknown): unknown {
    if (!isExpandable(value)) return value;
    try {
      if (isTagged(value)) return this.#collect(value);
      const cases = this.#lookup.casesOf(value);
      // A plan with several cases is only ever judged, and for that any collection of them will do.
      return cases.length === 1 ? this.of(cases[0]) : markWritten([...cases]);
    } catch (error) {
      this.#faults.push(...splitFaults(error));
      return undefined;
    }
  }

  /** The argument list of a template, with its placeholders expanded. */
  ofTemplate({ parts, placeholders }: Template): unknown[] {
    const values = placeholders.map((value) => this.of(value));
    return fill(parts, values).map((copy) => markWritten(copy))[0] as unknown[];
  }

  /** A named list is the same for all who refer to it, so it cannot leave one of them out. */
  checkNamedList({ name, location }: ComponentReference): void {
    const behind = this.#lookup.behindAliases(name);
    const list = behind?.spec.kind === 'value' ? behind.spec.args[0] : undefined;
    const { partOf } = this.#holder.spec;
    // A list that the holder decorates has left it out already.
    if (partOf !== undefined && behind?.spec.partOf === partOf) return;
    if (!isTagged(list) || !this.#lookup.membersOf(list.tag).some(this.#isHolder)) return;
    const reason = `${quote(this.#holder.name)} would receive itself in ${quote(name)}. Write the tag ${quote(list.tag)} here, which leaves it out.`;
    this.#faults.push(fault('CIRCULAR_DEPENDENCY', reason, location, [name, this.#holder.name]));
  }

  #collect(tagged: TaggedComponents): object {
    const members = this.#lookup.membersOf(tagged.tag).filter((member) => !this.#isHolder(member));
    if (this.#holder.spec.origin?.heapLacks?.(members.length * BYTES_PER_MEMBER))
      throw tooLargeForHeap(tagged.location);
    this.collected.set(tagged, collectionOf(tagged, members));
    return this.collected.get(tagged)!;
  }

  /** A member may be the holder under another name, or the whole of which the holder is a part. */
  readonly #isHolder = ({ name }: TagMember): boolean => {
    const { registration, spec } = this.#holder;
    if (name === this.#holder.name || name === spec.partOf) return true;
    try {
      const behind = this.#lookup.behindAliases(name);
      return (
        behind?.registration === registration ||
        (spec.partOf !== undefined && behind?.spec.partOf === spec.partOf)
      );
    } catch (error) {
      if (isOverLimit(error)) throw error;
      return false; // Faulty: linking the reference reports it.
    }
  };
}
