// The calls into the program, and what is done with their results.

import { fault, withPath, wrap, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { didYouMean, printable, quote } from '../errors/text.js';
import { propertyOf } from '../specs/setters.js';
import type { AnyFunction, Class } from '../specs/wiring-types.js';
import { isObject, kindOf } from '../support/brand.js';
import { assemble, assembleWithOmissions, OMITTED } from './arguments.js';
import { discard } from './closing.js';
import { notProvided } from './inspection.js';
import { memberNamesOf, selectFrom } from './members.js';
import type { PendingWait } from './pending-work.js';
import type { Action } from './resolver.js';
import { disposedError, Slot, type Context } from './store.js';
import { isThenable, Suspension, type Box } from './suspension.js';

/** Performs one action with its operands evaluated, and returns the instance. */
export function perform(action: Action, values: unknown[], previous: unknown, context: Context): unknown {
  const { node, cycle } = action.resolver;
  // The actions of a cycle's members are interleaved, so the instance is not the previous action's.
  const instance = cycle ? context.store.slotOf(node.registration).value : previous;
  const result = call(action, values, instance);
  if (action.isAwaited?.(result)) throw awaitCall(action, result, instance, context);
  return takeResult(action, result, instance, context);
}

export function call(action: Action, values: unknown[], instance: unknown): unknown {
  const { step, resolver } = action;
  let args = values;
  if (action.hasIndirectOperand) {
    if (step.kind === 'set' && !step.template && values[0] === OMITTED) return undefined;
    const selected = values.map((value, i) => {
      const { selection } = action.operands[i]!;
      return selection && value !== OMITTED ? selectFrom(value, selection) : value;
    });
    args = assembleWithOmissions(step.template, selected);
  } else if (step.template) {
    args = assemble(step.template, values);
  }

  const { maker, node } = resolver;
  switch (step.kind) {
    case 'class':
      return new (maker as unknown as Class<unknown>)(...args);
    case 'function':
      return maker!(...args);
    case 'value':
      return args[0];
    case 'provided':
      throw notProvided(node);
    case 'method':
      return callMethod(action, args[0], args.slice(1));
    case 'call':
    case 'init':
      return callMethod(action, instance, args);
    case 'set': {
      const setter = methodOf(instance, step.method);
      return setter ? Reflect.apply(setter, instance, args) : assignField(action, instance, args[0]);
    }
    case 'dispose':
      // Looking into a lazy proxy would build it.
      if (kindOf(instance) !== 'lazy' && !methodOf(instance, step.method))
        throw missingMethod(action, instance);
      return undefined;
  }
}

function methodOf(receiver: unknown, name: string): AnyFunction | undefined {
  const member = (receiver as Record<string, unknown> | undefined)?.[name];
  return typeof member === 'function' ? (member as AnyFunction) : undefined;
}

function callMethod(action: Action, receiver: unknown, args: unknown[]): unknown {
  const method = methodOf(receiver, action.step.method);
  if (!method) throw missingMethod(action, receiver);
  return Reflect.apply(method, receiver, args);
}

function missingMethod({ step, resolver: { node } }: Action, receiver: unknown): ComponentFactoryError {
  const owner = step.kind === 'method' ? node.spec.receiver!.name : node.name;
  const advice = isThenable(receiver) ? 'It is a thenable: to have it awaited, add async: true.' : undefined;
  const message = `${quote(owner)} has no method ${quote(step.method)}.`;
  const suggestion = didYouMean(step.method, memberNamesOf(receiver));
  return fault('INVALID_MAP', advise(message, suggestion ?? advice), step.location);
}

/** A property with no setter method: only a field or accessor that the instance already has is assigned. */
export function assignField({ step, resolver }: Action, instance: unknown, value: unknown): void {
  const { key, method, location } = step;
  if (key !== '__proto__' && isAssignable(instance, key)) {
    (instance as Record<string, unknown>)[key] = value;
    return;
  }
  const reason = `${quote(resolver.node.name)} has no method ${method}() and no writable field ${quote(key)}.`;
  const advice = didYouMean(key, memberNamesOf(instance).map(propertyOf));
  throw fault('MISSING_SETTER', advise(reason, advice), location);
}

function isAssignable(instance: unknown, key: string): boolean {
  for (let holder = instance; isObject(holder); holder = Object.getPrototypeOf(holder)) {
    const field = Object.getOwnPropertyDescriptor(holder, key);
    if (field) return field.set !== undefined || (field.writable === true && holder === instance);
  }
  return false;
}

/** What was thrown during an action, as an error whose path starts at the action's component. */
export function failureOf({ resolver, step, makesInstance }: Action, thrown: unknown): ComponentFactoryError {
  const { name } = resolver.node;
  const activity = `${makesInstance ? 'constructing' : `${printable(step.method)}() of`} ${quote(name)}`;
  return withPath(wrap(thrown, 'CONSTRUCTION_FAILED', activity, step.location), [name]);
}

/** Takes what an action's call gave, and returns the instance. */
export function takeResult(action: Action, result: unknown, instance: unknown, context: Context): unknown {
  if (!action.makesInstance) return instance;
  const { node, lifetime } = action.resolver;
  if (lifetime !== 'transient') {
    const slot = context.store.slotOf(node.registration);
    slot.value = result;
    slot.node = node;
    // From its first call on, the build is seen through even for a caller that cannot wait. Dropping it
    // would mean starting it a second time.
    context.canWait = true;
  }
  return result;
}

/** Suspends an action whose call returned a promise. */
export function awaitCall(
  action: Action,
  promise: PromiseLike<unknown>,
  instance: unknown,
  context: Context,
): Suspension {
  const { node, lifetime } = action.resolver;
  const { store } = context;
  if (lifetime !== 'transient') context.canWait = true;

  const outcome = new Promise<Box>((resolve, reject) => {
    let isAbandoned = false;
    const wait: PendingWait = { name: node.name, activity: 'starting', abandon };
    function fail(error: unknown): void {
      store.work.end(wait);
      reject(error);
    }
    function abandon(): void {
      isAbandoned = true;
      fail(disposedError());
    }
    function succeed(result: unknown): void {
      store.work.end(wait);
      if (!isAbandoned) resolve([takeResult(action, result, instance, context)]);
      // The build was abandoned, so no store will get this instance, and it has to be closed here.
      else if (action.makesInstance && lifetime !== 'transient')
        void discard(store, [Object.assign(new Slot(node.registration), { node, value: result })]);
    }
    store.work.begin(wait);
    // Another library's promise may call back at once, twice, or with a further promise.
    Promise.resolve(promise).then(succeed, fail);
  });
  store.work.track(outcome);
  return new Suspension(outcome, [], action.step.location);
}
