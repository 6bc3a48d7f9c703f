// All three commands resolve the module names of a map here, and so they agree.

import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import {
  ancestorsOf,
  isDeclaration,
  isFile,
  isInstalled,
  SCRIPT_EXTENSION,
} from '../../classes/module-files.js';
import { isPath, packageNameOf } from '../../classes/module-names.js';
import {
  packageAround,
  packageOf,
  resolvePackage,
  resolveRequire,
  type Package,
} from '../../classes/packages.js';
import { Budget } from '../../errors/budget.js';
import { groupBy } from '../../support/lists.js';
import { Probe } from '../code/probe.js';
import { stringOf } from '../code/syntax.js';
import type { Project } from '../projects/project.js';
import { aliasedFile } from '../projects/projects.js';
import type { Session } from '../session.js';
import type { ModuleRequest } from './class-sources.js';

export type Module = FileModule | NamedModule | PassedModule;

/** A file module is imported by its path. */
export interface FileModule {
  readonly kind: 'file';
  readonly path: string;
  /** The specifier is as the map wrote it. */
  readonly specifier: string;
}

/** The name of a package, of a `#private` import or of an alias is valid only in some places. */
export interface NamedModule extends ModuleRequest {
  readonly kind: 'package' | 'private' | 'alias';
  /** The name leads to this file. */
  readonly path: string;
  /** An alias is defined by this project. */
  readonly project?: Project;
}

/** Such a module is imported as the map wrote it. Only a bundler or a runtime may know an `unverified` name. */
export interface PassedModule extends ModuleRequest {
  readonly kind: 'builtin' | 'declared' | 'unverified';
}

/** Finds the module of each request, or `undefined` where there is none. `main` is the map's project. */
export function resolveModules(
  session: Session,
  requests: readonly ModuleRequest[],
  main: Project,
): (Module | undefined)[] {
  const known = session.remember(`modules in ${main.tsconfig}`, () => new Map<string, Module | undefined>());
  const keyOf = ({ specifier, from }: ModuleRequest): string => `${from}\0${specifier}`;
  const forCompiler: { request: ModuleRequest; project: Project }[] = [];

  for (const request of requests) {
    if (known.has(keyOf(request))) continue;
    const definer = session.projects.definingAlias(request.specifier, request.from);
    const plain = definer ? undefined : plainModule(session, request);
    known.set(keyOf(request), plain);
    if (!plain) forCompiler.push({ request, project: definer ?? main });
  }

  const groups = groupBy(forCompiler, ({ project, request }) => `${project.tsconfig}\0${request.from}`);
  for (const group of groups.values()) {
    const asked = group.map(({ request }) => request);
    const answers = askCompiler(session, group[0]!.project, asked);
    for (const [i, { request, project }] of group.entries())
      known.set(keyOf(request), answers[i] ?? moduleWithoutCompiler(session, project, request));
  }
  // A name in the wrong case would work on this system, and fail on another.
  const isMisspelt = (module: Module | undefined): boolean =>
    module !== undefined &&
    'path' in module &&
    module.kind !== 'package' &&
    session.projects.letterCase.isWrongIn(module.path);
  return requests
    .map((request) => known.get(keyOf(request)))
    .map((module) => (isMisspelt(module) ? undefined : module));
}

/** A relative name is looked for here, as a map may spell it in ways that this project's compiler refuses. */
function plainModule({ projects }: Session, request: ModuleRequest): Module | undefined {
  const { specifier, from } = request;
  if (isBuiltin(specifier)) return { kind: 'builtin', ...request };
  if (isPath(specifier)) {
    const path = projects.fileNamed(specifier, from);
    return path === undefined ? undefined : { kind: 'file', path, specifier };
  }
  const path = packageOf(specifier, from) && resolvePackage(specifier, from, 'esm');
  return path === undefined ? undefined : { kind: 'package', path, ...request };
}

/**
 * The compiler resolves aliases, `#private` imports, and modules that are only declared or not yet built. All the
 * requests come from one map.
 */
function askCompiler(
  session: Session,
  project: Project,
  requests: readonly ModuleRequest[],
): (Module | undefined)[] {
  if (!session.compiler || project.readError) return [];
  const probe = new Probe(new Budget());
  const attempts = requests.map(({ specifier }) =>
    spellingsOf(specifier).map((spelling) => ({
      spelling,
      line: probe.ask('import ', stringOf(spelling), ';'),
    })),
  );
  const path = probePathIn(dirname(requests[0]!.from), project);
  const program = session.openProgram(project.configFor(path, []), path, probe);

  return requests.map((request, i) => {
    for (const { spelling, line } of attempts[i]!) {
      const found = program.moduleAt(line.subject);
      if (!found) continue;
      const spelled = { ...request, specifier: spelling };
      if (found.file === undefined || isPath(spelling)) return { kind: 'declared', ...spelled };
      return namedModule(spelled, join(found.file), project);
    }
    return undefined;
  });
}

/** A source file's extension is tried last: the compiler takes it, but then leaves it in its output. */
function spellingsOf(specifier: string): string[] {
  const stem = specifier.replace(SCRIPT_EXTENSION, '');
  const compiled = specifier.replace(/\.([cm]?)tsx?$/, '.$1js');
  const others = [`${stem}.js`, stem, `${stem}/index.js`];
  return [...new Set(compiled === specifier ? [specifier, ...others] : [stem, compiled, specifier])];
}

function moduleWithoutCompiler(
  session: Session,
  project: Project,
  request: ModuleRequest,
): Module | undefined {
  const { specifier, from } = request;
  if (isPath(specifier)) {
    const path = resolveRequire(specifier, from);
    return path === undefined ? undefined : { kind: 'file', path, specifier };
  }
  const path = aliasedFile(project, specifier) ?? resolvePackage(specifier, from, 'esm');
  if (path !== undefined) return namedModule(request, path, project);
  return mayBeKnownElsewhere(session, project, request) ? { kind: 'unverified', ...request } : undefined;
}

function namedModule(request: ModuleRequest, path: string, project: Project): Module {
  const { specifier } = request;
  if (specifier.startsWith('#') && aliasedFile(project, specifier) === undefined) {
    return { kind: 'private', path, ...request };
  }
  if (isInstalled(path) || importablePackageOf(request)) {
    return { kind: 'package', path, ...request };
  }
  // tsc leaves an alias in its output, where nothing resolves it. A path works under every runner.
  if (project.holds(path) && !isDeclaration(path)) return { kind: 'file', path, specifier };
  return { kind: 'alias', path, project, ...request };
}

/** A package can import itself by its own name only if it has `exports`. */
function importablePackageOf({ specifier, from }: ModuleRequest): Package | undefined {
  const found = packageOf(specifier, from);
  return found && (found.exports != null || found.folder !== packageAround(from)?.folder) ? found : undefined;
}

function mayBeKnownElsewhere(
  session: Session,
  project: Project,
  { specifier, from }: ModuleRequest,
): boolean {
  if (/^(?!node:)[a-z][\w+.-]+:/.test(specifier)) return true;
  const name = packageNameOf(specifier);
  const named = importablePackageOf({ specifier, from });
  // A package of the workspace may not have been built yet.
  if (named && !isInstalled(named.folder) && resolvePackage(name!, from, 'esm') === undefined) return true;
  if (session.compiler && project.tsconfig !== undefined) return false;
  if (!specifier.startsWith('#') && project.options.paths && project.aliasTargetsOf(specifier).length > 0)
    return false;
  const hasImportMap = ancestorsOf(from).some((folder) =>
    ['deno.json', 'deno.jsonc'].some((name) => isFile(join(folder, name))),
  );
  // Only the compiler can follow a `#private` import to a source that is not built yet.
  const isPrivate = specifier.startsWith('#');
  return hasImportMap || (isPrivate ? project.tsconfig !== undefined : name === undefined);
}

/** The probe has the format of the project's sources, so that a package gives it the same build. */
export function probePathIn(folder: string, project: Project): string {
  // The dot keeps `include` from matching the probe. As a source of a referenced project, it would not be checked.
  const path = join(folder, '.crafty-probe.ts');
  const sample = [...project.files].find((file) => /(?<!\.d)\.tsx?$/.test(file)) ?? path;
  const format = project.formatOf(sample) ?? 'esm';
  if (project.tsconfig !== undefined && format === project.formatOf(path)) return path;
  return path.replace(/ts$/, format === 'esm' ? 'mts' : 'cts');
}
