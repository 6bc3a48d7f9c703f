// A destination is a file that imports a map's modules. Its toolchain decides how those imports are written.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  compiledNameOf,
  isFile,
  isTypeScript,
  sourceNameOf,
  sourceOfModule,
} from '../../classes/module-files.js';
import { declaredFormatOf, type ModuleFormat } from '../../classes/packages.js';
import { entriesOf } from '../folders.js';
import type { Project } from '../projects/project.js';
import type { Projects } from '../projects/projects.js';
import type { Module } from './resolution.js';

/** An import of `db.ts` ends in one of three ways: `./db.ts`, `./db.js` or `./db`. */
export type Ending = 'source' | 'compiled' | 'none';

export interface Destination {
  readonly path: string;
  readonly project: Project;
  readonly projects: Projects;
  readonly language: 'typescript' | 'javascript' | 'declarations';
  /** A probe is only ever type-checked. */
  readonly isProbe?: boolean;
  readonly format: ModuleFormat;
  /** If the ending is `undefined`, the map's own spelling decides. */
  readonly ending: Ending | undefined;
  /** JavaScript that runs beside the compiler's output has to import that output. */
  readonly importsOutput?: boolean;
}

/** Every compiler takes `./db.js` for `db.ts`, and a probe is never run. */
export function probeDestination(path: string, project: Project, projects: Projects): Destination {
  const format = project.formatOf(path) ?? 'esm';
  return { path, project, projects, language: 'typescript', isProbe: true, format, ending: 'compiled' };
}

export function outputDestination(
  path: string,
  main: Project,
  projects: Projects,
  modules: readonly Module[],
): Destination {
  const files = modules.flatMap((module) => (module.kind === 'file' ? module.path : []));
  const asSource = sourceNameOf(path);
  const holder = main.holds(asSource) ? main : projects.holderOf(asSource);
  const project = holder ?? main;
  const language = isTypeScript(path) ? 'typescript' : 'javascript';
  const importsOutput = language === 'javascript' && !holder && project.emits;
  const format = formatOf(path, project, files);
  const ending = importsOutput ? 'compiled' : endingOf(path, format, project, files);
  return { path, project, projects, language, format, ending, importsOutput };
}

/** If nothing declares a format, the output takes the format of the modules that it imports. */
function formatOf(path: string, project: Project, files: readonly string[]): ModuleFormat {
  const isCommonJs = (file: string): boolean => formatOfFile(file, project) === 'cjs';
  if (!isTypeScript(path)) return declaredFormatOf(path) ?? (files.every(isCommonJs) ? 'cjs' : 'esm');
  return project.formatOf(path) ?? 'esm';
}

const MODULE_SYNTAX =
  /^\s*(export(\s*[{*]|\s+(default|class|function|async|const|let|var)\b)|import(\s*[{*"']|\s+\w+(\s*,|\s+from\b)))/m;

/** As Node and bundlers do, this goes by a file's syntax if nothing else says. */
export function formatOfFile(file: string, project?: Project): ModuleFormat {
  const format = project ? project.formatOf(file) : declaredFormatOf(file);
  if (format) return format;
  return MODULE_SYNTAX.test(readFileSync(file, 'utf8')) ? 'esm' : 'cjs';
}

function endingOf(
  path: string,
  format: ModuleFormat,
  project: Project,
  files: readonly string[],
): Ending | undefined {
  const usual = (): Ending | undefined => usualEnding(path, files);
  if (project.tsconfig === undefined) return usual();
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = project.options;
  if (allowImportingTsExtensions || rewriteRelativeImportExtensions) {
    // Node's type stripping needs the source's own ending. But jest and ts-node would look for the rewritten one.
    return format === 'cjs' ? (usual() ?? 'source') : 'source';
  }
  // jest and ts-node do not take `./db.js` for `db.ts`.
  if (format === 'cjs') return 'none';
  if (project.followsNode) return 'compiled';
  // These options serve both Node, which needs the extension, and bundlers, of which some refuse it.
  return usual() ?? (project.emits && declaredFormatOf(path) === 'esm' ? 'compiled' : 'none');
}

/** Finds the ending that the project's own imports use most, in the map's modules and beside the output. */
function usualEnding(output: string, files: readonly string[]): Ending | undefined {
  const counts = new Map<Ending, number>();
  for (const file of new Set([...files, ...siblingsOf(output)].filter(isTypeScript))) {
    const imports = readFileSync(file, 'utf8').matchAll(
      /^(?:import|export)\s(?!type\s)[^'"]*?from\s*['"](\.[^'"]*)/gm,
    );
    for (const [, specifier] of imports) {
      const target = sourceOfModule(specifier!, file);
      const ending = endingIn(specifier!);
      // Only `.ts` and `.tsx` files can be named in all three ways.
      if (target === undefined || /\.tsx?$/.test(target)) counts.set(ending, (counts.get(ending) ?? 0) + 1);
    }
  }
  return [...counts].sort(([a, m], [b, n]) => (m === n ? a.localeCompare(b) : n - m))[0]?.[0];
}

export function endingIn(specifier: string): Ending {
  if (compiledNameOf(specifier) !== specifier) return 'source';
  return /\.[cm]?jsx?$/.test(specifier) ? 'compiled' : 'none';
}

function siblingsOf(output: string): string[] {
  const files = entriesOf(dirname(output)).map(({ name }) => join(dirname(output), name));
  return files.filter((file) => isFile(file) && compiledNameOf(file) !== compiledNameOf(output));
}
