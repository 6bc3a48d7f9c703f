// Another package of a workspace runs from its build. A path to its source would find no file, or a second copy.

import { compiledNameOf } from '../../classes/module-files.js';
import { subpathOf } from '../../classes/package-exports.js';
import { packageAround, packageOf } from '../../classes/packages.js';
import type { Projects } from '../projects/projects.js';

export interface PackageEntry {
  readonly packageName: string;
  /** `undefined` if the package does not export the file. */
  readonly specifier: string | undefined;
}

/** How the map reaches a source file that belongs to a package which it depends on, and which is compiled. */
export function entryOf(path: string, map: string, projects: Projects): PackageEntry | undefined {
  const owner = packageAround(path);
  const name = owner?.name;
  if (name === undefined || owner!.folder === packageAround(map)?.folder) return undefined;
  const compiled = projects.compiledPathsOf(path).map(compiledNameOf);
  if (compiled.length === 0 || packageOf(name, map)?.folder !== owner!.folder) return undefined;
  const subpath = subpathOf(owner!, [...compiled, path]);
  return { packageName: name, specifier: subpath === undefined ? undefined : name + subpath };
}
