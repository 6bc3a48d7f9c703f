// These are the doubts about a slot that takes one component, whether or not it got one.

import { isInstalled } from '../../../classes/module-files.js';
import { quote } from '../../../errors/text.js';
import type { ArgumentSlot, TypeShape } from '../../typescript/declared.js';
import { referenceTo, UNKNOWN } from '../advice/notations.js';
import { describe, typeTextOf } from '../advice/wording.js';
import { hasName, isWritten, type Candidate } from '../candidates.js';
import { targetOf } from '../definitions.js';
import { coreOf } from '../relations.js';
import { annotated } from '../slots.js';
import { isGeneral } from '../type-kinds.js';
import type { Decision, Requirement, WiredComponent } from '../wire-result.js';
import type { Doubt, Holder, Reading, WarningContext } from './doubt.js';
import { PassedOverDoubts } from './passed-over.js';
import { doubtsAboutSource } from './sources.js';

export class ComponentDoubts {
  readonly #others: PassedOverDoubts;

  /** The doubts about `namesake` are worded elsewhere. */
  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wired: WiredComponent,
    private readonly decision: Decision,
    private readonly namesake: Candidate | undefined,
  ) {
    this.#others = new PassedOverDoubts(context, holder, wired, decision, namesake);
  }

  find(): Doubt[] {
    const { requirements, path } = this.decision;
    const [chosen] = this.decision.chosen;
    const unusedWrapped = requirements.flatMap((each) => this.#others.unusedWrapped(each));
    const passedOver = (winner?: Candidate): Doubt[] =>
      requirements.flatMap((each) => this.#others.passedOver(each, winner));
    if (!chosen) return [...unusedWrapped, ...passedOver()];

    const taken = requirements[0]!;
    const sibling = this.#sibling(chosen, taken);
    const always = [
      ...unusedWrapped,
      ...sibling,
      ...this.#subclass(chosen, taken),
      ...this.#unusedWrappers(chosen, taken),
    ];
    if (isWritten(chosen) && hasName(chosen, path.at(-1)!.name)) return always;
    return [
      ...always,
      // A component of another alias has no claim to have won over anything.
      ...passedOver(sibling.length > 0 ? undefined : chosen),
      ...this.#others.bypassed(chosen, taken),
      ...this.#givenTwice(chosen, taken),
      ...this.#general(chosen, taken),
      ...doubtsAboutSource(chosen, path.at(-1)!, this.context),
      ...this.#replaced(chosen, taken),
    ];
  }

  #sibling(chosen: Candidate, requirement: Requirement): Doubt[] {
    const { aliases, candidates, names } = this.context;
    const { shape, option } = requirement;
    const slot = this.decision.path.at(-1)!;
    const wanted = annotated(slot, shape);
    const siblings = aliases.siblingsIn(chosen, wanted);
    const alias = aliases.aliasOf(wanted);
    const isSameAlias = (each: Candidate): boolean => aliases.isDeclaredWithAliasOf(each, wanted);
    const others =
      alias && !isSameAlias(chosen) ? candidates.for(shape, this.holder.whole).filter(isSameAlias) : [];
    const meant = others.filter(
      (each) => siblings !== undefined || (isWritten(each) && this.#others.isFree(each)),
    );
    const readings = meant.map(({ name }): Reading => ({
      purpose: `To use ${quote(name)}`,
      value: referenceTo(name, option),
    }));
    if (!siblings)
      return meant.length > 0
        ? [{ cause: `${describe(meant[0]!)} is declared as ${alias!.name}`, readings }]
        : [];

    const [own, other] = siblings;
    if (readings.length === 0) {
      const as = this.holder.adviser.exactNameOf(wanted) ?? UNKNOWN;
      const advice = this.holder.adviser.write(names.for(slot.name, shape, other), {
        as,
        [coreOf(shape).named ? 'className' : 'factory']: UNKNOWN,
      });
      readings.push({ purpose: `For one that is ${other.name}`, advice });
    }
    return [{ cause: `that is declared as ${own.name}, and not as ${other.name}`, readings }];
  }

  #subclass(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const origin = coreOf(shape).named?.origin;
    if (!isWritten(chosen) || !origin?.isClass || coreOf(chosen.shape).named?.origin === origin) return [];
    const own = this.context.candidates
      .for(shape, this.holder.whole)
      .find(({ discovered }) => discovered?.origin === origin);
    // A choice or a decorator that leads to the class has been written with it in mind.
    if (!own || chosen.standsFor.has(own.name)) return [];
    const reading = { purpose: `To use ${quote(own.name)}`, value: referenceTo(own.name, option) };
    return [{ cause: `its own class ${describe(own)} is discovered`, readings: [reading] }];
  }

  /** A written component that takes what was chosen, as this type or as its own, and that nothing uses, lacks its `decorates`. */
  #unusedWrappers(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { candidates, nearMisses, outline } = this.context;
    // Other doubts speak of near misses, unless the chosen component has the name of the slot.
    const isNamed = isWritten(chosen) && hasName(chosen, this.decision.path.at(-1)!.name);
    const misses = isNamed
      ? nearMisses.for(shape, 'one').filter((each) => nearMisses.isUsable(each, shape))
      : [];
    const wraps = (each: Candidate): boolean =>
      [shape, chosen.shape].some((type) => outline.wrappedBy(each, type).includes(chosen.instance));
    return [...candidates.for(shape, this.holder.whole), ...misses.map(({ candidate }) => candidate)]
      .filter((each) => outline.isUnused(each) && !outline.needs(each.name, this.holder.whole))
      .filter(wraps)
      .map(({ name }) => ({
        cause: `${quote(name)} wraps that, and nothing uses it`,
        readings: [{ purpose: `To use ${quote(name)}`, value: referenceTo(name, option) }],
      }));
  }

  /** Lists the slots of the call that get a component, from autowiring or from the map, each with the type that it takes. */
  #slotsGiven(
    { instance }: Candidate,
    option: Requirement['option'],
  ): { slot: ArgumentSlot; shape: TypeShape }[] {
    const { decisions, parameters, tree } = this.wired.call;
    const decided = decisions
      .filter(
        ({ outcome, chosen, requirements }) =>
          outcome === 'component' && chosen[0]!.instance === instance && requirements[0]!.option === option,
      )
      .map(({ path, requirements }) => ({ slot: path.at(-1)!, shape: requirements[0]!.shape }));
    const args = tree.kind === 'list' && !option ? tree.items : [];
    const given = parameters.filter(
      (_, i) => this.context.candidates.named(targetOf(args[i]) ?? '')?.instance === instance,
    );
    return [...decided, ...given.map((slot) => ({ slot, shape: slot.shape }))];
  }

  /** Two parameters of one type are seldom meant for one object, unless the map has nothing to tell them apart by. */
  #givenTwice(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { relations, candidates, aliases } = this.context;
    const slot = this.decision.path.at(-1)!;
    const twin = this.#slotsGiven(chosen, option).find(
      (each) => each.slot !== slot && relations.isExactly(each.shape, shape),
    );
    if (!twin || this.namesake || !isWritten(chosen) || aliases.siblingsIn(chosen, annotated(slot, shape)))
      return [];
    const other = twin.slot.name;
    const rivals = candidates
      .for(shape, this.holder.whole)
      .filter((each) => each.instance !== chosen.instance && this.#others.isFree(each));
    if (!hasName(chosen, other) && rivals.length === 0) return [];
    const readings = rivals.map(({ name }): Reading => ({
      purpose: `To use ${quote(name)}`,
      value: referenceTo(name, option),
    }));
    const another = { purpose: 'For another one', value: referenceTo(UNKNOWN, option) };
    return [
      {
        cause: `${quote(other ?? UNKNOWN)} gets the same`,
        readings: readings.length > 0 ? readings : [another],
      },
    ];
  }

  #replaced(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const name = isWritten(chosen) ? undefined : this.context.outline.replacerOf(chosen.discovered!);
    if (name === undefined) return [];
    const replacer = this.context.candidates.named(name);
    if (replacer && this.context.outline.needs(replacer.name, this.holder.whole)) return [];
    const purpose = `To use ${quote(name)}`;
    const reading =
      replacer && this.context.nearMisses.isAccepted(replacer.shape, shape)
        ? { purpose, value: referenceTo(name, option) }
        : { purpose, advice: { text: 'let the parameter take a type that it has.' } };
    return [{ cause: `the map has replaced that class under the name ${quote(name)}`, readings: [reading] }];
  }

  /** A package's class is an `EventEmitter`, and a program's an `Error` or a `Map`, for reasons of its own. */
  #general(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { named } = coreOf(chosen.shape);
    const wanted = coreOf(shape).named?.origin;
    if (
      !named ||
      !wanted ||
      !isGeneral(shape) ||
      isGeneral(chosen.shape) ||
      this.decision.path.at(-1)!.isOptional
    )
      return [];
    const isOfPackage = (base: TypeShape): boolean =>
      !isGeneral(base) && isInstalled(base.named?.origin.path ?? '');
    const isIncidental =
      this.context.relations.ancestorsOf(chosen.shape).some(isOfPackage) ||
      (!isWritten(chosen) && /Error$|Map$|Set$/.test(wanted.name));
    if (!isIncidental) return [];
    const cause = `that is a ${named.origin.name}, which only happens to be ${typeTextOf(shape, this.context.declarations)}`;
    return [{ cause, readings: [{ purpose: 'For another one', value: referenceTo(UNKNOWN, option) }] }];
  }
}
