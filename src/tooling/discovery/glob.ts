import { join, posix, resolve } from 'node:path';
import { expandBraces, MAX_ALTERNATIVES } from './braces.js';
import type { Entry, FileTree } from './file-tree.js';
import { fitsAsName, fitsAsPattern, hasWildcard, isAmbiguous, moduleNamesOf } from './parts.js';

/** A pattern is one alternative of a glob's braces. */
export interface Pattern {
  readonly text: string;
  /** The plain names at the start lead to this folder. The last part is never among them. */
  readonly folder: string;
  /** A slash at the end is a last part of `**`. */
  readonly parts: readonly string[];
}

/** Gives the path that a pattern spells out, up to its first wildcard. */
export function fixedPathOf({ folder, parts }: Pattern): string {
  return parts.length === 1 && !hasWildcard(parts[0]!) ? join(folder, parts[0]!) : folder;
}

/** A glob is read against the files that exist, because they decide whether `[id]` is a name or a pattern. */
export class Glob {
  readonly patterns: readonly Pattern[];
  /** These ambiguous parts have been found as names. They are names in every folder, so `[id]` never takes `d`. */
  readonly #names = new Set<string>();

  /** The glob is relative to `home`. A glob that starts with `**` is also tried in the `otherHomes`. */
  constructor(
    text: string,
    home: string,
    private readonly tree: FileTree,
    otherHomes: readonly string[] = [],
  ) {
    const whole = text.includes('/') ? text : text.replaceAll('\\', '/');
    const patternsOf = (each: string): Pattern[] =>
      [home, ...(each.startsWith('**') ? otherHomes : [])].map((folder) => this.#patternOf(each, folder));
    const endsInName = (start: string): boolean => {
      for (const pattern of patternsOf(start)) this.#candidatesFor(pattern);
      return this.#names.has(start.split('/').at(-1)!);
    };
    // A name that is found changes how the other alternatives are read, so the search is repeated.
    let known: number;
    do {
      known = this.#names.size;
      const alternatives = expandBraces(whole, endsInName);
      this.patterns = alternatives.length > MAX_ALTERNATIVES ? [] : alternatives.flatMap(patternsOf);
      for (const pattern of this.patterns) if (pattern.parts.some(isAmbiguous)) this.#candidatesFor(pattern);
    } while (this.#names.size > known);
  }

  /** Braces that have more alternatives than the limit leave no pattern. */
  get isTooLarge(): boolean {
    return this.patterns.length === 0;
  }

  fits(part: string, name: string): boolean {
    return (
      fitsAsName(part, name) || (isAmbiguous(part) && !this.#names.has(part) && fitsAsPattern(part, name))
    );
  }

  /** Finds the files and folders that a pattern ends at. With `byModule`, `db` and `db.js` also find `db.ts`. */
  entriesOf(pattern: Pattern, byModule = false): Entry[] {
    const last = pattern.parts.at(-1)!;
    return this.#candidatesFor(pattern).filter((entry) =>
      (byModule ? namesOf(entry) : [entry.name]).some((name) => this.fits(last, name)),
    );
  }

  /** A folder means all the files in it, unless a `*` at the end of the pattern took that folder. */
  filesOf(pattern: Pattern, byModule = false): string[] {
    const isDeep = !pattern.parts.at(-1)!.endsWith('*');
    return this.entriesOf(pattern, byModule).flatMap(({ path, isFolder }) => {
      if (!isFolder) return path;
      return isDeep ? this.filesOf({ ...pattern, folder: path, parts: ['**'] }) : [];
    });
  }

  /** Lists the entries that the last part of a pattern chooses among, and notes the names that it meets on the way. */
  #candidatesFor({ folder, parts }: Pattern): Entry[] {
    let candidates: Entry[] = [];
    let folders = [folder];
    for (const [i, part] of parts.entries()) {
      const isLast = i === parts.length - 1;
      if (part === '**') folders = [...new Set(folders.flatMap((each) => this.tree.foldersFrom(each)))];
      if (part === '**' && !isLast) continue;
      const entries = folders.flatMap((each) => this.tree.entriesIn(each));
      candidates = entries.filter(({ name, isFolder }) => (isLast || isFolder) && isVisible(name, part));
      if (isAmbiguous(part) && candidates.flatMap(namesOf).some((name) => fitsAsName(part, name)))
        this.#names.add(part);
      if (!isLast) folders = candidates.filter(({ name }) => this.fits(part, name)).map(({ path }) => path);
    }
    return candidates;
  }

  #patternOf(text: string, home: string): Pattern {
    const parts = posix.normalize(text).split('/');
    if (parts.at(-1) === '') parts.pop();
    if (/(^|\/)\.{0,2}$/.test(text)) parts.push('**');
    const isPlain = (part: string): boolean =>
      !hasWildcard(part) && (!isAmbiguous(part) || this.#names.has(part));
    const count = parts.findIndex((part, i) => i === parts.length - 1 || !isPlain(part));
    const start = parts.slice(0, count).map((part) => `${part}/`);
    return { text, folder: resolve(home, start.join('')), parts: parts.slice(count) };
  }
}

/** A wildcard takes neither `node_modules` nor a name that starts with a dot. */
function isVisible(name: string, part: string): boolean {
  if (name === 'node_modules') return false;
  return !name.startsWith('.') || /^[\\[(@]*\./.test(part);
}

function namesOf({ name, isFolder }: Entry): string[] {
  return isFolder ? [name] : [name, ...moduleNamesOf(name)];
}
