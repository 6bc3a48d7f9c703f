import { fault } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { ownReference, type ComponentReference } from '../specs/component-reference.js';
import type { TaggedComponents } from '../specs/tags.js';
import type { Collection } from '../specs/values.js';
import { markWritten, withLocation } from '../specs/written.js';
import { addTo } from '../support/lists.js';
import type { SpecSource } from './spec-source.js';

/** A component under one of its tags. */
export interface TagMember {
  readonly name: string;
  readonly key: string;
  readonly priority: number;
}

/** The members of each tag: higher priority first, and then in the order written. */
export function indexTags(source: Pick<SpecSource, 'tagged'>): Map<string, TagMember[]> {
  const index = new Map<string, TagMember[]>();
  for (const [name, tags] of source.tagged()) {
    for (const [tag, { key = name, priority = 0 }] of tags) addTo(index, tag, { name, key, priority });
  }
  for (const members of index.values()) members.sort((a, b) => b.priority - a.priority);
  return index;
}

/** The collection of references that a map could have written in place of `tagged`. */
export function collectionOf(
  { tag, options, location }: TaggedComponents,
  members: readonly TagMember[],
): Collection {
  const { type, lazy, provider } = options;
  const ofEach = lazy || provider ? { lazy, provider } : {};
  const referenceTo = ({ name }: TagMember): ComponentReference =>
    withLocation(ownReference(name, ofEach), location);
  if (!type) return { kind: 'list', source: markWritten(members.map(referenceTo)) };

  const byKey = new Map<string, ComponentReference>();
  for (const member of members) {
    const rival = byKey.get(member.key);
    if (rival) {
      const message = `${quote(rival.name)} and ${quote(member.name)} both have the key ${quote(member.key)} under the tag ${quote(tag)}.`;
      throw fault('INVALID_MAP', advise(message, 'Give one another key.'), location);
    }
    byKey.set(member.key, referenceTo(member));
  }
  if (type === 'map') return { kind: 'map', source: markWritten(byKey) };
  return { kind: 'object', source: markWritten(Object.fromEntries(byKey)) };
}
