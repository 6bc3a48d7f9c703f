// A written `{ every }` becomes the collection of its candidates.

import { didYouMean, quote } from '../../errors/text.js';
import { COMMON_KEYS } from '../../maps/definitions/component.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import { VALUE_KEYS } from '../../maps/definitions/values.js';
import type { Mapping, Member, Source } from '../../maps/tree.js';
import { TAGGED_FLAGS } from '../../specs/tags.js';
import type { Wiring } from '../wiring.js';
import { listed } from './advice/wording.js';
import type { AnnotatedType } from './aliases.js';
import type { Candidate, Candidates } from './candidates.js';
import { classNameOf, type DiscoveredClass } from './classes.js';
import { list, mapping, record, scalar } from './definitions.js';
import type { AutowireContext } from './slots.js';
import type { NeededComponent } from './wire-result.js';

/** These are the keys of an `{ every }`, as far as they could be read. */
export interface Every {
  readonly at: number;
  /** The type is spelled as in the map. */
  readonly typeName: string | undefined;
  readonly type: 'map' | 'object' | undefined;
  readonly isOptional: boolean;
  /** Each reference gets this option. */
  readonly option: 'lazy' | 'provider' | undefined;
  /** These are the names under `except`, and the components that they come to. */
  readonly except: readonly string[];
  readonly excepted: ReadonlySet<string>;
  /** The reader has the faults. */
  readonly reader: FieldReader;
}

/** A written `every` has come to these members. */
export interface CollectedList {
  readonly component: NeededComponent;
  /** This is the name of the component or, for a part of a decorated component, the name of the whole. */
  readonly whole: string;
  readonly every: Every;
  readonly wanted: AnnotatedType;
  readonly members: readonly Candidate[];
}

export function isEmptyByMistake({ every, members }: CollectedList): boolean {
  return members.length === 0 && !every.isOptional;
}

export interface Excepted {
  /** The name means these components. */
  readonly components: readonly string[];
  /** The name of a class does not say whether it means these too: a function makes them, they are only declared as it, or they decorate. */
  readonly doubtful: readonly string[];
}

/** An alias means its target, a decorator the whole, and the name of a class the components that have it as their `className`. */
export function exceptableNames(
  candidates: Candidates,
  classes: readonly DiscoveredClass[],
  { map, path }: Wiring,
): Map<string, Excepted> {
  const names = new Map<string, Excepted>();
  const wholeOf = (name: string): string => map.layerOf(name)?.partOf ?? name;
  for (const each of classes) {
    const meant = each.owners.length > 0 ? each.owners.map(wholeOf) : [each.name];
    const isDecorator = (name: string): boolean => map.layerOf(name)?.wrapping !== undefined;
    const unsure = each.owners.filter((name) => !each.instances.includes(name) || isDecorator(name));
    for (const name of [each.name, classNameOf(each, path)]) {
      const { components = [], doubtful = [] } = names.get(name) ?? {};
      names.set(name, { components: [...components, ...meant], doubtful: [...doubtful, ...unsure] });
    }
  }
  for (const name of map.names()) {
    const candidate = candidates.named(wholeOf(name));
    names.set(name, { components: candidate ? [candidate.name, candidate.instance] : [name], doubtful: [] });
  }
  return names;
}

/** `exceptable` has each name that `except` accepts, with the components that the name means. */
export function readEvery(
  value: Mapping,
  source: Source,
  exceptable: () => ReadonlyMap<string, Excepted>,
): Every {
  const { at } = value;
  const reader = new FieldReader(source);
  const fields = reader.fields(value);
  reader.allow(fields, [...VALUE_KEYS.every, ...COMMON_KEYS], '{ every }');
  const type = reader.word(fields.get('type'), ['map', 'object']);
  const [isOptional = false, lazy, provider] = TAGGED_FLAGS.map((key) => reader.flag(fields.get(key)));
  const typeName = reader.name(fields.get('every'));
  if (lazy && provider) reader.fail(at, '{ every } takes lazy or provider, not both');
  const option = lazy ? 'lazy' : provider ? 'provider' : undefined;
  const except = readExcept(fields.get('except'), reader, exceptable);
  const excepted = new Set(except.flatMap((name) => exceptable().get(name)!.components));
  return { at, typeName, type, isOptional, option, except, excepted, reader };
}

function readExcept(
  member: Member | undefined,
  reader: FieldReader,
  exceptable: () => ReadonlyMap<string, Excepted>,
): string[] {
  if (!member) return [];
  if (member.value.kind !== 'list')
    return reader.reject(member.value, 'except must be a list of names') ?? [];
  return member.value.items.flatMap((item) => {
    const name = reader.name({ key: 'a name under except', at: item.at, value: item });
    if (name === undefined) return [];
    const known = exceptable().get(name);
    if (known && known.doubtful.length > 0) {
      const message = `${quote(name)} is not discovered, as it is the type of ${listed([...new Set(known.doubtful)].map(quote))}.`;
      return (
        reader.fail(item.at, message, 'Remove it here, or write the name of the component to except.') ?? []
      );
    }
    if (known) return name;
    const message = `there is no component or discovered class ${quote(name)} to except.`;
    const isOfThatClass = (each: string): boolean => each.endsWith(`#${name}`);
    const meant = [...exceptable().keys()].filter(isOfThatClass).map(quote);
    const advice =
      meant.length > 0 ? `Did you mean ${meant.join(' or ')}?` : didYouMean(name, exceptable().keys());
    return reader.fail(item.at, message, advice) ?? [];
  });
}

export function collectionOf(
  { at, type, option }: Every,
  members: readonly Candidate[],
  context: AutowireContext,
): Mapping {
  const references = members.map(({ name: componentRef, discovered }) => {
    const reference = record({ componentRef, ...(option && { [option]: true }) }, at);
    context.reasons.set(reference, { rule: 'every candidate', isDiscovered: discovered !== undefined });
    return reference;
  });
  const byName = members.map((member, i) => [member.name, references[i]!] as const);
  const collection = type ? mapping(byName, at) : list(references, at);
  context.collected.add(collection);
  return mapping(Object.entries({ collection, ...(type === 'map' && { type: scalar(type, at) }) }), at);
}
