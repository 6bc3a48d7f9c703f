// A component, written back in the notation of maps. `as` is left out: it is for the compiler alone.

import type { PlanNode } from '../../plan/plan-node.js';
import { isPlaceholder } from '../../specs/values.js';
import { ComponentReference } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { convert } from '../../specs/value-types.js';
import type { Imports } from '../code/imports.js';
import { listOf, objectOf, scalarOf, stringOf } from '../code/syntax.js';
import { isObject } from '../../support/brand.js';

export function definitionOf(node: PlanNode, imports: Imports): string {
  const { kind, target, receiver, args, properties, lifetime, init, dispose } = node.spec;
  if (kind === 'value')
    return isObject(args[0]) ? valueOf(args[0]) : objectOf([['value', scalarOf(args[0])]]);
  const fields = new Map<string, string>();
  if (kind === 'provided') fields.set('provided', 'true');
  else if (receiver) fields.set('factory', dataOf({ componentRef: receiver.name, method: target }));
  else
    fields.set(
      kind === 'class' ? 'className' : 'factory',
      stringOf(imports.registeredNameOf(imports.mentionOf(node, 'target')!)),
    );
  if (args.length > 0) fields.set(kind === 'class' ? 'constructor' : 'args', valueOf(args));
  if (properties.size > 0)
    fields.set('properties', objectOf([...properties].map(([key, value]) => [key, valueOf(value)])));
  if (init) fields.set('init', stringOf(init));
  if (dispose) fields.set('dispose', stringOf(dispose));
  if (lifetime !== 'transient') fields.set('scope', stringOf(lifetime));
  return objectOf(fields);
}

/** A value in the notation of maps. */
function valueOf(value: unknown): string {
  if (value instanceof ComponentReference) return dataOf({ componentRef: value.name, ...value.options });
  if (value instanceof EnvironmentValue) {
    const { name, type, fallback } = value;
    const written = fallback == null || type === 'json' ? fallback : convert(fallback, type);
    return dataOf({
      env: name,
      ...(type !== 'string' && { type }),
      ...(written !== undefined && { default: written }),
    });
  }
  if (Array.isArray(value)) return listOf('[', value.map(valueOf), ']');
  if (!isObject(value)) return scalarOf(value);
  if (!holdsPlaceholder(value)) return dataOf({ value });
  return objectOf([
    ['collection', objectOf(Object.entries(value).map(([key, member]) => [key, valueOf(member)]))],
  ]);
}

function dataOf(value: unknown): string {
  if (Array.isArray(value)) return listOf('[', value.map(dataOf), ']');
  if (!isObject(value)) return scalarOf(value);
  return objectOf(Object.entries(value).map(([key, member]) => [key, dataOf(member)]));
}

function holdsPlaceholder(value: unknown): boolean {
  return isPlaceholder(value) || (isObject(value) && Object.values(value).some(holdsPlaceholder));
}
