// A part is what stands between two slashes of a glob. It is compared with the name of one file or folder.

import { globSync, type FileSystemAdapter } from 'tinyglobby';
import { compiledNameOf, isDeclaration, SCRIPT_EXTENSION } from '../../classes/module-files.js';

export function hasWildcard(text: string): boolean {
  return /[*?]/.test(text);
}

/** An ambiguous part, such as `[id]` or `(dev)`, may be a name or a pattern. */
export function isAmbiguous(part: string): boolean {
  return /[[({|\\]/.test(part);
}

/** Only `*` and `?` are special in a part that is read as a name. */
export function fitsAsName(part: string, name: string): boolean {
  if (!hasWildcard(part)) return part === name;
  const escaped = part.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'su').test(name);
}

/** Watch mode asks the same questions twice a second, and tinyglobby compiles the pattern for each. */
const answers = new Map<string, boolean>();

/** tinyglobby can only search, so it is given a file system that holds the one name. */
export function fitsAsPattern(part: string, name: string): boolean {
  const key = `${part}/${name}`;
  if (!answers.has(key)) {
    // The prefix keeps a `!` or a dot at the start from being special.
    const fs = {
      readdirSync: () => [{ name: `_${name}`, isFile: () => true }],
    } as unknown as FileSystemAdapter;
    answers.set(key, globSync(`_${part}`, { fs, expandDirectories: false }).length > 0);
  }
  return answers.get(key)!;
}

/** Lists the names by which an import may mean a file: `db` and `db.js` for `db.ts`. */
export function moduleNamesOf(name: string): string[] {
  if (!SCRIPT_EXTENSION.test(name) || isDeclaration(name)) return [];
  return [name.replace(SCRIPT_EXTENSION, ''), compiledNameOf(name), name.replace(/\.tsx$/, '.jsx')];
}

/** A part such as `*.js` chooses a kind of file, and names none. */
export function isGeneral(part: string): boolean {
  return /^[*?][*?.]*$/.test(part.replace(SCRIPT_EXTENSION, ''));
}
