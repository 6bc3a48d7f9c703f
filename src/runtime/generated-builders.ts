// Where code cannot be generated at run time, a generated module has brought some: a function for each transient,
// in which `new` has a call site of its own.

import { tryGet } from '../support/brand.js';
import { failureOf } from './calls.js';
import type { Action, Operand, Resolver } from './resolver.js';

type InstanceMaker = () => unknown;

/** Gives `undefined` unless each dependency is constant or has a builder too. So the result never suspends. */
export function fromBuilders(root: Resolver): InstanceMaker | undefined {
  const known = new Map<Resolver, InstanceMaker | undefined>();

  function forOperand({ input, plainTarget, selection }: Operand): InstanceMaker | undefined {
    if (input.kind === 'constant') return constant(input.source);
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
    return isAsGenerated(resolver)
      ? node.spec.builder!.connect(maker, fail, ...(operands as InstanceMaker[]))
      : undefined;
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
 * out. A builder also calls each setter without looking for it, so the class must have it, and its instances too:
 * a constructor may return another object.
 */
function isAsGenerated({ actions, maker, node, hasAssignedField }: Resolver): boolean {
  const { builder } = node.spec;
  const [first, ...setters] = actions as [Action, ...Action[]];
  const isSetterOf = ({ step }: Action, key: string | undefined): boolean =>
    step.kind === 'set' && step.key === key && typeof tryGet(maker!.prototype, step.method) === 'function';
  return (
    !hasAssignedField &&
    builder?.argumentCount === first.operands.length &&
    first.step.kind === 'class' &&
    builder.keys.length === setters.length &&
    setters.every((action, i) => isSetterOf(action, builder.keys[i]))
  );
}
