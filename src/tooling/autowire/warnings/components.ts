// These are the doubts about a slot that takes one component, whether or not it got one.

import { isInstalled } from '../../../classes/module-files.js';
import { quote } from '../../../errors/text.js';
import { causeOf, remedyFor } from '../advice/miss-advice.js';
import { UNKNOWN } from '../advice/notations.js';
import { referenceTo } from '../advice/remedies.js';
import { describe, typeTextOf } from '../advice/wording.js';
import { hasName, isWritten, type Candidate } from '../candidates.js';
import { isNullable, type NearMiss } from '../near-misses.js';
import { coreOf } from '../relations.js';
import { annotated } from '../slots.js';
import { isGeneral } from '../type-kinds.js';
import type { Decision, Requirement, WiredComponent } from '../wire-result.js';
import type { Doubt, Holder, Reading, WarningContext } from './doubt.js';

export class ComponentDoubts {
  /** The doubts about `namesake` are worded elsewhere. */
  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wired: WiredComponent,
    private readonly decision: Decision,
    private readonly namesake: Candidate | undefined,
  ) {}

  find(): Doubt[] {
    const { requirements, path } = this.decision;
    const [chosen] = this.decision.chosen;
    const unusedWrapped = requirements.flatMap((each) => this.#unusedWrapped(each));
    const passedOver = (winner?: Candidate): Doubt[] =>
      requirements.flatMap((each) => this.#passedOver(each, winner));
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
      ...this.#bypassed(chosen, taken),
      ...this.#givenTwice(chosen, taken),
      ...this.#general(chosen, taken),
    ];
  }

  /** A near miss is a second reading unless the winner would have won over it as well. */
  #passedOver(requirement: Requirement, winner: Candidate | undefined): Doubt[] {
    const { nearMisses, candidates, declarations } = this.context;
    const { chosen, path } = this.decision;
    const wanted = annotated(path.at(-1)!, requirement.shape);
    // The same object may be a candidate under another type, and a choice of what was chosen is a doubt of its own.
    const isAccountedFor = ({ instance, standsFor }: Candidate): boolean =>
      chosen.some((each) => standsFor.has(each.instance)) ||
      candidates.for(wanted.shape, this.holder.whole).some((each) => each.instance === instance);
    return nearMisses
      .for(wanted.shape, 'one')
      .filter(({ candidate }) => this.#isFree(candidate) && !isAccountedFor(candidate))
      .filter((miss) => !winner || this.#wouldContend(miss, winner, requirement))
      .map((miss) => ({
        cause: causeOf(miss, wanted, declarations),
        readings: [this.#readingFor(miss, requirement)],
        keep: miss.candidate.discovered && winner?.discovered ? this.#writing(winner) : undefined,
      }));
  }

  #wouldContend(
    { candidate, reason, shape: offered }: NearMiss,
    winner: Candidate,
    { shape }: Requirement,
  ): boolean {
    const { nearMisses, relations } = this.context;
    const isExact = relations.isExactly(winner.shape, shape);
    const origin = candidate.discovered?.origin;
    if (origin && reason === 'undeclared') return !isWritten(winner) && !isExact;
    if (origin) {
      const isBase = relations.ancestorsOf(winner.shape).some(({ named }) => named?.origin === origin);
      return !isWritten(winner) && !isExact && !isBase;
    }
    if (!isWritten(winner)) return true;
    if (reason === 'uncalled') return true;
    if (!nearMisses.isAccepted(offered, shape)) return false;
    if (this.context.outline.isUnused(candidate)) return true;
    if (reason !== 'undeclared') return !isExact || relations.isExactly(offered, shape);
    // Settings often look alike, and a class or a named type says what it is. The result of a function may not.
    const kind = nearMisses.kindOf(candidate);
    const isNameless = !offered.named && !offered.alias && (kind === 'function' || kind === 'method');
    return kind !== 'class' && (!isExact || isNameless);
  }

  #readingFor(miss: NearMiss, { shape, option }: Requirement): Reading {
    const { candidate, part } = miss;
    const purpose = `To use ${quote(candidate.name)}`;
    if (this.context.nearMisses.isUsable(miss, shape)) return { purpose, value: referenceTo(part, option) };
    const wanted = annotated(this.decision.path.at(-1)!, shape);
    return { purpose, advice: remedyFor(miss, wanted, false, this.holder.adviser) };
  }

  #writing({ discovered, shape }: Candidate): Doubt['keep'] {
    const name = this.context.names.for(undefined, shape, discovered!.origin);
    return this.holder.adviser.writeClass(name, discovered!);
  }

  /** A component that has the name of another slot of the call is meant for that one. */
  #isFree(candidate: Candidate): boolean {
    const { whole, otherSlots } = this.holder;
    const isDeferred = this.decision.requirements[0]?.option === 'provider';
    return (
      candidate !== this.namesake &&
      !candidate.standsFor.has(whole) &&
      (isDeferred || !this.context.outline.needs(candidate.name, whole)) &&
      ![candidate.name, ...candidate.aliases].some((name) => otherSlots.has(name))
    );
  }

  /** A decorator that gets another component than the one that it wraps would replace that one. */
  #unusedWrapped({ shape, option }: Requirement): Doubt[] {
    const { relations, nearMisses, candidates } = this.context;
    const wrapped = this.wired.call.unusedWrapped;
    if (!wrapped || isGeneral(shape)) return [];
    const cause = `it decorates ${quote(wrapped.name)}, which is not declared as that type`;
    const purpose = `To use ${quote(wrapped.name)}`;
    if (!isNullable(wrapped.shape) && nearMisses.isAccepted(wrapped.shape, shape))
      return [{ cause, readings: [{ purpose, value: referenceTo(wrapped.name, option) }] }];
    const whole = candidates.named(this.holder.whole);
    const isRelated =
      relations.isDeclaredAs(shape, wrapped.shape) ||
      nearMisses.isAccepted(wrapped.shape, shape) ||
      nearMisses.for(shape, 'one').some(({ candidate }) => candidate === whole);
    return isRelated
      ? [{ cause, readings: [{ purpose, advice: { text: 'let the parameter take the type that it has.' } }] }]
      : [];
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
    const meant = others.filter((each) => siblings !== undefined || (isWritten(each) && this.#isFree(each)));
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

  #bypassed(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { outline, relations, nearMisses } = this.context;
    return outline.gatewaysTo(chosen, this.holder.whole).flatMap(({ kind, candidate }) => {
      if (!candidate || !this.#isFree(candidate)) return [];
      if (!relations.isDeclaredAs(candidate.shape, shape) && !nearMisses.isAccepted(candidate.shape, shape))
        return [];
      const name = quote(candidate.name);
      const cause =
        kind === 'choice'
          ? `that is only a case of the choice ${name}`
          : `that lacks the decorator of ${name}`;
      const miss: NearMiss = { candidate, reason: 'nullable', part: candidate.name, shape: candidate.shape };
      return { cause, readings: [this.#readingFor(miss, { shape, ...(option && { option }) })] };
    });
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
      .filter((each) => each.instance !== chosen.instance && this.#isFree(each));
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
