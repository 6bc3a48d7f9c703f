// An including glob is turned into the modules that it means.

import { basename } from 'node:path';
import {
  isDeclaration,
  isInstalled,
  isWithin,
  SCRIPT_EXTENSION,
  sourceOfModule,
} from '../../classes/module-files.js';
import { isTypeScriptSource, type BuildOutput } from './build-output.js';
import type { FileTree } from './file-tree.js';
import type { Glob, Pattern } from './glob.js';
import { hasWildcard } from './parts.js';

export interface Match {
  readonly pattern: Pattern;
  /** The glob matched this file, which may be the declarations of the module. */
  readonly matched: string;
  /** The module is imported by this path, which may lead through a link. */
  readonly path: string;
  /** This path has no links, so it is the same for every match of one module. */
  readonly real: string;
}

export interface Inclusion {
  readonly matches: readonly Match[];
  /** A glob is not empty if it matches a script that can hold no class, such as a generated module. */
  readonly isEmpty: boolean;
  /** The glob matched only the output that lies beside these sources. */
  readonly missedSources: readonly string[];
}

export function inclusionOf(glob: Glob, tree: FileTree, output: BuildOutput): Inclusion {
  const missedSources: string[] = [];
  let isEmpty = true;

  function matchesOf(pattern: Pattern, byModule: boolean): Match[] {
    const scripts = glob.filesOf(pattern, byModule).filter((path) => SCRIPT_EXTENSION.test(path));
    return withoutOutput(scripts, pattern, tree, output).flatMap((matched) => {
      const path = /(?<!\.d)\.[cm]?ts$/.test(matched)
        ? matched
        : (sourceOfModule(matched, matched) ?? matched);
      if (isTypeScriptSource(path) && !isTypeScriptSource(matched)) {
        if (!tree.isGenerated(path)) missedSources.push(path);
        return [];
      }
      isEmpty = false;
      if (isDeclaration(path) || tree.isGenerated(path)) return [];
      // The compiler follows the links in `node_modules`, and no others.
      const real = tree.realPathOf(path);
      return { pattern, matched, path: isInstalled(path) ? real : path, real };
    });
  }

  // A pattern is read as a module's name only if it finds nothing otherwise: `*.js` must not take TypeScript too.
  const found = glob.patterns.map((pattern) => matchesOf(pattern, false));
  const findsNothing = found.every((matches) => matches.length === 0);
  const matches = glob.patterns.flatMap((pattern, i) =>
    found[i]!.length === 0 && (findsNothing || !hasWildcard(pattern.text))
      ? matchesOf(pattern, true)
      : found[i]!,
  );
  return { matches, isEmpty, missedSources };
}

/** A pattern takes the files of an output folder only if it names that folder, or a folder of nothing else. */
function withoutOutput(files: string[], pattern: Pattern, tree: FileTree, output: BuildOutput): string[] {
  const start = tree.realPathOf(pattern.folder);
  const kept = files.filter((file) => {
    const folder = output.folderOf(file);
    if (folder !== undefined) return isWithin(folder, start) || pattern.parts.includes(basename(folder));
    return output.sourceOf(file) === undefined;
  });
  return kept.length === 0 && !hasWildcard(pattern.text) ? files : kept;
}
