import type { ClassTable } from '../classes/class-table.js';
import type { Budget } from '../errors/budget.js';
import { checkName, withPath, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { Cycle } from '../plan/cycles.js';
import { Judge, type Verdict } from '../plan/judge.js';
import type { PlanNode, Variant } from '../plan/plan-node.js';
import { AS_SPECIFIED, Plan } from '../plan/plan.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import type { Chooser } from '../specs/choice.js';
import type { Signal } from '../specs/spec-data.js';
import { exportsOf, makerOf, notProvided } from './inspection.js';
import { areData, Shapes, variantOf, variantOfShape, type Overrides } from './overrides.js';
import { Resolver } from './resolver.js';
import type { Store } from './store.js';

/** What a factory's plans are made from. */
export interface Setting {
  readonly specs: SpecSource;
  readonly classes: ClassTable;
  readonly store: Store;
  readonly chooser: Chooser;
  /** It outlives each plan, because instances keep the plans that they were built from. */
  readonly budget: Budget;
  /** Raised when the plan no longer holds. */
  readonly signal: Signal;
  /** The instances that scopes have values of their own for. */
  readonly overridable: WeakSet<Registration>;
}

const NO_FAULTS: readonly ComponentFactoryError[] = [];

/** One plan, and a resolver for each of its nodes that has been judged. */
export class Resolvers {
  readonly plan: Plan;
  /** What has been asked for with no overrides. Engines cache a lookup in an object made this way, but not in a `Map`. */
  readonly byName = Object.setPrototypeOf({}, null) as Record<string, Resolver | undefined>;
  readonly #setting: Setting;
  readonly #judge: Judge;
  readonly #shapes = new Shapes();
  readonly #byNode = new WeakMap<PlanNode, Resolver>();
  readonly #cycles = new WeakMap<Cycle, Resolver[]>();
  readonly #of = (node: PlanNode): Resolver => this.#byNode.get(node)!;

  constructor(setting: Setting) {
    const { specs, store, chooser, budget } = setting;
    this.#setting = setting;
    // A shared component that is built keeps what it was given, so its references no longer matter.
    const isGiven = (registration: Registration): boolean => store.has(registration);
    this.plan = new Plan(
      specs,
      {
        isGiven,
        isWithheld: (registration) => !isGiven(registration),
        casesOf: (choice) => [chooser.choose(choice)],
      },
      budget,
    );
    this.#judge = new Judge(budget, {
      inspect: (node) => this.#inspect(node),
      accept: (node, verdict) => this.#accept(node, verdict),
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
      this.#setting.budget.refundIfRefused(() => this.#judge.judge(node));
      resolver = this.#of(node);
      resolver.isApproved = true;
    }
    if (variant === AS_SPECIFIED) this.byName[name] = resolver;
    return resolver;
  }

  /** The same, for a call with overrides. */
  approveWith(name: string, overrides: Overrides): Resolver {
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
    const { classes, store, overridable } = this.#setting;
    const { needs, lifetime, registration } = node;
    const isProvided = !needs && node.spec.kind === 'provided' && lifetime === 'shared';
    if (isProvided && !store.has(registration)) return [notProvided(node)];
    try {
      const maker = makerOf(node, classes);
      const exports = needs ? undefined : exportsOf(node, classes);
      // A module that is loaded here may itself ask the factory for this node.
      if (!this.#byNode.has(node)) {
        this.#byNode.set(
          node,
          new Resolver(
            node,
            maker,
            exports,
            isProvided && overridable.has(registration.original ?? registration),
          ),
        );
      }
      return NO_FAULTS;
    } catch (error) {
      return [withPath(error as ComponentFactoryError, [], node.spec.origin?.target)];
    }
  }

  #accept(node: PlanNode, verdict: Verdict): void {
    const resolver = this.#of(node);
    resolver.prepare(verdict, this.#of);
    const { cycle } = verdict;
    if (!cycle || node.lifetime === 'transient') return;
    if (!this.#cycles.has(cycle)) {
      this.#cycles.set(cycle, cycle.order.filter(({ lifetime }) => lifetime !== 'transient').map(this.#of));
    }
    resolver.cycle = this.#cycles.get(cycle);
  }

  #reject(error: ComponentFactoryError): never {
    // The fault may be a finder's or a locator's passing trouble, so the next try starts from nothing.
    if (error.code !== 'ASYNC_REQUIRED') this.#setting.signal.stale = true;
    throw error;
  }
}
