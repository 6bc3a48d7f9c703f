// This file decides which of the discovered classes are offered, and what each is called.

import { resolve } from 'node:path';
import { compiledNameOf, isInstalled, portable } from '../../classes/module-files.js';
import { subpathOf } from '../../classes/package-exports.js';
import { packageAround, packageOf } from '../../classes/packages.js';
import { quote } from '../../errors/text.js';
import type { Discover } from '../../maps/definitions/definition.js';
import type { Lifetime } from '../../specs/spec-data.js';
import { addTo, groupBy, sortedBy } from '../../support/lists.js';
import { moduleNameOf } from '../modules/spelling.js';
import type { Projects } from '../projects/projects.js';
import type { ExportedClass, TypeShape } from '../typescript/declared.js';
import type { Wiring } from '../wiring.js';
import type { Draft } from './draft.js';
import type { DiscoveredFile } from '../discovery/files.js';
import type { Inventory } from './inventory.js';

/** Another package of a workspace runs from its build. A path to its source would find no file, or a second copy. */
interface PackageEntry {
  readonly packageName: string;
  /** The specifier is `undefined` if the package does not export the file. */
  readonly specifier: string | undefined;
}

export interface DiscoveredClass extends ExportedClass {
  readonly file: DiscoveredFile;
  /** The entry is set if the exporting file is in another package. */
  readonly entry: PackageEntry | undefined;
  /** The component of the class has this name. */
  readonly name: string;
  /** The component of the class has this lifetime, from the `defaults` of the file that discovers it. */
  readonly lifetime: Lifetime;
  /** The exclusion says why the class is not offered, in words that follow its name. */
  readonly exclusion: string | undefined;
  /** This is set if the class is left out only because the commands cannot tell how to make it. */
  readonly obstacle: 'constructor' | 'generic' | 'export' | undefined;
  /** These written components make the class, or are declared as it. */
  readonly owners: readonly string[];
  /** These are the owners that have the class as their `className`. */
  readonly instances: readonly string[];
  /** Each of these finds the class, in its own file or in one that exports it again. */
  readonly discovers: readonly Discover[];
}

type ClassExport = Omit<DiscoveredClass, 'name' | 'lifetime' | 'instances' | 'discovers' | ExclusionKeys>;
type ExclusionKeys = 'exclusion' | 'obstacle' | 'owners';

/** Lists each class once, sorted by path and name. */
export function discoveredClassesIn(
  inventory: Inventory,
  wiring: Wiring,
  draft: Draft,
  projects: Projects,
): DiscoveredClass[] {
  const map = wiring.path;
  const exports = [...inventory.classes].flatMap(([file, classes]) => {
    const entry = classes.length > 0 ? entryOf(file.path, map, projects) : undefined;
    return classes.map((each) => ({ ...each, file, entry }));
  });
  const owners = ownersIn(inventory, wiring, draft);
  const isDirect = ({ isIndirect }: ClassExport): boolean => !isIndirect;
  const byOrigin = groupBy(exports, ({ origin }) => origin);
  const unique = [...byOrigin.values()].map((all) => bestOf(all.some(isDirect) ? all.filter(isDirect) : all));
  const classes = sortedBy(unique, ({ file, className = '' }) => [portable(file.path), className]).map(
    (each) => ({
      ...each,
      ...exclusionOf(each, owners),
      lifetime: lifetimeIn(each.file.discover),
      instances: (owners.get(identityOf(each.instance)) ?? []).filter(
        (name) =>
          wiring.nodes.get(name)!.spec.kind === 'class' &&
          identityOf(inventory.ownShapes.get(name)!) === identityOf(each.instance),
      ),
      discovers: byOrigin
        .get(each.origin)!
        .flatMap(({ file }) => (file.excludedBy === undefined ? [file.discover, ...file.overruled] : [])),
    }),
  );

  const offered = classes.filter(({ exclusion }) => exclusion === undefined);
  const byClassName = groupBy(offered, ({ className }) => className);
  return classes.map((each) => {
    const { className, exclusion } = each;
    const isOwn =
      className !== undefined &&
      (exclusion !== undefined ||
        (byClassName.get(className)!.length === 1 && !draft.written.has(className)));
    return { ...each, name: isOwn ? className : classNameOf(each, map) };
  });
}

export function lifetimeIn({ defaults }: Discover): Lifetime {
  return defaults.lifetime ?? 'transient';
}

/** Spells the name of a class as a map would write it. */
export function classNameOf({ file, entry, exportName }: ClassExport, map: string): string {
  return entry?.specifier ? `${entry.specifier}#${exportName}` : moduleNameOf(file.path, exportName, map);
}

/** Picks an export of a class that can be imported. The best is in the class's own file, under its own name. */
function bestOf(exports: readonly ClassExport[]): ClassExport {
  const rank = ({ path, file, entry, exportName, className }: ClassExport): number =>
    (entry && !entry.specifier ? 8 : 0) +
    (file.excludedBy === undefined ? 0 : 4) +
    (resolve(path) === file.path ? 0 : 2) +
    (exportName === className ? 0 : 1);
  return sortedBy(exports, (each) => [
    rank(each).toString(16),
    portable(each.file.path),
    each.exportName,
  ])[0]!;
}

/** The owner of a class is a written component that makes the class, or that is declared as it. */
function ownersIn({ shapes, ownShapes }: Inventory, { nodes }: Wiring, draft: Draft): Map<object, string[]> {
  const owners = new Map<object, string[]>();
  for (const [name, shape] of [...shapes, ...ownShapes]) {
    // A value component has no instance of its own. It may only pass a discovered one on.
    if (!draft.typeHolders.has(name) && nodes.get(name)!.spec.kind !== 'value')
      addTo(owners, identityOf(shape), name);
  }
  return owners;
}

/** The instance of a mixin is an intersection, which has no declaration. */
function identityOf({ named, type }: TypeShape): object {
  return named?.origin ?? type;
}

function exclusionOf(
  each: ClassExport,
  allOwners: ReadonlyMap<object, readonly string[]>,
): Pick<DiscoveredClass, ExclusionKeys> {
  const { origin } = each;
  const owners = allOwners.get(identityOf(each.instance)) ?? [];
  const glob = each.file.excludedBy ?? each.file.exclusionOf(resolve(each.path));
  const because = (
    exclusion?: string,
    obstacle?: DiscoveredClass['obstacle'],
  ): Pick<DiscoveredClass, ExclusionKeys> => ({ exclusion, obstacle, owners });
  if (owners.length > 0) return because(`is the written component ${quote(owners.at(-1)!)}`);
  if (glob !== undefined) return because(`is excluded by ${quote(glob)}`);
  if (origin.isAbstract) return because('is abstract');
  if (!each.hasPublicConstructor) return because('has no public constructor', 'constructor');
  if (each.isIndirect && origin.typeParameters.length === 0)
    return because('is exported only through a constant or a namespace', 'export');
  // One instance for every type argument would be a guess.
  return origin.typeParameters.length > 0
    ? because('is generic, and so needs a written component with "as"', 'generic')
    : because();
}

/** A file has an entry if it belongs to another package that the map depends on, and is compiled or behind `exports`. */
function entryOf(path: string, map: string, projects: Projects): PackageEntry | undefined {
  const owner = packageAround(path);
  const name = owner?.name;
  if (name === undefined || owner!.folder === packageAround(map)?.folder) return undefined;
  const compiled = projects.compiledPathsOf(path).map(compiledNameOf);
  // An alias of the package's name leads the project's own imports past `exports` too.
  const isGuarded = owner!.exports != null && !isInstalled(path) && !projects.definingAlias(name, map);
  if ((compiled.length === 0 && !isGuarded) || packageOf(name, map)?.folder !== owner!.folder)
    return undefined;
  const subpath = subpathOf(owner!, [...compiled, path]);
  return { packageName: name, specifier: subpath === undefined ? undefined : name + subpath };
}
