import type { ComponentFactoryError, MapLocation } from '../errors/component-factory-error.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { Lifetime, SpecData } from '../specs/spec-data.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import type { Context } from '../runtime/context.js';
import type { Entry } from '../factory/registry.js';
import type { Part } from './template.js';

/** One value that a step needs. */
export interface Input {
  readonly kind: 'component' | 'lazy' | 'provider' | 'env' | 'constant';
  /** The reference, the environment value, or the constant itself. */
  readonly source: unknown;
  readonly forSetter: boolean;
  /** The component referred to. */
  target: PlanNode | undefined;
  /** Whether the target is in the same cycle as the component that needs it. */
  inCycle: boolean;
}

export interface Edge extends Input {
  readonly source: ComponentReference;
  target: PlanNode;
}

export const SETTER = -2;

/** One call into the program. A component's first step makes the instance, and the others act on it. */
export interface Step {
  readonly node: PlanNode;
  readonly kind: SpecData['kind'] | 'set' | 'init' | 'dispose';
  /** The method to call, or to check for in a `dispose` step. */
  readonly method: string;
  /** The property of a `set` step. */
  readonly key: string;
  readonly inputs: readonly Input[];
  /** How to assemble the arguments from the inputs. Without it, the inputs are the arguments. */
  readonly parts: readonly Part[] | undefined;
  /**
   * For a step that the interpreter can do by itself: the number of a constructor's arguments, or
   * `SETTER`. Otherwise -1.
   */
  readonly shortcut: number;
  readonly makes: boolean;
  /** Whether a promise that the call returns is awaited. */
  readonly awaits: boolean;
  readonly location: MapLocation | undefined;
}

/** How a component is asked for, and the nodes planned for that way of asking. */
export interface Variant {
  readonly nodes: Map<string, PlanNode>;
  readonly lifetime?: Lifetime;
  readonly args?: readonly unknown[] | undefined;
  readonly properties?: ReadonlyMap<string, unknown> | undefined;
}

/** A component in the linked graph. */
export class PlanNode {
  // Set by linking.
  steps: Step[] = [];
  inputs: readonly Input[] = [];
  /** Its own faults. Their paths start after this node. */
  faults: ComponentFactoryError[] = [];
  linked = false;
  /** What one build adds to the count of objects, and after analysis that of its transients too. */
  weight = 0;

  // Set by analysis.
  /** The class or function. */
  maker: AnyFunction | undefined;
  /** The shared or scoped members of its cycle, in the order of construction. */
  cycle: PlanNode[] | undefined;
  /** The longest chain of dependencies that starts here. */
  height = 0;
  needsScope = false;
  /** Known to lead to no scoped component, not even through a lazy or provider reference. */
  scopeFree = false;
  analysed = false;
  /** Analysed, and within the limits when asked for directly. */
  ready = false;

  // Set by building.
  /** Whether it is a constant, or a shared instance that is built. It is then `value` for good. */
  fixed = false;
  value: unknown;
  uses = 0;
  run: ((context: Context) => unknown) | undefined;

  constructor(
    readonly name: string,
    readonly entry: Entry,
    readonly lifetime: Lifetime,
    readonly variant: Variant,
  ) {}
}

export function namesOf(nodes: readonly PlanNode[]): string[] {
  return nodes.map((node) => node.name);
}

/** Whether the target is built before the component that needs it. */
export function isEager(input: Input): boolean {
  return input.kind === 'component';
}

export function targetsOf(node: PlanNode, follow: (edge: Edge) => unknown): PlanNode[] {
  const targets: PlanNode[] = [];
  for (const input of node.inputs) if (input.target && follow(input as Edge)) targets.push(input.target);
  return targets;
}

/** The shortest walk of at least one edge from `start` to a goal. */
export function findRoute(
  start: PlanNode,
  isGoal: (node: PlanNode) => boolean,
  follow: (edge: Edge) => unknown,
): Edge[] | undefined {
  const cameFrom = new Map<PlanNode, [PlanNode, Edge] | undefined>([[start, undefined]]);
  for (const [node] of cameFrom) {
    for (const edge of node.inputs as Edge[]) {
      if (!edge.target || !follow(edge)) continue;
      if (isGoal(edge.target)) {
        const route = [edge];
        for (let link = cameFrom.get(node); link; link = cameFrom.get(link[0])) route.push(link[1]);
        return route.reverse();
      }
      if (!cameFrom.has(edge.target)) cameFrom.set(edge.target, [node, edge]);
    }
  }
  return undefined;
}

export function namesAlong(route: readonly Edge[]): string[] {
  return route.map((edge) => edge.target.name);
}

/** The route inside a cycle between two of its members, which is empty when they are the same. */
export function routeInCycle(start: PlanNode, name: string | undefined): Edge[] {
  const route =
    start.name !== name &&
    findRoute(
      start,
      (node) => node.name === name,
      (edge) => edge.inCycle,
    );
  return route || [];
}
