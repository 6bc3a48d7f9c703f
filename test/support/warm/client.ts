import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { inject } from 'vitest';

const answered = new Int32Array(new SharedArrayBuffer(4));
let relay;

function startRelay() {
  const { port1, port2: port } = new MessageChannel();
  const workerData = { address: inject('warmPool'), port, answered };
  new Worker(new URL('relay.js', import.meta.url), {
    workerData,
    transferList: [port],
    execArgv: [],
  }).unref();
  return port1;
}

/** Runs `crafty`, or the `tsc` of TypeScript 5 or 6, in a process of the pool, and waits for it. */
export function runWarm(script, args, cwd) {
  relay ??= startRelay();
  Atomics.store(answered, 0, 0);
  relay.postMessage({ script, args, cwd, env: { ...process.env } });
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  const { message } = receiveMessageOnPort(relay);
  if (message instanceof Error) throw message;
  return message;
}

/** The links, manifests and installed files of a folder, each with the time of its last change. */
function cachedByNode(dir) {
  return readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
    const path = join(dir, entry.name);
    if (entry.isDirectory()) return cachedByNode(path);
    const isCached = entry.isSymbolicLink() || entry.name === 'package.json' || path.includes('node_modules');
    return isCached ? [`${path} ${lstatSync(path, { bigint: true }).ctimeNs}`] : [];
  });
}

const firstSeen = new Map();

/** Whether a warm process may remember something of this folder that is no longer true. Node cannot forget it. */
export function hasChangedPackages(dir) {
  const state = cachedByNode(dir).join('\n');
  if (!firstSeen.has(dir)) firstSeen.set(dir, state);
  if (firstSeen.get(dir) !== state) firstSeen.set(dir, undefined);
  return firstSeen.get(dir) === undefined;
}
