import { existsSync, lstatSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isInside, withoutLinks } from '../../classes/module-files.js';
import { entriesOf } from '../folders.js';
import { isGeneratedFile } from '../generated-files.js';
import { LetterCase } from '../letter-case.js';

export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

/** A tree is the file system as one discovery sees it. It reads each folder once. */
export class FileTree {
  readonly #entries = new Map<string, Entry[]>();
  readonly #letterCase = new LetterCase();
  readonly #listings = new Map<string, string>();
  readonly #targets = new Map<string, string | undefined>();
  readonly #realPaths = new Map<string, string>();

  /** The command writes these files. They count as present, whether or not it has done so before. */
  constructor(private readonly outputs: readonly string[]) {}

  /** A generated module is not discovered: it may be stale, and its errors must not keep it from being generated again. */
  isGenerated(path: string): boolean {
    return this.outputs.includes(path) || isGeneratedFile(path);
  }

  /** A name in the wrong case finds nothing, on any system. */
  has(path: string): boolean {
    return existsSync(path) && !this.#letterCase.isWrongIn(path);
  }

  /** Lists the folders that have been read. */
  get folders(): string[] {
    return [...this.#entries.keys()];
  }

  /** A link counts as what it leads to, and a broken link is left out. */
  entriesIn(folder: string): Entry[] {
    if (!this.#entries.has(folder)) {
      const listing = entriesOf(folder);
      this.#listings.set(folder, namesIn(listing));
      const entries = (this.#letterCase.isWrongIn(folder) ? [] : listing).flatMap((entry) => {
        const path = join(folder, entry.name);
        const isLink = entry.isSymbolicLink();
        if (isLink) this.#targets.set(path, targetOf(path));
        const target = isLink ? attempt(() => statSync(path)) : entry;
        if (!target?.isFile() && !target?.isDirectory()) return [];
        return { name: entry.name, path, isFolder: target.isDirectory(), isLink };
      });
      for (const output of this.outputs.filter((each) => isInside(folder, each))) {
        const [name] = relative(folder, output).split(sep) as [string];
        const path = join(folder, name);
        if (!entries.some((entry) => entry.path === path))
          entries.push({ name, path, isFolder: path !== output, isLink: false });
      }
      this.#entries.set(folder, entries);
    }
    return this.#entries.get(folder)!;
  }

  /**
   * Lists a folder and those below it, except for dot folders and `node_modules`. Each link is followed once, and
   * none is followed to a folder above it, so that a circle of links ends.
   */
  foldersFrom(start: string): string[] {
    const folders = [start];
    const followed = new Set<string>();
    for (const folder of folders) {
      for (const { name, path, isFolder, isLink } of this.entriesIn(folder)) {
        if (!isFolder || name.startsWith('.') || name === 'node_modules') continue;
        if (isLink) {
          const link = join(this.realPathOf(folder), name);
          if (followed.has(link) || isInside(this.realPathOf(path), link)) continue;
          followed.add(link);
        }
        folders.push(path);
      }
    }
    return folders;
  }

  /** The tree has changed if a folder that was read has other entries now, or a link that was met leads elsewhere. */
  hasChanged(): boolean {
    return (
      [...this.#listings].some(([folder, listing]) => namesIn(entriesOf(folder)) !== listing) ||
      [...this.#targets].some(([link, target]) => targetOf(link) !== target)
    );
  }

  realPathOf(path: string): string {
    if (!this.#realPaths.has(path)) {
      const folder = dirname(path);
      const isPlain = folder !== path && !isLink(path);
      this.#realPaths.set(path, isPlain ? join(this.realPathOf(folder), basename(path)) : withoutLinks(path));
    }
    return this.#realPaths.get(path)!;
  }
}

function namesIn(listing: readonly Dirent[]): string {
  return listing.map(({ name }) => name).join('/');
}

function targetOf(link: string): string | undefined {
  return attempt(() => realpathSync(link));
}

export function isLink(path: string): boolean {
  return attempt(() => lstatSync(path).isSymbolicLink()) ?? false;
}

/** A file may be deleted at any moment while the command watches. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
