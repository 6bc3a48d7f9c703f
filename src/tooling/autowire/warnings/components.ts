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
  readonly #chosen: Candidate | undefined;

  /** The doubts about `namesake` are worded elsewhere. */
  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wired: WiredComponent,
    private readonly decision: Decision,
    private readonly namesake: Candidate | undefined,
  ) {
    this.#chosen = decision.chosen[0];
  }

  find(): Doubt[] {
    const { requirements, path } = this.decision;
    const chosen = this.#chosen;
    const misses = requirements.flatMap((each) => [...this.#unusedWrapped(each), ...this.#passedOver(each)]);
    if (!chosen) return misses;
    const taken = requirements[0]!;
    const certain = [...this.#sibling(chosen, taken), ...this.#subclass(chosen, taken)];
    if (isWritten(chosen) && hasName(chosen, path.at(-1)!.name)) return certain;
    return [
      ...misses,
      ...certain,
      ...this.#bypassed(chosen, taken),
      ...this.#givenTwice(chosen, taken),
      ...this.#general(chosen, taken),
    ];
  }

  /** A near miss is a second reading unless what was chosen would have won over it. */
  #passedOver(requirement: Requirement): Doubt[] {
    const { nearMisses, relations, candidates, declarations } = this.context;
    const { shape } = requirement;
    const chosen = this.#chosen;
    const isTaken = requirement === this.decision.requirements[0];
    const isExact = chosen !== undefined && isTaken && relations.isExactly(chosen.shape, shape);
    const isSecondReading = (miss: NearMiss): boolean => {
      const { candidate, reason } = miss;
      const rivals = [...this.decision.chosen, ...candidates.for(shape, this.holder.whole)];
      if (!this.#isFree(candidate) || rivals.some(({ instance }) => candidate.standsFor.has(instance)))
        return false;
      if (!chosen) return true;
      const wouldTie = !isExact || (reason !== 'undeclared' && relations.isExactly(miss.shape, shape));
      if (candidate.discovered) {
        const isBase = relations
          .ancestorsOf(chosen.shape)
          .some(({ named }) => named?.origin === candidate.discovered!.origin);
        return !isWritten(chosen) && wouldTie && !isBase;
      }
      if (!isWritten(chosen)) return true;
      // Beside a written component that is declared as the type, a mere likeness has to be a strong one.
      const isStrong =
        reason === 'undeclared' ? !nearMisses.isOfClass(candidate) : nearMisses.isAccepted(miss.shape, shape);
      return wouldTie && isStrong;
    };
    const wanted = annotated(this.decision.path.at(-1)!, shape);
    return nearMisses
      .for(shape, 'one')
      .filter(isSecondReading)
      .map((miss) => ({
        cause: causeOf(miss, wanted, declarations),
        readings: [this.#readingFor(miss, requirement)],
        keep: miss.candidate.discovered && chosen ? this.#writing(chosen) : undefined,
      }));
  }

  #readingFor(miss: NearMiss, { shape, option }: Requirement): Reading {
    const { candidate, reason, part } = miss;
    const purpose = `To use ${quote(candidate.name)}`;
    const isUsable = !candidate.discovered && reason !== 'as' && this.#accepts(miss, shape);
    if (isUsable) return { purpose, value: referenceTo(part, option) };
    const wanted = annotated(this.decision.path.at(-1)!, shape);
    return { purpose, advice: remedyFor(miss, wanted, false, this.holder.adviser) };
  }

  #accepts({ shape: offered }: Pick<NearMiss, 'shape'>, wanted: Requirement['shape']): boolean {
    const { declarations, nearMisses } = this.context;
    return isNullable(offered)
      ? declarations.isAssignable(offered, wanted)
      : nearMisses.isAccepted(offered, wanted);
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
    if (this.#accepts(wrapped, shape))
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
    const meant = others.filter((each) => siblings ?? (isWritten(each) && this.#isFree(each)));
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
