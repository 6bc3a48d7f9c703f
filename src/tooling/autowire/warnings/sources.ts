// A type such as `Config['cache']` or `ReturnType<typeof open>` says where its value is meant to come from.

import { parseModuleName } from '../../../classes/module-names.js';
import { quote } from '../../../errors/text.js';
import { namedValueOf, walk } from '../../../specs/values.js';
import type { ArgumentSlot, Derivation } from '../../typescript/declared.js';
import type { AnnotatedType } from '../aliases.js';
import { lettersOf, type Candidate } from '../candidates.js';
import { annotated } from '../slots.js';
import { memberAt } from '../type-kinds.js';
import { anotherReading, type Doubt, type FilledSlot, type Reading, type WarningContext } from './doubt.js';

/** A component is the member at `keys` of something. The `holders` are the components that this may be. */
interface MemberSource {
  readonly keys: readonly string[];
  readonly holders: readonly string[];
  /** This is set if the map takes the member with `property`. */
  readonly isSelected: boolean;
}

/** The cause follows the name of the component. `member` is what the type names, if that can be referred to. */
interface OtherSource {
  readonly cause: string;
  readonly member?: { readonly holder: string; readonly keys: readonly string[] } | undefined;
}

export function doubtsAboutSource(filled: FilledSlot): Doubt[] {
  const { context, slot, shape, option, chosen } = filled;
  const found = otherSourceOf(chosen, annotated(slot, shape), context) ?? namedMemberBeside(filled);
  if (!found) return [];
  const { cause, member } = found;
  const property = member?.keys.join('.');
  const reading: Reading = member
    ? {
        purpose: `To use ${quote(property!)}`,
        value: { componentRef: member.holder, property: property!, ...(option && { [option]: true }) },
      }
    : anotherReading(option);
  return [{ cause: `that ${cause}`, readings: [reading] }];
}

export function otherSourceOf(
  candidate: Candidate,
  wanted: AnnotatedType,
  context: WarningContext,
): OtherSource | undefined {
  const { declarations, outline } = context;
  const spec = outline.specOf(candidate.instance);
  // What a class makes comes from nowhere else, unless its "as" says so.
  if (!spec || (spec.kind === 'class' && spec.as === undefined)) return undefined;
  const { shape, annotations, surroundings = [] } = wanted;
  const places =
    surroundings.length === 0 || declarations.isNamedIn(shape, annotations)
      ? annotations
      : [...annotations, ...surroundings];
  const meant = places.map((each) => declarations.derivationOf(each)).find(Boolean);
  if (!meant) return undefined;
  if (meant.kind === 'member') return otherMemberThan(meant, memberSourceOf(candidate, context));
  const maker = spec.kind === 'function' ? parseModuleName(spec.target as string)?.members.at(-1) : undefined;
  const isOther = maker !== undefined && maker !== 'default' && maker !== meant.names[0];
  return isOther ? { cause: `is made by ${maker}, and the type names ${meant.names[0]!}` } : undefined;
}

function otherMemberThan({ names }: Derivation, source: MemberSource | undefined): OtherSource | undefined {
  // One of the two may start further up than the other.
  const agrees = (key: string, i: number, all: readonly string[]): boolean =>
    (names.at(i - all.length) ?? key) === key;
  if (!source || source.keys.every(agrees)) return undefined;
  const { keys, holders, isSelected } = source;
  const cause = `is the member ${quote(keys.join('.'))}, and the type names ${quote(names.join('.'))}`;
  const isReachable = isSelected && holders.length === 1 && keys.length >= names.length;
  return {
    cause,
    member: isReachable
      ? { holder: holders[0]!, keys: [...keys.slice(0, -names.length), ...names] }
      : undefined,
  };
}

/** A parameter `replica` gets `config.db`, although `config.replica` is there too. */
function namedMemberBeside({ context, slot, shape, chosen }: FilledSlot): OtherSource | undefined {
  const { candidates, declarations, nearMisses } = context;
  const isMade = context.outline.specOf(chosen.instance)?.kind === 'class' || chosen.discovered !== undefined;
  const source = isMade || slot.name === undefined ? undefined : memberSourceOf(chosen, context);
  if (!source) return undefined;
  const above = source.keys.slice(0, -1);
  // A parameter `cacheConfig` may mean the member `cache`.
  const names = [slot.name!, lettersOf(slot.name!), lettersOf(slot.name!).replace(/\p{Lu}\p{Ll}*$/u, '')];
  for (const holder of source.holders) {
    const memberOf = (key: string): ArgumentSlot | undefined =>
      memberAt(candidates.named(holder)?.shape, [...above, key], declarations);
    const member = names.map(memberOf).find(Boolean);
    if (!member || member.name === source.keys.at(-1) || !nearMisses.isAccepted(member.shape, shape))
      continue;
    const keys = [...above, member.name!];
    const cause = `is the member ${quote(source.keys.join('.'))}, and the member ${quote(keys.join('.'))} has its name`;
    return { cause, member: source.isSelected && source.holders.length > 1 ? undefined : { holder, keys } };
  }
  return undefined;
}

/** The map selects a member with `property`, in any case of a choice. Or else a type or a function's body names one. */
function memberSourceOf({ name, instance }: Candidate, context: WarningContext): MemberSource | undefined {
  const { declarations, inventory, outline } = context;
  const declared = inventory
    .annotationsOf(name)
    .map((each) => declarations.derivationOf(each))
    .find((each) => each?.kind === 'member');
  const spec = outline.specOf(instance);
  const value = spec && namedValueOf(spec);
  const selections: { holder: string; keys: string[] }[] = [];
  if (value?.kind === 'reference' || value?.kind === 'choice')
    walk(value, (each) => {
      if (each.kind === 'reference' && each.source.options.property)
        selections.push({ holder: each.source.name, keys: each.source.options.property.split('.') });
    });
  const holders = selections.map(({ holder }) => holder);
  if (declared)
    return { keys: declared.names, holders: [...holders, ...outline.partsOf(instance)], isSelected: false };
  return selections[0] && { keys: selections[0].keys, holders, isSelected: true };
}
