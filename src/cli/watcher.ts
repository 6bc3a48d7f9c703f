import { existsSync, watch, type FSWatcher } from 'node:fs';
import { dirname } from 'node:path';
import type { Inputs } from '../tooling/inputs.js';

/** The files are also polled, because some file systems send no events. */
export const POLL_MILLISECONDS = 500;

interface Watched {
  readonly inputs: readonly Inputs[];
  readonly isOutdated: boolean;
}

/** Waits until there is something to run again for. An event is only a reason to look. */
export async function nextChange(watched: Watched): Promise<void> {
  let wake = (): void => {};
  const folders = watched.inputs.flatMap(({ maps, sources, folders }) => [
    ...folders,
    ...[...maps, ...sources].map((file) => dirname(file)),
  ]);
  const watchers = [...new Set(folders)].flatMap((folder) => watchFolder(folder, () => wake()) ?? []);
  try {
    while (!watched.isOutdated) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, POLL_MILLISECONDS);
      });
    }
  } finally {
    for (const watcher of watchers) watcher.close();
  }
}

function watchFolder(folder: string, onEvent: () => void): FSWatcher | undefined {
  try {
    return existsSync(folder) ? watch(folder, onEvent).on('error', onEvent) : undefined;
  } catch {
    return undefined; // Past the system's limit on watches, which leaves polling.
  }
}
