import { COST, overBudget } from '../errors/budget.js';
import { checkName, withPath, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { Cycle } from '../plan/cycles.js';
import { PlanChecker, type NodeAnalysis } from '../plan/plan-checker.js';
import { isFromFile, type PlanNode, type Variant } from '../plan/plan-node.js';
import { AS_SPECIFIED, Plan } from '../plan/plan.js';
import type { PlanAssumptions } from '../plan/spec-source.js';
import type { FactoryState } from './factory-state.js';
import { exportsOf, makerOf, notProvided } from './inspection.js';
import { areData, CallShapeCache, variantOf, variantOfShape, type CallOverrides } from './overrides.js';
import { Resolver } from './resolver.js';

const NO_FAULTS: readonly ComponentFactoryError[] = [];

/** One plan, and a resolver for each of its nodes that has been checked. */
export class Resolvers {
  readonly plan: Plan;
  /** The resolvers asked for with no overrides. Engines cache a lookup in an object made this way, but not in a `Map`. */
  readonly byName = Object.setPrototypeOf({}, null) as Record<string, Resolver | undefined>;
  readonly #state: FactoryState;
  readonly #checker: PlanChecker;
  readonly #shapes = new CallShapeCache();
  readonly #byNode = new WeakMap<PlanNode, Resolver>();
  readonly #cycles = new WeakMap<Cycle, Resolver[]>();
  readonly #of = (node: PlanNode): Resolver => this.#byNode.get(node)!;

  constructor(state: FactoryState) {
    const { specs, store, chooser, budget } = state;
    this.#state = state;
    const assumptions: PlanAssumptions = {
      // A shared component that is built keeps what it was given, so its references no longer matter.
      isGiven: (registration) => store.has(registration),
      isWithheld: (registration) => !store.has(registration),
      casesOf: (choice) => [chooser.choose(choice)],
    };
    this.plan = new Plan(specs, assumptions, budget);
    this.#checker = new PlanChecker({
      inspect: (node) => this.#inspect(node),
      accept: (node, analysis) => this.#accept(node, analysis),
      report: (error) => this.#reject(error),
    });
  }

  /** Throws the first fault of the component, or of anything that it needs. */
  approve(name: string, variant: Variant): Resolver {
    checkName(name);
    const known = variant === AS_SPECIFIED ? this.byName[name] : undefined;
    if (known) return known;
    const node = this.plan.nodeFor(name, variant);
    let resolver = this.#byNode.get(node);
    if (!resolver?.isApproved) {
      this.#state.budget.refundIfRefused(() => {
        this.#checker.check(node);
        if (node.lifetime === 'transient') this.#countObjects(node, this.#of(node).analysis!);
      });
      resolver = this.#of(node);
      resolver.isApproved = true;
    }
    if (variant === AS_SPECIFIED) this.byName[name] = resolver;
    return resolver;
  }

  /** Like `approve`, for a call with overrides. */
  approveWith(name: string, overrides: CallOverrides): Resolver {
    checkName(name);
    if (!areData(overrides)) return this.approve(name, variantOf(overrides));
    let resolver = this.#shapes.find(name, overrides);
    if (resolver === undefined) {
      resolver = this.approve(name, variantOfShape(overrides));
      this.#shapes.add(name, overrides, resolver);
    }
    return resolver;
  }

  #inspect(node: PlanNode): readonly ComponentFactoryError[] {
    const { classes, store } = this.#state;
    const { needs, lifetime, registration } = node;
    const isProvided = !needs && node.spec.kind === 'provided' && lifetime === 'shared';
    if (isProvided && !store.has(registration)) return [notProvided(node)];
    try {
      const maker = makerOf(node, classes);
      const exports = needs ? undefined : exportsOf(node, classes);
      // A module that is loaded here may itself ask the factory for this node.
      if (!this.#byNode.has(node)) {
        const isOverridable = isProvided && registration.scopeKey !== undefined;
        this.#byNode.set(node, new Resolver(node, maker, exports, isOverridable));
      }
      return NO_FAULTS;
    } catch (error) {
      return [withPath(error as ComponentFactoryError, [], node.spec.origin?.target)];
    }
  }

  #accept(node: PlanNode, analysis: NodeAnalysis): void {
    if (node.lifetime !== 'transient') this.#countObjects(node, analysis);
    const resolver = this.#of(node);
    resolver.prepare(analysis, this.#of);
    const { cycle } = analysis;
    if (!cycle || node.lifetime === 'transient') return;
    if (!this.#cycles.has(cycle)) {
      this.#cycles.set(cycle, cycle.order.filter(({ lifetime }) => lifetime !== 'transient').map(this.#of));
    }
    resolver.cycle = this.#cycles.get(cycle);
  }

  /** An instance keeps the objects that are built for it. The first of them is part of the cost of a component. */
  #countObjects(node: PlanNode, { weight }: NodeAnalysis): void {
    if (weight <= 1 || !isFromFile(node)) return;
    const { budget } = this.#state;
    const cost = weight * COST.object;
    const fits =
      node.lifetime === 'transient' ? budget.allows(cost) : budget.spendFor(`objects of ${node.name}`, cost);
    if (!fits) this.#reject(withPath(overBudget(node.spec.origin?.name), [node.name]));
  }

  #reject(error: ComponentFactoryError): never {
    // A finder or a locator may have failed only this once, so the next call starts with a new plan.
    if (error.code !== 'ASYNC_REQUIRED') this.#state.staleFlag.stale = true;
    throw error;
  }
}
