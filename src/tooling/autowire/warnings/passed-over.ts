// These doubts are about a component that a slot did not get, although it is no candidate for a technical reason alone.

import { quote } from '../../../errors/text.js';
import { causeOf, remedyFor } from '../advice/miss-advice.js';
import { referenceTo } from '../advice/notations.js';
import { isWritten, type Candidate } from '../candidates.js';
import { isNullable, type NearMiss } from '../near-misses.js';
import { annotated } from '../slots.js';
import { isGeneral } from '../type-kinds.js';
import type { Decision, Requirement, WiredComponent } from '../wire-result.js';
import type { Doubt, Holder, Reading, WarningContext } from './doubt.js';

export class PassedOverDoubts {
  /** The doubts about `namesake` are worded elsewhere. */
  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wired: WiredComponent,
    private readonly decision: Decision,
    private readonly namesake: Candidate | undefined,
  ) {}

  /** A near miss is a second reading unless the winner would have won over it as well. */
  passedOver(requirement: Requirement, winner: Candidate | undefined): Doubt[] {
    const { nearMisses, candidates, declarations } = this.context;
    const { chosen, path } = this.decision;
    const wanted = annotated(path.at(-1)!, requirement.shape);
    // The same object may be a candidate under another type, and a choice of what was chosen is a doubt of its own.
    const isAccountedFor = ({ instance, standsFor }: Candidate): boolean =>
      chosen.some((each) => standsFor.has(each.instance)) ||
      candidates.for(wanted.shape, this.holder.whole).some((each) => each.instance === instance);
    return nearMisses
      .for(wanted.shape, 'one')
      .filter(({ candidate }) => this.isFree(candidate) && !isAccountedFor(candidate))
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
    // Settings often look alike, and a named type says what it is. The result of a function may not.
    const kind = nearMisses.kindOf(candidate);
    const isNameless = !offered.named && !offered.alias && (kind === 'function' || kind === 'method');
    return !isExact || isNameless;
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
  isFree(candidate: Candidate): boolean {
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
  unusedWrapped({ shape, option }: Requirement): Doubt[] {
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

  bypassed(chosen: Candidate, { shape, option }: Requirement): Doubt[] {
    const { outline, relations, nearMisses } = this.context;
    return outline.gatewaysTo(chosen, this.holder.whole).flatMap(({ kind, candidate }) => {
      if (!candidate || !this.isFree(candidate)) return [];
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
}
