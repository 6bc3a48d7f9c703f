import { splitFaults, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { Registry } from '../factory/registry.js';
import { analyse } from './judge.js';
import { Plan } from './plan.js';
import { isEager, targetsOf, type PlanNode } from './plan-node.js';

/** Analyses every component that a registry can name, and all that they lead to. Returns each fault once. */
export function survey(registry: Registry, inspect: (node: PlanNode) => void): ComponentFactoryError[] {
  const plan = new Plan(registry, true);
  const faults = new Map<string, ComponentFactoryError>();
  const roots = new Set<PlanNode>();

  function report(error: ComponentFactoryError): void {
    // The same fault is met by more than one path. With no place in a map, the nearest names tell them apart.
    const names = error.location ? [] : error.path.slice(error.code === 'UNKNOWN_COMPONENT' ? -2 : -1);
    const key = JSON.stringify([error.reason, error.location, names]);
    if (error.code !== 'ASYNC_REQUIRED' && !faults.has(key)) faults.set(key, error);
  }

  for (const name of registry.names()) {
    try {
      roots.add(plan.node(name, plan.plain));
    } catch (error) {
      splitFaults(error).forEach(report);
    }
  }
  for (const root of roots) {
    analyse(plan, root, {
      report,
      inspect(node) {
        for (const target of targetsOf(node, (edge) => !isEager(edge))) roots.add(target);
        inspect(node);
      },
    });
  }
  return [...faults.values()];
}
