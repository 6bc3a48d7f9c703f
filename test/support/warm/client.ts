import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { inject } from 'vitest';

const inCheckout = (path) => realpathSync(fileURLToPath(new URL(`../../../${path}`, import.meta.url)));
const installed = (names) => names.map((name) => inCheckout(`node_modules/${name}`));
const command = inCheckout('dist/cli.js');
const classic = installed(['typescript-5.4', 'typescript-5', 'typescript']);
const native = installed(['typescript-7.0', 'typescript-7']);

/** The version 5 or 6 of TypeScript that a run in this folder is likely to load. */
function classicCompilerIn(dir) {
  const path = join(dir, 'node_modules/typescript');
  if (existsSync(path)) return classic.find((folder) => folder === realpathSync(path));
  return dirname(dir) === dir ? undefined : classicCompilerIn(dirname(dir));
}

/** How the pool runs a script, if it is `crafty` or a `tsc` of this checkout. */
export function warmJobFor(path, cwd) {
  const script = existsSync(path) && realpathSync(path);
  if (script === command) return { script, compiler: classicCompilerIn(cwd) };
  const owner = [...classic, ...native].find((folder) => script === join(folder, 'bin/tsc'));
  if (classic.includes(owner)) return { script, compiler: owner, isClassicTsc: true };
  return owner && { script: join(owner, 'lib/tsc.js') };
}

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

/** Runs a job in a process of the pool, and waits for it. */
export function runWarm(job, args, cwd) {
  relay ??= startRelay();
  Atomics.store(answered, 0, 0);
  relay.postMessage({ ...job, args, cwd, env: { ...process.env } });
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
