// A slot with a `?` or a default works either way, so nothing fails if it is filled or left out by mistake.

import { isInstalled } from '../../../classes/module-files.js';
import { quote } from '../../../errors/text.js';
import type { ArgumentSlot, Declarations } from '../../typescript/declared.js';
import { OMITTED, writtenValueOf, type WrittenKeys, type WrittenValue } from '../advice/notations.js';
import { describe, typeTextOf } from '../advice/wording.js';
import type { AnnotatedType } from '../aliases.js';
import { hasName, isWritten } from '../candidates.js';
import { alternativesOf, coreOf, isBuiltIn } from '../relations.js';
import { annotated } from '../slots.js';
import { elementOf, isGeneral, isMapped, isPlainObject, isService, obstacleIn } from '../type-kinds.js';
import type { Decision, Requirement } from '../wire-result.js';
import { readingOf, type Doubt, type Holder, type Reading, type WarningContext } from './doubt.js';

export function doubtAboutFilling(
  decision: Decision,
  { adviser }: Holder,
  context: WarningContext,
): Doubt | undefined {
  const { path, outcome, argumentsWithout } = decision;
  const slot = path.at(-1)!;
  if ((!slot.isOptional && !argumentsWithout) || outcome === 'nothing') return undefined;
  // An object in place of `{}` takes nothing away, and each of its members is judged by itself.
  if (outcome === 'object' && slot.fallback === 'empty') return undefined;
  if (outcome === 'component' && isMeantFor(slot, decision, context)) return undefined;
  if (!slot.isOptional) {
    const reading = { purpose: 'To leave it out', advice: adviser.withoutAutowiring(argumentsWithout) };
    return { cause: 'another overload does without it', readings: [reading] };
  }
  const hasDefault = slot.fallback !== 'none';
  const reading = { purpose: hasDefault ? 'To use the default' : 'To leave it out', value: OMITTED };
  return { cause: hasDefault ? 'that replaces its default' : 'it is optional', readings: [reading] };
}

function isMeantFor(
  slot: ArgumentSlot,
  { chosen, requirements }: Decision,
  { relations, aliases }: WarningContext,
): boolean {
  const [candidate, { shape, option }] = [chosen[0]!, requirements[0]!];
  if (!isWritten(candidate) || aliases.siblingsIn(candidate, annotated(slot, shape))) return false;
  if (hasName(candidate, slot.name)) return true;
  const exact = [shape, ...alternativesOf(shape)].find((each) => relations.isExactly(candidate.shape, each));
  if (option || !exact) return false;
  return !isGeneral(exact) || aliases.isDeclaredWithAliasOf(candidate, annotated(slot, shape));
}

/** `hasMemberDecisions` is set for an object whose members have each been left out, and are judged by themselves. */
export function doubtAboutLeavingOut(
  decision: Decision,
  hasMemberDecisions: boolean,
  holder: Holder,
  context: WarningContext,
): Doubt | undefined {
  const [{ adviser }, { declarations }] = [holder, context];
  const { path, requirements, isList } = decision;
  const slot = path.at(-1)!;
  const hasDefault = path.some(({ fallback }) => fallback === 'value');
  if (decision.outcome !== 'nothing' || hasDefault || slot.isRest || hasMemberDecisions || !isInOwnCode(path))
    return undefined;
  if (requirements.length === 0) return undefined;
  const ofParts =
    namedMembers(decision, holder, context) ??
    keyedServices(decision, holder, context) ??
    partialService(decision, holder, context) ??
    deferredList(decision, context);
  const filled = decision.ifRequired!();
  // A default of `{}` counts as one, unless a written component has the name of a member.
  const isNamed = ({ path, chosen }: Decision): boolean =>
    chosen.some((each) => isWritten(each) && hasName(each, path.at(-1)!.name));
  if (slot.fallback === 'empty' && !filled.decisions.some(isNamed)) return ofParts;
  if (filled.failures.length === 0 && filled.uses.length > 0)
    return lackOf(annotated(slot, decision.shape), declarations, {
      purpose: 'To fill it',
      value: writtenValueOf(filled.tree),
    });

  if (ofParts) return ofParts;

  const holdsService = ({ shape }: Requirement): boolean =>
    isService(shape, declarations) ||
    ((isPlainObject(shape, declarations) || isMapped(coreOf(shape))) &&
      declarations.membersOf(coreOf(shape)).some((member) => isService(member.shape, declarations)));
  const wanted = requirements.find(holdsService);
  if (!wanted) return undefined;
  const type = annotated(slot, wanted.shape);
  const every = isList && !wanted.option ? adviser.exactNameOf(type) : undefined;
  if (every !== undefined)
    return lackOf(type, declarations, {
      purpose: 'To give it all that there are',
      value: { every, optional: true },
    });
  return lackOf(type, declarations, {
    purpose: 'To give it one',
    advice: adviser.missingComponent(slot.name, type),
  });
}

/** No rule makes up a `Partial<Deps>`, although written components may have the names of its members. */
function namedMembers({ shape }: Decision, { whole }: Holder, context: WarningContext): Doubt | undefined {
  const { candidates, declarations, nearMisses, outline } = context;
  const names = (isMapped(coreOf(shape)) ? declarations.membersOf(coreOf(shape)) : []).flatMap((member) => {
    const namesake = obstacleIn(member.shape) ? undefined : candidates.namesakeOf(member.name, whole);
    const fits =
      namesake && !outline.needs(namesake.name, whole) && nearMisses.isAccepted(namesake.shape, member.shape);
    return fits ? member.name! : [];
  });
  if (names.length === 0) return undefined;
  const value = { collection: Object.fromEntries(names.map((name) => [name, { componentRef: name }])) };
  return {
    cause: `${quote(names[0]!)} has the name of a member`,
    readings: [{ purpose: 'To fill it', value }],
  };
}

/** No component is declared as a `Partial<Logger>`, and any `Logger` would do. */
function partialService(
  { path, shape }: Decision,
  { adviser, whole }: Holder,
  context: WarningContext,
): Doubt | undefined {
  const { candidates, declarations } = context;
  const { alias } = coreOf(shape);
  const slot = path.at(-1)!;
  const service = isBuiltIn(alias, 'Partial') && slot.fallback === 'none' ? alias.args[0]! : undefined;
  if (!service || !isService(service, declarations)) return undefined;
  const offered = candidates.for(service, whole);
  if (offered[0])
    return { cause: `${describe(offered[0])} fits`, readings: offered.map(({ name }) => readingOf(name)) };
  const type = annotated(slot, service);
  return lackOf(type, declarations, {
    purpose: 'To give it one',
    advice: adviser.missingComponent(slot.name, type),
  });
}

/** No rule makes a provider or a promise of a list. */
function deferredList({ path, requirements }: Decision, { declarations }: WarningContext): Doubt | undefined {
  const { shape, option } = requirements.find((each) => each.option !== undefined) ?? {};
  const member = shape && elementOf(coreOf(shape));
  if (!member || !isService(member, declarations)) return undefined;
  const advice = {
    text: `write the list as a component with "every", and give ${quote(path.at(-1)!.name ?? 'it')} a ${option!} of that.`,
  };
  return {
    cause: `no ${option!} is made of a list`,
    isExplanation: true,
    readings: [{ purpose: 'To give it all that there are', advice }],
  };
}

/** No rule fills a `Map`, a `Record` or a `Set` of services, although the project may have some. */
function keyedServices(
  { path, shape }: Decision,
  { adviser, whole }: Holder,
  context: WarningContext,
): Doubt | undefined {
  const { named, alias } = coreOf(shape);
  const isMap = isBuiltIn(named, 'Map', 'ReadonlyMap');
  const isSet = isBuiltIn(coreOf(shape).named, 'Set', 'ReadonlySet');
  const member = (isMap || isSet ? named : isBuiltIn(alias, 'Record') ? alias : undefined)?.args.at(-1);
  const provided = member?.form === 'function' ? context.declarations.resultOf(member) : undefined;
  const service = member && (elementOf(member) ?? provided ?? member);
  if (!service || !isService(service, context.declarations)) return undefined;
  const [first] = context.candidates.every(service, whole);
  const purpose = 'To give it all that there are';
  const type = annotated(path.at(-1)!, service);
  const every = isSet || elementOf(member) ? undefined : adviser.exactNameOf(type);
  const reading =
    every === undefined
      ? { purpose, advice: { text: 'let the parameter take a list.' } }
      : {
          purpose,
          value: {
            every,
            type: isMap ? 'map' : 'object',
            ...(provided && { provider: true }),
            ...(!first && { optional: true }),
          },
        };
  return first
    ? { cause: `${describe(first)} could be in it`, readings: [reading] }
    : lackOf(type, context.declarations, reading);
}

/** An object with nothing in it is more likely a forgotten component than what its named type was declared for. */
export function doubtAboutEmptyObject(
  decision: Decision,
  { adviser }: Holder,
  { declarations }: WarningContext,
): Doubt | undefined {
  const { path, outcome, shape } = decision;
  const slot = path.at(-1)!;
  if (outcome !== 'object' || slot.name === undefined || isGeneral(shape) || !isInOwnCode(path))
    return undefined;
  if (path.length > 1 && !isGeneral(path.at(-2)!.shape) && isEmpty(adviser.valueAt(path.slice(0, -1))))
    return undefined;
  if (!isEmpty(adviser.valueAt(path))) return undefined;
  const type = annotated(slot, shape);
  return lackOf(type, declarations, {
    purpose: 'To give it one',
    advice: adviser.missingComponent(slot.name, type),
  });
}

/** An object is empty if it holds nothing but empty objects. */
function isEmpty(value: WrittenValue): boolean {
  const { collection } = value as { collection?: WrittenKeys };
  return collection !== undefined && !Array.isArray(collection) && Object.values(collection).every(isEmpty);
}

function lackOf({ shape }: AnnotatedType, declarations: Declarations, reading: Reading): Doubt {
  return {
    cause: `no component is ${typeTextOf(shape, declarations)}`,
    isExplanation: true,
    readings: [reading],
  };
}

function isInOwnCode(path: readonly ArgumentSlot[]): boolean {
  return path.every((slot) => !isInstalled(`/${slot.range()?.file ?? ''}`));
}
