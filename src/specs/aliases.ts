import { MAX_CHAIN } from '../support/limits.js';
import { indirectionOf, type ComponentReference } from './component-reference.js';
import type { SpecData } from './spec-data.js';
import { membersOf, namedValueOf, type Value } from './values.js';

/** The reference of an alias: a component that is just another name for its target. */
export function aliasOf(spec: SpecData): ComponentReference | undefined {
  const value = spec.lifetime === 'transient' ? namedValueOf(spec) : undefined;
  if (value?.kind !== 'reference') return undefined;
  const { options } = value.source;
  return indirectionOf(options) || options.property ? undefined : value.source;
}

/** The reference of a component that stands for its target or a member of that, at once or through a lazy proxy. */
export function forwardingOf(spec: SpecData): ComponentReference | undefined {
  const value = namedValueOf(spec);
  if (value?.kind !== 'reference') return undefined;
  return (indirectionOf(value.source.options) ?? 'lazy') === 'lazy' ? value.source : undefined;
}

/** Whether a component is another one, at least in some case of a choice. */
export function standsForComponent(spec: SpecData): boolean {
  const isReference = (value: Value): boolean =>
    value.kind === 'choice'
      ? membersOf(value).some((each) => isReference(each.value))
      : value.kind === 'reference';
  const value = namedValueOf(spec);
  return value !== undefined && isReference(value);
}

export function isForwarding({ options }: ComponentReference): boolean {
  return !options.property && (indirectionOf(options) ?? 'lazy') === 'lazy';
}

/**
 * `start`, and then each component that the one before it is an alias of. The last is itself an alias only if
 * `find` does not know its target, or if the aliases run in a circle or past the limit on chains.
 */
export function followAliases<Component extends { readonly spec: SpecData }>(
  start: Component,
  find: (name: string) => Component | undefined,
  referenceOf: typeof aliasOf = aliasOf,
): Component[] {
  const chain = [start];
  const followed = new Set<string>();
  let alias = referenceOf(start.spec);
  while (alias && !followed.has(alias.name) && followed.size < MAX_CHAIN) {
    followed.add(alias.name);
    const target = find(alias.name);
    if (!target) break;
    chain.push(target);
    alias = referenceOf(target.spec);
  }
  return chain;
}
