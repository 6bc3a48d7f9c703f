// The compiler takes two paths to one file for two modules, whose types are not the same by declaration. So a file
// that links lead to has to be discovered by the path that the program's own imports use.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ancestorsOf, isWithin, SCRIPT_EXTENSION, portable } from '../../classes/module-files.js';
import { sortedBy } from '../../support/lists.js';
import { isGeneratedText } from '../generated-files.js';
import { attempt, isLink, type FileTree } from './file-tree.js';

/** This finds the relative imports of a source, and the relative module names of a map. */
const RELATIVE_NAME = /\b(?:from|import|require|className|factory|as|every)[\s'"(:=>]+(\.[^'"#<,}\r\n]*)/g;

/** Picks one of the paths to a file. `sources` lists the files of the program, and is called only if links are met. */
export function pathPicker(tree: FileTree, sources: () => string[]): (paths: readonly string[]) => string {
  const withoutExtension = (path: string): string => path.replace(SCRIPT_EXTENSION, '');
  let imports: { from: string; to: string }[] | undefined;

  /** A link is used if the files outside it import through it, and never from its target. */
  function isUsed(link: string): boolean {
    imports ??= sources().flatMap((file) => {
      const text = attempt(() => readFileSync(file, 'utf8')) ?? '';
      // A generated module only repeats an earlier choice.
      const names = isGeneratedText(text) ? [] : [...text.matchAll(RELATIVE_NAME)];
      const from = tree.realPathOf(file);
      return names.map(([, name]) => ({ from, to: withoutExtension(resolve(file, '..', name!.trim())) }));
    });
    const target = tree.realPathOf(link);
    const isImported = (path: string): boolean =>
      imports!.some(({ from, to }) => isWithin(withoutExtension(path), to) && !isWithin(target, from));
    return isImported(link) && !isImported(target);
  }

  const used = new Map<string, boolean>();
  function rankOf(path: string): string {
    if (tree.realPathOf(path) === path) return '1';
    const link = [path, ...ancestorsOf(path)].find(isLink) ?? path;
    if (!used.has(link)) used.set(link, isUsed(link));
    return used.get(link) ? '0' : '2';
  }

  return (paths) =>
    (new Set(paths).size === 1 ? paths : sortedBy(paths, (path) => [rankOf(path), portable(path)]))[0]!;
}
