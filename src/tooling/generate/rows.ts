// A generated module has one row for each component. `as` is left out, because only the compiler needs it.

import type { PlanNode } from '../../plan/plan-node.js';
import { bareNamesOf } from '../../specs/plain.js';
import { isPlaceholder, membersOf, toValue, type Value } from '../../specs/values.js';
import { isObject } from '../../support/brand.js';
import type { Imports } from '../code/imports.js';
import { listOf, objectOf, scalarOf, stringOf } from '../code/syntax.js';

/** Each field is a key and the code of its value. */
type RowFields = [key: string, code: string][];

export function rowOf(node: PlanNode, imports: Imports): string {
  const { kind, args, lifetime, tags, partOf } = node.registration.spec;
  const fields: RowFields =
    kind === 'value' ? [['is', codeOf(toValue(args[0]), imports)]] : fieldsOfConstructed(node, imports);
  if (tags && tags.size > 0) fields.push(['tags', dataOf(Object.fromEntries(tags))]);
  if (partOf !== undefined) fields.push(['partOf', stringOf(partOf)]);

  const isShort = fields.every(([key]) => ['className', 'args', 'scope'].includes(key));
  const needs = isShort ? bareNamesOf(args) : undefined;
  if (!needs) return `[${stringOf(node.name)}, ${objectOf(fields)}]`;
  return listOf('[', [node.name, lifetime, targetOf(node, imports), ...needs].map(stringOf), ']');
}

function targetOf(node: PlanNode, imports: Imports): string {
  return imports.registeredNameOf(imports.mentionOf(node, 'target')!);
}

function fieldsOfConstructed(node: PlanNode, imports: Imports): RowFields {
  const { kind, target, receiver, args, properties, calls = [], lifetime, init, dispose } = node.spec;
  const fields: RowFields = [];
  if (kind === 'provided') fields.push(['provided', 'true']);
  else if (receiver) fields.push(['factory', dataOf({ componentRef: receiver.name, method: target })]);
  else fields.push([kind === 'class' ? 'className' : 'factory', stringOf(targetOf(node, imports))]);
  if (args.length > 0) fields.push(['args', codeOf(toValue(args), imports)]);
  if (properties.size > 0) fields.push(['properties', pairsOf({ kind: 'map', source: properties }, imports)]);
  const callOf = ({ method, args }: (typeof calls)[number]): string =>
    objectOf([...fieldsOfData({ method }), ['args', codeOf(toValue(args), imports)]]);
  if (calls.length > 0) fields.push(['calls', listOf('[', calls.map(callOf), ']')]);
  if (init) fields.push(['init', stringOf(init)]);
  if (dispose) fields.push(['dispose', stringOf(dispose)]);
  if (node.spec.isAsync) fields.push(['async', 'true']);
  if (lifetime !== 'transient') fields.push(['scope', stringOf(lifetime)]);
  if (node.spec.lifetimeOf !== undefined) fields.push(['scopeOf', stringOf(node.spec.lifetimeOf)]);
  return fields;
}

function codeOf(value: Value, imports: Imports): string {
  switch (value.kind) {
    case 'constant':
      return scalarOf(value.source);
    case 'reference':
      return dataOf({ componentRef: value.source.name, ...value.source.options });
    case 'env': {
      const { name, type, fallback, isOptional } = value.source;
      return dataOf({ env: name, ...(type !== 'string' && { type }), ...optionsOf(fallback, isOptional) });
    }
    case 'export':
      return dataOf({ export: imports.registeredNameOf(imports.mentionOfValue(value.source)!) });
    case 'choice': {
      const { name, fallback, isOptional } = value.source;
      const fields = fieldsOfData({ env: name, ...optionsOf(fallback, isOptional) });
      return objectOf([...fields, ['cases', pairsOf(value, imports)]]);
    }
    case 'tagged':
      return dataOf({ tagged: value.source.tag, ...value.source.options });
    case 'omitted':
      return dataOf({ omitted: true });
    case 'list': {
      const items = membersOf(value).map((item) => codeOf(item.value, imports));
      return listOf('[', items, ']');
    }
    case 'object': {
      if (isData(value)) return dataOf({ value: value.source });
      const members = objectOf(membersOf(value).map((member) => [member.key, codeOf(member.value, imports)]));
      return objectOf([['collection', members]]);
    }
    case 'map':
      return objectOf([['map', pairsOf(value, imports)]]);
  }
}

/** The members are written as pairs, because an object puts keys such as "404" first, however they were written. */
function pairsOf(holder: Value, imports: Imports): string {
  const pairs = membersOf(holder).map(({ key, value }) => `[${stringOf(key)}, ${codeOf(value, imports)}]`);
  return listOf('[', pairs, ']');
}

function optionsOf(fallback: string | null | undefined, isOptional: boolean): object {
  return { ...(fallback !== undefined && { default: fallback }), ...(isOptional && { optional: true }) };
}

function fieldsOfData(data: object): RowFields {
  return Object.entries(data).map(([key, member]) => [key, dataOf(member)]);
}

function dataOf(value: unknown): string {
  if (Array.isArray(value)) return listOf('[', value.map(dataOf), ']');
  return isObject(value) ? objectOf(fieldsOfData(value)) : scalarOf(value);
}

function isData(value: Value): boolean {
  return (
    !isPlaceholder(value) && value.kind !== 'map' && membersOf(value).every((member) => isData(member.value))
  );
}
