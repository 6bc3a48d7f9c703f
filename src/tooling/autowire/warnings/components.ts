// These are the doubts about a slot that takes one component, whether or not it got one.

import { quote } from '../../../errors/text.js';
import type { ArgumentSlot } from '../../typescript/declared.js';
import { OMITTED, referenceTo, UNKNOWN } from '../advice/notations.js';
import { describe, listed } from '../advice/wording.js';
import { hasName, hasNameLike, isWritten, lettersOf, type Candidate } from '../candidates.js';
import { hasOwnRole, usualNameOf } from '../names.js';
import { alternativesOf, coreOf } from '../relations.js';
import { annotated } from '../slots.js';
import { elementOf, isGeneral, obstacleIn } from '../type-kinds.js';
import type { Requirement } from '../wire-result.js';
import { doubtsAboutCopy } from './copies.js';
import {
  anotherReading,
  isFreeFor,
  readingOf,
  type Doubt,
  type FilledSlot,
  type JudgedSlot,
} from './doubt.js';
import { looseArgumentOf, mereLikenessOf } from './likenesses.js';
import { bypassed, passedOver, unusedWrapped } from './passed-over.js';
import { doubtsAboutSameResult } from './same-result.js';
import { doubtsAboutSource } from './sources.js';
import { undeclaredArgumentOf } from './type-arguments.js';
import { doubtsAboutUnused, doubtsAboutUnusedSetting } from './unused.js';

export function doubtsAboutComponent(judged: JudgedSlot): Doubt[] {
  const { requirements, path } = judged.decision;
  const [chosen] = judged.decision.chosen;
  const ofWrapped = requirements.flatMap((each) => unusedWrapped(judged, each));
  const ofMisses = (winner?: Candidate): Doubt[] =>
    requirements.flatMap((each) => passedOver(judged, each, winner));
  if (!chosen) return [...ofWrapped, ...ofMisses(), ...doubtsAboutUnusedSetting(judged)];

  const filled: FilledSlot = { ...judged, ...requirements[0]!, slot: path.at(-1)!, chosen };
  const ofSibling = sibling(filled);
  const doubts = [
    ...ofWrapped,
    ...ofSibling,
    ...subclass(filled),
    ...givenTwice(filled),
    ...doubtsAboutSameResult(filled),
  ];
  if (!isWritten(chosen) || !hasName(chosen, filled.slot.name))
    doubts.push(
      // A component of another alias has no claim to have won over anything.
      ...ofMisses(ofSibling.length > 0 ? undefined : chosen),
      ...bypassed(judged, chosen, filled),
      ...namedClass(filled),
      ...oneOfMany(filled),
      ...lookAlike(filled),
      ...doubtsAboutSource(filled),
      ...replaced(filled),
      ...copy(filled),
    );
  else doubts.push(...namesakeOfOtherArgument(filled));
  return [...doubts, ...doubtsAboutUnused(filled, doubts)];
}

/** A name does not settle that a `Repository<User>` may stand for a `Repository<Contact>`. */
function namesakeOfOtherArgument({ context, slot, shape, option, chosen }: FilledSlot): Doubt[] {
  const likeness = undeclaredArgumentOf(chosen, annotated(slot, shape), context);
  return likeness === undefined ? [] : [{ cause: `that ${likeness}`, readings: [anotherReading(option)] }];
}

function sibling(filled: FilledSlot): Doubt[] {
  const { context, holder, slot, shape, option, chosen } = filled;
  const { aliases, candidates, names } = context;
  const wanted = annotated(slot, shape);
  const siblings = aliases.siblingsIn(chosen, wanted);
  const alias = aliases.aliasOf(wanted);
  const isSameAlias = (each: Candidate): boolean => aliases.isDeclaredWithAliasOf(each, wanted);
  const others = alias && !isSameAlias(chosen) ? candidates.for(shape, holder.whole).filter(isSameAlias) : [];
  const meant = others.filter(
    (each) => siblings !== undefined || (!chosen.standsFor.has(each.name) && isFreeFor(filled, each)),
  );
  const readings = meant.map(({ name }) => readingOf(name, option));
  if (!siblings)
    return meant.length > 0
      ? [{ cause: `${describe(meant[0]!)} is declared as ${alias!.name}`, readings }]
      : [];

  const [own, other] = siblings;
  if (readings.length === 0) {
    const as = holder.adviser.exactNameOf(wanted) ?? UNKNOWN;
    const advice = holder.adviser.write(names.for(slot.name, shape, other), {
      as,
      [coreOf(shape).named ? 'className' : 'factory']: UNKNOWN,
    });
    readings.push({ purpose: `For one that is ${other.name}`, advice });
  }
  return [{ cause: `that is declared as ${own.name}, and not as ${other.name}`, readings }];
}

function subclass({ context, holder, shape, option, chosen }: FilledSlot): Doubt[] {
  const origin = coreOf(shape).named?.origin;
  if (!isWritten(chosen) || !origin?.isClass || coreOf(chosen.shape).named?.origin === origin) return [];
  const own = context.candidates
    .for(shape, holder.whole)
    .find(({ discovered }) => discovered?.origin === origin);
  // A choice or a decorator that leads to the class has been written with it in mind.
  if (!own || chosen.standsFor.has(own.name)) return [];
  return [{ cause: `its own class ${describe(own)} is discovered`, readings: [readingOf(own.name, option)] }];
}

/** A written component or an exact type wins over a discovered class, even for a parameter `memoryStore` over `MemoryStore`. */
function namedClass(filled: FilledSlot): Doubt[] {
  const { context, holder, slot, shape, option, chosen } = filled;
  const isNamed = ({ discovered }: Candidate): boolean =>
    discovered?.className !== undefined &&
    usualNameOf(discovered.className) === lettersOf(slot.name ?? '') &&
    discovered.origin !== coreOf(shape).named?.origin;
  return context.candidates
    .for(shape, holder.whole)
    .filter((each) => isNamed(each) && !chosen.standsFor.has(each.name) && isFreeFor(filled, each))
    .filter(({ instance }) => !context.outline.partsOf(chosen.instance).includes(instance))
    .map((each) => ({
      cause: `the class ${describe(each)} has its name`,
      readings: [readingOf(each.name, option)],
    }));
}

/** Lists the slots of the call that get the chosen component, from autowiring or from the map, each with the type that it takes. */
function slotsGiven({ context, holder, call, chosen }: FilledSlot): (Requirement & { slot: ArgumentSlot })[] {
  const decided = call.decisions
    .filter((each) => each.outcome === 'component' && each.chosen[0]!.instance === chosen.instance)
    .map(({ path, requirements }) => ({ slot: path.at(-1)!, ...requirements[0]! }));
  const given = holder.singles
    .filter(({ slot }) => !decided.some((each) => each.slot === slot))
    .filter(({ target }) => context.candidates.named(target)?.instance === chosen.instance);
  return [...decided, ...given.map(({ slot }) => ({ slot, shape: slot.shape }))];
}

/** Two parameters of one type are seldom meant for one object, unless the map has nothing to tell them apart by. */
function givenTwice(filled: FilledSlot): Doubt[] {
  const { context, holder, namesake, slot, shape, option, chosen } = filled;
  const { relations, candidates, aliases } = context;
  const isAlike = (each: Requirement): boolean =>
    each.option === option && relations.isExactly(each.shape, shape);
  const twin = slotsGiven(filled)
    .filter((each) => each.slot !== slot)
    .find((each) => isAlike(each) || hasOwnRole(slot.name, each.slot.name, [shape, each.shape]));
  if (!twin || namesake || aliases.siblingsIn(chosen, annotated(slot, shape))) return [];
  const other = twin.slot.name;
  const rivals = candidates
    .for(shape, holder.whole)
    .filter((each) => each.instance !== chosen.instance && isFreeFor(filled, each));
  // Of two autowired slots, the warning is for the one without the component's name, or else for the later.
  const { decisions } = filled.call;
  const position = decisions.findIndex(({ path }) => path.at(-1) === twin.slot);
  const isTwinSettled =
    position < 0 || (other === slot.name && position < decisions.indexOf(filled.decision));
  const isInDoubt = hasNameLike(chosen, slot.name)
    ? isTwinSettled && rivals.some((each) => context.outline.isUnused(each))
    : rivals.length > 0 ||
      (hasNameLike(chosen, other) && isWritten(chosen) && relations.isExactly(twin.shape, shape));
  if (!isInDoubt) return [];
  const readings =
    rivals.length > 0 ? rivals.map(({ name }) => readingOf(name, option)) : [anotherReading(option)];
  const label = (decisions[position]?.path ?? [twin.slot]).flatMap(({ name }) => name ?? []).join('.');
  return [{ cause: `${quote(label || UNKNOWN)} gets the same`, readings }];
}

/** A parameter of the type `Sink | Sink[]` gets one component, and could as well take them all. */
function oneOfMany({ context, holder, slot, shape, option }: FilledSlot): Doubt[] {
  const elements = option ? [] : alternativesOf(shape).flatMap((each) => elementOf(each) ?? []);
  return elements.flatMap((element) => {
    const members = obstacleIn(element) ? [] : context.candidates.every(element, holder.whole);
    if (members.length < 2) return [];
    const every = holder.adviser.exactNameOf(annotated(slot, element));
    const value = every === undefined ? members.map(({ name }) => referenceTo(name, undefined)) : { every };
    const cause = `it could take the list of ${listed(members.map(({ name }) => quote(name)))}`;
    return { cause, readings: [{ purpose: 'To give it all that there are', value }] };
  });
}

function replaced({ context, holder, namesake, slot, shape, option, chosen }: FilledSlot): Doubt[] {
  const { candidates, nearMisses, outline } = context;
  const name = context.replacements.replacerOf(chosen, shape) ?? context.replacements.switchOf(shape);
  if (name === undefined) return [];
  const replacer = candidates.named(name);
  if (replacer && (replacer === namesake || outline.needs(replacer.name, holder.whole))) return [];
  const cause = `the map has replaced ${isWritten(chosen) ? 'that' : 'that class'} under the name ${quote(name)}`;
  if (replacer?.shape.form === 'top') {
    const as = holder.adviser.exactNameOf(annotated(slot, shape)) ?? UNKNOWN;
    const advice = { text: `write in ${quote(name)}:`, snippet: holder.adviser.notation.keys({ as }) };
    return [
      {
        cause: `${quote(name)} has the name of that class, and no type`,
        readings: [{ purpose: `To use ${quote(name)}`, advice }],
      },
    ];
  }
  if (replacer && nearMisses.isAccepted(replacer.shape, shape))
    return [{ cause, readings: [readingOf(name, option)] }];
  if (replacer?.shape.form === 'nullish' && slot.isOptional)
    return [{ cause, readings: [{ purpose: 'To leave it out', value: OMITTED }] }];
  const advice = { text: 'let the parameter take a type that it has.' };
  return [{ cause, readings: [{ purpose: `To use ${quote(name)}`, advice }] }];
}

function copy(filled: FilledSlot): Doubt[] {
  const { context, holder, namesake, shape, chosen } = filled;
  const isOffered = (maker: Candidate): boolean =>
    maker === namesake || context.nearMisses.for(shape, 'one').some(({ candidate }) => candidate === maker);
  return doubtsAboutCopy(chosen, holder, context, isOffered);
}

function lookAlike(filled: FilledSlot): Doubt[] {
  const { context, holder, slot, shape, option, chosen } = filled;
  const likenessIn = (each: Candidate): string | undefined =>
    mereLikenessOf(each, shape, context) ?? undeclaredArgumentOf(each, annotated(slot, shape), context);
  // To fill an optional slot with a general type is a doubt already.
  const likeness =
    slot.isOptional && isGeneral(shape)
      ? undefined
      : (likenessIn(chosen) ?? looseArgumentOf(chosen, shape, context));
  if (likeness === undefined) return [];
  const readings = context.candidates
    .for(shape, holder.whole)
    .filter((each) => each !== chosen && isFreeFor(filled, each) && likenessIn(each) === undefined)
    .map(({ name }) => readingOf(name, option));
  return [{ cause: `that ${likeness}`, readings: readings.length > 0 ? readings : [anotherReading(option)] }];
}
