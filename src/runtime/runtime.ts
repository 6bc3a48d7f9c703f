import { ClassTable } from '../classes/class-table.js';
import {
  checkArgument,
  checkName,
  fault,
  withPath,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { MAX_CHAIN } from '../support/limits.js';
import { checkedArguments, checkedProperties } from '../specs/component-spec.js';
import { readEnvironment, type Environment, type EnvironmentValue } from '../specs/environment-value.js';
import type { Signal } from '../specs/spec-data.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import { Builder } from './builder.js';
import { notProvided } from './calls.js';
import type { Context } from './context.js';
import { lazyProxy } from './lazy-proxy.js';
import { CLOSED, disposed, OPEN, Store } from './store.js';
import { asError, Suspension } from './suspension.js';
import type { ComponentFactory } from '../factory/component-factory.js';
import { analyse, chainTooLong, type Inspector } from '../plan/judge.js';
import { aliasOf, Plan } from '../plan/plan.js';
import { findRoute, isEager, namesAlong, type Edge, type PlanNode, type Variant } from '../plan/plan-node.js';
import { survey } from '../plan/survey.js';
import { Registry } from '../factory/registry.js';

export interface FactoryOptions {
  /** `false` never generates code. By default, a component that is created often is compiled. */
  readonly jit?: boolean | undefined;
  /** Where environment values are read from, in place of `process.env`. */
  readonly env?: Environment | undefined;
}

/** Takes a request from name to instance: keeps the plan current, has it analysed, and has it built. */
export class Engine {
  readonly classes = new ClassTable();
  readonly store = new Store();
  readonly signal: Signal = { stale: false };
  readonly registry: Registry;
  readonly #builder: Builder;
  #plan: Plan;
  /** The length of the chain that runs through lazy and provider calls at this moment. */
  #depth = 0;

  constructor(options: FactoryOptions | undefined, factory: () => ComponentFactory) {
    this.registry = new Registry(this.signal, factory);
    this.#plan = new Plan(this.registry, false);
    this.#builder = new Builder(options?.env, options?.jit !== false, (edge, store) =>
      this.#defer(edge, store),
    );
  }

  /** The current plan. A build under way keeps to the nodes that it started with. */
  plan(): Plan {
    const { signal } = this;
    if (signal.stale) {
      signal.stale = false;
      this.#plan = new Plan(this.registry, false);
    }
    return this.#plan;
  }

  create(context: Context, name: string, args?: unknown, properties?: unknown): unknown {
    const node = this.#nodeFor(context.store, name, args, properties);
    return node.fixed === true ? node.value : this.#build(node, context);
  }

  async createAsync(context: Context, name: string, args?: unknown, properties?: unknown): Promise<unknown> {
    let node;
    try {
      node = this.#nodeFor(context.store, name, args, properties);
      return this.#builder.get(node, context);
    } catch (thrown) {
      if (thrown instanceof Suspension) return (await thrown.promise)[0];
      const { code, path, location } = thrown as ComponentFactoryError;
      const load = !node && code === 'ASYNC_REQUIRED' && this.classes.loadMissing;
      if (!load) throw thrown;
      this.classes.loadMissing = undefined;
      await load().catch((error: ComponentFactoryError) => {
        throw withPath(error, path, location);
      });
      return this.createAsync(context, name, args, properties);
    }
  }

  openScope(values: object): Store {
    if (this.store.state !== OPEN) throw disposed();
    const plan = this.plan();
    const store = new Store(this.store);
    for (const [name, value] of checkedProperties(values)) {
      const { lifetime, entry } = plan.node(name, plan.plain);
      if (lifetime !== 'scoped') {
        throw fault(
          'INVALID_ARGUMENT',
          `${quote(name)} is not scoped, so a scope cannot supply it`,
          entry.data.origin?.name,
        );
      }
      store.supply(entry, value);
    }
    return store;
  }

  validate(): ComponentFactoryError[] {
    return survey(this.registry, (node) => {
      for (const { kind, source } of node.inputs) {
        try {
          if (kind === 'env') readEnvironment(source as EnvironmentValue, this.#builder.env);
        } catch (error) {
          node.faults.push(error as ComponentFactoryError);
        }
      }
      this.#inspector.inspect(node);
    });
  }

  readonly #inspector: Inspector = {
    inspect: (node) => {
      const { data, slot } = node.entry;
      const { target } = data;
      const kind = node.steps[0]?.kind;
      if (kind === 'provided' && node.lifetime === 'shared' && !slot.built) throw notProvided(node);
      if (!target || (kind !== 'class' && kind !== 'function')) return;
      node.maker =
        typeof target === 'string' ? this.classes.find(target, data.origin?.from) : (target as AnyFunction);
      if (kind === 'class' && !isClass(node.maker)) {
        throw fault(
          'UNKNOWN_CLASS',
          `the class of ${quote(node.name)} is a plain function. Make it a factory.`,
        );
      }
    },
    report: (error) => {
      // The fault may be a finder's or a locator's passing trouble, so the next try starts from nothing.
      if (error.code !== 'ASYNC_REQUIRED') this.signal.stale = true;
      throw error;
    },
  };

  /**
   * The path of every `create` after the first. It is small enough to be inlined, and compares its flags
   * outright, which is a little faster than testing for truth.
   */
  #nodeFor(store: Store, name: string, args: unknown, properties: unknown): PlanNode {
    if (store.state !== OPEN || this.store.state !== OPEN) throw disposed(name);
    const isPlain = args === undefined && properties === undefined && typeof name === 'string';
    const node = isPlain && this.signal.stale === false ? this.#plan.asked[name] : undefined;
    return node !== undefined && (node.needsScope === false || store !== this.store)
      ? node
      : this.#prepare(store, name, args, properties);
  }

  #prepare(store: Store, name: string, args: unknown, properties: unknown, shared?: boolean): PlanNode {
    const plan = this.plan();
    const variant = overriding(args, properties) ?? plan.variantFor(shared);
    let node = variant.nodes.get(name);
    if (!node?.ready) {
      checkName(name);
      node = plan.node(name, variant);
      analyse(plan, node, this.#inspector);
    }
    if (variant === plan.plain) plan.asked[name] = node;
    if (node.needsScope && store === this.store) throw scopeRequired(node);
    return node;
  }

  #build(node: PlanNode, context: Context): unknown {
    try {
      return this.#builder.get(node, context);
    } catch (thrown) {
      throw asError(thrown);
    }
  }

  #defer(edge: Edge, store: Store): unknown {
    const { name, options, location } = edge.source;
    store.hasDeferred = true;
    const provide = (...args: unknown[]): unknown => {
      if (store.state === CLOSED || this.store.state === CLOSED) throw disposed(name);
      const node = this.#prepare(store, name, args.length ? args : null, null, options.shared);
      // Disposal follows this edge, so it has to lead to what was handed out.
      if (!args.length) edge.target = node;
      const depth = this.#depth;
      try {
        if ((this.#depth += node.height + 1) > MAX_CHAIN && depth)
          throw withPath(chainTooLong(), [name], location);
        return this.#build(node, { store, waits: false });
      } finally {
        this.#depth = depth;
      }
    };
    if (edge.kind === 'provider') return provide;
    return lazyProxy(() => {
      const instance = provide();
      checkArgument(Object(instance) === instance, `lazy ${quote(name)} to be an object. Use a provider.`);
      return instance as object;
    }, this.#mayBeFunction(edge.target));
  }

  /** A proxy is callable or not from the start, before it can know what it stands for. */
  #mayBeFunction({ entry }: PlanNode): boolean {
    for (let alias, hops = 0; (alias = aliasOf(entry.data)) && hops < MAX_CHAIN; hops++) {
      entry = this.registry.find(alias.name) ?? entry;
    }
    const { slot, data } = entry;
    return slot.built ? typeof slot.value === 'function' : data.kind === 'function' || data.kind === 'method';
  }
}

function overriding(args: unknown, properties: unknown): Variant | undefined {
  const changed = properties == null ? undefined : checkedProperties(properties);
  if (args == null && !changed?.size) return undefined;
  return {
    nodes: new Map(),
    lifetime: 'transient',
    args: args == null ? undefined : checkedArguments(args),
    properties: changed,
  };
}

function isClass(candidate: AnyFunction): boolean {
  try {
    // A bound class has no prototype, like an arrow function. Only `new` tells them apart.
    return Object.hasOwn(candidate, 'prototype') || !!Reflect.construct(Object, [], candidate);
  } catch {
    return false;
  }
}

function scopeRequired(root: PlanNode): ComponentFactoryError {
  const isScoped = (node: PlanNode): boolean => node.lifetime === 'scoped';
  const route = isScoped(root) ? [] : findRoute(root, isScoped, isEager)!;
  const path = [root.name, ...namesAlong(route)];
  const location = route.at(-1)?.source.location ?? root.entry.data.origin?.name;
  return fault(
    'SCOPE_REQUIRED',
    `${quote(path.at(-1)!)} is scoped. Create it from createScope().`,
    location,
    path,
  );
}
