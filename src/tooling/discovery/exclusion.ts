import { basename, dirname, join, relative, sep } from 'node:path';
import {
  ancestorsOf,
  isInside,
  isInstalled,
  isWithin,
  SCRIPT_EXTENSION,
} from '../../classes/module-files.js';
import { isLink, type FileTree } from './file-tree.js';
import { Glob, type Pattern } from './glob.js';
import { hasWildcard, isGeneral, moduleNamesOf } from './parts.js';

/** An exclusion is a glob that starts with `!`. It can judge any path, as a file may re-export any other. */
export class Exclusion {
  readonly glob: Glob;

  /** The including globs of the map search the folders in `searched`. */
  constructor(
    readonly text: string,
    readonly at: number,
    private readonly home: string,
    searched: readonly string[],
    private readonly tree: FileTree,
  ) {
    const outside = searched.filter((folder) => isPackageFolder(folder) || !isWithin(home, folder));
    const homes = outside.map((folder) => (isPackageFolder(folder) ? folder : this.#topOf(folder)));
    this.glob = new Glob(text.slice(1), home, tree, [...new Set(homes)]);
  }

  /** Tells whether the glob means this path, as it is spelled, or a folder above it. */
  covers(path: string, isFolder = false): boolean {
    return this.glob.patterns.some((pattern) => {
      const { text, folder } = pattern;
      if (!text.startsWith('**')) return this.#covers(pattern, folder, path, isFolder);
      // In an installed package, `**` starts at the folder that an including glob names.
      if (isInstalled(path)) return isPackageFolder(folder) && this.#covers(pattern, folder, path, isFolder);
      return this.#covers(pattern, isInside(this.home, path) ? folder : this.#topOf(path), path, isFolder);
    });
  }

  /**
   * Tells whether the glob leads through a link to a real path. It may mean the link as a whole, as `!./link` and
   * `!./link/*.ts` do, or something that it names inside.
   */
  linkTo(path: string): 'whole' | 'inside' | undefined {
    const kinds = this.glob.patterns.flatMap((pattern) => {
      const [first, ...rest] = pattern.parts;
      const endsAtLink = rest.length === 0 && !hasWildcard(first!) && isLink(join(pattern.folder, first!));
      const start = endsAtLink ? join(pattern.folder, first!) : pattern.folder;
      const parts = endsAtLink ? [] : pattern.parts;
      const target = this.tree.realPathOf(start);
      if (target === start || !this.#covers({ ...pattern, parts }, target, path, false)) return [];
      return parts.every(isGeneral) && isLink(start) ? ('whole' as const) : ('inside' as const);
    });
    return kinds.includes('inside') ? 'inside' : kinds[0];
  }

  /** Tells whether the glob would have meant this file, were there not a folder of the same name. */
  prefersFolderTo(path: string): boolean {
    const isShadowed = (part: string): boolean =>
      this.#namesModule(part, basename(path)) && this.#fitsFolderBeside(part, path);
    return (
      this.glob.patterns.some(({ parts }) => isShadowed(parts.at(-1)!)) &&
      this.covers(path.replace(SCRIPT_EXTENSION, ''), true)
    );
  }

  /** Tells whether the glob ends in a `*` that fits a folder above this file, and would exclude the file in a .gitignore. */
  stopsAbove(path: string): boolean {
    return this.glob.patterns.some(
      (pattern) =>
        takesOnlyFiles(pattern.parts) &&
        pattern.parts.at(-2) !== '**' &&
        (!pattern.parts.includes('**') || pattern.parts.at(-1) === '*') &&
        this.#covers({ ...pattern, parts: [...pattern.parts, '**'] }, pattern.folder, path, false),
    );
  }

  /** Lists the patterns that have no wildcard and find nothing. Of `fake.{ts,tsx}`, one has to find something. */
  unmatched(): Pattern[] {
    const stemOf = ({ text }: Pattern): string => text.replace(SCRIPT_EXTENSION, '');
    const exists = (pattern: Pattern): boolean =>
      pattern.parts.join() === '**'
        ? this.tree
            .entriesIn(dirname(pattern.folder))
            .some(({ path, isFolder }) => isFolder && path === pattern.folder)
        : this.glob.entriesOf(pattern, true).length > 0;
    const plain = this.glob.patterns.filter(({ text }) => !hasWildcard(text));
    const found = new Set(plain.filter(exists).map(stemOf));
    return plain.filter((pattern) => !found.has(stemOf(pattern)));
  }

  #covers({ parts }: Pattern, folder: string, path: string, isFolder: boolean): boolean {
    if (!isWithin(folder, path)) return false;
    const names = path === folder ? [] : relative(folder, path).split(sep);
    const fileAt = isFolder ? names.length : names.length - 1;
    // Each number in `used` counts the names that the parts so far can stand for.
    let used = [0];
    for (const [i, part] of parts.entries()) {
      if (used.length === 0) return false;
      const first = used[0]!;
      const fitsFile = (name: string): boolean =>
        i === parts.length - 1 &&
        (this.glob.fits(part, name) ||
          (this.#namesModule(part, name) && !this.#fitsFolderBeside(part, path)));
      if (part === '**') {
        const installedAt = names.indexOf('node_modules', first);
        used = Array.from(
          { length: (installedAt < 0 ? fileAt : installedAt) - first + 1 },
          (_, n) => first + n,
        );
      } else {
        const fits = (n: number): boolean =>
          n < fileAt ? this.glob.fits(part, names[n]!) : n < names.length && fitsFile(names[n]!);
        used = used.filter(fits).map((n) => n + 1);
      }
    }
    // As in an including glob, a `*` at the end takes files only.
    return takesOnlyFiles(parts) ? !isFolder && used.includes(names.length) : used.length > 0;
  }

  /** A part that negates is no module's name: `!(real.ts)` fits `real`, and must not exclude real.ts. */
  #namesModule(part: string, name: string): boolean {
    if (isGeneral(part) || /!\(|\[[!^]/.test(part)) return false;
    return moduleNamesOf(name).some((each) => this.glob.fits(part, each));
  }

  /** The part `fake` means the folder of that name, if there is one beside `fake.ts`. */
  #fitsFolderBeside(part: string, file: string): boolean {
    const stem = basename(file).replace(SCRIPT_EXTENSION, '');
    const siblings = this.tree.entriesIn(dirname(file));
    return this.glob.fits(part, stem) && siblings.some(({ name, isFolder }) => isFolder && name === stem);
  }

  /** Finds the nearest folder that holds both the map and a path. The folders above it must not match `**`. */
  #topOf(path: string): string {
    const folders = [path, ...ancestorsOf(path)];
    return folders.find((folder) => isWithin(folder, this.home)) ?? folders.at(-1)!;
  }
}

function takesOnlyFiles(parts: readonly string[]): boolean {
  const last = parts.at(-1) ?? '';
  return last.endsWith('*') && last !== '**';
}

function isPackageFolder(folder: string): boolean {
  return isInstalled(join(folder, sep));
}
