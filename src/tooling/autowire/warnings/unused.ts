// A written component that nothing uses is either asked for by the program, or was written for a slot that it did not reach.

import { quote } from '../../../errors/text.js';
import { hasName, hasNameLike, isWritten, writtenNameOf, type Candidate } from '../candidates.js';
import { likenessOf, usualNameOf } from '../names.js';
import { coreOf } from '../relations.js';
import { isGeneral, obstacleIn } from '../type-kinds.js';
import { isFreeFor, readingOf, type Doubt, type FilledSlot, type JudgedSlot } from './doubt.js';

/** A component is left out here if one of the `other` doubts has a reading for it already. */
export function doubtsAboutUnused(filled: FilledSlot, other: readonly Doubt[]): Doubt[] {
  const purposes = new Set(other.flatMap(({ readings }) => readings.map(({ purpose }) => purpose)));
  return [...wrappers(filled), ...rivals(filled), ...containers(filled)].filter(({ readings }) => {
    const isNew = !purposes.has(readings[0]!.purpose);
    purposes.add(readings[0]!.purpose);
    return isNew;
  });
}

/** A setting `serverPort` is meant for the `port` of `server`, although that has a default. */
export function doubtsAboutUnusedSetting({ context, holder, decision }: JudgedSlot): Doubt[] {
  const { candidates, declarations, outline } = context;
  const name = candidates.nameLike(`${usualNameOf(holder.whole)}-${holder.slotName ?? ''}`);
  const setting = obstacleIn(decision.shape) && candidates.namesakeOf(name, holder.whole);
  if (!setting || !outline.isUnused(setting) || !declarations.isAssignable(setting.shape, decision.shape))
    return [];
  return [
    { cause: `${quote(name!)} is named after it, and nothing uses that`, readings: [readingOf(name!)] },
  ];
}

/** A component that takes what was chosen, and could stand in its place, lacks its `decorates`. A child logger does not. */
function wrappers({ context, holder, shape, option, chosen }: FilledSlot): Doubt[] {
  const { nearMisses, outline } = context;
  return outline
    .unusedHoldersOf(chosen)
    .filter((each) => !outline.needs(each.name, holder.whole) && !obstacleIn(each.shape))
    .filter((each) => nearMisses.kindOf(each) !== 'method' && nearMisses.isAccepted(each.shape, shape))
    .map(({ name }) => {
      const snippet = holder.adviser.notation.keys({ decorates: writtenNameOf(chosen) });
      const everywhere = {
        purpose: 'To wrap it for all that need it',
        advice: { text: `write in ${quote(name)}:`, snippet },
      };
      const canDecorate =
        !chosen.discovered && nearMisses.kindOf(context.candidates.named(name)!) !== 'value';
      return {
        cause: `${quote(name)} wraps that, and nothing uses it`,
        readings: [readingOf(name, option), ...(canDecorate ? [everywhere] : [])],
      };
    });
}

/** A candidate has lost, although its name, its kind or its file says that it was meant to win. */
function rivals(filled: FilledSlot): Doubt[] {
  const { context, holder, shape, option, chosen } = filled;
  return context.candidates.for(shape, holder.whole).flatMap((rival) => {
    if (rival.instance === chosen.instance || !context.outline.isUnused(rival)) return [];
    const claim = claimOf(rival, filled);
    if (claim === undefined || !isFreeFor(filled, rival)) return [];
    const name = writtenNameOf(rival);
    return { cause: `${quote(name)} ${claim}, and nothing uses it`, readings: [readingOf(name, option)] };
  });
}

function claimOf(rival: Candidate, { context, holder, slot, shape, chosen }: FilledSlot): string | undefined {
  const { nearMisses, outline } = context;
  if (outline.isWrittenOver(rival, chosen)) return 'is written in a later file';
  if (nearMisses.isChoice(rival)) return 'is a choice of that type';
  if (context.replacements.wasGiven(holder.whole, rival))
    return 'was given here before the map replaced that';
  const holderNames = [holder.whole, context.candidates.named(holder.whole)?.shape.named?.origin.name];
  if (holderNames.some((name) => likenessOf(rival, name?.replace(/^.*#/, ''), chosen) > 0))
    return 'is named after this component';
  if (hasName(chosen, slot.name)) return undefined;
  if (likenessOf(rival, slot.name, chosen) > 0) return 'has nearly its name';
  const typeName = usualNameOf((coreOf(shape).alias ?? coreOf(shape).named)?.origin.name ?? '');
  return hasNameLike(rival, typeName) ? 'has the name of its type' : undefined;
}

/** A function such as `connect` may give the wanted object inside its result, while a discovered class takes its place. */
function containers(filled: FilledSlot): Doubt[] {
  const { context, shape, option, chosen } = filled;
  if (isWritten(chosen) || isGeneral(shape)) return [];
  return context.nearMisses
    .containersOf(coreOf(shape))
    .flatMap(({ candidate, key, shape: held }): Doubt | [] => {
      if (!isFreeFor(filled, candidate)) return [];
      const { name } = candidate;
      const purpose = `To use ${quote(key === undefined ? name : `${name}.${key}`)}`;
      if (key === undefined) {
        const advice = { text: 'write a function that calls it, or let it return the object itself.' };
        return {
          cause: `${quote(name)} is a function that gives one, and nothing uses it`,
          readings: [{ purpose, advice }],
        };
      }
      const value = { componentRef: name, property: key, ...(option && { [option]: true }) };
      const reading = context.declarations.isAssignable(held, shape)
        ? { purpose, value }
        : { purpose, advice: { text: 'let the type of the parameter allow for undefined.' } };
      return {
        cause: `${quote(name)} has one as ${quote(key)}, and nothing uses it`,
        readings: [reading],
      };
    });
}
