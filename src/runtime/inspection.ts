// The faults that a plan cannot see, and that can still be known before anything is built.

import type { ClassTable } from '../classes/class-table.js';
import { fault, withPath, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { SpecSource } from '../plan/spec-source.js';
import { survey } from '../plan/survey.js';
import { readEnvironment, type Environment } from '../specs/environment-value.js';
import { aliasOf } from '../specs/values.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import { reachableFrom } from '../support/graph.js';
import type { Store } from './store.js';

/** The class or function that a node calls, loaded if need be. */
export function makerOf({ name, spec, links }: PlanNode, classes: ClassTable): AnyFunction | undefined {
  const { target, origin } = spec;
  const kind = links.steps[0]?.kind;
  if (target === undefined || (kind !== 'class' && kind !== 'function')) return undefined;
  const maker = typeof target === 'string' ? classes.find(target, origin?.from) : (target as AnyFunction);
  if (kind === 'class' && !isClass(maker)) {
    throw fault('UNKNOWN_CLASS', `the class of ${quote(name)} is a plain function. Make it a factory.`);
  }
  return maker;
}

function isClass(candidate: AnyFunction): boolean {
  if (Object.hasOwn(candidate, 'prototype')) return true;
  try {
    // A bound class has no prototype, like an arrow function. Only `new` tells them apart.
    Reflect.construct(Object, [], candidate);
    return true;
  } catch {
    return false;
  }
}

export function notProvided({ name, lifetime, spec }: PlanNode): ComponentFactoryError {
  const reason = `${quote(name)} was not provided. Pass it to ${lifetime === 'scoped' ? 'createScope' : 'setInstance'}.`;
  return fault('NOT_PROVIDED', reason, spec.origin?.name);
}

/** Every fault of every component, with its class loaded and nothing built. */
export function validate(
  specs: SpecSource,
  classes: ClassTable,
  store: Store,
  env: Environment | undefined,
): ComponentFactoryError[] {
  const nodes: PlanNode[] = [];
  const faults = survey(specs, (node) => {
    nodes.push(node);
    const { spec, lifetime, registration, links } = node;
    if (spec.kind === 'provided' && lifetime === 'shared' && !store.has(registration))
      return [notProvided(node)];
    const variables = links.steps.flatMap(({ inputs }) => inputs.filter((input) => input.kind === 'env'));
    return [
      ...faultsOf(() => makerOf(node, classes)).map((error) => withPath(error, [], spec.origin?.target)),
      ...variables.flatMap(({ source }) => faultsOf(() => readEnvironment(source, env))),
    ];
  });
  const optional = onlyOptionallyUsed(nodes);
  return faults.filter(({ code, path }) => code !== 'NOT_PROVIDED' || !optional.has(path.at(-1)!));
}

function faultsOf(attempt: () => unknown): ComponentFactoryError[] {
  try {
    attempt();
    return [];
  } catch (error) {
    return [error as ComponentFactoryError];
  }
}

/** The names that optional references lead to, through any aliases, and no others do. */
function onlyOptionallyUsed(nodes: readonly PlanNode[]): Set<string> {
  const isPlainAlias = ({ spec }: PlanNode): boolean => {
    const alias = aliasOf(spec);
    return alias !== undefined && !alias.options.optional;
  };
  const edges = nodes.filter((node) => !isPlainAlias(node)).flatMap(({ links }) => links.edges);
  const namesBehind = (isOptional: boolean): string[] => {
    const targets = edges
      .filter(({ source }) => (source.options.optional ?? false) === isOptional)
      .map(({ target }) => target);
    const aliased = (node: PlanNode): PlanNode[] =>
      isPlainAlias(node) ? node.links.edges.map(({ target }) => target) : [];
    return [...reachableFrom(targets, aliased)].map(({ name }) => name);
  };
  const required = new Set(namesBehind(false));
  return new Set(namesBehind(true).filter((name) => !required.has(name)));
}
