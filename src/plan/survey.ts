import { splitFaults, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { Choice } from '../specs/choice.js';
import { Judge, type Inspector } from './judge.js';
import { Plan } from './plan.js';
import type { PlanNode } from './plan-node.js';
import type { Premises, SpecSource } from './spec-source.js';

/** With no leaves and nothing withheld, every reference of the cases that count is followed. */
export function fullPlanOf(source: SpecSource, casesOf: Premises['casesOf']): Plan {
  return new Plan(source, { isGiven: () => false, isWithheld: () => false, casesOf });
}

export function everyCase({ cases, isOptional }: Choice): unknown[] {
  return isOptional ? [...cases.values(), undefined] : [...cases.values()];
}

/** Judges these components, and all that they lead to. Returns each fault once. */
export function survey(
  plan: Plan,
  names: Iterable<string>,
  inspect: Inspector['inspect'],
): ComponentFactoryError[] {
  const faults = new Map<string, ComponentFactoryError>();
  const roots = new Set<PlanNode>();

  function report(error: ComponentFactoryError): void {
    const key = identityOf(error);
    // A module that has to be awaited is no fault.
    if (error.code !== 'ASYNC_REQUIRED' && !faults.has(key)) faults.set(key, error);
  }

  for (const name of names) {
    try {
      roots.add(plan.nodeFor(name));
    } catch (error) {
      splitFaults(error).forEach(report);
    }
  }
  const judge = new Judge({
    report,
    inspect(node) {
      for (const { kind, target } of node.links.edges) if (kind !== 'eager') roots.add(target);
      return inspect(node);
    },
  });
  for (const root of roots) judge.judge(root);
  return [...faults.values()];
}

/** The same fault is met by more than one path. With no place in a map, the nearest names tell two apart. */
function identityOf({ code, reason, location, path }: ComponentFactoryError): string {
  const nearest = code === 'UNKNOWN_COMPONENT' ? path.slice(-2) : path.slice(-1);
  return JSON.stringify([reason, location ?? nearest]);
}
