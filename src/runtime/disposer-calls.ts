// A disposer that waits for the disposal which is waiting for it would hang. So each call of a disposer is
// noted, and `dispose` can ask whether it is called from inside one.

import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Store } from './store.js';

export interface DisposerCall {
  readonly store: Store;
  /** The disposer call that this one was made from, if any. */
  readonly outer: DisposerCall | undefined;
  /** A timer that a disposer has set may fire when the disposer is long done. */
  isRunning: boolean;
}

/** The disposer call whose code is on the stack. Unlike `storage`, this works on every runtime. */
let onStack: DisposerCall | undefined;
let storage: AsyncLocalStorage<DisposerCall> | undefined;
let callsInStorage = 0;

/** The module is not imported, because a browser's bundler would have to resolve the import. */
function newStorage(): AsyncLocalStorage<DisposerCall> | undefined {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const hooks = process?.getBuiltinModule?.('async_hooks');
  return hooks && new hooks.AsyncLocalStorage();
}

/** Whether the running code is inside a disposer of this store, or of one of its scopes. */
export function isInsideDisposerOf(store: Store): boolean {
  for (let call = onStack ?? (callsInStorage > 0 ? storage!.getStore() : undefined); call; call = call.outer)
    if (call.isRunning && (call.store === store || call.store.root === store)) return true;
  return false;
}

/** Calls a disposer. Call `end` when it has finished. With `followsAwaits`, the call is tracked across promises too. */
export function callDisposer(
  store: Store,
  followsAwaits: boolean,
  disposer: () => unknown,
): { result: unknown; end: () => void } {
  const call: DisposerCall = { store, outer: onStack ?? storage?.getStore(), isRunning: true };
  const follower = followsAwaits ? (storage ??= newStorage()) : undefined;
  function end(): void {
    call.isRunning = false;
    if (!follower) return;
    callsInStorage--;
    if (callsInStorage === 0) disable(follower);
  }

  const previous = onStack;
  onStack = call;
  if (follower) callsInStorage++;
  try {
    return { result: follower ? follower.run(call, disposer) : disposer(), end };
  } catch (error) {
    end();
    throw error;
  } finally {
    onStack = previous;
  }
}

/** Up to Node 22, every promise of the process is slower for as long as a storage is enabled. */
function disable(follower: AsyncLocalStorage<DisposerCall>): void {
  try {
    follower.disable();
  } catch {
    // workerd has no need of this method, and refuses it.
  }
}
