import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ancestorsOf, isFile, isInside, isInstalled, isWithin, pathsFor } from '../classes/module-files.js';
import { isPath } from '../classes/module-names.js';
import { packageAround } from '../classes/packages.js';
import type { Analysis } from './analysis.js';
import { entriesOf } from './folders.js';
import type { Session } from './session.js';
import { manifestsAround } from './settings.js';

/** A run of a command depends on these files and folders. */
export interface Inputs {
  /** These are the map and its imports, whether or not they were found. */
  readonly maps: readonly string[];
  /** These are the source files, and the files that say how to read them. */
  readonly sources: readonly string[];
  /** In these folders, a new or a removed entry may change what an import means. */
  readonly folders: readonly string[];
  /** These are the files of the project's generated modules, which are no sources. */
  readonly outputs: readonly string[];
  /** There are new sources if `discover` would now lead to other files. */
  hasNewSources(): boolean;
}

export function inputsOf(
  session: Session,
  { wiring, project, mentions, resolved, discovery }: Analysis,
): Inputs {
  const root = packageAround(wiring.path)?.folder ?? project.folder;
  const named = resolved.flatMap(({ module }) => (module.kind === 'file' ? module.path : []));
  const discovered = discovery.files.map(({ path }) => path);
  const read = [...session.sourceFiles, ...discovered, ...project.files].map((file) => resolve(file));
  const outputs = [...session.outputFiles, ...session.otherModules.map(({ path }) => path)];
  const code = [...new Set([...named, ...read])].filter(
    (file) => !isInstalled(file) && isFile(file) && !outputs.includes(file),
  );
  const tsconfigs = session.projects.all.flatMap(({ configFiles }) => configFiles);

  // A module that the map lacks may appear where the map looks for it. A module that a source lacks may appear
  // near that source.
  const sought = mentions.flatMap(({ source }) =>
    source && isPath(source.specifier) ? pathsFor(source.specifier, source.from) : [],
  );
  const holders = new Set([wiring.path, ...sought, ...code].map((file) => dirname(file)));
  const above = [...holders].flatMap((folder) =>
    ancestorsOf(folder).filter((each) => each === root || isInside(root, each)),
  );
  const near = [...new Set([...holders, ...above])];
  // The `exports` of a linked package say which of its files an import means.
  const manifests = [...holders].flatMap((folder) => manifestsAround(folder).slice(0, 1));
  const installed = ancestorsOf(wiring.path).map((folder) => join(folder, 'node_modules'));
  const folders = [
    ...near,
    ...near.flatMap(subfoldersOf),
    ...discovery.folders,
    ...installed.filter(existsSync),
  ].filter(
    (folder) => project.outDir === undefined || !isWithin(project.outDir, folder) || holders.has(folder),
  );
  return {
    maps: [...wiring.files],
    sources: [...new Set([...code, ...tsconfigs, join(root, 'package.json'), ...manifests])],
    folders: [...new Set(folders)],
    outputs,
    hasNewSources: () => discovery.isOutdated(),
  };
}

function subfoldersOf(folder: string): string[] {
  const subfolders = entriesOf(folder).filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'));
  return subfolders.map(({ name }) => join(folder, name));
}
