// This file decides what one parameter, or one member of a parameter, gets.

import type { Member, Tree } from '../../maps/tree.js';
import type { ArgumentSlot, Declarations, TypeShape } from '../typescript/declared.js';
import type { Candidate, Candidates } from './candidates.js';
import { list, mapping, record, undecided } from './definitions.js';
import type { Reasons, Rule } from './reasons.js';
import {
  coreOf,
  isBuiltIn,
  isNeverGuessed,
  substituted,
  type Bindings,
  type Relations,
} from './relations.js';
import { combined, isAmbiguous, LEFT_OUT, type SlotFailure, type WireResult } from './wire-result.js';

/** The depth is limited because an object type may contain itself. */
const MAX_MEMBER_DEPTH = 4;

export interface AutowireContext {
  readonly declarations: Declarations;
  readonly relations: Relations;
  readonly candidates: Candidates;
  /** A reason is added for each reference that is made. */
  readonly reasons: Reasons;
}

/** The owner is the component whose parameters are filled. */
export interface SlotOwner {
  /** This is the name of the component or, for a part of a decorated component, the name of the whole. */
  readonly whole: string;
  /** The arguments that autowiring writes are reported at this offset of the map. */
  readonly at: number;
}

/** A requirement is the type that a component must have, and the option that the reference to it needs. */
export interface Requirement {
  readonly shape: TypeShape;
  readonly option?: 'provider' | 'promise';
}

export class SlotWirer {
  constructor(
    private readonly context: AutowireContext,
    private readonly holder: SlotOwner,
    /** Only a generic class or function has bindings. */
    private readonly bindings: Bindings | undefined,
  ) {}

  /** `path` ends in the slot. `given` are the members that the map gives by name. */
  wire(path: readonly ArgumentSlot[], given: ReadonlyMap<string, Member> = new Map()): WireResult {
    if (given.size > 0) return this.#object(path, given);
    const slot = path.at(-1)!;
    const wired = this.#fill(path);
    const hasMissing = wired.failures.length > 0 && !wired.failures.some(isAmbiguous);
    return (slot.isOptional || slot.isRest) && hasMissing ? LEFT_OUT : wired;
  }

  /** A slot has members only if it takes an object that can be wired member by member. */
  membersOf(slot: ArgumentSlot): ArgumentSlot[] | undefined {
    const core = coreOf(this.#bound(slot.shape));
    const isDestructured =
      slot.name === undefined && !isNeverGuessed(core) && !elementOf(core) && core.form !== 'unresolved';
    return !slot.isRest && (core.form === 'literal' || isDestructured)
      ? this.context.declarations.membersOf(core)
      : undefined;
  }

  /** A slot is filled by a component of its own type if possible, and otherwise by a provider or a promise. */
  requirementsOf(written: TypeShape): Requirement[] {
    const shape = this.#bound(written);
    const core = coreOf(shape);
    const result = core.form === 'function' ? this.context.declarations.resultOf(core) : undefined;
    if (result) return [{ shape }, { shape: this.#bound(result), option: 'provider' }];
    if (!isBuiltIn(core.named, 'Promise', 'PromiseLike')) return [{ shape }];
    return [{ shape: core.named.args[0]!, option: 'promise' }];
  }

  reference(name: string, option: string | undefined): Tree {
    return record({ componentRef: name, ...(option && { [option]: true }) }, this.holder.at);
  }

  #chosen(path: readonly ArgumentSlot[], { name, discovered }: Candidate, rule: Rule, option?: string): Tree {
    const tree = this.reference(name, option);
    const place = path.at(-1)!.name;
    this.context.reasons.set(tree, { rule, place, isDiscovered: discovered !== undefined });
    return tree;
  }

  #bound(shape: TypeShape): TypeShape {
    return this.bindings ? substituted(shape, this.bindings) : shape;
  }

  #fill(path: readonly ArgumentSlot[]): WireResult {
    const slot = path.at(-1)!;
    const core = coreOf(this.#bound(slot.shape));
    const element = elementOf(core);
    if (element) return this.#declaredList(path, core) ?? this.#list(path, element);

    const wired = this.#one(path);
    if (wired.failures[0]?.kind !== 'none' || path.length > MAX_MEMBER_DEPTH || !this.membersOf(slot))
      return wired;
    const object = this.#object(path, new Map());
    // A type with a name is more likely a missing component than an object of arguments.
    const isMissing =
      slot.name !== undefined && core.alias && object.failures.length > 0 && object.uses.length === 0;
    return isMissing && !object.failures.some(isAmbiguous) ? wired : object;
  }

  #one(path: readonly ArgumentSlot[]): WireResult {
    const { name, shape } = path.at(-1)!;
    let failure: SlotFailure | undefined;
    for (const { shape: wanted, option } of this.requirementsOf(shape)) {
      const obstacle = obstacleIn(wanted);
      const choice = obstacle
        ? { rivals: [] }
        : this.context.candidates.choose(wanted, name, this.holder.whole);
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

  /** A component that is declared with the same alias as a list parameter is passed as that list. */
  #declaredList(path: readonly ArgumentSlot[], core: TypeShape): WireResult | undefined {
    const { candidates } = this.context;
    const { name, isRest } = path.at(-1)!;
    if (!core.alias || isRest) return undefined;
    const declared = candidates
      .for(core, this.holder.whole)
      .filter(({ shape }) => shape.alias?.origin === core.alias!.origin);
    const [chosen, another] = declared.length > 1 ? declared.filter((each) => each.name === name) : declared;
    const rule = declared.length > 1 ? 'by name' : 'exact type';
    if (chosen && !another) return { tree: this.#chosen(path, chosen, rule), uses: [chosen], failures: [] };
    return declared.length > 0
      ? this.#failed({ kind: 'several', path, wanted: core, rivals: declared })
      : undefined;
  }

  #list(path: readonly ArgumentSlot[], element: TypeShape): WireResult {
    const needs = this.requirementsOf(element);
    for (const { shape, option } of needs) {
      const uses: Candidate[] = obstacleIn(shape)
        ? []
        : this.context.candidates.every(shape, this.holder.whole);
      const items = uses.map((each) => this.#chosen(path, each, 'every candidate', option));
      if (uses.length > 0) return { tree: list(items, this.holder.at), uses, failures: [] };
    }
    const wanted = needs.at(-1)!.shape;
    return this.#failed({ kind: obstacleIn(wanted) ?? 'none', path, wanted, option: 'list' });
  }

  #object(path: readonly ArgumentSlot[], given: ReadonlyMap<string, Member>): WireResult {
    const slot = path.at(-1)!;
    const members = this.membersOf(slot)!.map((member): [string, WireResult] => {
      const tree = given.get(member.name!)?.value;
      return [member.name!, tree ? { ...LEFT_OUT, tree } : this.wire([...path, member])];
    });
    const present = members.flatMap(([name, { tree }]) => (tree ? [[name, tree] as const] : []));
    if (present.length === 0 && slot.isOptional) return LEFT_OUT;
    const { at } = this.holder;
    const results = members.map(([, wired]) => wired);
    return combined(mapping([['collection', mapping(present, at)]], at), results);
  }

  #failed(failure: SlotFailure): WireResult {
    return { tree: undecided(this.holder.at), uses: [], failures: [failure] };
  }
}

export function obstacleIn(wanted: TypeShape): 'unresolved' | 'primitive' | undefined {
  if (coreOf(wanted).form === 'unresolved') return 'unresolved';
  return isNeverGuessed(wanted) ? 'primitive' : undefined;
}

function elementOf({ named }: TypeShape): TypeShape | undefined {
  return isBuiltIn(named, 'Array', 'ReadonlyArray', 'Iterable') ? named.args[0] : undefined;
}
