// A value of a map is written as TypeScript once for each case of its choices.

import type { SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import {
  locateMember,
  membersOf,
  toValue,
  type Collection,
  type Value,
  type ValueOfKind,
} from '../../specs/values.js';
import { MAX_ARRAY_LITERAL } from './argument-code.js';
import { combine, type Condition } from './combinations.js';
import type { ComponentTypes } from './component-types.js';
import type { TypeFacts } from './type-facts.js';
import type { Imports } from './imports.js';
import { keyOf, scalarOf } from './syntax.js';
import type { Position } from './value-traits.js';
import { TOOLING_COST } from '../costs.js';
import type { Wiring } from '../wiring.js';

/** The calls of one component are written in this context. */
export interface CodeContext {
  readonly wiring: Wiring;
  readonly imports: Imports;
  readonly facts: TypeFacts;
  readonly types: ComponentTypes;
  /** These values are written as their uniform type, if they have one, and not member by member. */
  readonly uniformity?: Uniformity | undefined;
  /** The text at each of these places is known to be that of an enum's member. */
  readonly enumPlaces?: ReadonlySet<string> | undefined;
}

export type Uniformity = 'maps' | 'collections';

/** A site is a value of the map, with its place both in the file and in the call. */
export interface ValueSite {
  readonly value: Value;
  /** Messages name the place by this text, such as "argument 1 of BookReader". */
  readonly place: string;
  readonly location: SourceRange | undefined;
  readonly position: Position;
  /** A member of a collection is never written as `any`, which would make the compiler accept its siblings too. */
  readonly isMember?: boolean;
}

/** A variant is one way to write a value, in which each choice is replaced by one of its cases. */
export interface ValueVariant {
  readonly site: ValueSite;
  /** For a collection, the code is only its opening bracket. */
  readonly code: string;
  readonly members?: readonly MemberVariant[];
  /** An object lacks these members in this variant. They are by key. */
  readonly leftOut?: ReadonlyMap<string, ValueSite> | undefined;
  /** A collection does not write this variant of its member. */
  readonly isLeftOut?: boolean;
  /** These are the conditions of all the cases that the variant has taken. */
  readonly conditions?: readonly Condition[];
}

interface MemberVariant extends ValueVariant {
  readonly key: string;
  /** A `Map` has its keys checked too. */
  readonly keyVariant: ValueVariant | undefined;
}

const SLICE_LENGTH = 100;
const SLICE_END = 8;

export const BRACKETS = { list: ['[', ']'], object: ['{', '}'], map: ['mapOf([', '])'] } as const;

/** A value is probed once for each variant, so that every case is checked in its place. Most have only one. */
export function variantsOf(context: CodeContext, site: ValueSite): ValueVariant[] {
  const variants = plainVariantsOf(context, site);
  if (!context.enumPlaces?.has(site.place) || site.value.kind === 'choice') return variants;
  return variants.map((each) => (each.members ? each : { ...each, code: `enumMember(${each.code})` }));
}

function plainVariantsOf(context: CodeContext, site: ValueSite): ValueVariant[] {
  const { value, position, isMember } = site;
  const { values } = context.types;
  const { absences } = context.wiring;
  const leftOut: ValueVariant = { site, code: 'anything', isLeftOut: true };
  if (position !== 'argument' && absences.isOmitted(value)) return [leftOut];
  if (values.traits.isLeftOut(value, position) && value.kind !== 'choice')
    return [{ site, code: isMember ? 'anything as never' : 'anything' }];
  const standIn = (): ValueVariant[] => {
    const type = isMember ? values.typeOfMember(value, position) : values.typeOf(value, position);
    return [{ site, code: context.types.standIn(type) }];
  };
  const uniform = uniformTypeOf(context, value);
  if (uniform !== undefined) return [{ site, code: `anything as ${uniform}` }];
  switch (value.kind) {
    case 'choice':
      return variantsOfChoice(context, site, value);
    case 'tagged': {
      const collection = context.wiring.collectionOf(value.source);
      return collection ? variantsOf(context, { ...site, value: collection }) : standIn();
    }
    case 'reference': {
      // The variant without the value finds a key that is required, or a tuple that would be too short.
      const mayBeLeftOut = position !== 'argument' && absences.mayBeLeftOut(value, position === 'item');
      return mayBeLeftOut ? [...standIn(), leftOut] : standIn();
    }
    case 'omitted':
      return [{ site, code: 'undefined' }];
    case 'env':
    case 'export':
      return standIn();
    case 'list':
    case 'object':
    case 'map':
      return variantsOfCollection(context, site, value);
    case 'constant':
      return [{ site, code: scalarOf(value.source) }];
  }
}

/** Gives the arguments of a call, as many times as it takes to have each variant of each. */
export function argumentVariantsOf(context: CodeContext, args: readonly ValueSite[]): ValueVariant[][] {
  const lists = args.map((site) => variantsOf(context, site));
  return combine(lists, context.wiring.budget, TOOLING_COST.probedArgument);
}

export function uniformTypeOf({ types, uniformity }: CodeContext, value: Value): string | undefined {
  const isMap = value.kind === 'map' || (value.kind === 'tagged' && value.source.options.type === 'map');
  const isUniform = uniformity === 'collections' || (uniformity === 'maps' && isMap);
  return isUniform ? types.values.uniformTypeOf(value) : undefined;
}

function variantsOfChoice(
  context: CodeContext,
  site: ValueSite,
  choice: ValueOfKind<'choice'>,
): ValueVariant[] {
  const { name: variable, fallback, isOptional } = choice.source;
  const cases = membersOf(choice).flatMap(({ key, value }) => {
    const condition = { variable, texts: key === fallback ? [key, undefined] : [key] };
    const place = `case ${quote(key)} in ${site.place}`;
    return variantsOf(context, { ...site, value, place, location: locateMember(choice, key) }).map(
      (each) => ({
        ...each,
        conditions: [condition, ...(each.conditions ?? [])],
      }),
    );
  });
  const unset = { site, code: 'undefined', conditions: [{ variable, texts: [undefined] }] };
  return isOptional || cases.length === 0 ? [...cases, unset] : cases;
}

function variantsOfCollection(context: CodeContext, site: ValueSite, collection: Collection): ValueVariant[] {
  const isList = collection.kind === 'list';
  const position: Position = isList ? 'item' : 'member';
  // An omitted member of an object keeps its site, as a fault has to point at it.
  const present =
    collection.kind === 'object'
      ? membersOf(collection)
      : context.types.values.traits.presentMembersOf(collection, position);
  const members = present.map(({ key, value }) => {
    const place = `${isList ? `item ${Number(key) + 1}` : quote(key)} in ${site.place}`;
    const location = locateMember(collection, key) ?? site.location;
    const part = { value, place, location, position, isMember: true };
    const keySite = { ...part, value: toValue(key), place: `the key ${place}` };
    const keyVariant = collection.kind === 'map' ? variantsOf(context, keySite)[0] : undefined;
    return variantsOf(context, part).map((variant) => ({ ...variant, key, keyVariant }));
  });
  const slices = collection.kind === 'object' ? [members] : slicesOf(members);
  return slices
    .flatMap((slice) => combine(slice, context.wiring.budget, TOOLING_COST.probedMember))
    .map((all) => {
      const missing = collection.kind === 'object' ? all.filter(({ isLeftOut }) => isLeftOut) : [];
      const leftOut = missing.length > 0 ? new Map(missing.map((each) => [each.key, each.site])) : undefined;
      const written = all.filter(({ isLeftOut }) => !isLeftOut);
      const conditions = [...new Set(all.flatMap((each) => each.conditions ?? []))];
      return { site, code: BRACKETS[collection.kind][0], members: written, leftOut, conditions };
    });
}

/**
 * A list that is too long for the compiler is checked in slices. Each slice keeps both ends, as a tuple type may
 * fix those.
 */
function slicesOf<Item>(items: Item[]): Item[][] {
  if (items.length <= MAX_ARRAY_LITERAL) return [items];
  const first = items.slice(0, SLICE_END);
  const middle = items.slice(SLICE_END, -SLICE_END);
  const last = items.slice(-SLICE_END);
  const slices: Item[][] = [];
  while (middle.length > 0) slices.push([...first, ...middle.splice(0, SLICE_LENGTH), ...last]);
  return slices;
}

/** Writes a variant on one line. */
export function codeOfVariant({ site, code, members }: ValueVariant): string {
  if (!members) return code;
  const { kind } = site.value as Collection;
  const parts = members.map((part) => {
    const value = codeOfVariant(part);
    if (part.keyVariant) return `[${codeOfVariant(part.keyVariant)}, ${value}]`;
    return kind === 'object' ? `${keyOf(part.key)}: ${value}` : value;
  });
  const padding = kind === 'object' && parts.length > 0 ? ' ' : '';
  return code + padding + parts.join(', ') + padding + BRACKETS[kind][1];
}
