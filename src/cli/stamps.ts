// A stamp stands for the state of a file or a folder. Comparing stamps notices a file that an editor replaces, and
// ignores the editor's own files.

import { lstatSync, statSync, type Dirent } from 'node:fs';
import { basename, join } from 'node:path';
import { entriesOf } from '../tooling/folders.js';
import type { Inputs } from '../tooling/inputs.js';

/** A file system's clock is this much coarser than the process's. */
const CLOCK_MILLISECONDS = 10;

/** A run waits this long after a change, because an editor saves in several steps. */
export const SETTLE_MILLISECONDS = 10 + CLOCK_MILLISECONDS;

/** No file or folder has this stamp, so the next comparison finds a change. */
const CHANGED = '\0';

type Kind = 'maps' | 'sources' | 'folders';

const KINDS: readonly Kind[] = ['sources', 'folders', 'maps'];

/** A snapshot has the stamps of all the inputs of a run. */
export class Snapshot {
  readonly #stamps: Record<Kind, Map<string, string>> = {
    maps: new Map(),
    sources: new Map(),
    folders: new Map(),
  };

  constructor(readonly inputs: Inputs) {
    for (const kind of KINDS)
      for (const path of inputs[kind]) this.#stamps[kind].set(path, this.#stampOf(kind, path));
  }

  /**
   * Marks what changed while the run was reading. `before` is from its start, and knows the inputs of the run before it.
   * For a new input, only the clock can tell.
   */
  markChangesSince(started: number, before: Snapshot | undefined): this {
    const isRecent = (path: string): boolean => {
      const time = changeTimeOf(path);
      return time > started - CLOCK_MILLISECONDS && time <= Date.now();
    };
    for (const kind of KINDS) {
      const [stamps, known] = [this.#stamps[kind], before ? before.#stamps[kind] : undefined];
      for (const path of stamps.keys())
        if ((kind !== 'folders' || !known?.has(path)) && isRecent(path)) stamps.set(path, CHANGED);
      for (const [path, stamp] of known ?? [])
        if (stamp !== (stamps.get(path) ?? this.#stampOf(kind, path))) stamps.set(path, CHANGED);
    }
    return this;
  }

  /** Tells what has changed since. A change of a source outweighs one of a map. */
  change(): 'map' | 'source' | undefined {
    const changed = KINDS.find((kind) =>
      [...this.#stamps[kind]].some(([path, stamp]) => stamp !== this.#stampOf(kind, path)),
    );
    if ((changed && changed !== 'maps') || this.inputs.hasNewSources()) return 'source';
    return changed && 'map';
  }

  #stampOf(kind: Kind, path: string): string {
    if (kind !== 'folders') return String(changeTimeOf(path));
    return basename(path) === 'node_modules' ? installationOf(path) : listingOf(path, this.inputs.outputs);
  }
}

export function changeTimeOf(file: string): number {
  try {
    return statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  } catch {
    return 0;
  }
}

/** The files of packages are not watched. But a package that is installed or linked anew has another folder. */
function installationOf(folder: string): string {
  const packages = entriesOf(folder).filter(({ name }) => !name.startsWith('.'));
  const stampOf = (entry: Dirent): number | undefined =>
    lstatSync(join(folder, entry.name), { throwIfNoEntry: false })?.ctimeMs;
  return packages.map((entry) => `${entry.name} ${stampOf(entry)}`).join('/');
}

/** Lists the entries of a folder that an import could lead to or through. */
function listingOf(folder: string, outputs: readonly string[]): string {
  const relevant = /(\.[cm]?[jt]sx?|^(package|[jt]sconfig.*)\.json)$/;
  return entriesOf(folder)
    .filter((entry) => !entry.name.startsWith('.') && (!entry.isFile() || relevant.test(entry.name)))
    .map(({ name }) => name)
    .filter((name) => !outputs.includes(join(folder, name)))
    .join('/');
}
