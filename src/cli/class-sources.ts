import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import {
  baseOf,
  isFile,
  isPath,
  parseModuleName,
  pathsFor,
  resolveModule,
  typeScriptTwinOf,
} from '../classes/module-names.js';
import { findPearFile } from '../classes/pear-class-locator.js';
import type { PlanNode } from '../container/plan/plan-node.js';
import { quote } from '../errors/text.js';
import { UsageError } from './problems.js';

/** A module, as some file names it. */
export interface Module {
  readonly specifier: string;
  readonly from: string;
}

/** Where bare class names live. */
export interface ClassSources {
  readonly classes: Module | undefined;
  readonly pear: string | undefined;
}

/** Where a component's class, function or type is exported. */
export interface Export extends Module {
  /** The export, and the path inside it. For a PEAR class, its name stands in place of the export. */
  readonly members: readonly [string, ...string[]];
  readonly isPear: boolean;
}

export function classSourcesOf({ classes, pear }: { classes?: string; pear?: string }): ClassSources {
  if (pear !== undefined && !statSync(pear, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`--pear ${quote(pear)} is not a folder`);
  }
  let module: Module | undefined;
  if (classes !== undefined) {
    const isLocal = isFile(classes) || isFile(typeScriptTwinOf(classes));
    module = isLocal ? moduleAt(resolve(classes)) : { specifier: classes, from: baseOf(undefined) };
    if (!exists(module)) throw new UsageError(`--classes ${quote(classes)} is not a module`);
  }
  return { classes: module, pear: pear && resolve(pear) };
}

/** A source file is imported by the name of its output. */
function moduleAt(path: string): Module {
  return { specifier: routeTo('.', path).replace(/\.([cm]?)tsx?$/, '.$1js'), from: baseOf(undefined) };
}

/** The name of a component's class, function or type, if it has one. */
export function targetNameOf({ entry: { data } }: PlanNode): string | undefined {
  return data.kind === 'method' ? undefined : (data.target as string | undefined);
}

/** `undefined` for a bare name that none of the sources has. */
export function exportOf(
  name: string,
  from: string | undefined,
  { classes, pear }: ClassSources,
): Export | undefined {
  const named = parseModuleName(name);
  if (named) return { ...named, from: baseOf(from), isPear: false };
  const members = name.split('.') as [string];
  const file = pear && findPearFile(pear, members[0], true);
  if (file) return { ...moduleAt(file), members, isPear: true };
  return classes && { ...classes, members, isPear: false };
}

function sourcePathOf({ specifier, from }: Module): string | undefined {
  return pathsFor(specifier, from).find((path) => {
    const twin = typeScriptTwinOf(path);
    return [path, twin, `${twin}x`].some(isFile);
  });
}

/** Whether the module is there, as JavaScript or as the TypeScript that will become it. */
export function exists(module: Module): boolean {
  return !!(isPath(module.specifier) ? sourcePathOf(module) : resolveModule(module.specifier, module.from));
}

/** What a file in `dir` writes to import the module. */
export function specifierFrom(dir: string, module: Module): string {
  const { specifier, from } = module;
  const path = isPath(specifier)
    ? (sourcePathOf(module) ?? pathsFor(specifier, from)[0])
    : resolveModule(specifier, from);
  if (!path || (!isPath(specifier) && isSameFile(path, resolveModule(specifier, join(dir, 'module')))))
    return specifier;
  return routeTo(dir, path);
}

function routeTo(dir: string, path: string): string {
  const route = relative(dir, path).replaceAll(sep, '/');
  return route.startsWith('../') || isAbsolute(route) ? route : `./${route}`;
}

function isSameFile(a: string, b: string | undefined): boolean {
  return a === b || (!!b && isFile(a) && realpathSync(a) === realpathSync(b));
}
