import type { Container } from '../specs/values.js';
import type { Collection, Part } from './template.js';

/** A copy of each part of a template, with `values` in the places of the placeholders. The first is the list. */
export function fill(parts: readonly Part[], values: readonly unknown[]): Collection[] {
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

function take(collection: Collection, key: PropertyKey): unknown {
  return collection instanceof Map ? collection.get(key as string) : (collection as Container)[key];
}

/** The copy already owns each key, so even `__proto__` is a plain assignment here. */
function put(collection: Collection, key: PropertyKey, value: unknown): void {
  if (collection instanceof Map) collection.set(key as string, value);
  else (collection as Container)[key] = value;
}

function copyOf(base: Collection): Collection {
  if (Array.isArray(base)) return base.slice() as unknown[];
  if (base instanceof Map) return new Map(base);
  if (Object.getPrototypeOf(base) === null) return Object.assign(Object.create(null) as Container, base);
  return { ...(base as Container) };
}

function copyOfData(data: unknown): unknown {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(copyOfData);
  const copy: Container = { ...data };
  for (const key of Object.keys(copy)) copy[key] = copyOfData(copy[key]);
  return copy;
}
