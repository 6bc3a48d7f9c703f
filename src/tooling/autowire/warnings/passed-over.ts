// These doubts are about a component that a slot did not get, although it is no candidate for a technical reason alone.

import { quote } from '../../../errors/text.js';
import type { TypeShape } from '../../typescript/declared.js';
import { causeOf, remedyFor } from '../advice/miss-advice.js';
import { referenceTo } from '../advice/notations.js';
import { isWritten, type Candidate } from '../candidates.js';
import { isNullable, type NearMiss } from '../near-misses.js';
import { coreOf } from '../relations.js';
import { annotated } from '../slots.js';
import { isGeneral, isService } from '../type-kinds.js';
import type { Requirement } from '../wire-result.js';
import {
  isFreeFor,
  readingOf,
  wouldOutlive,
  type Doubt,
  type JudgedSlot,
  type Reading,
  type WarningContext,
} from './doubt.js';

/** A near miss is a second reading unless the winner would have won over it as well. */
export function passedOver(
  judged: JudgedSlot,
  requirement: Requirement,
  winner: Candidate | undefined,
): Doubt[] {
  const { context, holder, decision } = judged;
  const { nearMisses, candidates, declarations, names } = context;
  const wanted = annotated(decision.path.at(-1)!, requirement.shape);
  // The same object may be a candidate under another type, and a choice of what was chosen is a doubt of its own.
  const isAccountedFor = ({ instance, standsFor }: Candidate): boolean =>
    decision.chosen.some((each) => standsFor.has(each.instance)) ||
    candidates.for(wanted.shape, holder.whole).some((each) => each.instance === instance);
  // A request's data may happen to fit the options of a pool, which could never be given them.
  const isTooShortLived = ({ candidate, reason }: NearMiss): boolean =>
    reason === 'undeclared' && wouldOutlive(judged, candidate);
  const fitsByChance = (miss: NearMiss): boolean =>
    nearMisses.mayFitByChance(miss) &&
    isService(miss.candidate.shape, declarations) &&
    (winner ? isWritten(winner) : !isService(requirement.shape, declarations));
  const writing = ({ discovered, shape }: Candidate): Doubt['keep'] =>
    holder.adviser.writeClass(names.for(undefined, shape, discovered!.origin), discovered!);
  return nearMisses
    .for(wanted.shape, 'one')
    .filter(({ candidate }) => isFreeFor(judged, candidate) && !isAccountedFor(candidate))
    .filter((miss) =>
      winner ? wouldContend(miss, winner, requirement.shape, context) : !isTooShortLived(miss),
    )
    .filter((miss) => !fitsByChance(miss))
    .map((miss) => ({
      cause: causeOf(miss, wanted, declarations),
      readings: [readingOfMiss(judged, miss, requirement)],
      keep: miss.candidate.discovered && winner?.discovered ? writing(winner) : undefined,
    }));
}

function wouldContend(
  { candidate, reason, shape: offered }: NearMiss,
  winner: Candidate,
  shape: TypeShape,
  { nearMisses, relations, outline }: WarningContext,
): boolean {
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
  if (outline.isUnused(candidate)) return true;
  if (reason !== 'undeclared') return !isExact || relations.isExactly(offered, shape);
  // Settings often look alike, and a named type says what it is. The result of a function may not.
  const kind = nearMisses.kindOf(candidate);
  const isNameless = !offered.named && !offered.alias && (kind === 'function' || kind === 'method');
  return !isExact || isNameless;
}

function readingOfMiss(
  { context, holder, decision }: JudgedSlot,
  miss: NearMiss,
  { shape, option }: Requirement,
): Reading {
  const purpose = `To use ${quote(miss.candidate.name)}`;
  if (context.nearMisses.isUsable(miss, shape)) return { purpose, value: referenceTo(miss.part, option) };
  const wanted = annotated(decision.path.at(-1)!, shape);
  return { purpose, advice: remedyFor(miss, wanted, false, holder.adviser) };
}

/** A decorator that gets another component than the one that it wraps would replace that one. */
export function unusedWrapped(
  { context, holder, call }: JudgedSlot,
  { shape, option }: Requirement,
): Doubt[] {
  const { relations, nearMisses, candidates } = context;
  const wrapped = call.unusedWrapped;
  if (!wrapped || isGeneral(shape)) return [];
  const cause = `it decorates ${quote(wrapped.name)}, which is not declared as that type`;
  if (!isNullable(wrapped.shape) && nearMisses.isAccepted(wrapped.shape, shape))
    return [{ cause, readings: [readingOf(wrapped.name, option)] }];
  const whole = candidates.named(holder.whole);
  const isRelated =
    relations.isDeclaredAs(shape, wrapped.shape) ||
    nearMisses.isAccepted(wrapped.shape, shape) ||
    nearMisses.for(shape, 'one').some(({ candidate }) => candidate === whole);
  const advice = { text: 'let the parameter take the type that it has.' };
  return isRelated ? [{ cause, readings: [{ purpose: `To use ${quote(wrapped.name)}`, advice }] }] : [];
}

/** A list never has its own holder, and so a decorator's list lacks what that wraps. */
export function wrappedBesideList({ context, call, decision }: Omit<JudgedSlot, 'namesake'>): Doubt[] {
  const wrapped = call.unusedWrapped;
  const [requirement] = decision.requirements;
  if (!wrapped || !requirement || !context.nearMisses.isAccepted(wrapped.shape, requirement.shape)) return [];
  const value = [wrapped, ...decision.chosen].map(({ name }) => referenceTo(name, requirement.option));
  const reading = { purpose: `To add ${quote(wrapped.name)}`, value };
  return [{ cause: `it decorates ${quote(wrapped.name)}, and does not get that`, readings: [reading] }];
}

export function bypassed(judged: JudgedSlot, chosen: Candidate, requirement: Requirement): Doubt[] {
  const { outline, relations, nearMisses } = judged.context;
  const { shape } = requirement;
  return outline.gatewaysTo(chosen, judged.holder.whole).flatMap(({ kind, name: holder, candidate }) => {
    if (!candidate) {
      const advice = { text: 'make the choice a component, and refer to it in both places.' };
      const cause = `that is only a case of the choice in ${quote(holder)}`;
      return { cause, readings: [{ purpose: 'To follow that choice', advice }] };
    }
    if (!isFreeFor(judged, candidate)) return [];
    const name = quote(candidate.name);
    const cause =
      kind === 'choice' ? `that is only a case of the choice ${name}` : `that lacks the decorator of ${name}`;
    if (relations.isDeclaredAs(candidate.shape, shape) || nearMisses.isAccepted(candidate.shape, shape)) {
      const miss: NearMiss = { candidate, reason: 'nullable', part: candidate.name, shape: candidate.shape };
      return { cause, readings: [readingOfMiss(judged, miss, requirement)] };
    }
    // A parameter that is declared as the very class has chosen for itself.
    if (coreOf(shape).named?.origin.isClass && relations.isExactly(chosen.shape, shape)) return [];
    const advice = { text: 'let the parameter take a type that it has.' };
    return { cause, readings: [{ purpose: `To use ${name}`, advice }] };
  });
}
