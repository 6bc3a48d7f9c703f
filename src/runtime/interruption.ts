import type { Step } from '../plan/plan-node.js';
import type { Builder } from './builder.js';
import { failureOf, perform } from './calls.js';
import type { Context } from './context.js';
import { asError, Suspension, type Box } from './suspension.js';

/**
 * What a build throws in its turn when something was thrown into it: the error with a longer path, or a
 * suspension for the rest of its work. `steps` starts with the step that was interrupted, and `values` are
 * the inputs of that step that were resolved. If all were, the call itself was interrupted.
 */
export function interrupt(
  builder: Builder,
  thrown: unknown,
  steps: readonly Step[],
  values: readonly unknown[],
  instance: unknown,
  context: Context,
): unknown {
  const { name } = steps[0]!.node;
  if (thrown instanceof Suspension && context.waits) {
    const rest = finish(builder, thrown, steps, values, instance, context);
    return new Suspension(context.store, rest, [name, ...thrown.path], thrown.location);
  }
  return failureOf(steps[0]!, asError(thrown, name));
}

/**
 * Starts every input that a build still needs, and then performs its remaining steps in order. As all
 * inputs start before the first `await`, a build only ever waits for builds that began before it was
 * suspended, and no two can wait for each other.
 */
async function finish(
  builder: Builder,
  suspension: Suspension,
  steps: readonly Step[],
  values: readonly unknown[],
  instance: unknown,
  context: Context,
): Promise<Box> {
  function attempt(step: Step, action: () => unknown): Box | Promise<Box> {
    const fail = (error: unknown): never => {
      throw failureOf(step, error);
    };
    try {
      return [action()];
    } catch (thrown) {
      if (!(thrown instanceof Suspension)) return fail(thrown);
      const promise = thrown.promise.catch(fail);
      context.store.track(promise);
      return promise;
    }
  }

  const interrupted = attempt(steps[0]!, () => {
    throw suspension;
  });
  const inCall = values.length === steps[0]!.inputs.length;
  let started;
  try {
    started = steps.map((step, position) =>
      step.inputs.map((input, i) => {
        if (!position && i <= values.length) return i < values.length ? ([values[i]] as Box) : interrupted;
        // A member of the same cycle does not exist until its own step has run.
        return input.inCycle ? undefined : attempt(step, () => builder.resolve(input, context));
      }),
    );
  } finally {
    // Even when an input has failed: what the call opens has to be known before it can be closed.
    if (inCall) [instance] = await interrupted;
  }
  await Promise.all(started.flat());

  for (let position = inCall ? 1 : 0; position < steps.length; position++) {
    const step = steps[position]!;
    const resolved: unknown[] = [];
    for (const [i, input] of step.inputs.entries()) {
      const [value] = await (started[position]![i] ?? attempt(step, () => builder.resolve(input, context)));
      resolved.push(value);
    }
    [instance] = await attempt(step, () => perform(step, resolved, instance, context));
  }
  return [instance];
}
