// The arguments of one constructor or function are those that the map gives, and those that autowiring adds.

import { nearest } from '../../errors/text.js';
import { memberOf, type Member, type Tree } from '../../maps/tree.js';
import type { ArgumentSlot, Overload, TypeShape } from '../typescript/declared.js';
import { list, scalar, undecided } from './definitions.js';
import { SlotWirer, type AutowireContext, type Rules, type SlotOwner } from './slots.js';
import { elementOf, obstacleIn } from './type-kinds.js';
import {
  combined,
  givenAs,
  isAmbiguous,
  type CallFailure,
  type WiredCall,
  type WireResult,
} from './wire-result.js';

export interface AutowiredCall extends SlotOwner {
  readonly overloads: readonly Overload[];
  /** The map may give the first arguments in a list, or some arguments by name. */
  readonly first?: readonly Tree[];
  readonly named?: readonly Member[];
  /** The types of `first` are needed only to choose among overloads. */
  firstShapes?(): readonly TypeShape[];
  /** A generic class or function takes its type arguments from this type of the component. */
  readonly shape: TypeShape;
  /** This is set for a decorator that does not yet refer to what it wraps. */
  readonly wrapped?: { readonly name: string; readonly shape: TypeShape } | undefined;
}

export function wireCall(context: AutowireContext, call: AutowiredCall): WiredCall {
  const wired = wireBy('basic', context, call);
  return wired.failures.length === 0 ? wired : wireBy('further', context, call);
}

function wireBy(rules: Rules, context: AutowireContext, call: AutowiredCall): WiredCall {
  const overloads = call.overloads.filter(({ isPublic }) => isPublic);
  if (overloads.length === 0) return failed(call.first ?? [], call, { kind: 'untyped' });
  const possible =
    overloads.length > 1 ? overloads.filter((overload) => takesFirst(context, call, overload)) : [];
  const attempts = (possible.length > 0 ? possible : overloads).map((overload) => ({
    overload,
    ...new OverloadWirer(rules, context, call, overload).wire(),
  }));

  // An ambiguous overload might be the one that was meant, so no other overload is taken in its place.
  const ambiguous = attempts.find(({ failures }) => failures.length > 0 && failures.every(isAmbiguous));
  const valid = attempts.filter(({ failures }) => failures.length === 0);
  if (ambiguous) return ambiguous;
  if (valid.length === 0) return attempts.toSorted((a, b) => costOf(a) - costOf(b))[0]!;

  const largest = valid.filter((each) =>
    valid.every((other) => other.uses.every((use) => each.uses.includes(use))),
  );
  const texts = new Set(largest.map(({ uses }) => JSON.stringify(uses.map(({ name }) => name))));
  if (texts.size === 1) return withSpared(withShorter(largest[0]!, valid), attempts);
  const placeholders = valid[0]!.overload.parameters.map(() => undecided(call.at));
  const failure: CallFailure = { kind: 'overloads', overloads: valid.map(({ overload }) => overload) };
  return failed(placeholders, call, failure);
}

/** A parameter that another overload does without is like an optional parameter that was filled. */
function withShorter(chosen: WiredCall, valid: readonly WiredCall[]): WiredCall {
  const decisions = chosen.decisions.map((decision) => {
    const isWithout = ({ parameters, uses }: WiredCall): boolean =>
      parameters.length < chosen.parameters.length && decision.chosen.some((each) => !uses.includes(each));
    const [shorter] = valid.filter(isWithout).toSorted((a, b) => b.uses.length - a.uses.length);
    return shorter && decision.path.length === 1 ? { ...decision, argumentsWithout: shorter.tree } : decision;
  });
  return { ...chosen, decisions };
}

/** Another overload that lacks just one argument is like an optional parameter that was left out. */
function withSpared(chosen: WiredCall, attempts: readonly Attempt[]): WiredCall {
  const taken = new Set(chosen.parameters.map(({ name }) => name));
  const spared = attempts.flatMap(({ failures: [failure, another], uses, asOptional }) => {
    const slot = failure && 'path' in failure ? failure.path[0]! : undefined;
    const isLonger = chosen.uses.every((each) => uses.includes(each));
    if (slot?.name === undefined || another || !isLonger || taken.has(slot.name)) return [];
    taken.add(slot.name);
    return asOptional(slot).decisions.map((decision) => ({ ...decision, isOfOtherOverload: true }));
  });
  return { ...chosen, decisions: [...chosen.decisions, ...spared] };
}

interface Attempt extends WiredCall {
  readonly asOptional: (slot: ArgumentSlot) => WireResult;
}

function failed(args: readonly Tree[], { at }: AutowiredCall, failure: CallFailure): WiredCall {
  const tree = list(args, at);
  return { ...givenAs(tree), tree, failures: [failure], parameters: [], canName: () => false };
}

/** If all overloads fail, the one with the lowest cost is reported, as it is the nearest to what the map meant. */
function costOf({ failures }: WireResult): number {
  return failures.reduce((cost, { kind }) => cost + (kind === 'unknownName' ? 100 : 1), 0);
}

function takesFirst(
  { declarations }: AutowireContext,
  call: AutowiredCall,
  { parameters, result }: Overload,
): boolean {
  if (!call.first || call.first.length === 0) return true;
  const shapes = call.firstShapes!();
  return call.first.every((_, i) => {
    const parameter = parameters[Math.min(i, parameters.length - 1)];
    if (!parameter || parameter.isRest) return parameter !== undefined;
    // The type of a generic overload's parameter is not known yet, so any argument may fit it.
    return (
      i < parameters.length &&
      (result !== undefined || declarations.isAssignable(shapes[i]!, parameter.shape))
    );
  });
}

function takesComponents(rest: TypeShape): boolean {
  const element = elementOf(rest);
  return element !== undefined && !obstacleIn(element) && !elementOf(element);
}

/** A decorator such as `retry<T extends object>(inner: T): T` takes whatever it wraps. */
function isOpenFor(
  { shape, isOptional }: ArgumentSlot,
  wrapped: TypeShape,
  context: AutowireContext,
): boolean {
  if (shape.form !== 'variable' || isOptional) return false;
  return shape.members.every((constraint) => context.declarations.isAssignable(wrapped, constraint));
}

class OverloadWirer {
  readonly #rules: Rules;
  readonly #context: AutowireContext;
  readonly #call: AutowiredCall;
  readonly #parameters: readonly ArgumentSlot[];
  readonly #slots: SlotWirer;
  readonly #basicSlots: SlotWirer;
  readonly #failures: CallFailure[] = [];
  /** The map gives these by name: whole parameters, and members of parameters. */
  readonly #given = new Map<ArgumentSlot, Tree>();
  readonly #givenMembers = new Map<ArgumentSlot, Map<string, Member>>();

  constructor(rules: Rules, context: AutowireContext, call: AutowiredCall, { parameters, result }: Overload) {
    this.#rules = rules;
    this.#context = context;
    this.#call = call;
    this.#slots = new SlotWirer(
      rules,
      context,
      call,
      result && context.relations.bindingsFor(result, call.shape),
    );
    this.#basicSlots = this.#slots.by('basic');
    const elements = this.#elementsToWire(parameters);
    const isSpread = elements.length > 0 && rules === 'further';
    if (elements.length > 0 && !isSpread) this.#failures.push({ kind: 'tuple' });
    const surroundings = context.aliases.typeArgumentsAbove(call.shape);
    const all = isSpread ? [...parameters.slice(0, -1), ...elements] : parameters;
    this.#parameters = surroundings.length > 0 ? all.map((slot) => ({ ...slot, surroundings })) : all;
  }

  /** A rest parameter that is a tuple counts as its elements, if the call lacks one of them or the map names one. */
  #elementsToWire(parameters: readonly ArgumentSlot[]): ArgumentSlot[] {
    const { first = [], named = [] } = this.#call;
    const rest = parameters.at(-1);
    const isNamed = (slot: ArgumentSlot): boolean => named.some(({ key }) => key === slot.name);
    if (!rest?.isRest || isNamed(rest)) return [];
    const elements = this.#context.declarations.elementsOf(rest);
    const open = elements.slice(Math.max(0, first.length - (parameters.length - 1)));
    return open.some((slot) => !slot.isOptional || isNamed(slot)) ? elements : [];
  }

  wire(): Attempt {
    const { first = [], named = [], at } = this.#call;
    for (const member of named) this.#place(member);
    const open = this.#parameters.slice(first.length);
    const isWrappedPlaced = this.#placeWrapped(open);

    const results = open.map((slot) => {
      const tree = this.#given.get(slot);
      return tree ? givenAs(tree) : this.#slots.wire([slot], this.#givenMembers.get(slot));
    });
    const rest = open.at(-1)?.isRest ? results.at(-1)!.tree : undefined;
    const spread = rest ? this.#spread(rest) : [];
    const trees = [...first, ...results.slice(0, rest ? -1 : undefined).map(({ tree }) => tree), ...spread];
    // An argument that is left out before one that is given has to be passed as `undefined`.
    const items = trees
      .slice(0, trees.findLastIndex(Boolean) + 1)
      .map((tree) => tree ?? scalar(undefined, at));
    const tree = list(items, at);
    const wired = combined(tree, results);
    return {
      ...wired,
      tree,
      failures: [...this.#failures, ...wired.failures],
      parameters: this.#parameters,
      asOptional: (slot) => this.#basicSlots.wire([{ ...slot, isOptional: true }]),
      unusedWrapped: isWrappedPlaced ? undefined : this.#call.wrapped,
      canName: (parameter, member) => {
        const [owner, another] = this.#ownersOf(member);
        return owner === parameter && !another && parameter.name !== member;
      },
    };
  }

  /** A list gives a rest parameter its arguments, and so does an `every`, unless each argument is itself a list. */
  #spread(rest: Tree): readonly Tree[] {
    const members = memberOf(rest, 'collection')?.value;
    const isEvery = members?.kind === 'list' && this.#context.collected.has(members);
    const whole = isEvery && takesComponents(this.#parameters.at(-1)!.shape) ? members : rest;
    return whole.kind === 'list' ? whole.items : [whole];
  }

  /** A name in the map means a parameter, or else a member of a parameter that is wired member by member. */
  #place(given: Member): void {
    const owners = this.#ownersOf(given.key);
    if (owners.length > 1) this.#failures.push({ kind: 'sharedName', given });
    let { key } = given;
    if (owners.length === 0) {
      const members = this.#parameters.flatMap((slot) => this.#slots.membersOf(slot) ?? []);
      const known = [...this.#parameters, ...members].flatMap(({ name }) => name ?? []);
      this.#failures.push({ kind: 'unknownName', given, known });
      // A typing mistake is one fault, so the parameter that was meant is not reported as well.
      key = nearest(key, known) ?? key;
    }
    for (const owner of this.#ownersOf(key)) {
      if (owner.name === key) this.#given.set(owner, given.value);
      else this.#giveMember(owner, { ...given, key });
    }
  }

  #giveMember(owner: ArgumentSlot, member: Member): void {
    this.#givenMembers.set(owner, new Map(this.#givenMembers.get(owner)).set(member.key, member));
  }

  #ownersOf(key: string): ArgumentSlot[] {
    const whole = this.#parameters.find(({ name }) => name === key);
    if (whole) return [whole];
    const isGiven = (slot: ArgumentSlot): boolean =>
      (this.#call.named ?? []).some(({ key }) => key === slot.name);
    const ownersBy = (slots: SlotWirer): ArgumentSlot[] =>
      this.#parameters.filter(
        (slot) => !isGiven(slot) && slots.membersOf(slot)?.some(({ name }) => name === key),
      );
    const basic = ownersBy(this.#basicSlots);
    return basic.length > 0 ? basic : ownersBy(this.#slots);
  }

  /** The wrapped component goes to the parameter or member that it fits. If it fits several, its name decides. */
  #placeWrapped(open: readonly ArgumentSlot[]): boolean {
    const { wrapped, at } = this.#call;
    if (!wrapped) return false;
    const placeFor = (
      slot: ArgumentSlot,
      owner?: ArgumentSlot,
    ): { slot: ArgumentSlot; owner: ArgumentSlot | undefined; tree: Tree }[] => {
      const need = this.#slots
        .requirementsOf(slot.shape)
        .find(({ shape }) => !obstacleIn(shape) && this.#context.relations.fits(wrapped.shape, shape));
      const takesAny = this.#rules === 'further' && isOpenFor(slot, wrapped.shape, this.#context);
      return need || takesAny
        ? [{ slot, owner, tree: this.#slots.reference(wrapped.name, need?.option) }]
        : [];
    };
    const places = open
      .filter((slot) => !this.#given.has(slot))
      .flatMap((slot) => {
        const members = (this.#slots.membersOf(slot) ?? []).filter(
          ({ name }) => !this.#givenMembers.get(slot)?.has(name!),
        );
        const whole = placeFor(slot);
        return whole.length > 0 ? whole : members.flatMap((member) => placeFor(member, slot));
      });
    const named = places.filter(({ slot }) => slot.name === wrapped.name);
    const chosen = named.length === 1 ? named : places;
    if (chosen.length > 1)
      this.#failures.push({
        kind: 'wrapped',
        places: chosen.map(({ slot, owner }) => (owner ? [owner, slot] : [slot])),
      });
    for (const { slot, owner, tree } of chosen) {
      if (owner) this.#giveMember(owner, { key: slot.name!, at, value: tree });
      else this.#given.set(slot, tree);
    }
    return chosen.length > 0;
  }
}
