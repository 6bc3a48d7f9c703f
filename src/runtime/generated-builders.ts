// Where code cannot be generated at run time, a generated module has brought some: a function for each transient,
// in which `new` has a call site of its own.

import type { Assign } from '../specs/spec-data.js';
import { assignField, failureOf } from './calls.js';
import type { Action, Operand, Resolver } from './resolver.js';

type InstanceMaker = () => unknown;

/** Gives `undefined` unless each dependency is constant or has a builder too. So the result never suspends. */
export function fromBuilders(root: Resolver): InstanceMaker | undefined {
  const known = new Map<Resolver, InstanceMaker | undefined>();

  function forOperand({ input, plainTarget, selection }: Operand): InstanceMaker | undefined {
    if (input.kind === 'constant') return constant(input.source);
    if (input.kind === 'export') return input.read;
    if (!plainTarget || selection) return undefined;
    if (!known.has(plainTarget)) known.set(plainTarget, forComponent(plainTarget));
    return known.get(plainTarget);
  }

  function forComponent(resolver: Resolver): InstanceMaker | undefined {
    const { actions, lifetime, maker, node } = resolver;
    if (resolver.isConstant) return constant(resolver.value);
    if (lifetime !== 'transient' || actions.some(({ step }) => step.template)) return undefined;
    const operands = actions.flatMap((action) => action.operands.map(forOperand));
    if (operands.includes(undefined)) return undefined;
    const fail = (error: unknown, step: number = 0): unknown => failureOf(actions[step]!, error);
    if (node.spec.kind === 'value') return actions.length === 1 ? handingOn(operands[0]!, fail) : undefined;
    if (!isAsGenerated(resolver)) return undefined;
    const assign: Assign = (instance, value, step) => assignField(actions[step]!, instance, value);
    return node.spec.builder!.connect(maker, fail, ...(operands as InstanceMaker[]), assign);
  }

  return forComponent(root);
}

function constant(value: unknown): InstanceMaker {
  return () => value;
}

/** An alias builds nothing, but has to appear in the path of an error. */
function handingOn(make: InstanceMaker, fail: (error: unknown) => unknown): InstanceMaker {
  return () => {
    try {
      return make();
    } catch (error) {
      throw fail(error);
    }
  };
}

/**
 * Whether the builder does what the interpreter would. The spec may have been changed, and an optional setter left
 * out. A builder of release 0.2 takes no `assign`, and would fail on an instance that has a field in place of a setter.
 */
function isAsGenerated({ actions, node: { spec } }: Resolver): boolean {
  const { builder } = spec;
  const [first, ...setters] = actions as [Action, ...Action[]];
  if (builder?.argumentCount !== first.operands.length || first.step.kind !== 'class') return false;
  const { connect, argumentCount, keys } = builder;
  const takesAssign = connect.length > 2 + argumentCount + keys.length;
  return (
    keys.length === setters.length &&
    setters.every(({ step }, i) => takesAssign && step.kind === 'set' && step.key === keys[i])
  );
}
