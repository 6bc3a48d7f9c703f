import { existsSync, statSync, watch, type FSWatcher } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { entriesOf } from '../tooling/folders.js';
import type { Inputs } from '../tooling/inputs.js';

/** The files are also polled, because some file systems send no events. */
const POLL_MILLISECONDS = 500;

/** A run waits this long after a change, because an editor saves in several steps. */
const SETTLE_MILLISECONDS = 10;

/** A file system's clock is this much coarser than the process's. */
const CLOCK_MILLISECONDS = 10;

export type Change = 'map' | 'source';

/**
 * Waits until an input has changed since `readAt`. An event only triggers a comparison of change times. That
 * comparison notices a file that an editor replaces, and ignores the editor's own files.
 */
export async function nextChange(inputs: Inputs, readAt: number): Promise<Change> {
  const stamps = (): Record<Change, string> => ({
    map: inputs.maps.map(changeTimeOf).join(),
    source: [...inputs.sources.map(changeTimeOf), ...inputs.folders.map(listingOf)].join(),
  });
  let wake = (): void => {};
  const holders = [...inputs.maps, ...inputs.sources].map((file) => dirname(file));
  const folders = new Set([...inputs.folders, ...holders]);
  const watchers = [...folders].flatMap((folder) => watchFolder(folder, () => wake()) ?? []);
  try {
    const before = stamps();
    // A file may have been saved while the command was running.
    const isNewer = (file: string): boolean =>
      changeTimeOf(file) > readAt - CLOCK_MILLISECONDS && changeTimeOf(file) <= Date.now();
    if (inputs.sources.some(isNewer)) return 'source';
    if (inputs.maps.some(isNewer)) return 'map';
    for (;;) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, POLL_MILLISECONDS);
      });
      const now = stamps();
      if (now.source !== before.source || now.map !== before.map || inputs.hasNewSources()) break;
    }
    await sleep(SETTLE_MILLISECONDS + CLOCK_MILLISECONDS);
    return stamps().source === before.source && !inputs.hasNewSources() ? 'map' : 'source';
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

function changeTimeOf(file: string): number {
  try {
    return statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  } catch {
    return 0;
  }
}

/** Lists the entries of a folder that an import could lead to or through. */
function listingOf(folder: string): string {
  const relevant = /(\.[cm]?[jt]sx?|^(package|[jt]sconfig)\.json)$/;
  return entriesOf(folder)
    .filter((entry) => !entry.name.startsWith('.') && (!entry.isFile() || relevant.test(entry.name)))
    .map(({ name }) => name)
    .join('/');
}
