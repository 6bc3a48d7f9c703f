import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { isFile, isInside, withoutLinks } from '../../classes/module-files.js';
import { baseOf, isPath, packageNameOf } from '../../classes/module-names.js';
import { installedFolderOf, packageAround, packageOf, resolvePackage } from '../../classes/packages.js';
import { PROGRAM_FORMAT } from '../../classes/running-program.js';
import { fault } from '../../errors/component-factory-error.js';
import { advise, type SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { OwningPackage } from './shipped-maps.js';
import type { TextSource } from './text-source.js';

export interface MapAddress {
  readonly path: string;
  /** The name in messages: a path that leads to it from the working directory. */
  readonly file: string;
  /** The package that ships it, if it was reached through that package's name. */
  readonly owner?: OwningPackage | undefined;
}

/** What an item of `imports` names: a file relative to the importer, or else a file of a package. */
export function addressOf(
  spelled: string,
  importer: TextSource,
  importersOwner: OwningPackage | undefined,
  location: SourceRange,
): MapAddress {
  const from = baseOf(importer.from);
  // A map that was written on Windows has to work elsewhere, where a backslash can also be part of a name.
  const written = isFile(resolve(dirname(from), spelled)) ? spelled : spelled.replaceAll('\\', '/');
  const ownerOf = (path: string): OwningPackage | undefined =>
    importersOwner && isInside(importersOwner.package.folder, path) ? importersOwner : undefined;

  const path = resolve(dirname(from), written);
  const asRelative: MapAddress = { path, file: nameOf(written, importer), owner: ownerOf(path) };
  if (isPath(written) || isFile(path)) return asRelative;

  const name = packageNameOf(written);
  const named = packageOf(written, from);
  const resolved = resolvePackage(written, from, PROGRAM_FORMAT);
  if (resolved === undefined) {
    if (named?.exports != null) {
      const subpath = `.${written.slice(name!.length)}`;
      const message = `the package ${quote(name!)} does not export ${quote(subpath)}, or lacks that file.`;
      throw fault('INVALID_MAP', advise(message, 'Look at the exports of its package.json.'), location);
    }
    if (!named && !written.startsWith('@')) return asRelative;
    const cause = named ? 'has no such file' : 'is not installed';
    const reason = `the map file ${quote(written)} does not exist: the package ${quote(name ?? written)} ${cause}`;
    throw fault('INVALID_MAP', reason, location);
  }

  const real = realpathSync(resolved);
  if (name === undefined || !named || named.folder === packageAround(from)?.folder) {
    return { path: real, file: nameOf(relative(dirname(from), real), importer), owner: ownerOf(real) };
  }
  // Messages show the path through node_modules, which is shorter than the one into a package manager's store.
  const linked = join(installedFolderOf(name, from) ?? named.folder, relative(named.folder, real));
  const file = isAbsolute(importer.file) ? linked : relative('.', linked);
  return { path: real, file, owner: { name, package: named } };
}

/**
 * The name in messages of the file that `route` leads to from the importer. It follows the importer's own name,
 * unless a symbolic link would make that a different file from the one that is read.
 */
function nameOf(route: string, importer: TextSource): string {
  if (isAbsolute(route)) return route;
  const path = resolve(dirname(baseOf(importer.from)), route);
  const beside = join(dirname(importer.file), route);
  if (resolve(beside) === path || withoutLinks(beside) === withoutLinks(path)) return beside;
  return isAbsolute(importer.file) ? path : relative('.', path);
}
