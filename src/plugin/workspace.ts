// A tool may read the module of another package where no plugin sees it: in a cache, or while it bundles dependencies ahead.

import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInstalled } from '../classes/module-files.js';
import { installedFolderOf } from '../classes/packages.js';
import { reachableFrom } from '../support/graph.js';
import { manifestsAround, readManifest, targetsAround, type Manifest } from '../tooling/settings.js';

/** Lists the linked packages that the package around a folder depends on, directly or not, and that have wiring to generate. */
export function wiredDependenciesOf(folder: string): string[] {
  const own = manifestsAround(folder)
    .slice(0, 1)
    .map((file) => realpathSync(dirname(file)));
  const linkedTo = (root: string): string[] => {
    const { dependencies, peerDependencies, devDependencies } = manifestIn(root);
    const all = [dependencies, peerDependencies, own.includes(root) ? devDependencies : undefined];
    return all
      .flatMap((names) => Object.keys(names ?? {}))
      .flatMap((name) => installedFolderOf(name, join(root, 'package.json')) ?? [])
      .map((each) => realpathSync(each))
      .filter((each) => !isInstalled(each));
  };
  return [...reachableFrom(own, linkedTo)].filter((root) => !own.includes(root) && hasWiring(root));
}

/** A package that is deployed without its sources keeps its settings, but has nothing to generate from. */
export function hasWiring(root: string): boolean {
  if (manifestIn(root).crafty === undefined) return false;
  try {
    return targetsAround(root)!.some(({ map }) => existsSync(map));
  } catch {
    // Its generator reports what is wrong with the settings.
    return true;
  }
}

function manifestIn(root: string): Manifest {
  try {
    return readManifest(join(root, 'package.json'));
  } catch {
    return {};
  }
}
