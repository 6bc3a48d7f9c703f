// Windows and macOS find a file whatever the case of its name. The commands go by the case that is on disk, so that
// one file has one path, and a map means the same on every system.

import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { withoutLinks } from '../classes/module-files.js';
import { entriesOf } from './folders.js';

/** This reads each folder once. */
export class LetterCase {
  readonly #names = new Map<string, ReadonlySet<string>>();

  /** Spells an absolute path as the disk does, as far as it exists. Links are not followed. */
  onDisk(path: string): string {
    if (dirname(path) === path) return path.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
    const [folder, name] = [this.onDisk(dirname(path)), basename(path)];
    if (!this.#names.has(folder))
      this.#names.set(folder, new Set(entriesOf(folder).map((entry) => entry.name)));
    const names = this.#names.get(folder)!;
    const other = names.has(name)
      ? undefined
      : [...names].find((each) => each.toLowerCase() === name.toLowerCase());
    // Where case matters, a name in another case is another file.
    return join(folder, other !== undefined && existsSync(join(folder, name)) ? other : name);
  }

  /** The letter of a drive has no right case. */
  isWrongIn(path: string): boolean {
    return this.onDisk(path).slice(1) !== path.slice(1);
  }
}

/** Gives the one path of a file or folder that the user has named. */
export function exactPathOf(path: string): string {
  return new LetterCase().onDisk(withoutLinks(path));
}
