import { basename, dirname } from 'node:path';
import { isFile, routeTo } from '../../classes/module-files.js';
import { baseOf } from '../../classes/module-names.js';
import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { Discover } from '../../maps/definitions/definition.js';
import { addTo } from '../../support/lists.js';
import { errorAt, warningAt } from '../diagnostics.js';
import { MAX_ALTERNATIVES } from './braces.js';
import type { BuildOutput } from './build-output.js';
import { Exclusion } from './exclusion.js';
import type { FileTree } from './file-tree.js';
import { fixedPathOf, Glob } from './glob.js';
import { GlobSlips } from './glob-slips.js';
import { inclusionOf, type Match } from './inclusion.js';

/** A selection is what the globs of one map file include and exclude. */
export class Selection {
  readonly home: string;
  readonly searched: readonly string[];
  readonly exclusions: readonly Exclusion[];
  readonly diagnostics: Diagnostic[] = [];
  /** These are the matches that no exclusion removes, by the real path of their module. */
  readonly included = new Map<string, Match[]>();
  /** These modules are matched and then excluded. */
  readonly excluded = new Map<string, { readonly path: string; readonly by: Exclusion }>();
  readonly hasInclusions: boolean;
  readonly #warned = new Set<string>();

  constructor(
    readonly discover: Discover,
    private readonly tree: FileTree,
    private readonly output: BuildOutput,
  ) {
    this.home = dirname(baseOf(discover.source.from));
    const inclusions = discover.globs
      .filter(({ text }) => !text.startsWith('!'))
      .map((each) => ({ ...each, glob: new Glob(each.text, this.home, tree) }));
    this.hasInclusions = inclusions.length > 0;
    this.searched = inclusions
      .flatMap(({ glob }) => glob.patterns.map(fixedPathOf))
      .map((path) => (isFile(path) ? dirname(path) : path));
    this.exclusions = discover.globs
      .filter(({ text }) => text.startsWith('!'))
      .map(({ text, at }) => new Exclusion(text, at, this.home, this.searched, tree));

    // The search finds the tsconfig files, which are needed to judge what it finds.
    const files = inclusions.flatMap(({ glob }) => glob.patterns.flatMap((pattern) => glob.filesOf(pattern)));
    output.learnFrom([
      this.home,
      ...tree.folders,
      ...new Set(files.map((file) => dirname(tree.realPathOf(file)))),
    ]);

    const matches = new Map<string, Match[]>();
    const missed = inclusions.map((each) => this.#include(each, matches));
    for (const [real, all] of matches) this.#judge(real, all);
    for (const [i, { text, at }] of inclusions.entries()) {
      const source = missed[i]!.find(
        (path) => !matches.has(tree.realPathOf(path)) && !this.exclusionOf(path),
      );
      if (source !== undefined)
        this.warn(
          at,
          `the glob ${quote(text)} matches only the compiled form of ${this.nameOf(source)}, which is skipped.`,
          'Include the source, or exclude it.',
        );
    }
    const slips = new GlobSlips(this, tree, output);
    for (const exclusion of this.exclusions) {
      if (exclusion.glob.isTooLarge) this.#reportSize(exclusion.text, exclusion.at);
      slips.reportInExclusion(exclusion);
    }
    for (const { text, at, glob } of inclusions) slips.reportMistypedAlternatives(text, at, glob);
    for (const { text, at } of discover.globs) slips.reportJoinedStars(text, at);
  }

  /** Finds the exclusion of a module that is reached by this path, whether or not a glob includes it. */
  exclusionOf(path: string): Exclusion | undefined {
    const real = this.tree.realPathOf(path);
    return this.exclusions.find(
      (each) => each.covers(path) || this.#coversModule(each, real) || each.linkTo(real) !== undefined,
    );
  }

  nameOf(path: string): string {
    return quote(routeTo(this.home, path));
  }

  warn(at: number, message: string, advice: string): void {
    const range = this.discover.source.locate(at);
    // One warning for a glob is enough, however many files it is about.
    const isRepeated = this.#warned.has(`${at} ${advice}`);
    this.#warned.add(`${at} ${advice}`);
    if (!isRepeated) this.diagnostics.push(warningAt(advise(message, advice), range));
  }

  #include({ text, at, glob }: Written, matches: Map<string, Match[]>): readonly string[] {
    const inclusion = inclusionOf(glob, this.tree, this.output);
    if (glob.isTooLarge) this.#reportSize(text, at);
    else if (inclusion.isEmpty) {
      const reason = advise(`the glob ${quote(text)} matches no source file.`, 'It is relative to the map.');
      this.diagnostics.push(errorAt('INVALID_MAP', reason, this.discover.source.locate(at)));
    }
    for (const match of inclusion.matches) {
      const isNamed = basename(match.path) === match.pattern.parts.at(-1);
      const staleness = isNamed ? undefined : this.output.staleness(match.path);
      if (staleness === 'possible' && !this.exclusionOf(match.path) && !this.exclusionOf(match.matched))
        this.warn(
          at,
          `the glob ${quote(text)} takes ${this.nameOf(match.path)}, which may be the output of a deleted source.`,
          'Delete it, or add it to the files of the tsconfig.',
        );
      if (staleness !== 'certain') addTo(matches, match.real, match);
    }
    return inclusion.missedSources;
  }

  /** An exclusion of a module holds however the module is reached. An exclusion of a link removes that one way to it. */
  #judge(real: string, matches: readonly Match[]): void {
    const removerOf = ({ matched, path }: Match): Exclusion | undefined =>
      this.exclusions.find((each) => each.covers(matched) || each.covers(path));
    const kept = matches.filter((match) => !removerOf(match));
    const by = this.exclusions.find((each) => {
      const link = each.linkTo(real);
      const removesLink = link === 'whole' && matches.some(({ path }) => each.covers(path));
      return this.#coversModule(each, real) || (link !== undefined && !removesLink);
    });
    if (by || kept.length === 0) {
      const { path } = matches.find((match) => match.path === real) ?? matches[0]!;
      this.excluded.set(real, { path, by: by ?? removerOf(matches[0]!)! });
      return;
    }
    this.included.set(real, kept);
    const { path } = kept[0]!;
    for (const each of this.exclusions) {
      const subject = `the exclusion ${quote(each.text)}`;
      if (matches.some((match) => each.covers(match.path)))
        this.warn(
          each.at,
          `${subject} removes only a link, and the file is still discovered as ${this.nameOf(path)}.`,
          'Exclude that path if the file is not wanted. A linked file counts once without an exclusion.',
        );
      else if (each.stopsAbove(path))
        this.warn(
          each.at,
          `${subject} takes no folders, and ${this.nameOf(path)} is still discovered.`,
          'End it with /** to exclude them too, or with .ts to keep them.',
        );
      else if (each.prefersFolderTo(path))
        this.warn(
          each.at,
          `${subject} means the folder of that name, and ${this.nameOf(path)} is still discovered.`,
          'Exclude that file too, or end the exclusion with a slash.',
        );
    }
  }

  /** An exclusion of a source also holds for what is compiled from it. */
  #coversModule(exclusion: Exclusion, real: string): boolean {
    const source = this.output.sourceOf(real);
    return exclusion.covers(real) || (source !== undefined && exclusion.covers(source));
  }

  #reportSize(text: string, at: number): void {
    const message = `the glob ${quote(text)} has more than ${MAX_ALTERNATIVES} alternatives`;
    this.diagnostics.push(errorAt('LIMIT_EXCEEDED', message, this.discover.source.locate(at)));
  }
}

type Written = Discover['globs'][number] & { readonly glob: Glob };
