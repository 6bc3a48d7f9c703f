// Another package of a workspace runs from its build. A path to its source would find no file, or a second copy.

import { compiledNameOf } from '../../classes/module-files.js';
import { subpathOf } from '../../classes/package-exports.js';
import { packageAround, packageOf } from '../../classes/packages.js';
import type { Projects } from '../projects/projects.js';

export interface PackageEntry {
  readonly packageName: string;
  /** The specifier is `undefined` if the package does not export the file. */
  readonly specifier: string | undefined;
}

/** A source file has an entry if it is compiled, and belongs to another package that the map depends on. */
export function entryOf(path: string, map: string, projects: Projects): PackageEntry | undefined {
  const owner = packageAround(path);
  const name = owner?.name;
  if (name === undefined || owner!.folder === packageAround(map)?.folder) return undefined;
  const compiled = projects.compiledPathsOf(path).map(compiledNameOf);
  if (compiled.length === 0 || packageOf(name, map)?.folder !== owner!.folder) return undefined;
  const subpath = subpathOf(owner!, [...compiled, path]);
  return { packageName: name, specifier: subpath === undefined ? undefined : name + subpath };
}
