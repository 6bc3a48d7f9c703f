// A glob may be valid, and still miss files that it was clearly written for.

import { basename, dirname, isAbsolute } from 'node:path';
import { ancestorsOf, isWithin } from '../../classes/module-files.js';
import { nearest, quote } from '../../errors/text.js';
import { isTypeScriptSource, type BuildOutput } from './build-output.js';
import { Exclusion } from './exclusion.js';
import type { FileTree } from './file-tree.js';
import { fixedPathOf, Glob } from './glob.js';
import type { Match } from './inclusion.js';
import { hasWildcard } from './parts.js';

/** This is what the globs of one map file have selected. */
interface Selected {
  readonly home: string;
  /** The including globs search these folders. */
  readonly searched: readonly string[];
  readonly included: ReadonlyMap<string, readonly Match[]>;
  exclusionOf(path: string): Exclusion | undefined;
  nameOf(path: string): string;
  warn(at: number, message: string, advice: string): void;
}

export class GlobSlips {
  constructor(
    private readonly selected: Selected,
    private readonly tree: FileTree,
    private readonly output: BuildOutput,
  ) {}

  reportInExclusion(exclusion: Exclusion): void {
    this.#reportUnmatched(exclusion);
    this.#reportMisplaced(exclusion);
    this.#reportMisspelt(exclusion);
    this.#reportShallow(exclusion);
    this.#reportOutside(exclusion);
  }

  /** An alternative may name a folder that is not there yet, unless one that is not searched has about that name. */
  reportMistypedAlternatives(text: string, at: number, { patterns }: Glob): void {
    const { selected, tree } = this;
    const paths = patterns.length > 1 ? patterns.map(fixedPathOf) : [];
    for (const missing of paths.filter((path) => !tree.has(path) && !this.output.isPlanned(path))) {
      const others = tree
        .entriesIn(dirname(missing))
        .filter(
          ({ path, isFolder }) =>
            isFolder && !selected.searched.includes(path) && !selected.exclusionOf(path),
        );
      const meant = nearest(
        basename(missing),
        others.map(({ name }) => name),
      );
      if (meant === undefined) continue;
      const message = `the glob ${quote(text)} has an alternative for ${selected.nameOf(missing)}, which does not exist.`;
      selected.warn(at, message, `Did you mean ${quote(meant)}?`);
    }
  }

  /** Two stars before a name are the same as one, and reach no folder below. */
  reportJoinedStars(text: string, at: number): void {
    const { selected, tree } = this;
    const deep = text.replace(/(?<=^!?|\/)\*\*(?=[^/*,}])/g, '**/*');
    if (deep === text) return;
    const glob = new Glob(deep.replace(/^!/, ''), selected.home, tree);
    const isIncluded = (path: string): boolean => selected.included.has(tree.realPathOf(path));
    const isMissed = (path: string): boolean =>
      isTypeScriptSource(path) && !isIncluded(path) && !selected.exclusionOf(path);
    const file = glob.patterns
      .flatMap((each) => glob.filesOf(each))
      .find(text.startsWith('!') ? isIncluded : isMissed);
    if (file === undefined) return;
    const message = `${quote(text)} does not reach ${selected.nameOf(file)}, as ** means any depth only between slashes.`;
    selected.warn(at, message, `Write ${quote(deep)}, or a single * for one folder.`);
  }

  #reportUnmatched(exclusion: Exclusion): void {
    const { text, at, glob } = exclusion;
    // The output of a build, and the installed packages, may not be there yet.
    const mistakes = exclusion.unmatched().filter((pattern) => {
      const path = fixedPathOf(pattern);
      return !this.output.isPlanned(path) && basename(path) !== 'node_modules';
    });
    if (mistakes.length === 0) return;
    const which =
      glob.patterns.length > 1 ? ` as ${mistakes.map((each) => quote(each.text)).join(' or ')}` : '';
    this.selected.warn(
      at,
      `the exclusion ${quote(text)} matches nothing${which}.`,
      'It is relative to the map.',
    );
  }

  /** An exclusion with a wildcard may name a folder that is not there yet, unless a discovered one has about that name. */
  #reportMisplaced({ text, at, glob }: Exclusion): void {
    const { selected } = this;
    const missing = glob.patterns
      .filter((each) => hasWildcard(each.text) && each.text.startsWith('.'))
      .filter(({ folder }) => !this.tree.has(folder) && !this.output.isPlanned(folder));
    if (missing.length === 0) return;
    const folders = this.#folders;
    for (const name of missing.map(({ folder }) => basename(folder))) {
      const meant = folders.find(
        (each) => basename(each) === name || nearest(name, [basename(each)]) !== undefined,
      );
      if (meant === undefined) continue;
      selected.warn(
        at,
        `the exclusion ${quote(text)} names no folder.`,
        `Did you mean ${selected.nameOf(meant)}?`,
      );
    }
  }

  /** The name of a folder after a wildcard may match nothing, unless a discovered one differs only in case or number. */
  #reportMisspelt({ text, at, glob }: Exclusion): void {
    const names = glob.patterns.flatMap(({ parts }) => parts.slice(1)).filter((part) => !hasWildcard(part));
    if (names.length === 0) return;
    const stemOf = (name: string): string => name.toLowerCase().replace(/[-_]/g, '').replace(/s$/, '');
    const folders = this.#folders;
    const searched = new Set([...this.tree.folders, ...folders].map((folder) => basename(folder)));
    const stems = new Set(names.filter((name) => !searched.has(name)).map(stemOf));
    const meant = folders.find((folder) => stems.has(stemOf(basename(folder))));
    if (meant !== undefined)
      this.selected.warn(
        at,
        `the exclusion ${quote(text)} names no folder.`,
        `Did you mean ${this.selected.nameOf(meant)}?`,
      );
  }

  /** A .gitignore would apply `*.fake.ts` in every folder. */
  #reportShallow({ text, at }: Exclusion): void {
    if (!hasWildcard(text) || !/^!(?!\*\*)[\w*]/.test(text) || isAbsolute(text.slice(1))) return;
    const deep = new Exclusion(`!./**/${text.slice(1)}`, at, this.selected.home, [], this.tree);
    const kept = this.#matches.find(({ path }) => deep.covers(path));
    if (!kept) return;
    const message = `the exclusion ${quote(text)} holds only in the map's folder, and ${this.selected.nameOf(kept.path)} is still discovered.`;
    this.selected.warn(at, message, 'Start it with **/ for every folder, or with ./ for that one.');
  }

  /** An exclusion that starts with a dot starts at the map's folder, and the sources may be beside that. */
  #reportOutside({ text, at }: Exclusion): void {
    const { home, searched } = this.selected;
    if (!text.startsWith('!./**/')) return;
    const anywhere = new Exclusion(`!${text.slice(3)}`, at, home, searched, this.tree);
    const isNamed = ({ path, pattern }: Match): boolean => basename(path) === pattern.parts.at(-1);
    const [kept] =
      [...this.selected.included.values()].find(
        (all) => !all.some(isNamed) && anywhere.covers(all[0]!.path),
      ) ?? [];
    if (!kept) return;
    const message = `the exclusion ${quote(text)} holds only below the map's folder, and ${this.selected.nameOf(kept.path)} is still discovered.`;
    this.selected.warn(
      at,
      message,
      `Write ${quote(anywhere.text)} to exclude that too, or name the file in a glob of its own.`,
    );
  }

  /** The discovered files are in these folders, beside those that hold the map. */
  get #folders(): string[] {
    const above = new Set(this.#matches.flatMap(({ path }) => ancestorsOf(path)));
    return [...above].filter((each) => !isWithin(each, this.selected.home));
  }

  get #matches(): Match[] {
    return [...this.selected.included.values()].map(([first]) => first!);
  }
}
