import { fault, withPath, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { MAX_CHAIN, MAX_OBJECTS } from '../support/limits.js';
import { orderCycle } from './cycles.js';
import { forEachStrongComponent } from '../support/graph.js';
import type { Plan } from './plan.js';
import {
  findRoute,
  isEager,
  namesAlong,
  namesOf,
  targetsOf,
  type Input,
  type PlanNode,
} from './plan-node.js';

export interface Inspector {
  /** Looks into a linked node, loading its class for one. Faults are thrown, or added to the node's. */
  inspect(node: PlanNode): void;
  /** Takes each fault. It may throw to stop the analysis. */
  report(error: ComponentFactoryError): void;
}

/** Decides, before anything is built, whether `root` can be: names, classes, cycles, scopes and limits. */
export function analyse(plan: Plan, root: PlanNode, inspector: Inspector): void {
  function report(error: ComponentFactoryError, path: readonly PlanNode[]): void {
    const origin = path.at(-1)!.entry.data.origin;
    inspector.report(
      withPath(error, namesOf(path), error.code === 'LIMIT_EXCEEDED' ? origin?.name : undefined),
    );
  }

  function enter(node: PlanNode, path: readonly PlanNode[]): PlanNode[] {
    if (path.length > MAX_CHAIN) {
      report(chainTooLong(), path);
      return [];
    }
    plan.link(node);
    try {
      inspector.inspect(node);
    } catch (error) {
      report(withPath(error as ComponentFactoryError, [], node.entry.data.origin?.target), path);
    }
    for (const error of node.faults) report(error, path);
    const captive = node.lifetime === 'shared' && node.inputs.some(mayLeadToScope) && findCaptive(plan, node);
    if (captive) report(captive, path);
    return targetsOf(node, (edge) => isEager(edge) && !edge.target.analysed);
  }

  function leave(group: PlanNode[], path: readonly PlanNode[]): void {
    const first = group[0]!;
    const isCycle = group[1] ?? first.inputs.some((input) => isEager(input) && input.target === first);
    let height = 0;
    let needsScope = false;
    for (const node of isCycle ? orderCycle(group, (error) => report(error, path)) : group) {
      for (const input of node.inputs) {
        if (!isEager(input) || (input.inCycle && input.forSetter)) continue;
        const target = input.target!;
        node.height = Math.max(node.height, target.height);
        needsScope ||= target.needsScope;
        if (target.lifetime === 'transient') node.weight += target.weight;
      }
      height = Math.max(height, ++node.height);
      needsScope ||= node.lifetime === 'scoped';
      // What is reported is reset, so that one excess is one fault and not one for every dependant.
      if (node.weight > MAX_OBJECTS) {
        report(tooManyObjects(), path);
        node.weight = 0;
      }
      if (node.lifetime !== 'transient') plan.keptWeight += node.weight;
    }
    if (height > MAX_CHAIN) {
      report(chainTooLong(), path);
      height = 0;
    }
    for (const node of group) {
      node.height = height;
      node.needsScope = needsScope;
      node.analysed = true;
    }
  }

  if (!root.analysed) forEachStrongComponent([root], enter, leave);
  if (root.weight + plan.keptWeight > MAX_OBJECTS && totalWeight(root) > MAX_OBJECTS) {
    report(tooManyObjects(), [root]);
  }
  root.ready = true;
}

/** A node's weight leaves out its shared and scoped dependencies, which are built once however often used. */
function totalWeight(root: PlanNode): number {
  const reached = new Set([root]);
  let total = 0;
  for (const node of reached) {
    if (node === root || node.lifetime !== 'transient') total += node.weight;
    for (const target of targetsOf(node, isEager)) reached.add(target);
  }
  return total;
}

function mayLeadToScope({ target }: Input): unknown {
  return target && target.lifetime !== 'shared' && !target.scopeFree;
}

/** Lazy and provider references count too: through them a shared component could never reach a scope. */
function findCaptive(plan: Plan, holder: PlanNode): ComponentFactoryError | undefined {
  const searched: PlanNode[] = [];
  const route = findRoute(
    holder,
    (node) => node.lifetime === 'scoped',
    (edge) => {
      if (!mayLeadToScope(edge) || searched.push(edge.target) > MAX_OBJECTS) return false;
      plan.link(edge.target);
      return true;
    },
  );
  if (!route) {
    for (const node of searched) node.scopeFree = true;
    return undefined;
  }
  const path = namesAlong(route);
  const reason = `shared ${quote(holder.name)} would keep scoped ${quote(path.at(-1)!)} past its scope. Make both scoped.`;
  return fault('CAPTIVE_DEPENDENCY', reason, route[0]!.source.location, path);
}

export function chainTooLong(): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `a chain of dependencies is longer than ${MAX_CHAIN}`);
}

function tooManyObjects(): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `one create would build more than ${MAX_OBJECTS} objects`);
}
