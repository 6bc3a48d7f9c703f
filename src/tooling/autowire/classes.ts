// The classes that discovery finds: which of them it offers, and what each is called.

import { dirname, resolve } from 'node:path';
import { routeTo, SCRIPT_EXTENSION } from '../../classes/module-files.js';
import { quote } from '../../errors/text.js';
import { groupBy, sortedBy } from '../../support/lists.js';
import type { Type } from '../typescript/compiler.js';
import type { ExportedClass, Origin } from '../typescript/declared.js';
import type { Entry } from './entries.js';
import type { DiscoveredFile } from './files.js';
import type { Inventory } from './inventory.js';

export interface DiscoveredClass extends ExportedClass<Type> {
  /** The file that exports it. */
  readonly file: DiscoveredFile;
  /** Set if that file is in another package. */
  readonly entry: Entry | undefined;
  /** That of its component. */
  readonly name: string;
  /** Why it is not offered, in words that follow its name. */
  readonly exclusion: string | undefined;
}

type Export = Omit<DiscoveredClass, 'name' | 'exclusion'>;

/** What the map says that bears on discovery. */
export interface Surroundings {
  /** The path of the map, which module names are relative to. */
  readonly map: string;
  /** The glob that leaves each file out. */
  readonly excluded: ReadonlyMap<string, string>;
  /** Whether a written component has an instance of its own. An alias only hands on what may be a discovered one. */
  isOwner(name: string): boolean;
  isTaken(name: string): boolean;
  entryOf(path: string): Entry | undefined;
}

/** Each class once, by path and name. */
export function discoveredClassesIn(inventory: Inventory, surroundings: Surroundings): DiscoveredClass[] {
  const { map, excluded } = surroundings;
  const exports = [...inventory.classes].flatMap(([file, classes]) => {
    const entry = classes.length > 0 ? surroundings.entryOf(file.path) : undefined;
    return classes.map((each) => ({ ...each, file, entry }));
  });
  const owners = ownersIn(inventory, surroundings);
  const unique = [...groupBy(exports, originOf).values()].map(bestOf);
  const classes = sortedBy(unique, ({ file, className = '' }) => [file.path, className]).map((each) => ({
    ...each,
    exclusion: exclusionOf(each, owners, excluded),
  }));

  const offered = classes.filter(({ exclusion }) => exclusion === undefined);
  const namesakes = groupBy(offered, ({ className }) => className);
  return classes.map((each) => {
    const { className, exclusion } = each;
    const isOwn =
      className !== undefined &&
      (exclusion !== undefined ||
        (namesakes.get(className)!.length === 1 && !surroundings.isTaken(className)));
    return { ...each, name: isOwn ? className : classNameOf(each, map) };
  });
}

/** As a map would write it. */
export function classNameOf({ file, entry, exportName }: Export, map: string): string {
  return entry?.specifier ? `${entry.specifier}#${exportName}` : moduleNameOf(file.path, exportName, map);
}

export function moduleNameOf(path: string, exportName: string, map: string): string {
  const route = routeTo(dirname(map), path).replace(SCRIPT_EXTENSION, (ending) =>
    /^\.[cm]/.test(ending) ? ending : '',
  );
  return exportName === 'default' ? route : `${route}#${exportName}`;
}

function originOf({ instance }: Export): Origin {
  return instance.named!.origin;
}

/** Of the exports of one class, one that can be imported: if possible that of its own file, under its own name. */
function bestOf(exports: readonly Export[]): Export {
  const rank = ({ path, file, entry, exportName, className }: Export): number =>
    (entry && !entry.specifier ? 8 : 0) +
    (file.excludedBy === undefined ? 0 : 4) +
    (resolve(path) === file.path ? 0 : 2) +
    (exportName === className ? 0 : 1);
  return sortedBy(exports, (each) => [rank(each).toString(16), each.file.path, each.exportName])[0]!;
}

/** The written component of each class that has one: it makes the class, or is declared as it. */
function ownersIn({ shapes, ownShapes }: Inventory, surroundings: Surroundings): Map<Origin, string> {
  const owners = new Map<Origin, string>();
  for (const [name, shape] of [...shapes, ...ownShapes]) {
    const origin = shape.named?.origin;
    if (origin && surroundings.isOwner(name)) owners.set(origin, name);
  }
  return owners;
}

function exclusionOf(
  each: Export,
  owners: ReadonlyMap<Origin, string>,
  excluded: ReadonlyMap<string, string>,
): string | undefined {
  const origin = originOf(each);
  const glob = each.file.excludedBy ?? excluded.get(resolve(each.path));
  if (owners.has(origin)) return `is the written component ${quote(owners.get(origin)!)}`;
  if (glob !== undefined) return `is excluded by ${quote(glob)}`;
  if (origin.isAbstract) return 'is abstract';
  if (!each.hasPublicConstructor) return 'has no public constructor';
  // One instance for every type argument would be a guess.
  return origin.typeParameters.length > 0
    ? 'is generic, and so needs a written component with "as"'
    : undefined;
}
