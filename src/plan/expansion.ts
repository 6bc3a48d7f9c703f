// Choices and tagged values are replaced by what they come to, so that nothing after the linker meets one.

import { COST } from '../errors/budget.js';
import { fault, isOverLimit } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { TaggedComponents } from '../specs/tags.js';
import {
  namedValueOf,
  toValue,
  UNDEFINED,
  type Collection,
  type Value,
  type ValueOfKind,
} from '../specs/values.js';
import { markWritten } from '../specs/written.js';
import { fill } from './assembly.js';
import type { Lookup } from './lookup.js';
import type { PlanNode } from './plan-node.js';
import { collectionOf, type TagMember } from './tag-index.js';
import type { Template } from './template.js';

/** A value that the linker can make an input of. */
export type ExpandedValue = Exclude<Value, ValueOfKind<'choice' | 'tagged'>>;

export function isExpanded(value: Value): value is ExpandedValue {
  return value.kind !== 'choice' && value.kind !== 'tagged';
}

/** What expansion needs of the linker. */
export interface ExpansionHost {
  /** Notes the faults in what was thrown. */
  report(thrown: unknown): void;
  /** Says whether the budget has room for so many more values. If not, it reports that. */
  spend(values: number): boolean;
}

/** Expands the values of one component. */
export class Expansion {
  readonly collected = new Map<TaggedComponents, Collection>();
  hasAlternatives = false;

  constructor(
    private readonly holder: PlanNode,
    private readonly lookup: Lookup,
    private readonly host: ExpansionHost,
  ) {}

  /** What a value comes to. A collection may have more inside it to expand. */
  of(value: Value): ExpandedValue {
    if (isExpanded(value)) return value;
    try {
      if (value.kind === 'tagged') return this.#collect(value.source);
      const cases = this.lookup.casesOf(value.source);
      this.hasAlternatives ||= cases.length > 1;
      // A plan with several cases is only ever checked, and for that any collection of them will do.
      return this.of(toValue(cases.length === 1 ? cases[0] : markWritten([...cases])));
    } catch (error) {
      this.host.report(error);
      return UNDEFINED;
    }
  }

  /** The argument list of a template, with its placeholders expanded. */
  ofTemplate({ parts, placeholders }: Template): Value[] {
    const expanded = placeholders.map((value) => this.of(value).source);
    // Written data stays as it is. A copy of it would lose its mark, and then be shared by every build.
    const keepingData = parts.map(({ base, holes }) => ({
      base,
      holes: holes.filter(({ filling }) => filling !== 'data'),
    }));
    const [list] = fill(keepingData, expanded).map((copy) => markWritten(copy));
    return (list as unknown[]).map(toValue);
  }

  /** A named list is the same for every holder, so it cannot leave out a holder that has its tag. */
  checkNamedList({ name, location }: ComponentReference): void {
    const behind = this.lookup.behindAliases(name);
    const list = behind && namedValueOf(behind.spec);
    const { partOf } = this.holder.spec;
    // A list that the holder decorates has left it out already.
    if (partOf !== undefined && behind?.spec.partOf === partOf) return;
    if (list?.kind !== 'tagged' || !this.lookup.membersOf(list.source.tag).some(this.#isHolder)) return;
    const message = `${quote(this.holder.name)} would receive itself in ${quote(name)}.`;
    const reason = advise(message, `Write the tag ${quote(list.source.tag)} here, which leaves it out.`);
    this.host.report(fault('CIRCULAR_DEPENDENCY', reason, location, [name, this.holder.name]));
  }

  #collect(tagged: TaggedComponents): ExpandedValue {
    const members = this.lookup.membersOf(tagged.tag);
    if (!this.host.spend(members.length * COST.edge)) return UNDEFINED;
    const others = members.filter((member) => !this.#isHolder(member) && !this.lookup.absenceOf(member.name));
    this.collected.set(tagged, collectionOf(tagged, others));
    return this.collected.get(tagged)!;
  }

  /** A member may be the holder under another name, or the whole of which the holder is a part. */
  readonly #isHolder = ({ name }: TagMember): boolean => {
    const { registration, spec } = this.holder;
    if (name === this.holder.name || name === spec.partOf) return true;
    try {
      const behind = this.lookup.behindAliases(name);
      const isSameWhole = spec.partOf !== undefined && behind?.spec.partOf === spec.partOf;
      return behind?.registration === registration || isSameWhole;
    } catch (error) {
      if (isOverLimit(error)) throw error;
      return false; // The member is faulty, and linking the reference to it reports that.
    }
  };
}
