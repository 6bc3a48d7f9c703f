import { LIFETIMES, type Lifetime } from '../../specs/spec-data.js';
import type { Member } from '../tree.js';
import type { Defaults } from './definition.js';
import { isNothing, type FieldReader, type Fields } from './fields.js';

export const LIFETIME_KEYS = ['shared', 'singleton', 'scope'];

export const DEFAULT_KEYS = [...LIFETIME_KEYS, 'autowire'];

export function readLifetime(reader: FieldReader, fields: Fields): Lifetime | undefined {
  const [first, second] = [...fields.values()].filter(({ key }) => LIFETIME_KEYS.includes(key));
  if (second) return reader.fail(second.at, `write ${first!.key} or ${second.key}, not both`);
  if (first?.key === 'scope') return reader.word(first, LIFETIMES);
  const shared = reader.flag(first);
  if (shared === undefined) return undefined;
  return shared ? 'shared' : 'transient';
}

export function readDefaults(reader: FieldReader, member: Member | undefined): Defaults {
  const tree = member?.value;
  if (!tree || isNothing(tree)) return {};
  if (tree.kind !== 'mapping')
    return reader.reject(tree, 'defaults must be a mapping, as in { shared: true }') ?? {};
  const fields = reader.fields(tree);
  reader.allow(fields, DEFAULT_KEYS, 'defaults');
  return { lifetime: readLifetime(reader, fields), autowire: reader.flag(fields.get('autowire')) };
}
