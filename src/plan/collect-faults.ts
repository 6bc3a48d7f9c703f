import { Budget, costOf, overBudget } from '../errors/budget.js';
import {
  diagnosticOf,
  isOverLimit,
  splitFaults,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import type { Choice } from '../specs/choice.js';
import { PlanChecker, type Inspector } from './plan-checker.js';
import type { PlanNode } from './plan-node.js';
import { Plan } from './plan.js';
import type { PlanAssumptions, SpecSource } from './spec-source.js';

/** A plan that takes no component as built or as missing, and so follows every reference. */
export function fullPlanOf(source: SpecSource, casesOf: PlanAssumptions['casesOf']): Plan {
  return new Plan(source, { isGiven: () => false, isWithheld: () => false, casesOf }, new Budget());
}

export function everyCase({ cases, isOptional }: Choice): unknown[] {
  return isOptional ? [...cases.values(), undefined] : [...cases.values()];
}

/** Once the budget is spent, every component would fail for the same reason, so this fault is the last. */
const OVER_BUDGET = 'over budget';

/** Checks these components, and all that they lead to. Returns each fault once. */
export function collectFaults(
  plan: Plan,
  names: Iterable<string>,
  inspect: Inspector['inspect'],
): ComponentFactoryError[] {
  const faults = new Map<string, ComponentFactoryError>();
  const roots = new Set<PlanNode>();

  function report(error: ComponentFactoryError): void {
    // A module that has to be awaited is no fault.
    if (error.code === 'ASYNC_REQUIRED' || faults.has(OVER_BUDGET)) return;
    const key = plan.budget.hasRefused && isOverLimit(error) ? OVER_BUDGET : identityOf(error);
    if (faults.has(key)) return;
    if (key === OVER_BUDGET || plan.budget.spend(costOf(error))) faults.set(key, error);
    else faults.set(OVER_BUDGET, overBudget(diagnosticOf(error).range));
  }

  for (const name of names) {
    if (faults.has(OVER_BUDGET)) break;
    try {
      roots.add(plan.nodeFor(name));
    } catch (error) {
      splitFaults(error).forEach(report);
    }
  }
  const checker = new PlanChecker({
    report,
    inspect(node) {
      for (const { kind, target } of node.links.edges) if (kind !== 'eager') roots.add(target);
      return inspect(node);
    },
  });
  for (const root of roots) if (!faults.has(OVER_BUDGET)) checker.check(root);
  return [...faults.values()];
}

/** Several paths may lead to one fault. Faults that have no place in a map are told apart by their nearest names. */
function identityOf({ code, reason, location, path }: ComponentFactoryError): string {
  const nearest = code === 'UNKNOWN_COMPONENT' ? path.slice(-2) : path.slice(-1);
  return JSON.stringify([reason, location ?? nearest]);
}
