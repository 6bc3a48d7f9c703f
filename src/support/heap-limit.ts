const MIB = 2 ** 20;

/** The bytes that this process may keep on its heap, or `Infinity` where the runtime cannot tell. It changes nothing. */
export function heapLimit(): number {
  const { process: node } = globalThis as { process?: NodeJS.Process };
  // Bun makes its figures up, and Deno would ask for permission to read the environment.
  if (!node?.getBuiltinModule || node.versions.bun || node.versions.deno) return Infinity;
  try {
    const total = node.getBuiltinModule('v8').getHeapStatistics().heap_size_limit;
    // What is kept has to fit into the old generation, and V8 tells only the limit of both generations together.
    return total > 0
      ? (statedOldGeneration(node).find((size) => size > 0 && size < total) ?? total)
      : Infinity;
  } catch {
    return Infinity; // A runtime that imitates Node, such as workerd, may have these functions only to throw.
  }
}

/** The sizes that the process's flags and a worker's options give. A size that is not given is 0. */
function statedOldGeneration(node: NodeJS.Process): number[] {
  const flags = [node.env.NODE_OPTIONS, ...node.execArgv].join(' ');
  const ofProcess = Number(/.*--max[-_]old[-_]space[-_]size=(\d+)/.exec(flags)?.[1] ?? 0);
  const ofWorker = node.getBuiltinModule('worker_threads').resourceLimits.maxOldGenerationSizeMb ?? 0;
  return [ofProcess * MIB, ofWorker * MIB];
}
