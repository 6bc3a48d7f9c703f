// A checked node, made ready to run. The plan says what to do, and the resolver holds all that changes meanwhile.

import type { ReadExport } from '../classes/class-locator.js';
import type { NodeAnalysis } from '../plan/plan-checker.js';
import { isEdge, type Input, type PlanNode, type Step } from '../plan/plan-node.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { Lifetime } from '../specs/spec-data.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import { readMark, readMarkOnce, type MarkReader } from './marks.js';
import type { Context } from './store.js';
import { isPromise, isThenable } from './suspension.js';

/** A step of the plan, with what the interpreter would otherwise look up each time. */
export interface Action {
  readonly resolver: Resolver;
  readonly step: Step;
  readonly operands: readonly Operand[];
  /** The interpreter makes the commonest calls itself: a `constructor` of few arguments, and a transient's `setter`. */
  readonly fastPath: 'constructor' | 'setter' | 'none';
  readonly makesInstance: boolean;
  /** Tells whether a result has to be awaited. It is `undefined` for a call whose results never are. */
  readonly isAwaited: ((result: unknown) => result is PromiseLike<unknown>) | undefined;
  /** Whether a scope may omit one of its operands, or only a member of one is passed. */
  readonly hasIndirectOperand: boolean;
}

export interface Operand {
  readonly input: Exclude<Input, { kind: 'export' }> | { readonly kind: 'export'; readonly read: ReadExport };
  /** The resolver of an eager reference. */
  readonly target: Resolver | undefined;
  /** The same as `target`, if getting the target is all that the operand needs. */
  readonly plainTarget: Resolver | undefined;
  /** Whether the target is in the same cycle, and so does not exist until its own step has run. */
  readonly isInCycle: boolean;
  /** The reference, if the call gets only a member of the target. */
  readonly selection: ComponentReference | undefined;
}

/** What compiled code, and a build that goes on after a promise, need of the interpreter. */
export interface Evaluator {
  get(resolver: Resolver, context: Context): unknown;
  evaluate(operand: Operand, context: Context): unknown;
  /** Runs a piece of a build that was suspended. */
  resume<T>(context: Context, piece: () => T): T;
}

export const MAX_FAST_ARGUMENTS = 5;

const NO_ACTIONS: readonly Action[] = [];

export class Resolver {
  readonly lifetime: Lifetime;
  analysis: NodeAnalysis | undefined = undefined;
  needsScope = false;
  actions = NO_ACTIONS;
  /** The arguments of a plain component. Such a component has no actions until its build is interrupted. */
  needs: readonly Resolver[] | undefined = undefined;
  /** The shared or scoped members of its cycle, in the order of construction. */
  cycle: readonly Resolver[] | undefined = undefined;
  /** Whether the node has been checked as a root: as a component that is asked for. */
  isApproved = false;

  /** Whether the component is a literal, or a shared instance that is built. It then is `value` for ever. */
  isConstant = false;
  value: unknown = undefined;
  uses = 0;
  compiled: ((context: Context) => unknown) | undefined = undefined;
  /** The compiled actions of a scoped component. */
  compiledBuild: ((context: Context) => unknown) | undefined = undefined;
  readMark: MarkReader;

  constructor(
    readonly node: PlanNode,
    readonly maker: AnyFunction | undefined,
    /** What its `export` values stand for. */
    readonly exports: ReadonlyMap<Input, ReadExport> | undefined,
    /** Whether a scope may have a value of its own in place of the shared one. */
    readonly isOverridable: boolean,
  ) {
    this.lifetime = node.lifetime;
    this.readMark = node.lifetime === 'shared' ? readMarkOnce : readMark;
  }

  prepare(analysis: NodeAnalysis, resolverOf: (node: PlanNode) => Resolver): void {
    this.analysis = analysis;
    this.needsScope = analysis.needsScope;
    if (this.node.needs && !analysis.cycle) this.needs = this.node.needs.map(resolverOf);
    else this.#makeActions(resolverOf);
  }

  /** Makes the actions that a plain component has done without. */
  makeSkippedActions(): readonly Action[] {
    const byNode = new Map(this.needs!.map((need) => [need.node, need]));
    this.#makeActions((node) => byNode.get(node)!);
    return this.actions;
  }

  #makeActions(resolverOf: (node: PlanNode) => Resolver): void {
    const { steps } = this.node.links;
    this.actions = steps.map((step, position) => this.#actionFor(step, position === 0, resolverOf));

    // A value that has a lifetime or a hook of its own is built like any other component.
    const only = steps.length === 1 && this.lifetime === 'transient' ? steps[0] : undefined;
    if (only?.kind === 'value' && !only.template && only.inputs[0]?.kind === 'constant') {
      this.isConstant = true;
      this.value = only.inputs[0].source;
    }
  }

  #actionFor(step: Step, makesInstance: boolean, resolverOf: (node: PlanNode) => Resolver): Action {
    const { kind, inputs, template } = step;
    const cycle = this.analysis!.cycle;
    let hasIndirectOperand = false;
    const operands = inputs.map((input): Operand => {
      if (!isEdge(input)) {
        return {
          input: input.kind === 'export' ? { kind: 'export', read: this.exports!.get(input)! } : input,
          target: undefined,
          plainTarget: undefined,
          isInCycle: false,
          selection: undefined,
        };
      }
      const { omissible, source } = input;
      const { promise, property } = source.options;
      const target = input.kind === 'eager' ? resolverOf(input.target) : undefined;
      const selection = target && property && !promise ? source : undefined;
      if (omissible ?? selection) hasIndirectOperand = true;
      const isInCycle = cycle !== undefined && cycle.contains(input);
      return { input, target, plainTarget: omissible || promise ? undefined : target, isInCycle, selection };
    });

    let fastPath: Action['fastPath'] = 'none';
    if (!template && !hasIndirectOperand) {
      if (kind === 'class' && inputs.length <= MAX_FAST_ARGUMENTS) fastPath = 'constructor';
      if (kind === 'set' && this.lifetime === 'transient') fastPath = 'setter';
    }
    const mayWait = kind === 'function' || kind === 'method' || kind === 'call' || kind === 'init';
    const awaited = this.node.spec.isAsync ? isThenable : isPromise;
    const isAwaited = mayWait ? awaited : undefined;
    return { resolver: this, step, operands, fastPath, makesInstance, isAwaited, hasIndirectOperand };
  }
}
