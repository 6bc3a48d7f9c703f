import { failureOf, perform } from './calls.js';
import type { Action, Evaluator } from './resolver.js';
import type { Context } from './store.js';
import { asError, Suspension, type Box } from './suspension.js';

/** Where a build stood when something was thrown into it. */
export interface BuildFrame {
  /** The action that was interrupted, and those after it. */
  readonly actions: readonly Action[];
  /** The operands of that action that were evaluated. If all were, the call itself was interrupted. */
  readonly values: readonly unknown[];
  readonly instance: unknown;
}

type PendingValue = Box | Promise<Box>;

/** What an interrupted build throws: the error with a longer path, or a suspension for the rest of its work. */
export function interrupt(
  evaluator: Evaluator,
  thrown: unknown,
  frame: BuildFrame,
  context: Context,
): unknown {
  const action = frame.actions[0]!;
  const { name } = action.resolver.node;
  if (!(thrown instanceof Suspension) || !context.canWait) return failureOf(action, asError(thrown, name));
  const rest = finish(evaluator, thrown, frame, context);
  context.store.work.track(rest);
  return new Suspension(rest, [name, ...thrown.path], thrown.location);
}

/**
 * Starts every operand that a build still needs, and then performs its remaining actions in order. As all
 * operands start before the first `await`, a build only ever waits for builds that began before it was
 * suspended, and no two can wait for each other.
 */
async function finish(
  evaluator: Evaluator,
  suspension: Suspension,
  frame: BuildFrame,
  context: Context,
): Promise<Box> {
  const { actions, values } = frame;
  let { instance } = frame;

  function join(action: Action, { promise }: Suspension): Promise<Box> {
    const joined = promise.catch((error: unknown) => {
      throw failureOf(action, error);
    });
    context.store.work.track(joined);
    return joined;
  }

  function attempt(action: Action, piece: () => unknown): PendingValue {
    try {
      return [evaluator.resume(context, piece)];
    } catch (thrown) {
      if (thrown instanceof Suspension) return join(action, thrown);
      throw failureOf(action, thrown);
    }
  }

  const evaluate = (action: Action, index: number): PendingValue =>
    attempt(action, () => evaluator.evaluate(action.operands[index]!, context));
  const interrupted = join(actions[0]!, suspension);
  const wasInCall = values.length === actions[0]!.operands.length;

  function start(action: Action, index: number): PendingValue | undefined {
    if (action === actions[0] && index < values.length) return [values[index]];
    if (action === actions[0] && index === values.length) return interrupted;
    return action.operands[index]!.isInCycle ? undefined : evaluate(action, index);
  }

  let started: (PendingValue | undefined)[][];
  try {
    started = actions.map((action) => action.operands.map((_, index) => start(action, index)));
  } finally {
    // The call is awaited even when an operand has failed, because what it opens must be known to be closed.
    if (wasInCall) [instance] = await interrupted;
  }
  await Promise.all(started.flat().filter((outcome) => outcome instanceof Promise));

  for (let position = wasInCall ? 1 : 0; position < actions.length; position++) {
    const action = actions[position]!;
    const operands: unknown[] = [];
    for (const [index, outcome] of started[position]!.entries()) {
      const [value] = await (outcome ?? evaluate(action, index));
      operands.push(value);
    }
    [instance] = await attempt(action, () => perform(action, operands, instance, context));
  }
  return [instance];
}
