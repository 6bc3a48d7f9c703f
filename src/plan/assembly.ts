import type { Collection, PlainObject } from '../specs/values.js';

/** A collection that is rebuilt for each use: a shallow copy of `base`, with `holes` filled. */
export interface TemplatePart {
  readonly base: Collection['source'];
  readonly holes: readonly Hole[];
}

export interface Hole {
  readonly key: PropertyKey;
  /** `index` is that of a part or of a placeholder. `data` needs none: it is a deep copy of what `base` has there. */
  readonly filling: 'part' | 'placeholder' | 'data';
  readonly index: number;
}

type Copy = Collection['source'];

/** A copy of each part of a template, with `values` in the places of the placeholders. The first is the list. */
export function fill(parts: readonly TemplatePart[], values: readonly unknown[]): Copy[] {
  const copies = parts.map(({ base }) => copyOf(base));
  for (let i = 0; i < parts.length; i++) {
    const copy = copies[i]!;
    for (const { key, filling, index } of parts[i]!.holes) {
      if (filling === 'data') put(copy, key, copyOfData(take(copy, key)));
      else put(copy, key, filling === 'part' ? copies[index] : values[index]);
    }
  }
  return copies;
}

function take(collection: Copy, key: PropertyKey): unknown {
  return collection instanceof Map ? collection.get(key) : (collection as PlainObject)[key];
}

/** The copy already owns each key, so even `__proto__` is a plain assignment here. */
function put(collection: Copy, key: PropertyKey, value: unknown): void {
  if (collection instanceof Map) collection.set(key, value);
  else (collection as PlainObject)[key] = value;
}

export function copyOf(base: Copy): Copy {
  if (Array.isArray(base)) return base.slice() as unknown[];
  if (base instanceof Map) return new Map(base as Map<string, unknown>);
  if (Object.getPrototypeOf(base) === null) return Object.assign(Object.create(null) as PlainObject, base);
  return { ...(base as PlainObject) };
}

function copyOfData(data: unknown): unknown {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(copyOfData);
  const copy: PlainObject = { ...data };
  for (const key of Object.keys(copy)) copy[key] = copyOfData(copy[key]);
  return copy;
}
