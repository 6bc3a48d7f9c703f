import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise, type Explanation } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { findRoute, forEachStrongComponent } from '../support/graph.js';
import { eagerEdgesOf, namesAlong, targetsOf, type Edge, type PlanNode } from './plan-node.js';

const BREAK_ARGUMENTS = 'Make a reference lazy, or use a setter between shared components.';
const BREAK_TRANSIENTS = 'Make it shared, or make a reference lazy.';

/** Components that all lead to each other by eager references. */
export class Cycle {
  /** The members, each after the arguments of its constructor if there is such an order. */
  readonly order: readonly PlanNode[];
  /** The reasons why the cycle cannot be built. Their paths start after the member that was met first. */
  readonly faults: readonly ComponentFactoryError[];
  readonly #members: ReadonlySet<PlanNode>;

  constructor(members: readonly PlanNode[]) {
    this.#members = new Set(members);
    const first = members[0]!;
    const order: PlanNode[] = [];
    const faults: ComponentFactoryError[] = [];
    forEachStrongComponent(
      members,
      (node) => targetsOf(this.#argumentsOf(node)),
      (group) => {
        const faulty = group[0]!;
        const back = this.#loopOfArguments(group);
        const reason = advise(`${quote(faulty.name)} needs itself before it exists.`, BREAK_ARGUMENTS);
        if (back) faults.push(this.#fault(first, faulty, back, reason));
        for (const node of group) order.push(node);
      },
    );

    // Aliases and named collections make nothing of their own, so a cycle may pass through them.
    const transient = members.find((node) => node.lifetime === 'transient' && node.spec.kind !== 'value');
    if (transient && faults.length === 0) {
      const back = findRoute(transient, this.#edgesOf, (node) => node === first)!;
      const message = `${quote(transient.name)} is transient, so each would need another.`;
      faults.push(this.#fault(first, transient, back, advise(message, BREAK_TRANSIENTS)));
    }
    if (faults.length === 0) faults.push(...this.#promiseFaults(members));
    this.order = order;
    this.faults = faults;
  }

  /** Whether an edge of one member stays inside the cycle. */
  contains(edge: Edge): boolean {
    return edge.kind === 'eager' && this.#members.has(edge.target);
  }

  /** The edges from one member to another. There are none if the two are the same, or if `name` is no member. */
  route(start: PlanNode, name: string | undefined): Edge[] {
    if (start.name === name) return [];
    return findRoute(start, this.#edgesOf, (node) => node.name === name) ?? [];
  }

  readonly #edgesOf = (node: PlanNode): Edge[] => eagerEdgesOf(node).filter((edge) => this.contains(edge));

  #argumentsOf(node: PlanNode): Edge[] {
    return this.#edgesOf(node).filter((edge) => !edge.isForSetter);
  }

  /** The way from the first of these members back to itself, by arguments alone. */
  #loopOfArguments(group: readonly PlanNode[]): Edge[] | undefined {
    const inGroup = new Set(group);
    const edgesOf = (node: PlanNode): Edge[] =>
      this.#argumentsOf(node).filter(({ target }) => inGroup.has(target));
    return findRoute(group[0]!, edgesOf, (node) => node === group[0]);
  }

  /** A promise is started while its holder is built, and nothing tells whether the holder will wait for it. */
  #promiseFaults(members: readonly PlanNode[]): ComponentFactoryError[] {
    return members.flatMap((holder) => {
      const edge = this.#edgesOf(holder).find(({ source }) => source.options.promise);
      if (!edge) return [];
      const message = `the promise of ${quote(edge.target.name)} leads back to its holder.`;
      const back = [edge, ...this.route(edge.target, holder.name)];
      return this.#fault(members[0]!, holder, back, advise(message, 'Make a reference lazy.'));
    });
  }

  #fault(
    first: PlanNode,
    faulty: PlanNode,
    back: readonly Edge[],
    { message, advice }: Explanation,
  ): ComponentFactoryError {
    const path = namesAlong([...this.route(first, faulty.name), ...back]);
    const reason = { message: `circular dependency: ${message}`, advice };
    return fault('CIRCULAR_DEPENDENCY', reason, back.at(-1)!.source.location, path);
  }
}
