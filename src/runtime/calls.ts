import { fault, withPath, wrap, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote, suggest } from '../errors/text.js';
import type { AnyFunction, Class } from '../specs/wiring-types.js';
import type { PlanNode, Step } from '../plan/plan-node.js';
import { assemble } from '../plan/template.js';
import type { Context } from './context.js';
import { isPromise, Suspension } from './suspension.js';

type Members = Record<string, AnyFunction> | undefined;

/** Makes a step's call into the program. */
export function call(step: Step, values: unknown[], instance: unknown): unknown {
  const args = step.parts ? assemble(step.parts, values) : values;
  const { node, kind, method } = step;
  const { maker } = node;
  if (kind === 'class') return new (maker as unknown as Class)(...args);
  if (kind === 'function') return maker!(...args);
  if (kind === 'value') return args[0];
  if (kind === 'provided') throw notProvided(node);
  const self = (kind === 'method' ? args[0] : instance) as Members;
  if (typeof self?.[method] === 'function') {
    return kind === 'dispose' || self[method](...(kind === 'method' ? args.slice(1) : args));
  }
  if (kind === 'set') return assign(step, self, args[0]);
  const owner = quote((kind === 'method' ? node.entry.data.receiver! : node).name);
  throw fault(
    'INVALID_MAP',
    `${owner} has no method ${quote(method)}.${suggest(method, membersOf(self))}`,
    step.location,
  );
}

/** A property with no setter method: only a field or accessor that the instance already has is assigned. */
function assign({ node, key, method, location }: Step, instance: Members, value: unknown): void {
  for (
    let holder = instance;
    Object(holder) === holder && key !== '__proto__';
    holder = Object.getPrototypeOf(holder) as Members
  ) {
    const field = Object.getOwnPropertyDescriptor(holder, key);
    if (field?.set || (field?.writable && holder === instance)) {
      (instance as Record<string, unknown>)[key] = value;
      return;
    }
    if (field) break;
  }
  const properties = membersOf(instance).map(propertyOf);
  const reason = `${quote(node.name)} has no method ${method}() and no writable field ${quote(key)}.`;
  throw fault('MISSING_SETTER', reason + suggest(key, properties), location);
}

/** The property that a member stands for: `fooBar` for both `setFooBar` and `fooBar`. */
export function propertyOf(member: string): string {
  return member.replace(/^set(\p{Lu})/u, (_, first: string) => first.toLowerCase());
}

function membersOf(value: unknown): string[] {
  return Object(value) === value
    ? [...Object.getOwnPropertyNames(value), ...membersOf(Object.getPrototypeOf(value))]
    : [];
}

export function notProvided({ name, lifetime, entry }: PlanNode): ComponentFactoryError {
  const reason = `${quote(name)} was not provided. Pass it to ${lifetime === 'scoped' ? 'createScope' : 'setInstance'}.`;
  return fault('NOT_PROVIDED', reason, entry.data.origin?.name);
}

/** What was thrown during a step, as an error whose path starts at the step's component. */
export function failureOf({ node, makes, method, location }: Step, thrown: unknown): ComponentFactoryError {
  const action = `${makes ? 'constructing' : `${method}() of`} ${quote(node.name)}`;
  return withPath(wrap(thrown, 'CONSTRUCTION_FAILED', action, location), [node.name]);
}

/** Takes what a step's call gave, and returns the instance. */
export function settle({ node, makes }: Step, result: unknown, instance: unknown, context: Context): unknown {
  if (!makes) return instance;
  if (node.lifetime !== 'transient') {
    const slot = context.store.slotOf(node.entry);
    slot.value = result;
    slot.node = node;
    // From its first call on, a kept build is seen through even for a caller that cannot wait. Dropping it
    // would mean starting it a second time.
    context.waits = true;
  }
  return result;
}

/** Suspends a step whose call returned a promise. */
export function awaitCall(
  step: Step,
  promise: Promise<unknown>,
  instance: unknown,
  context: Context,
): Suspension {
  context.waits ||= step.node.lifetime !== 'transient';
  const boxed = promise.then((result) => [settle(step, result, instance, context)] as const);
  return new Suspension(context.store, boxed, [], step.location);
}

/** Performs one step with its inputs resolved, and returns the instance. */
export function perform(step: Step, values: unknown[], instance: unknown, context: Context): unknown {
  // The steps of a cycle's members are interleaved, so the instance is not the previous step's.
  if (step.node.cycle) instance = context.store.slotOf(step.node.entry).value;
  const result = call(step, values, instance);
  if (step.awaits && isPromise(result)) throw awaitCall(step, result, instance, context);
  return settle(step, result, instance, context);
}
