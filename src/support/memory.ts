/** Work on this many values is too little to be worth a look at the heap. */
const VALUES_PER_LOOK = 20_000;

/** Nearer to its limit than this, the heap may not hold the next table that has to grow. */
const FULLEST = 0.8;

let valuesSinceLook = 0;

/**
 * Notes work on so many values of a map, and says whether the heap is too full for more. The fixed limits
 * allow maps that a small heap cannot hold, and a process that runs out of memory dies with no error to catch.
 */
export function isHeapExhausted(values: number): boolean {
  valuesSinceLook += values;
  if (valuesSinceLook < VALUES_PER_LOOK) return false;
  valuesSinceLook = 0;
  // With no import, which a browser's bundler would have to resolve.
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const heap = process?.getBuiltinModule?.('v8').getHeapStatistics();
  return heap !== undefined && heap.used_heap_size > heap.heap_size_limit * FULLEST;
}
