// The fixed limits allow maps that a small heap cannot hold, and a process that runs out of memory dies with
// no error to catch.

const MIB = 2 ** 20;

/** Work on less than this is too little to be worth a look at the heap. */
const BYTES_PER_LOOK = 2 * MIB;

/** Fuller than this of live data, V8 may give up collecting, or the next table that has to grow may not fit. */
const FULLEST = 0.8;

/** Garbage is collected from here on. The gap to `FULLEST` keeps a heap that is nearly full from thrashing. */
const WORTH_COLLECTING = 0.86;

let bytesSinceLook = 0;

/** Whether the heap is too full for a step that cannot be interrupted, and may take so many bytes. */
export function heapLacks(bytes: number): boolean {
  return isWorthLooking(bytes) && isTooFull(bytes);
}

function isWorthLooking(bytes: number): boolean {
  bytesSinceLook += bytes;
  if (bytesSinceLook < BYTES_PER_LOOK) return false;
  bytesSinceLook = 0;
  return true;
}

function isTooFull(wanted: number): boolean {
  const { process: node } = globalThis as { process?: NodeJS.Process };
  // Bun makes its figures up, and Deno would ask for permission to read the environment.
  if (!node?.getBuiltinModule || node.versions.bun || node.versions.deno) return false;
  try {
    const v8 = node.getBuiltinModule('node:v8');
    const limit = v8.getHeapStatistics().heap_size_limit;
    if (!(limit > 0)) return false;
    const capacity = oldGenerationOf(node, limit);
    const fullness = (): number => (v8.getHeapStatistics().used_heap_size + wanted) / capacity;
    if (fullness() < WORTH_COLLECTING) return false;
    collectGarbage(node);
    return fullness() > FULLEST;
  } catch {
    // A runtime that imitates Node, such as workerd, may have these functions only to throw.
    return false;
  }
}

/** What lasts has to fit into the old generation, and V8 tells only the limit of both generations together. */
function oldGenerationOf(node: NodeJS.Process, limit: number): number {
  const flags = [node.env.NODE_OPTIONS, ...node.execArgv].join(' ').replaceAll('_', '-');
  const sizeOf = (space: string): number =>
    MIB * Number(new RegExp(`.*--max-${space}-space-size=(\\d+)`).exec(flags)?.[1] ?? 0);
  const { maxOldGenerationSizeMb = 0 } = node.getBuiltinModule('node:worker_threads').resourceLimits;
  const stated = [sizeOf('old'), maxOldGenerationSizeMb * MIB].find((size) => size > 0 && size < limit);
  // The young generation is three semi-spaces. Left to itself, V8 keeps it within these bounds.
  const young = sizeOf('semi') > 0 ? 3 * sizeOf('semi') : Math.min(192 * MIB, limit / 8);
  return stated ?? limit - young;
}

/** The heap's figures include garbage, which is no reason to refuse a map. */
function collectGarbage(node: NodeJS.Process): void {
  const collector = (): unknown => node.getBuiltinModule('node:vm').runInNewContext('globalThis.gc');
  let collect = collector();
  if (collect === undefined) {
    // The flag affects only the contexts that are made while it is set.
    const v8 = node.getBuiltinModule('node:v8');
    v8.setFlagsFromString('--expose-gc');
    collect = collector();
    v8.setFlagsFromString('--no-expose-gc');
  }
  if (typeof collect === 'function') (collect as () => void)();
}
