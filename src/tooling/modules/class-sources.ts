import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { compiledNameOf, isFile, routeTo, sourceOfModule } from '../../classes/module-files.js';
import { baseOf, isPath, parseModuleName } from '../../classes/module-names.js';
import { resolvePackage } from '../../classes/packages.js';
import { findPearFile } from '../../classes/pear-class-locator.js';
import type { SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { ExportedValue } from '../../specs/exported-value.js';
import { UsageError } from '../diagnostics.js';
import { LetterCase } from '../letter-case.js';
import { placeholdersOf } from '../wiring.js';

/** A request is the name of a module, and the file that names it. */
export interface ModuleRequest {
  readonly specifier: string;
  readonly from: string;
}

/** Bare class names are looked up in these sources. */
export interface ClassSources {
  readonly classes: ModuleRequest | undefined;
  readonly pear: string | undefined;
  /** Their files are named as if by a map in the working directory, which has this path. */
  readonly from: string;
}

/** An address says where a class, function or type is exported. */
export interface ExportAddress extends ModuleRequest {
  /** The members are the export and the path inside it. For a PEAR class, its name stands in place of the export. */
  readonly members: readonly [string, ...string[]];
  readonly isPear: boolean;
}

/** A mention is one name of a class, function or type in one component. */
export interface Mention {
  readonly node: PlanNode;
  /** `target` is what `className` or `factory` says. A component may have any number of `export` values. */
  readonly key: 'target' | 'as' | ExportedValue;
  readonly name: string;
  readonly location: SourceRange | undefined;
  /** A mention that only names a type is never loaded. */
  readonly isType: boolean;
  /** The source is `undefined` for a bare name that none of the class sources has. */
  readonly source: ExportAddress | undefined;
}

export function classSourcesOf(classes: ModuleRequest | undefined, pear: string | undefined): ClassSources {
  if (pear !== undefined && !statSync(pear, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`--pear ${quote(pear)} is not a folder`);
  }
  const letterCase = new LetterCase();
  const from = letterCase.onDisk(baseOf(undefined));
  return {
    classes: classes && classesModule(classes, from),
    pear: pear && letterCase.onDisk(resolve(pear)),
    from,
  };
}

/** A shell completes a path without its `./`, so a file of that name comes before a package. */
function classesModule({ specifier: name, from }: ModuleRequest, base: string): ModuleRequest {
  const isPackage =
    !isPath(name) && !isFile(resolve(from, '..', name)) && resolvePackage(name, from, 'esm') !== undefined;
  const file = isPackage ? undefined : sourceOfModule(name, from);
  if (file !== undefined) return moduleAt(new LetterCase().onDisk(file), base);
  const isAlias = /^([@~]\/|[#$])/.test(name);
  if (isPackage || isAlias) return { specifier: name, from };
  throw new UsageError(`--classes ${quote(name)} is not a module`);
}

function moduleAt(path: string, from: string): ModuleRequest {
  return { specifier: compiledNameOf(routeTo(dirname(from), path)), from };
}

export function mentionsIn(node: PlanNode, sources: ClassSources): Mention[] {
  const data = node.spec;
  const keys = data.kind === 'method' ? (['as'] as const) : (['target', 'as'] as const);
  const own = keys.flatMap((key) => {
    const name = data[key];
    if (typeof name !== 'string') return [];
    const source = exportOf(name, data.origin?.[key === 'as' ? 'asFrom' : 'from'], sources);
    const isType = key === 'as' || data.kind === 'provided';
    return { node, key, name, location: data.origin?.[key], isType, source };
  });
  const exported = placeholdersOf(node).flatMap(({ value: { kind, source: key } }) => {
    if (kind !== 'export') return [];
    const { name, from, location } = key;
    return { node, key, name, location, isType: false, source: exportOf(name, from, sources) };
  });
  return [...own, ...exported];
}

function exportOf(
  name: string,
  from: string | undefined,
  { classes, pear, from: base }: ClassSources,
): ExportAddress | undefined {
  const named = parseModuleName(name);
  if (named) return { ...named, from: baseOf(from), isPear: false };
  const members = name.split('.') as [string];
  const file = pear && findPearFile(pear, members[0]);
  if (file) return { ...moduleAt(file, base), members, isPear: true };
  return classes && { ...classes, members, isPear: false };
}
