import type { SpecData } from './spec-data.js';
import { toValue, type Value, type ValueOfKind } from './values.js';

/**
 * A shared instance of a class that takes nothing but other components. Most components are like this, and are
 * built only once, so they are planned as a list of names, without steps and actions.
 */
export interface PlainSpec {
  readonly target: NonNullable<SpecData['target']>;
  /** The names of its arguments. */
  readonly needs: readonly string[];
}

export function plainOf(spec: SpecData): PlainSpec | undefined {
  const { kind, target, args, lifetime } = spec;
  if (kind !== 'class' || lifetime !== 'shared' || target === undefined) return undefined;
  // A component that a file defines has its classes beside that file, and its faults at their lines.
  const more = spec.calls ?? spec.init ?? spec.dispose ?? spec.lifetimeOf ?? spec.origin?.name;
  const hasMore = spec.properties.size > 0 || more !== undefined;
  const needs = hasMore ? undefined : bareNamesOf(args);
  return needs && { target, needs };
}

/** The names that the arguments refer to, if each is a reference with no options. */
export function bareNamesOf(args: readonly unknown[]): string[] | undefined {
  const values = args.map(toValue);
  return values.every(isBareReference) ? values.map(({ source }) => source.name) : undefined;
}

export function isBareReference(value: Value): value is ValueOfKind<'reference'> {
  return value.kind === 'reference' && Object.keys(value.source.options).length === 0;
}
