// A programmer who gives a component the name of a parameter most likely expects it there.

import { quote } from '../../../errors/text.js';
import type { TypeShape } from '../../typescript/declared.js';
import { referenceTo } from '../advice/notations.js';
import type { Candidate } from '../candidates.js';
import { alternativesOf, coreOf, isNeverGuessed } from '../relations.js';
import { elementOf } from '../type-kinds.js';
import type { Decision, Requirement } from '../wire-result.js';
import { readingOf, type Doubt, type Holder, type WarningContext } from './doubt.js';

/** Gives the slot's namesake, if it has one that could have been chosen and was not. */
export function unchosenNamesakeOf(
  { path, chosen, isList }: Decision,
  { whole }: Holder,
  { candidates, outline }: WarningContext,
): Candidate | undefined {
  const namesake = candidates.namesakeOf(candidates.nameLike(path.at(-1)!.name ?? ''), whole);
  if (!namesake || chosen.some(({ instance }) => instance === namesake.instance)) return undefined;
  const isSameList = isList && outline.isListOf(namesake.instance, chosen);
  return isSameList || outline.needs(namesake.name, whole) ? undefined : namesake;
}

/** A namesake that the compiler refuses is still a doubt if it comes close: then it is more likely faulty than unrelated. */
export function doubtAboutNamesake(
  namesake: Candidate,
  decision: Decision,
  context: WarningContext,
): Doubt | undefined {
  const { declarations, relations, nearMisses } = context;
  const { path, shape, requirements, isList } = decision;
  const { name: slotName, isRest } = path.at(-1)!;
  const name = context.candidates.nameLike(slotName!);
  const cause = `${quote(name!)} has its name`;
  const purpose = `To use ${quote(name!)}`;
  const accepts = (wanted: TypeShape): boolean =>
    declarations.isAssignable(namesake.shape, wanted) || relations.fits(namesake.shape, wanted);
  const way = requirements.find((each) => accepts(each.shape));
  if (accepts(shape) && !isRest) return { cause, readings: [readingOf(name!)] };
  // An omitted namesake has been written to switch something off.
  if (alternativesOf(namesake.shape).length === 0) {
    const reading = isList
      ? { purpose: 'For an empty list', value: [] }
      : { purpose: 'To leave it out', advice: { text: 'make the parameter optional.' } };
    return { cause: `${cause}, and is omitted`, readings: [reading] };
  }
  // A component that a list lacks is a doubt of the list.
  const isMissed = ({ shape }: Requirement): boolean =>
    nearMisses.for(shape, 'all').some(({ candidate }) => candidate === namesake);
  if (isList && requirements.some(isMissed)) return undefined;
  if (way) {
    const reference = referenceTo(name!, way.option);
    return { cause, readings: [{ purpose, value: isList ? [reference] : reference }] };
  }

  const wanted = [shape, ...requirements.map((each) => each.shape)];
  if (!wanted.some((each) => isClose(namesake.shape, each, decision, context))) return undefined;
  const advice = {
    text: isRest ? 'give the parameter its members in a list.' : 'make it fit the type of the parameter.',
  };
  return {
    cause: `${cause}, and is ${declarations.nameOf(namesake.shape)}`,
    readings: [{ purpose, advice }],
  };
}

function isClose(
  offered: TypeShape,
  wanted: TypeShape,
  { chosen }: Decision,
  { declarations }: WarningContext,
): boolean {
  const core = coreOf(wanted);
  return alternativesOf(offered).some((each) => {
    if (each.form === 'unresolved' || each.form === 'top') return true;
    if (isNeverGuessed(each) || isNeverGuessed(core)) return isNeverGuessed(each) && isNeverGuessed(core);
    // A written list or object has no declared type, and may have any slip in it.
    const isData = !each.named && !each.alias;
    if (isData && (chosen.length === 0 || elementOf(core))) return true;
    // Classes that declare different types are different things, even if each has an `execute`.
    const isOtherClass =
      each.named?.origin.isClass && (each.named.origin.bases.length > 0 || core.named?.origin.isClass);
    if (isOtherClass && chosen.length > 0) return false;
    const names = new Set(declarations.memberNamesOf(core).map(({ name }) => name));
    return declarations.memberNamesOf(each).some(({ name }) => names.has(name));
  });
}
