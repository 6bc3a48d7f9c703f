// The wiring follows the sources of another package, while a tool may load what was built from them some time ago.

import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { compiledNameOf, isTypeScript } from '../classes/module-files.js';
import { packageAround } from '../classes/packages.js';
import { entriesOf, filesBelow } from '../tooling/folders.js';
import { readManifest } from '../tooling/settings.js';
import type { Verdict } from './verdict.js';

/** The package at `root` has its entries in `folder`, as JavaScript. */
export interface Build {
  readonly root: string;
  readonly folder: string;
}

const BUILT_FILE = /\.[cm]?js$/;

/** Finds the build that a file is a part of, unless it belongs to the package around `ownFolder`. */
export function buildAround(file: string, ownFolder: string): Build | undefined {
  const root = BUILT_FILE.test(file) ? packageAround(file)?.folder : undefined;
  if (root === undefined || root === packageAround(join(ownFolder, 'package.json'))?.folder) return undefined;
  const [first, ...rest] = relative(root, file).split(sep);
  const { exports, main, module } = readManifest(join(root, 'package.json'));
  const entries = JSON.stringify([exports, main, module]).split('"');
  const folder = rest.length > 0 ? join(root, first!) : root;
  const hasEntry = entries.some(
    (entry) => BUILT_FILE.test(entry) && join(root, entry).startsWith(folder + sep),
  );
  return hasEntry ? { root, folder } : undefined;
}

/** An edit that leaves every module as it is does no harm. So a build is old only if the wiring has changed since, too. */
export function doubtAboutBuild({ root, folder }: Build, { files, outputs }: Verdict): string | undefined {
  const isInside = (file: string): boolean => file.startsWith(root + sep);
  const sources = files.filter((file) => isInside(file) && isTypeScript(file) && !/\.d\.[cm]?ts$/.test(file));
  if (sources.length === 0) return undefined;

  const all = [...filesBelow(folder), ...entriesOf(root).map(({ name }) => join(root, name))];
  const built = all.filter((file) =>
    file.endsWith('.tsbuildinfo')
      ? recordsScriptsIn(folder, file)
      : BUILT_FILE.test(file) && file.startsWith(folder + sep),
  );
  const builtAt = built.reduce((latest, file) => Math.max(latest, timeOf(file)), 0);
  const isNewer = (file: string): boolean => timeOf(file) > builtAt;
  const modules = outputs.filter((output) => isNewer(output) && !isCompiledIn(output, built));
  const changed =
    modules.find(isInside) ??
    (modules.length > 0 ? sources.find((file) => isNewer(file) && !outputs.includes(file)) : undefined);
  return (
    changed &&
    `${relative('.', folder)}: warning: this build is older than ${relative('.', changed)}, which the wiring follows. Build that package again.`
  );
}

/** This much of a .tsbuildinfo file is read. Before TypeScript 5.6, it is all under `program`. */
interface BuildRecord {
  readonly program?: BuildRecord;
  readonly options?: { readonly outDir?: string; readonly emitDeclarationOnly?: boolean };
  readonly affectedFilesPendingEmit?: unknown;
}

/** An incremental build that has nothing to write still renews its record. So does a run that only checks types, which is no build. */
function recordsScriptsIn(folder: string, file: string): boolean {
  try {
    const record = JSON.parse(readFileSync(file, 'utf8')) as BuildRecord;
    const { options, affectedFilesPendingEmit } = record.program ?? record;
    if (!options || options.emitDeclarationOnly || affectedFilesPendingEmit !== undefined) return false;
    return (
      options.outDir !== undefined && (resolve(dirname(file), options.outDir) + sep).startsWith(folder + sep)
    );
  } catch {
    return false;
  }
}

/** A module that is not committed is written anew on each machine, and may well be what was built. */
function isCompiledIn(module: string, built: readonly string[]): boolean {
  const tokensOf = (text: string): string => text.replace(/[\s,]/g, '');
  const [table] = /^ {2}components: .*?^ {2}]/ms.exec(readFileSync(module, 'utf8')) ?? [];
  const copies = built.filter((file) => basename(file) === basename(compiledNameOf(module)));
  return (
    table !== undefined &&
    copies.some((copy) => tokensOf(readFileSync(copy, 'utf8')).includes(tokensOf(table)))
  );
}

function timeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
