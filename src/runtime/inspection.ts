// The faults that a plan cannot see, and that can still be known before anything is built.

import type { ReadExport } from '../classes/class-locator.js';
import type { ClassTable } from '../classes/class-table.js';
import { isClass } from '../classes/members.js';
import { fault, withPath, wrap, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { collectFaults, fullPlanOf } from '../plan/collect-faults.js';
import { namesInUse } from '../plan/entry-points.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import { aliasOf, followAliases } from '../specs/aliases.js';
import { readEnvironment } from '../specs/environment-value.js';
import type { ExportedValue } from '../specs/exported-value.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import type { FactoryState } from './factory-state.js';

/** The class or function that a node calls, loaded if need be. */
export function makerOf(node: PlanNode, classes: ClassTable): AnyFunction | undefined {
  const { name, needs, registration } = node;
  const { target } = needs ? registration.plain! : node.spec;
  const kind = needs ? 'class' : node.links.steps[0]?.kind;
  if (target === undefined || (kind !== 'class' && kind !== 'function')) return undefined;
  const from = needs ? undefined : node.spec.origin?.from;
  const maker = typeof target === 'string' ? classOf(target, from, classes) : (target as AnyFunction);
  if (kind === 'class' && !isClass(maker)) {
    const reason = advise(`the class of ${quote(name)} is a plain function.`, 'Make it a factory.');
    throw fault('UNKNOWN_CLASS', reason);
  }
  return maker;
}

/** A getter or a proxy on the way to a member may throw anything. */
function classOf(name: string, from: string | undefined, classes: ClassTable): AnyFunction {
  try {
    return classes.find(name, from);
  } catch (error) {
    throw wrap(error, 'CONSTRUCTION_FAILED', `reading ${quote(name)}`);
  }
}

/** What the `export` values of a node stand for, loaded if need be. */
export function exportsOf({ links }: PlanNode, classes: ClassTable): Map<Input, ReadExport> | undefined {
  let exports: Map<Input, ReadExport> | undefined;
  for (const { inputs } of links.steps) {
    for (const input of inputs) {
      if (input.kind === 'export') (exports ??= new Map()).set(input, exportOf(input.source, classes));
    }
  }
  return exports;
}

function exportOf({ name, from, location }: ExportedValue, classes: ClassTable): ReadExport {
  try {
    return classes.findExport(name, from);
  } catch (error) {
    throw withPath(wrap(error, 'CONSTRUCTION_FAILED', `reading ${quote(name)}`), [], location);
  }
}

export function notProvided({ name, lifetime, spec }: PlanNode): ComponentFactoryError {
  const advice = `Pass it to ${lifetime === 'scoped' ? 'createScope' : 'setInstance'}.`;
  return fault('NOT_PROVIDED', advise(`${quote(name)} was not provided.`, advice), spec.origin?.name);
}

/** Every fault of every component, with its class loaded and nothing built. */
export function validate({ specs, classes, store, chooser, env }: FactoryState): ComponentFactoryError[] {
  const nodes: PlanNode[] = [];
  const trial = chooser.copy();
  const plan = fullPlanOf(specs, (choice) => [trial.choose(choice)]);
  let names: string[] = [];
  const ofFinders = faultsOf(() => (names = namesInUse(specs, plan)));
  const faults = collectFaults(plan, names, (node) => {
    nodes.push(node);
    const { spec, lifetime, registration, links } = node;
    if (spec.kind === 'provided' && lifetime === 'shared' && !store.has(registration))
      return [notProvided(node)];
    const inputs = links.steps.flatMap((step) => step.inputs);
    const variables = inputs.filter((input) => input.kind === 'env');
    const exports = inputs.filter((input) => input.kind === 'export');
    return [
      ...faultsOf(() => makerOf(node, classes)).map((error) => withPath(error, [], spec.origin?.target)),
      ...exports.flatMap(({ source }) => faultsOf(() => exportOf(source, classes))),
      ...variables.flatMap(({ source }) => faultsOf(() => readEnvironment(source, env))),
    ];
  });
  const optional = onlyOptionallyUsed(nodes);
  return ofFinders
    .concat(faults)
    .filter(({ code, path }) => code !== 'NOT_PROVIDED' || !optional.has(path.at(-1)!));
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
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const optional = new Set<string>();
  const required = new Set<string>();
  for (const { spec, links } of nodes) {
    // An alias is as optional as the references that lead to it, unless it is optional itself.
    const alias = aliasOf(spec);
    if (alias && !alias.options.optional) continue;
    for (const { source, target } of links.edges) {
      const chain = followAliases(target, (name) => byName.get(name));
      const isOptional =
        source.options.optional || chain.some((node) => aliasOf(node.spec)?.options.optional);
      (isOptional ? optional : required).add(chain.at(-1)!.name);
    }
  }
  return new Set([...optional].filter((name) => !required.has(name)));
}
