// The globs under `discover`, in all the files of a map, are turned into the source files that they mean.

import { dirname } from 'node:path';
import { isDeclaration, isInstalled, portable, sourceOfModule } from '../../classes/module-files.js';
import { baseOf } from '../../classes/module-names.js';
import type { Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { Discover } from '../../maps/definitions/definition.js';
import { sortedBy } from '../../support/lists.js';
import type { Projects } from '../projects/projects.js';
import { BuildOutput } from './build-output.js';
import type { Exclusion } from './exclusion.js';
import { FileTree } from './file-tree.js';
import { fixedPathOf } from './glob.js';
import type { Match } from './inclusion.js';
import { pathPicker } from './linked-paths.js';
import { hasWildcard, isGeneral } from './parts.js';
import { Selection } from './selection.js';

export interface DiscoveredFile {
  readonly path: string;
  /** If several map files discover the file, the last one wins, as it does for the name of a component. */
  readonly discover: Discover;
  /** These others also include the file, and do not exclude it. */
  readonly overruled: readonly Discover[];
  /** This glob excludes the file. */
  readonly excludedBy: string | undefined;
  /** Finds the glob that excludes a file whose class this one exports. */
  exclusionOf(declaringFile: string): string | undefined;
}

export interface DiscoveredFiles {
  /** The files are sorted by path. */
  readonly files: readonly DiscoveredFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** The globs have looked into these folders. */
  readonly folders: readonly string[];
  /** The list is outdated if the globs would now give other files, or other diagnostics. */
  isOutdated(): boolean;
}

type Found = Omit<DiscoveredFiles, 'folders' | 'isOutdated'>;

export function discoverFiles(
  all: readonly Discover[],
  projects: Projects,
  outputs: readonly string[],
): DiscoveredFiles {
  const summaryOf = ({ files, diagnostics }: Found): string =>
    JSON.stringify([
      files.map((file) => [file.path, file.excludedBy, all.indexOf(file.discover)]),
      diagnostics,
    ]);
  let tree = new FileTree(outputs);
  const found = search(all, projects, tree);
  let isOutdated = false;
  return {
    ...found,
    folders: tree.folders,
    // Watch mode asks twice a second, so the search is repeated only after a change.
    isOutdated() {
      if (tree.hasChanged()) {
        tree = new FileTree(outputs);
        isOutdated = summaryOf(search(all, projects, tree)) !== summaryOf(found);
      }
      return isOutdated;
    },
  };
}

function search(all: readonly Discover[], projects: Projects, tree: FileTree): Found {
  const output = new BuildOutput(projects, tree);
  const selections = all.map((discover) => new Selection(discover, tree, output));
  const modules = new Set(
    selections.flatMap(({ included, excluded }) => [...included.keys(), ...excluded.keys()]),
  );
  const pickPath = pathPicker(tree, () => {
    const maps = all.map(({ source }) => baseOf(source.from));
    const held = maps.flatMap((map) => projects.around(map)).flatMap(({ files }) => [...files]);
    return [...new Set([...maps, ...modules, ...held])];
  });
  const files = new Map<string, DiscoveredFile>();

  /** A class that is re-exported is excluded with its own file, by the map that discovers it or by a later one. */
  function exclusionOf(declaringFile: string, winner: Selection): string | undefined {
    const path = isDeclaration(declaringFile)
      ? (sourceOfModule(declaringFile, declaringFile) ?? declaringFile)
      : declaringFile;
    const real = tree.realPathOf(path);
    output.learnFrom([dirname(real)]);
    const source = output.sourceOf(real);
    const known = files.get(real) ?? files.get(source ?? real);
    if (known || isInstalled(real)) return known?.excludedBy;
    const judges = selections.slice(selections.indexOf(winner));
    return judges.map((each) => each.exclusionOf(source ?? path)).find(Boolean)?.text;
  }

  for (const real of modules) {
    // A module counts once, even if a glob names its output too.
    if (modules.has(output.sourceOf(real) ?? '')) continue;
    const includers = selections.filter(({ included }) => included.has(real));
    const winner = includers.at(-1) ?? selections.find(({ excluded }) => excluded.has(real))!;
    const excluded = winner.excluded.get(real);
    const path =
      excluded?.path ??
      pickPath(includers.flatMap(({ included }) => included.get(real)!.map(({ path }) => path)));
    files.set(real, {
      path,
      discover: winner.discover,
      overruled: includers.slice(0, -1).map(({ discover }) => discover),
      excludedBy: (excluded?.by ?? exclusionByOthers(real, path, winner, selections))?.text,
      exclusionOf: (declaringFile) => exclusionOf(declaringFile, winner),
    });
  }
  return {
    files: sortedBy([...files.values()], ({ path }) => [portable(path)]),
    diagnostics: selections.flatMap(({ diagnostics }) => diagnostics),
  };
}

/**
 * A map file may exclude a file only to leave it to another, which has other defaults. So its exclusion holds for
 * the others only if it can have no such purpose. If the purpose is in doubt, the file stays, with a warning.
 */
function exclusionByOthers(
  real: string,
  path: string,
  winner: Selection,
  selections: readonly Selection[],
): Exclusion | undefined {
  const winnerAt = selections.indexOf(winner);
  const objections = selections.flatMap((other, i) => {
    const exclusion = other.included.has(real)
      ? undefined
      : (other.excluded.get(real)?.by ?? other.exclusionOf(path));
    return exclusion ? { other, exclusion, isLater: i > winnerAt } : [];
  });
  const binding = objections.find(({ other, exclusion, isLater }) => {
    const isAimed =
      !hasWildcard(exclusion.text) && !other.excluded.has(real) && !exclusion.covers(winner.home, true);
    return isLater && (isAimed || !other.hasInclusions);
  });
  if (binding) return binding.exclusion;
  for (const { other, exclusion } of objections) {
    if (winner.included.get(real)!.some((match) => asksFor(match, exclusion))) continue;
    const map = winner.discover.source.locate(0)?.file ?? winner.home;
    const message = `the exclusion ${quote(exclusion.text)} does not hold for ${quote(map)}, which discovers ${other.nameOf(path)}.`;
    other.warn(exclusion.at, message, 'Exclude the file there too, or name it there if it is wanted.');
  }
  return undefined;
}

/** A glob asks for excluded files on purpose if it names what is excluded, or ends as the exclusion does. */
function asksFor({ pattern, matched }: Match, exclusion: Exclusion): boolean {
  const last = pattern.parts.at(-1)!;
  const named = fixedPathOf(pattern);
  return (
    exclusion.covers(named, named !== matched) ||
    (!isGeneral(last) && exclusion.glob.patterns.some((each) => each.parts.at(-1) === last))
  );
}
