import { fault, withPath, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { membersOf, valuesOf, type Value } from '../specs/values.js';
import { forEachStrongComponent, reachableFrom } from '../support/graph.js';
import { MAX_CHAIN, MAX_OBJECTS } from '../support/limits.js';
import { Cycle } from './cycles.js';
import { VALUES_PER_OBJECT } from './linker.js';
import { eagerEdgesOf, targetsOf, type Edge, type PlanNode } from './plan-node.js';
import { CaptiveSearch } from './scope-rules.js';

/** What is known of a node once all its dependencies have been checked. */
export interface NodeAnalysis {
  /** The longest chain of dependencies that starts here. */
  readonly height: number;
  /** The objects of one build, without shared and scoped dependencies, which are built once however often used. */
  readonly weight: number;
  readonly needsScope: boolean;
  readonly cycle: Cycle | undefined;
}

/** The caller of a check. It knows what the plan cannot: the classes, the environment and the supplied values. */
export interface Inspector {
  /** Finds more faults in a node. Their paths start after the node. */
  inspect(node: PlanNode): readonly ComponentFactoryError[];
  /** Takes each fault. It may throw to stop the check. */
  report(error: ComponentFactoryError): void;
  /** Takes the analysis of each node, after all the node's dependencies have been inspected. */
  accept?(node: PlanNode, analysis: NodeAnalysis): void;
}

/** Decides, before anything is built, whether the nodes of one plan can be: names, cycles, scopes and limits. */
export class PlanChecker {
  readonly #inspector: Inspector;
  readonly #analyses = new WeakMap<PlanNode, NodeAnalysis>();
  readonly #captives = new CaptiveSearch();
  /** The total weight of the shared and scoped nodes checked so far. */
  #cachedWeight = 0;

  constructor(inspector: Inspector) {
    this.#inspector = inspector;
  }

  /** Checks `root` as a component that is asked for, and each of its dependencies that has not been checked yet. */
  check(root: PlanNode): void {
    if (!this.#analyses.has(root)) {
      forEachStrongComponent(
        [root],
        (node, path) => this.#enter(node, path),
        (members, path) => this.#analyse(members, path),
      );
    }
    const { weight } = this.#analyses.get(root)!;
    const mayBeTooMany = weight + this.#cachedWeight > MAX_OBJECTS;
    if (mayBeTooMany && this.#totalWeightOf(root) > MAX_OBJECTS) this.#report(tooManyObjects(), [root]);
  }

  /** Reports a node's own faults, and returns the nodes that have to be checked before it. */
  #enter(node: PlanNode, path: readonly PlanNode[]): PlanNode[] {
    if (path.length > MAX_CHAIN) {
      this.#report(chainTooLong(), path);
      return [];
    }
    const needs = node.findNeeds();
    if (needs) {
      this.#reportAll(this.#inspector.inspect(node), path);
      return needs.filter((need) => !this.#analyses.has(need));
    }
    const { edges, faults } = node.links;
    this.#reportAll([...this.#inspector.inspect(node), ...faults], path);
    const captive = this.#captives.faultOf(node);
    if (captive) this.#report(captive, path);
    return targetsOf(edges.filter(({ kind, target }) => kind === 'eager' && !this.#analyses.has(target)));
  }

  /** `members` are one node, or the nodes of one cycle. */
  #analyse(members: readonly PlanNode[], path: readonly PlanNode[]): void {
    const first = members[0]!;
    if (members.length === 1 && first.needs?.includes(first) === false)
      return this.#record(first, this.#measurePlain(first.needs), path);
    // Past the limit on chains nothing is linked, so that an endless finder is asked no further.
    const isCycle =
      members.length > 1 || first.knownEdges.some(({ kind, target }) => kind === 'eager' && target === first);
    if (!isCycle) return this.#record(first, this.#measure(first, undefined, path), path);

    const cycle = new Cycle(members);
    this.#reportAll(cycle.faults, path);
    const measured = new Map<PlanNode, NodeAnalysis>();
    for (const node of cycle.order) measured.set(node, this.#measure(node, cycle, path, measured));
    // A cycle is built as a unit.
    const all = [...measured.values()];
    const height = all.reduce((highest, analysis) => Math.max(highest, analysis.height), 0);
    const needsScope = all.some((analysis) => analysis.needsScope);
    for (const [node, { weight }] of measured)
      this.#record(node, { height, weight, needsScope, cycle }, path);
  }

  #measurePlain(needs: readonly PlanNode[]): NodeAnalysis {
    let height = 0;
    let needsScope = false;
    for (let i = 0; i < needs.length; i++) {
      const below = this.#analyses.get(needs[i]!)!;
      if (below.height > height) height = below.height;
      needsScope ||= below.needsScope;
    }
    const weight = Math.max(1, needs.length / VALUES_PER_OBJECT);
    return { height: height + 1, weight, needsScope, cycle: undefined };
  }

  #measure(
    node: PlanNode,
    cycle: Cycle | undefined,
    path: readonly PlanNode[],
    earlierMembers?: ReadonlyMap<PlanNode, NodeAnalysis>,
  ): NodeAnalysis {
    const edges: readonly Edge[] = node.knownEdges;
    let height = 0;
    let weight = path.length > MAX_CHAIN ? 0 : node.links.weight;
    let needsScope = node.lifetime === 'scoped';
    const hasAlternatives = path.length <= MAX_CHAIN && node.links.hasAlternatives;
    const weights = hasAlternatives ? new Map<unknown, number>() : undefined;
    for (let i = 0; i < edges.length; i++) {
      const edge = edges[i]!;
      if (edge.kind !== 'eager' || (edge.isForSetter && cycle?.contains(edge))) continue;
      const below = earlierMembers?.get(edge.target) ?? this.#analyses.get(edge.target);
      if (!below) continue; // In a cycle that has been reported.
      height = Math.max(height, below.height);
      needsScope ||= below.needsScope;
      if (edge.target.lifetime !== 'transient') continue;
      if (weights) weights.set(edge.source, below.weight);
      else weight += below.weight;
    }
    if (weights) weight += weighHeaviestCases(node, weights);
    // The weight starts again from zero, so that the excess is one fault and not one for every dependant.
    if (weight > MAX_OBJECTS) {
      this.#report(tooManyObjects(), path);
      weight = 0;
    }
    return { height: height + 1, weight, needsScope, cycle };
  }

  #record(node: PlanNode, measured: NodeAnalysis, path: readonly PlanNode[]): void {
    const isTooHigh = measured.height > MAX_CHAIN;
    if (isTooHigh) this.#report(chainTooLong(), path);
    const analysis = isTooHigh ? { ...measured, height: 0 } : measured;
    if (node.lifetime !== 'transient') this.#cachedWeight += analysis.weight;
    this.#analyses.set(node, analysis);
    this.#inspector.accept?.(node, analysis);
  }

  #totalWeightOf(root: PlanNode): number {
    const isChecked = (node: PlanNode): boolean => this.#analyses.has(node);
    let total = 0;
    for (const node of reachableFrom([root], (each) => targetsOf(eagerEdgesOf(each)).filter(isChecked))) {
      if (node === root || node.lifetime !== 'transient') total += this.#analyses.get(node)!.weight;
    }
    return total;
  }

  #reportAll(errors: readonly ComponentFactoryError[], path: readonly PlanNode[]): void {
    for (let i = 0; i < errors.length; i++) this.#report(errors[i]!, path);
  }

  #report(error: ComponentFactoryError, path: readonly PlanNode[]): void {
    const location = error.code === 'LIMIT_EXCEEDED' ? path.at(-1)!.spec.origin?.name : undefined;
    const names = path.map((node) => node.name);
    this.#inspector.report(withPath(error, names, location));
  }
}

export function chainTooLong(): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `a chain of dependencies is longer than ${MAX_CHAIN}`);
}

function tooManyObjects(): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `one create would build more than ${MAX_OBJECTS} objects`);
}

/**
 * Adds up the weights of a node's references. The commands link all the cases of a choice at once, but one build
 * takes only one of them, so only the heaviest case counts.
 */
function weighHeaviestCases({ spec, links }: PlanNode, weights: ReadonlyMap<unknown, number>): number {
  const sum = (values: readonly Value[]): number => values.reduce((total, each) => total + weigh(each), 0);
  function weigh(value: Value): number {
    if (value.kind === 'reference') return weights.get(value.source) ?? 0;
    const holder = value.kind === 'tagged' ? (links.collected?.get(value.source) ?? value) : value;
    const members = membersOf(holder).map((member) => member.value);
    if (value.kind !== 'choice') return sum(members);
    return members.reduce((heaviest, each) => Math.max(heaviest, weigh(each)), 0);
  }
  return sum(valuesOf(spec));
}
