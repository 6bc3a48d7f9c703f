// The formats of a generated module, which every later release has to read. docs/architecture.md describes them.

import { Choice } from '../specs/choice.js';
import { ownReference, type ReferenceOptions } from '../specs/component-reference.js';
import { EnvironmentValue } from '../specs/environment-value.js';
import { ExportedValue } from '../specs/exported-value.js';
import { OMISSION } from '../specs/omission.js';
import type { Connect, Lifetime, SpecData } from '../specs/spec-data.js';
import { TaggedComponents, type TaggedOptions, type TagOptions, type Tags } from '../specs/tags.js';
import { markWritten } from '../specs/written.js';

export const FORMATS: readonly number[] = [1, 1.1];

export type Row = ShortRow | readonly [name: string, component: ComponentRow];

type ShortRow = readonly [name: string, scope: Lifetime, className: string, ...needs: string[]];

type RowMembers = Readonly<Record<string, unknown>>;

/** A row that has no `className`, `factory` or `provided` is a value. */
interface ComponentRow {
  readonly className?: string;
  readonly factory?: string | { readonly componentRef: string; readonly method: string };
  readonly provided?: true;
  readonly args?: readonly unknown[];
  readonly properties?: readonly (readonly [string, unknown])[];
  readonly calls?: readonly { readonly method: string; readonly args: readonly unknown[] }[];
  readonly init?: string;
  readonly dispose?: string;
  readonly async?: true;
  readonly scope?: Lifetime;
  readonly scopeOf?: string;
  readonly is?: unknown;
  readonly tags?: Readonly<Record<string, TagOptions>>;
  readonly partOf?: string;
}

/** A value that is neither a scalar nor a list. */
type ValueRow =
  | { readonly value: unknown }
  | ({ readonly componentRef: string } & ReferenceOptions)
  | ({ readonly tagged: string } & TaggedOptions)
  | { readonly export: string }
  | { readonly omitted: true }
  | { readonly collection: RowMembers }
  | { readonly map: readonly (readonly [string, unknown])[] }
  | {
      readonly env: string;
      readonly type?: string;
      readonly default?: string | null;
      readonly optional?: true;
      readonly cases?: readonly (readonly [string, unknown])[];
    };

export function isShort(row: Row): row is ShortRow {
  return row.length > 2;
}

export function tagsOf(row: Row): Tags | undefined {
  const tags = isShort(row) ? undefined : row[1].tags;
  return tags && new Map(Object.entries(tags));
}

export function specDataOf(row: Row, connect: Connect | undefined): Partial<SpecData> {
  const component = isShort(row) ? inFull(row) : row[1];
  const { args = [], properties = [], calls, init, dispose, scope = 'transient', partOf } = component;
  return {
    args: args.map(valueOf),
    ...kindOf(component),
    properties: mapOf(properties),
    calls: calls?.map((call) => ({ method: call.method, args: call.args.map(valueOf) })),
    init,
    dispose,
    isAsync: component.async,
    lifetime: scope,
    lifetimeOf: component.scopeOf,
    tags: tagsOf(row),
    partOf,
    builder: connect && { connect, argumentCount: args.length, keys: properties.map(([key]) => key) },
  };
}

function inFull([, scope, className, ...needs]: ShortRow): ComponentRow {
  return { className, scope, args: needs.map((componentRef) => ({ componentRef })) };
}

function kindOf({ className, factory, provided, is }: ComponentRow): Partial<SpecData> {
  if (provided) return { kind: 'provided' };
  if (className !== undefined) return { kind: 'class', target: className };
  if (typeof factory === 'string') return { kind: 'function', target: factory };
  if (factory)
    return { kind: 'method', target: factory.method, receiver: ownReference(factory.componentRef) };
  return { kind: 'value', args: [valueOf(is)] };
}

function valueOf(written: unknown): unknown {
  if (typeof written !== 'object' || written === null || Array.isArray(written))
    return copyOf(written, valueOf);
  const mapping = written as ValueRow;
  if ('componentRef' in mapping) {
    const { componentRef, ...options } = mapping;
    return ownReference(componentRef, options);
  }
  if ('tagged' in mapping) {
    const { tagged, ...options } = mapping;
    return new TaggedComponents(tagged, options);
  }
  if ('value' in mapping) return dataOf(mapping.value);
  if ('export' in mapping) return new ExportedValue(mapping.export, undefined);
  if ('omitted' in mapping) return OMISSION;
  if ('collection' in mapping) return copyOf(mapping.collection, valueOf);
  if ('map' in mapping) return markWritten(mapOf(mapping.map));
  const { env, type, default: fallback, optional = false, cases } = mapping;
  return cases
    ? new Choice(env, mapOf(cases), fallback ?? undefined, optional)
    : new EnvironmentValue(env, type, fallback, optional);
}

function dataOf(written: unknown): unknown {
  return copyOf(written, dataOf);
}

/** Copies a row's data, so that no two factories share a list or a mapping. */
function copyOf(written: unknown, read: (member: unknown) => unknown): unknown {
  if (typeof written !== 'object' || written === null) return written;
  if (Array.isArray(written)) return markWritten(written.map((item) => read(item)));
  return markWritten(Object.fromEntries(Object.entries(written).map(([key, member]) => [key, read(member)])));
}

function mapOf(entries: readonly (readonly [string, unknown])[]): Map<string, unknown> {
  return new Map(entries.map(([key, member]) => [key, valueOf(member)]));
}
