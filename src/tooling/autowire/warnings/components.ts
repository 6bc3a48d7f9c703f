// These are the doubts about a slot that takes one component, whether or not it got one.

import { isInstalled } from '../../../classes/module-files.js';
import { quote } from '../../../errors/text.js';
import { namedValueOf } from '../../../specs/values.js';
import { referenceTo, UNKNOWN } from '../advice/notations.js';
import { describe, typeTextOf } from '../advice/wording.js';
import { hasName, isWritten, type Candidate } from '../candidates.js';
import { coreOf } from '../relations.js';
import { annotated } from '../slots.js';
import { isGeneral } from '../type-kinds.js';
import type { Decision, Requirement, WiredComponent } from '../wire-result.js';
import type { Doubt, Holder, Reading, WarningContext } from './doubt.js';
import { PassedOverDoubts } from './passed-over.js';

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
      ...this.#otherSource(chosen),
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

  /** A written component that takes what was chosen as this very type, and that nothing uses, lacks its `decorates`. */
  #unusedWrappers(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { candidates, outline } = this.context;
    return candidates
      .for(shape, this.holder.whole)
      .filter((each) => outline.isUnused(each) && !outline.needs(each.name, this.holder.whole))
      .filter((each) => outline.wrappedBy(each, shape).includes(chosen.instance))
      .map(({ name }) => ({
        cause: `${quote(name)} wraps that, and nothing uses it`,
        readings: [{ purpose: `To use ${quote(name)}`, value: referenceTo(name, option) }],
      }));
  }

  /** Two parameters of one type are seldom meant for one object, unless the map has nothing to tell them apart by. */
  #givenTwice(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { relations, candidates, aliases } = this.context;
    const slot = this.decision.path.at(-1)!;
    const twin = this.wired.call.decisions.find(
      (each) =>
        each !== this.decision &&
        each.outcome === 'component' &&
        each.chosen[0] === chosen &&
        each.path.at(-2) === this.decision.path.at(-2) &&
        each.requirements[0]!.option === option &&
        relations.isExactly(each.requirements[0]!.shape, shape),
    );
    if (!twin || this.namesake || !isWritten(chosen) || aliases.siblingsIn(chosen, annotated(slot, shape)))
      return [];
    const other = twin.path.at(-1)!.name;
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

  /** A type such as `Config['cache']` or `ReturnType<typeof open>` says where its value is meant to come from. */
  #otherSource({ instance }: Candidate): Doubt[] {
    const { annotation } = this.decision.path.at(-1)!;
    const meant = annotation && this.context.declarations.derivationOf(annotation);
    const spec = meant && this.context.outline.specOf(instance);
    if (!spec) return [];
    const value = namedValueOf(spec);
    if (meant.kind === 'member' && value?.kind === 'reference') {
      const keys = value.source.options.property?.split('.') ?? [];
      if (keys.length === 0 || keys.at(-1) === meant.name) return [];
      const other = {
        componentRef: value.source.name,
        property: [...keys.slice(0, -1), meant.name].join('.'),
      };
      const cause = `that is the member ${quote(keys.at(-1)!)}, and the type names ${quote(meant.name)}`;
      return [{ cause, readings: [{ purpose: `To use ${quote(meant.name)}`, value: other }] }];
    }
    const maker =
      spec.kind === 'function' && meant.kind === 'result'
        ? /[#.]([^#./]+)$/.exec(spec.target as string)?.[1]
        : undefined;
    if (
      maker === undefined ||
      [meant.name, 'default'].includes(maker) ||
      !(spec.target as string).includes('#')
    )
      return [];
    const cause = `that is made by ${maker}, and the type names ${meant.name}`;
    return [{ cause, readings: [{ purpose: 'For another one', value: referenceTo(UNKNOWN, undefined) }] }];
  }

  #replaced({ discovered }: Candidate, { shape, option }: Requirement): Doubt[] {
    const name = discovered && this.context.outline.replacerOf(discovered);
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

  /** A package's class is an `EventEmitter` or the like for reasons of its own. */
  #general(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { named } = coreOf(chosen.shape);
    const isIncidental =
      named &&
      isInstalled(named.origin.path) &&
      !isGeneral(chosen.shape) &&
      coreOf(shape).named &&
      isGeneral(shape);
    if (!isIncidental || this.decision.path.at(-1)!.isOptional) return [];
    const cause = `that is a ${named.origin.name}, which only happens to be ${typeTextOf(shape, this.context.declarations)}`;
    return [{ cause, readings: [{ purpose: 'For another one', value: referenceTo(UNKNOWN, option) }] }];
  }
}
