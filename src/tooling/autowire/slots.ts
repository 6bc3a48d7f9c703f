// What one parameter gets.

import type { Member, Tree } from '../../maps/tree.js';
import type { Shape, Slot } from '../typescript/declared.js';
import type { Candidate, Candidates } from './candidates.js';
import { list, mapping, record, undecided } from './definitions.js';
import type { Oracle } from './inventory.js';
import { combined, isInDoubt, LEFT_OUT, type Outcome, type SlotFailure } from './outcome.js';
import type { Reasons, Rule } from './reasons.js';
import {
  coreOf,
  isBuiltIn,
  isNeverGuessed,
  substituted,
  type Bindings,
  type Relations,
} from './relations.js';

/** An object type may contain itself. */
const DEEPEST_MEMBER = 4;

export interface Knowledge {
  readonly oracle: Oracle;
  readonly relations: Relations;
  readonly candidates: Candidates;
  /** It grows as references are made. */
  readonly reasons: Reasons;
}

/** The component whose parameters are filled. */
export interface Holder {
  /** Its name or, for a part of a decorated component, that of the whole. */
  readonly whole: string;
  /** Where what is decided for it is said to stand. */
  readonly at: number;
}

/** A type as a component's and the option by which a reference gives it. */
export interface Need {
  readonly shape: Shape;
  readonly option?: 'provider' | 'promise';
}

export class SlotWirer {
  readonly #knowledge: Knowledge;
  readonly #holder: Holder;
  /** For the type parameters of a generic class or function. */
  readonly #bindings: Bindings | undefined;

  constructor(knowledge: Knowledge, holder: Holder, bindings: Bindings | undefined) {
    this.#knowledge = knowledge;
    this.#holder = holder;
    this.#bindings = bindings;
  }

  /** `path` ends in the slot. `given` are the members that the map gives by name. */
  wire(path: readonly Slot[], given: ReadonlyMap<string, Member> = new Map()): Outcome {
    if (given.size > 0) return this.#object(path, given);
    const slot = path.at(-1)!;
    const outcome = this.#fill(path);
    const isLacking = outcome.failures.length > 0 && !outcome.failures.some(isInDoubt);
    return (slot.isOptional || slot.isRest) && isLacking ? LEFT_OUT : outcome;
  }

  /** The members, if the slot takes an object that can be wired member by member. */
  membersOf(slot: Slot): Slot[] | undefined {
    const core = coreOf(this.#bound(slot.shape));
    const isDestructured =
      slot.name === undefined && !isNeverGuessed(core) && !elementOf(core) && core.form !== 'unresolved';
    return !slot.isRest && (core.form === 'literal' || isDestructured)
      ? this.#knowledge.oracle.membersOf(core)
      : undefined;
  }

  /** What a place of this type may be filled from: first by the type itself, and then as a provider or a promise. */
  needsOf(written: Shape): Need[] {
    const shape = this.#bound(written);
    const core = coreOf(shape);
    const result = core.form === 'function' ? this.#knowledge.oracle.resultOf(core) : undefined;
    if (result) return [{ shape }, { shape: this.#bound(result), option: 'provider' }];
    if (!isBuiltIn(core.named, 'Promise', 'PromiseLike')) return [{ shape }];
    return [{ shape: core.named.args[0]!, option: 'promise' }];
  }

  reference(name: string, option: string | undefined): Tree {
    return record({ componentRef: name, ...(option && { [option]: true }) }, this.#holder.at);
  }

  #chosen(path: readonly Slot[], { name, discovered }: Candidate, rule: Rule, option?: string): Tree {
    const tree = this.reference(name, option);
    this.#knowledge.reasons.set(tree, {
      rule,
      place: path.at(-1)!.name,
      isDiscovered: discovered !== undefined,
    });
    return tree;
  }

  #bound(shape: Shape): Shape {
    return this.#bindings ? substituted(shape, this.#bindings) : shape;
  }

  #fill(path: readonly Slot[]): Outcome {
    const slot = path.at(-1)!;
    const core = coreOf(this.#bound(slot.shape));
    const element = elementOf(core);
    if (element) return this.#declaredList(path, core) ?? this.#list(path, element);

    const outcome = this.#one(path);
    if (outcome.failures[0]?.kind !== 'none' || path.length > DEEPEST_MEMBER || !this.membersOf(slot))
      return outcome;
    const object = this.#object(path, new Map());
    // A type with a name is more likely a component that is missing than a bag of arguments.
    const isMissing =
      slot.name !== undefined && core.alias && object.failures.length > 0 && object.uses.length === 0;
    return isMissing && !object.failures.some(isInDoubt) ? outcome : object;
  }

  #one(path: readonly Slot[]): Outcome {
    const { name, shape } = path.at(-1)!;
    let failure: SlotFailure | undefined;
    for (const { shape: wanted, option } of this.needsOf(shape)) {
      const obstacle = obstacleIn(wanted);
      const choice = obstacle
        ? { rivals: [] }
        : this.#knowledge.candidates.choose(wanted, name, this.#holder.whole);
      if ('name' in choice) {
        const tree = this.#chosen(path, { ...choice.chosen, name: choice.name }, choice.rule, option);
        return { tree, uses: [choice.chosen], failures: [] };
      }
      const { rivals } = choice;
      if (rivals.length > 0) return this.#failed({ kind: 'several', path, wanted, option, rivals });
      // A function type that has a name is more likely a component that is missing than a provider.
      if (!failure || !coreOf(failure.wanted).alias)
        failure = { kind: obstacle ?? 'none', path, wanted, option };
    }
    return this.#failed(failure!);
  }

  /** A component that is declared as the very alias of a list is that list. */
  #declaredList(path: readonly Slot[], core: Shape): Outcome | undefined {
    const { candidates } = this.#knowledge;
    const { name, isRest } = path.at(-1)!;
    if (!core.alias || isRest) return undefined;
    const declared = candidates
      .for(core, this.#holder.whole)
      .filter(({ shape }) => shape.alias?.origin === core.alias!.origin);
    const [chosen, another] = declared.length > 1 ? declared.filter((each) => each.name === name) : declared;
    const rule = declared.length > 1 ? 'by name' : 'exact type';
    if (chosen && !another) return { tree: this.#chosen(path, chosen, rule), uses: [chosen], failures: [] };
    return declared.length > 0
      ? this.#failed({ kind: 'several', path, wanted: core, rivals: declared })
      : undefined;
  }

  #list(path: readonly Slot[], element: Shape): Outcome {
    const needs = this.needsOf(element);
    for (const { shape, option } of needs) {
      const uses: Candidate[] = obstacleIn(shape)
        ? []
        : this.#knowledge.candidates.every(shape, this.#holder.whole);
      const items = uses.map((each) => this.#chosen(path, each, 'every candidate', option));
      if (uses.length > 0) return { tree: list(items, this.#holder.at), uses, failures: [] };
    }
    const wanted = needs.at(-1)!.shape;
    return this.#failed({ kind: obstacleIn(wanted) ?? 'none', path, wanted, option: 'list' });
  }

  #object(path: readonly Slot[], given: ReadonlyMap<string, Member>): Outcome {
    const slot = path.at(-1)!;
    const members = this.membersOf(slot)!.map((member): [string, Outcome] => {
      const tree = given.get(member.name!)?.value;
      return [member.name!, tree ? { ...LEFT_OUT, tree } : this.wire([...path, member])];
    });
    const present = members.flatMap(([name, { tree }]) => (tree ? [[name, tree] as const] : []));
    if (present.length === 0 && slot.isOptional) return LEFT_OUT;
    const { at } = this.#holder;
    return combined(
      mapping([['collection', mapping(present, at)]], at),
      members.map(([, outcome]) => outcome),
    );
  }

  #failed(failure: SlotFailure): Outcome {
    return { tree: undecided(this.#holder.at), uses: [], failures: [failure] };
  }
}

export function obstacleIn(wanted: Shape): 'unresolved' | 'primitive' | undefined {
  if (coreOf(wanted).form === 'unresolved') return 'unresolved';
  return isNeverGuessed(wanted) ? 'primitive' : undefined;
}

function elementOf({ named }: Shape): Shape | undefined {
  return isBuiltIn(named, 'Array', 'ReadonlyArray', 'Iterable') ? named.args[0] : undefined;
}
