import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { isEdge, type Edge, type PlanNode } from '../plan/plan-node.js';
import { readEnvironment, type Environment } from '../specs/environment-value.js';
import type { ValueOfKind } from '../specs/values.js';
import type { Class } from '../specs/wiring-types.js';
import { reachableFrom } from '../support/graph.js';
import { OMITTED } from './arguments.js';
import { CachedBuild, forMember } from './cached-build.js';
import { perform, takeResult } from './calls.js';
import { fromBuilders } from './generated-builders.js';
import { interrupt } from './interruption.js';
import { compile, compileMarkReader } from './jit.js';
import { selectFrom } from './members.js';
import { MAX_FAST_ARGUMENTS, type Action, type Evaluator, type Operand, type Resolver } from './resolver.js';
import { contextIn, disposedError, type Build, type Context, type Slot, type Store } from './store.js';
import { asError, boxOf, Suspension } from './suspension.js';

/** How many builds make a component worth compiling. */
const HOT_THRESHOLD = 64;

/**
 * The interpreter. Its methods return a value, or throw either a `Suspension` or a `ComponentFactoryError`,
 * with a path that starts at the resolver's component.
 */
export class Builder implements Evaluator {
  readonly #env: Environment | undefined;
  readonly #defer: (edge: Edge, context: Context) => unknown;
  #mayCompile: boolean;
  /** The builds whose code is on the stack at this moment, innermost last. */
  readonly #running: CachedBuild[] = [];

  /** `defer` makes the proxy or function that a lazy, provider or `withScope` reference injects. */
  constructor(
    env: Environment | undefined,
    mayCompile: boolean,
    defer: (edge: Edge, context: Context) => unknown,
  ) {
    this.#env = env;
    this.#mayCompile = mayCompile;
    this.#defer = defer;
  }

  /** This method must stay small enough to be inlined. `=== true` is a little faster than a test for truth. */
  get(resolver: Resolver, context: Context): unknown {
    if (resolver.isConstant === true) return resolver.value;
    if (resolver.compiled !== undefined) return resolver.compiled(context);
    if (resolver.lifetime !== 'transient') return this.#getCached(resolver, context);
    if (++resolver.uses === HOT_THRESHOLD) return this.#getCompiled(resolver, context);
    return this.#interpret(resolver.actions, context);
  }

  /** `get`, for a caller that cannot wait. */
  getNow(resolver: Resolver, context: Context): unknown {
    try {
      return this.get(resolver, context);
    } catch (thrown) {
      throw asError(thrown, resolver.node.name);
    }
  }

  /** A lazy or provider reference counts as a part of its holder's build, even once that build has left the stack. */
  getDeferred(resolver: Resolver, context: Context): unknown {
    const build = context.holders[0]?.build;
    return build ? this.resume(build, () => this.getNow(resolver, context)) : this.getNow(resolver, context);
  }

  evaluate({ input, target }: Operand, context: Context): unknown {
    if (input.kind === 'env') return readEnvironment(input.source, this.#env);
    if (input.kind === 'parameter') return context.parameters![input.source.position];
    if (input.kind === 'export') return input.read();
    // A new kind of input does not compile until it has a line here.
    if (!isEdge(input)) return (input satisfies ValueOfKind<'constant'>).source;
    if (input.omissible && !context.store.has(input.omissible)) return OMITTED;
    if (!target) return this.#defer(input, context);
    return input.source.options.promise ? this.#promiseOf(target, input, context) : this.get(target, context);
  }

  /** Starts a build that its holder does not wait for, and that may therefore finish after it. */
  #promiseOf(target: Resolver, { source }: Edge, { store, holders }: Context): Promise<unknown> {
    store.hasDeferred = true;
    const promise = (async () => {
      const [instance] = await boxOf(() => this.get(target, contextIn(store, true, holders)));
      return selectFrom(instance, source);
    })();
    promise.catch(() => {}); // The holder may never look at it.
    return promise;
  }

  resume<T>(context: Context, piece: () => T): T {
    if (!(context instanceof CachedBuild)) return piece();
    this.#running.push(context);
    try {
      return piece();
    } finally {
      this.#running.pop();
    }
  }

  #getCompiled(resolver: Resolver, context: Context): unknown {
    resolver.compiled = this.#compile(resolver);
    return this.get(resolver, context);
  }

  #compile(resolver: Resolver): Resolver['compiled'] {
    try {
      if (this.#mayCompile) return compile(resolver, this);
    } catch {
      this.#mayCompile = false; // The runtime forbids it.
    }
    return fromBuilders(resolver);
  }

  #compileScoped(resolver: Resolver): void {
    if (resolver.cycle) return;
    resolver.compiledBuild = this.#compile(resolver);
    if (this.#mayCompile && resolver.compiledBuild) resolver.readMark = compileMarkReader();
  }

  #constructPlain(resolver: Resolver, slot: Slot, build: CachedBuild): void {
    const needs = resolver.needs!;
    const values: unknown[] = [];
    try {
      for (let i = 0; i < needs.length; i++) values.push(this.get(needs[i]!, build));
      slot.value = Reflect.construct(resolver.maker!, values);
      slot.node = resolver.node;
    } catch (thrown) {
      const frame = { actions: resolver.makeSkippedActions(), values, instance: undefined };
      throw interrupt(this, thrown, frame, build);
    }
  }

  #interpret(actions: readonly Action[], context: Context): unknown {
    let position = 0;
    let count = 0;
    let instance: unknown;
    // An array for every call would cost a third of the time, so the first operands have variables.
    let a: unknown, b: unknown, c: unknown, d: unknown, e: unknown;
    let more: unknown[] | undefined;
    try {
      for (; position < actions.length; position++) {
        const action = actions[position]!;
        const { operands, fastPath } = action;
        for (count = 0; count < operands.length; count++) {
          const operand = operands[count]!;
          const target = operand.plainTarget;
          const value = target !== undefined ? this.get(target, context) : this.evaluate(operand, context);
          if (count === 0) a = value;
          else if (count === 1) b = value;
          else if (count === 2) c = value;
          else if (count === 3) d = value;
          else if (count === 4) e = value;
          else (more ??= [])[count - MAX_FAST_ARGUMENTS] = value;
        }

        if (fastPath === 'constructor') {
          const Maker = action.resolver.maker as unknown as Class<unknown>;
          // prettier-ignore
          switch (count) {
            case 0: instance = new Maker(); break;
            case 1: instance = new Maker(a); break;
            case 2: instance = new Maker(a, b); break;
            case 3: instance = new Maker(a, b, c); break;
            case 4: instance = new Maker(a, b, c, d); break;
            case 5: instance = new Maker(a, b, c, d, e);
          }
          if (action.resolver.lifetime !== 'transient') takeResult(action, instance, instance, context);
          continue;
        }
        const members = instance as Record<string, unknown> | undefined;
        const setter = fastPath === 'setter' ? members?.[action.step.method] : undefined;
        // `setter.call` would be a request of its own to a remote client.
        if (typeof setter === 'function') Reflect.apply(setter, instance, [a]);
        else instance = perform(action, [a, b, c, d, e, ...(more ?? [])].slice(0, count), instance, context);
      }
      return instance;
    } catch (thrown) {
      const values = [a, b, c, d, e, ...(more ?? [])].slice(0, count);
      throw interrupt(this, thrown, { actions: actions.slice(position), values, instance }, context);
    }
  }

  /** A shared or scoped instance, built first if need be. */
  #getCached(resolver: Resolver, caller: Context): unknown {
    const { node, lifetime, isOverridable } = resolver;
    const isOfScope = lifetime === 'scoped' || (isOverridable && caller.store.has(node.registration));
    const store = isOfScope ? caller.store : caller.store.root;
    const slot = store.slotOf(node.registration);
    if (slot.build === caller) return slot.value;
    if (slot.build) throw this.#join(slot.build, resolver, caller);

    if (!slot.isFilled) {
      if (store.phase !== 'open' && !takesNewInstances(store)) throw disposedError(node.name);
      const build = new CachedBuild(resolver, slot, store, caller.canWait);
      this.#running.push(build);
      try {
        if (resolver.compiledBuild !== undefined) resolver.compiledBuild(build);
        else if (resolver.needs !== undefined) this.#constructPlain(resolver, slot, build);
        else this.#interpret(build.actions, build);
      } catch (thrown) {
        this.#running.pop();
        this.#noteWait(build, caller);
        throw forCaller(build.interrupted(thrown), store, caller);
      }
      this.#running.pop();
      build.complete();
      if (isOfScope && ++resolver.uses === HOT_THRESHOLD) this.#compileScoped(resolver);
    }
    if (lifetime === 'shared' && !isOverridable) {
      resolver.isConstant = true;
      resolver.value = slot.value;
    }
    return slot.value;
  }

  /** What to throw when another caller has started the build: a suspension, or an error if the wait could never end. */
  #join(build: Build, resolver: Resolver, caller: Context): unknown {
    const needed = reachableFrom([build], ({ awaited }) => awaited ?? []);
    if (!build.suspension || this.#running.some((each) => needed.has(each)))
      return neededDuringOwnBuild(resolver.node);
    this.#noteWait(build, caller);
    return forCaller(forMember(resolver, build.suspension, build.store), build.store, caller);
  }

  #noteWait(build: Build, caller: Context): void {
    const waiter = this.#running.at(-1);
    if (waiter && caller.canWait) (waiter.awaited ??= new Set()).add(build);
  }
}

/** Lets a scope, which may have a timeout of its own, give up waiting for a build of its factory. */
function forCaller(thrown: unknown, store: Store, caller: Context): unknown {
  if (!(thrown instanceof Suspension) || caller.store === store || !caller.canWait) return thrown;
  const { promise, path, location } = thrown;
  const name = path.at(-1)!;
  const abandonable = caller.store.work.abandonable(promise, name, () => disposedError(name));
  return new Suspension(abandonable, path, location);
}

/** A factory's open scopes may need a shared component for the first time while it is closing. */
function takesNewInstances({ phase, isScope }: Store): boolean {
  return phase === 'draining' || (phase === 'closing' && !isScope);
}

function neededDuringOwnBuild({ name, spec }: PlanNode): ComponentFactoryError {
  const reason = `circular dependency: ${quote(name)} was asked for during its own build`;
  return fault('CIRCULAR_DEPENDENCY', reason, spec.origin?.name, [name]);
}
