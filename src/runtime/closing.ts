// Which instances a store closes, and the closing of one.

import type { PlanNode } from '../plan/plan-node.js';
import type { SpecData } from '../specs/spec-data.js';
import { isObject, kindOf, tryGet } from '../support/brand.js';
import { callDisposer } from './disposer-calls.js';
import { behindProxies } from './lazy-proxy.js';
import { ASYNC_DISPOSE, DISPOSE, readMark, type MarkReader } from './marks.js';
import type { PendingWait } from './pending-work.js';
import type { Closable, Slot, Store } from './store.js';
import { isThenable } from './suspension.js';

/** Makes the instances of a finished build visible, and takes on the closing of those that have no owner. */
export function publish(store: Store, slots: readonly Slot[], read: MarkReader): void {
  for (let i = 0; i < slots.length; i++) {
    const slot = slots[i]!;
    slot.isFilled = true;
    slot.build = undefined;
    const closable = claimClosable(store, slot, read);
    if (!closable) continue;
    (store.closables ??= []).push(closable);
    if (store.hasDeferred) store.isOutOfOrder = true;
  }
}

/** Closes at once what a failed build had made. Whatever goes wrong in that comes back from `dispose`. */
export function discard(store: Store, slots: readonly Slot[]): Promise<void> {
  const closables = slots.flatMap((slot) => claimClosable(store, slot, readMark) ?? []);
  // A function may return the same object to the next attempt, which starts it again.
  for (const { value } of closables) store.release(value);
  const closing = (async () => {
    for (const closable of closables.reverse()) {
      const pending = close(store, closable);
      if (pending) await pending.done;
    }
  })();
  store.work.track(closing);
  return closing;
}

/** A function component may return what another component, or the program, already owns. */
function claimClosable(store: Store, slot: Slot, read: MarkReader): Closable | undefined {
  const { node, value } = slot;
  if (!node || !isObject(value)) return undefined;
  const namesDisposer = node.registration.plain === undefined && node.spec.dispose !== undefined;
  if (!namesDisposer && !mayHaveMark(value, read)) return undefined;
  const mayNeedClosing = isLazyResult(node, value) || disposerOf(node.spec, value) !== undefined;
  return mayNeedClosing && store.claim(value) ? { slot, node, value } : undefined;
}

function mayHaveMark(value: object, read: MarkReader): boolean {
  try {
    return read(value) !== undefined;
  } catch {
    return true;
  }
}

/** What a lazy proxy stands for is known only when it is time to close, and may never have been built. */
function isLazyResult({ spec }: PlanNode, value: object): boolean {
  if (spec.kind === 'value' && spec.dispose === undefined) return false;
  return kindOf(value) === 'lazy';
}

/** The key of the method that closes an instance. A value component is closed only if its spec names a method. */
function disposerOf({ kind, dispose }: SpecData, value: object): PropertyKey | undefined {
  if (dispose !== undefined && hasMethod(value, dispose)) return dispose;
  if (kind === 'value') return undefined;
  if (hasMethod(value, ASYNC_DISPOSE)) return ASYNC_DISPOSE;
  return hasMethod(value, DISPOSE) ? DISPOSE : undefined;
}

function hasMethod(value: object, key: PropertyKey): boolean {
  return typeof tryGet(value, key) === 'function';
}

/** A disposer that has returned a promise. `done` never rejects. */
export interface PendingClose extends PendingWait {
  readonly done: Promise<void>;
}

/** Following a disposer across promises costs more than a whole request, so a scope skips that for these specs. */
const lastClosedSynchronously = new WeakSet<SpecData>();

/** Calls the disposer, and notes a failure in the store. */
export function close(store: Store, { node, value }: Closable): PendingClose | undefined {
  const { name, spec } = node;
  const instance = behindProxies(value);
  if (!isObject(instance)) return undefined;
  // If the named method is missing, the call below fails and so reports it.
  const method = disposerOf(spec, instance) ?? spec.dispose;
  if (method === undefined || (instance !== value && !store.claim(instance))) return undefined;

  const fail = (error: unknown): void => void (store.failures ??= []).push({ name, error });
  try {
    const disposer = (): unknown => (instance as Record<PropertyKey, () => unknown>)[method]!();
    const followsAwaits = !store.isScope || !lastClosedSynchronously.has(spec);
    const { result, end } = callDisposer(store, followsAwaits, disposer);
    if (isThenable(result)) {
      lastClosedSynchronously.delete(spec);
      return pendingClose(store, name, Promise.resolve(result).then(undefined, fail), end);
    }
    lastClosedSynchronously.add(spec);
    end();
  } catch (error) {
    fail(error);
  }
  return undefined;
}

function pendingClose(store: Store, name: string, finished: Promise<unknown>, end: () => void): PendingClose {
  let stopWaiting: () => void;
  const done = new Promise<void>((resolve) => (stopWaiting = resolve));
  const pending: PendingClose = { name, activity: 'closing', done, abandon };
  function abandon(): void {
    store.work.end(pending);
    stopWaiting();
  }
  store.work.begin(pending);
  void finished.then(() => {
    end();
    abandon();
  });
  return pending;
}
