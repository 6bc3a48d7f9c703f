// This file decides what one parameter, or one member of a parameter, gets.

import type { Member, Tree } from '../../maps/tree.js';
import type { ArgumentSlot, Declarations, TypeShape } from '../typescript/declared.js';
import type { AnnotatedType, TypeAliases } from './aliases.js';
import { isWritten, type Candidate, type CandidateChoice, type Candidates } from './candidates.js';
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
import { elementOf, isPlainObject, obstacleIn } from './type-kinds.js';
import {
  combined,
  givenAs,
  isAmbiguous,
  type Decision,
  type Requirement,
  type SlotFailure,
  type WireResult,
} from './wire-result.js';

/** The depth is limited because an object type may contain itself. */
const MAX_MEMBER_DEPTH = 4;

export interface AutowireContext {
  readonly declarations: Declarations;
  readonly relations: Relations;
  readonly aliases: TypeAliases;
  readonly candidates: Candidates;
  /** A reason is added for each reference that is made. */
  readonly reasons: Reasons;
  /** These lists are what an `every` has come to. */
  readonly collected: Set<Tree>;
}

/** The owner is the component whose parameters are filled. */
export interface SlotOwner {
  /** This is the name of the component or, for a part of a decorated component, the name of the whole. */
  readonly whole: string;
  /** The arguments that autowiring writes are reported at this offset of the map. */
  readonly at: number;
}

/**
 * The `further` rules apply only where the `basic` ones end in a fault. So they never fill an optional slot, and never
 * change a wiring that a program may rely on.
 */
export type Rules = 'basic' | 'further';

type SlotPath = readonly ArgumentSlot[];

export function annotated({ annotation, surroundings }: ArgumentSlot, shape: TypeShape): AnnotatedType {
  return { shape, annotations: annotation ? [annotation] : [], surroundings };
}

export class SlotWirer {
  constructor(
    private readonly rules: Rules,
    private readonly context: AutowireContext,
    private readonly holder: SlotOwner,
    /** Only a generic class or function has bindings. */
    private readonly bindings: Bindings | undefined,
  ) {}

  by(rules: Rules): SlotWirer {
    return rules === this.rules ? this : new SlotWirer(rules, this.context, this.holder, this.bindings);
  }

  /** `path` ends in the slot. `given` are the members that the map gives by name. */
  wire(path: SlotPath, given: ReadonlyMap<string, Member> = new Map()): WireResult {
    if (given.size > 0) return this.#members(path, given);
    const basic = this.rules === 'further' ? this.by('basic').wire(path) : undefined;
    if (basic?.failures.length === 0) return basic;
    const slot = path.at(-1)!;
    const wired = this.#fill(path);
    const hasMissing = wired.failures.length > 0 && !wired.failures.some(isAmbiguous);
    return (slot.isOptional || slot.isRest) && hasMissing ? this.#leftOut(path, []) : wired;
  }

  /** A slot has members only if it takes an object that can be wired member by member. */
  membersOf(slot: ArgumentSlot): ArgumentSlot[] | undefined {
    const { declarations } = this.context;
    const core = coreOf(this.#bound(slot.shape));
    const isDestructured = slot.name === undefined && !obstacleIn(core) && !elementOf(core);
    const hasMembers =
      core.form === 'literal' ||
      isDestructured ||
      (this.rules === 'further' && isPlainObject(core, declarations));
    return !slot.isRest && hasMembers ? declarations.membersOf(core) : undefined;
  }

  /** A slot is filled by a component of its own type if possible, and otherwise by a provider or a promise. */
  requirementsOf(written: TypeShape): Requirement[] {
    const { declarations } = this.context;
    const shape = this.#bound(written);
    const core = coreOf(shape);
    const result = core.form === 'function' ? declarations.resultOf(core) : undefined;
    let requirements: Requirement[] = [{ shape }];
    if (result) requirements.push({ shape: this.#bound(result), option: 'provider' });
    if (isBuiltIn(core.named, 'Promise', 'PromiseLike'))
      requirements = [{ shape: core.named.args[0]!, option: 'promise' }];
    if (this.rules === 'basic') return requirements;
    return requirements.flatMap((each) => {
      const source = declarations.sourceOf(coreOf(each.shape));
      return source ? [each, { ...each, shape: this.#bound(source) }] : [each];
    });
  }

  reference(name: string, option: string | undefined): Tree {
    return record({ componentRef: name, ...(option && { [option]: true }) }, this.holder.at);
  }

  #bound(shape: TypeShape): TypeShape {
    return this.bindings ? substituted(shape, this.bindings) : shape;
  }

  #fill(path: SlotPath): WireResult {
    const slot = path.at(-1)!;
    const core = coreOf(this.#bound(slot.shape));
    const element = elementOf(core);
    const wired = element ? (this.#declaredList(path, core) ?? this.#list(path, element)) : this.#one(path);
    if (wired.failures.length === 0 || wired.failures.some(isAmbiguous)) return wired;
    const namesake = this.rules === 'further' ? this.#namesake(path) : undefined;
    if (namesake) return namesake;
    if (wired.failures[0]!.kind !== 'none' || path.length > MAX_MEMBER_DEPTH || !this.membersOf(slot))
      return wired;

    const object = this.#object(path);
    // A type with a name is more likely a missing component than an object of arguments.
    const hasName = slot.name !== undefined && (core.alias ?? core.named) !== undefined;
    const isMissing = hasName && object.failures.length > 0 && object.uses.length === 0;
    return isMissing && !object.failures.some(isAmbiguous) ? wired : object;
  }

  #one(path: SlotPath): WireResult {
    let failure: SlotFailure | undefined;
    for (const requirement of this.requirementsOf(path.at(-1)!.shape)) {
      const { shape: wanted, option } = requirement;
      const obstacle = obstacleIn(wanted);
      const choice = obstacle ? { rivals: [] } : this.#choose(path.at(-1)!, wanted);
      if ('name' in choice)
        return this.#component(path, requirement, choice.chosen, choice.rule, choice.name);
      const { rivals } = choice;
      if (rivals.length > 0) return this.#failed({ kind: 'several', path, wanted, option, rivals });
      // A function type that has a name is more likely a component that is missing than a provider.
      const alias = failure && coreOf(failure.wanted).alias;
      if (!alias || alias.origin.isBuiltIn) failure = { kind: obstacle ?? 'none', path, wanted, option };
    }
    return this.#failed(failure!);
  }

  #choose(slot: ArgumentSlot, wanted: TypeShape): CandidateChoice {
    const { candidates, aliases } = this.context;
    const choice = candidates.choose(wanted, slot.name, this.holder.whole);
    if ('name' in choice || this.rules === 'basic' || choice.rivals.length === 0) return choice;
    const [chosen, another] = candidates
      .for(wanted, this.holder.whole)
      .filter((each) => isWritten(each) === isWritten(choice.rivals[0]!))
      .filter((each) => aliases.isDeclaredWithAliasOf(each, annotated(slot, wanted)));
    return chosen && !another ? { chosen, name: chosen.name, rule: 'same alias' } : choice;
  }

  #namesake(path: SlotPath): WireResult | undefined {
    const { candidates, declarations } = this.context;
    const { name, shape, isRest } = path.at(-1)!;
    const namesake = isRest ? undefined : candidates.namesakeOf(name, this.holder.whole);
    if (!namesake || (namesake.shape.form !== 'top' && obstacleIn(namesake.shape))) return undefined;
    const requirement = this.requirementsOf(shape).find(
      (each) => !obstacleIn(each.shape) && declarations.isAssignable(namesake.shape, each.shape),
    );
    return requirement && this.#component(path, requirement, namesake, 'by name', name);
  }

  /** A component that is declared with the same alias as a list parameter is passed as that list. */
  #declaredList(path: SlotPath, core: TypeShape): WireResult | undefined {
    const { candidates } = this.context;
    const { name, isRest } = path.at(-1)!;
    if (!core.alias || isRest) return undefined;
    const declared = candidates
      .for(core, this.holder.whole)
      .filter(({ shape }) => shape.alias?.origin === core.alias!.origin);
    const [chosen, another] = declared.length > 1 ? declared.filter((each) => each.name === name) : declared;
    const rule = declared.length > 1 ? 'by name' : 'exact type';
    if (chosen && !another) return this.#component(path, { shape: core }, chosen, rule);
    return declared.length > 0
      ? this.#failed({ kind: 'several', path, wanted: core, rivals: declared })
      : undefined;
  }

  #list(path: SlotPath, element: TypeShape): WireResult {
    const requirements = this.requirementsOf(element);
    for (const requirement of requirements) {
      const { shape, option } = requirement;
      const uses = obstacleIn(shape) ? [] : this.context.candidates.every(shape, this.holder.whole);
      if (uses.length === 0) continue;
      const items = uses.map((each) => this.#referTo(path, each, 'every candidate', each.name, option));
      const decision = this.#decision(path, 'list', uses, requirement);
      return { tree: list(items, this.holder.at), uses, failures: [], decisions: [decision] };
    }
    const wanted = requirements.at(-1)!.shape;
    return this.#failed({ kind: obstacleIn(wanted) ?? 'none', path, wanted, option: 'list' });
  }

  #object(path: SlotPath): WireResult {
    const object = this.#members(path, new Map());
    if (!object.tree) return this.#leftOut(path, object.decisions);
    return { ...object, decisions: [this.#decision(path, 'object', []), ...object.decisions] };
  }

  #members(path: SlotPath, given: ReadonlyMap<string, Member>): WireResult {
    const slot = path.at(-1)!;
    const { annotation } = slot;
    const own = annotation && this.context.declarations.hasTypeArguments(annotation) ? [annotation] : [];
    const surroundings = [...own, ...(slot.surroundings ?? [])];
    const members = this.membersOf(slot)!.map((member): [string, WireResult] => {
      const tree = given.get(member.name!)?.value;
      const fallback = slot.defaulted.includes(member.name!) ? 'value' : member.fallback;
      return [
        member.name!,
        tree ? givenAs(tree) : this.wire([...path, { ...member, fallback, surroundings }]),
      ];
    });
    const present = members.flatMap(([name, { tree }]) => (tree ? [[name, tree] as const] : []));
    const { at } = this.holder;
    const isLeftOut = present.length === 0 && slot.isOptional;
    const results = members.map(([, wired]) => wired);
    return combined(isLeftOut ? undefined : mapping([['collection', mapping(present, at)]], at), results);
  }

  #component(path: SlotPath, taken: Requirement, chosen: Candidate, rule: Rule, name?: string): WireResult {
    const tree = this.#referTo(path, chosen, rule, name ?? chosen.name, taken.option);
    const decision = this.#decision(path, 'component', [chosen], taken);
    return { tree, uses: [chosen], failures: [], decisions: [decision] };
  }

  #referTo(path: SlotPath, { discovered }: Candidate, rule: Rule, name: string, option?: string): Tree {
    const tree = this.reference(name, option);
    this.context.reasons.set(tree, {
      rule,
      place: path.at(-1)!.name,
      isDiscovered: discovered !== undefined,
    });
    return tree;
  }

  #leftOut(path: SlotPath, ofMembers: readonly Decision[]): WireResult {
    const ifRequired = (): WireResult => this.by('further').#fill(path);
    const decision = { ...this.#decision(path, 'nothing', []), ifRequired };
    return { tree: undefined, uses: [], failures: [], decisions: [decision, ...ofMembers] };
  }

  #decision(
    path: SlotPath,
    outcome: Decision['outcome'],
    chosen: readonly Candidate[],
    taken?: Requirement,
  ): Decision {
    const shape = this.#bound(path.at(-1)!.shape);
    const element = outcome === 'component' ? undefined : elementOf(shape);
    const all = this.requirementsOf(element ?? shape).filter((each) => !isNeverGuessed(each.shape));
    const requirements = taken ? [taken, ...all.filter(({ option }) => option !== taken.option)] : all;
    return { path, outcome, shape, isList: element !== undefined, requirements, chosen };
  }

  #failed(failure: SlotFailure): WireResult {
    return { ...givenAs(undecided(this.holder.at)), failures: [failure] };
  }
}
