// Each name in a map is followed to its export.

import { dirname } from 'node:path';
import { isDeclaration, isInstalled } from '../../classes/module-files.js';
import { packageNameOf } from '../../classes/module-names.js';
import { resolvePackage } from '../../classes/packages.js';
import { quote } from '../../errors/text.js';
import { Imports, type Resolved } from '../code/imports.js';
import { mentionsIn, type Mention } from '../modules/class-sources.js';
import { probeDestination } from '../modules/destination.js';
import { probePathIn, resolveModules } from '../modules/resolution.js';
import { problemIn, type Findings, type Gap, type Problem } from '../problems.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import type { Wiring } from '../wiring.js';
import { Exports } from './exports.js';
import { Prober } from './prober.js';

export interface Linked extends Findings {
  readonly wiring: Wiring;
  readonly project: Project;
  readonly mentions: readonly Mention[];
  /** The bare names that no `--classes` or `--pear` accounts for. */
  readonly unplaced: readonly Mention[];
  /** The mentions whose modules were found. */
  readonly resolved: readonly Resolved[];
  /** Without a compiler, nothing is known of the exports. */
  readonly typed: Typed | undefined;
  /** Set if autowiring could not be done, so that the components lack arguments. */
  readonly isDraft?: true;
}

export interface Typed {
  readonly prober: Prober;
  readonly exports: Exports;
}

/** `discovered` are the files that the map's `discover` leads to, which help to tell its project. */
export function link(session: Session, wiring: Wiring, discovered: readonly string[] = []): Linked {
  const mentions = [...wiring.nodes.values()].flatMap((node) => mentionsIn(node, session.sources));
  const placed = mentions.filter(({ source }) => source !== undefined);
  const requests = placed.map(({ source }) => source!);
  const [project, ...others] = session.projects.forMap(wiring.path, requests, discovered);
  const modules = resolveModules(session, requests, project);

  const problems = [...wiring.problems];
  const resolved: Resolved[] = [];
  for (const [i, mention] of placed.entries()) {
    const source = requests[i]!;
    // A package may hold nothing but types, and only the compiler finds those.
    const mayBeTypes = mention.isType && !session.compiler && packageNameOf(source.specifier) !== undefined;
    const module = modules[i] ?? (mayBeTypes ? { kind: 'unverified' as const, ...source } : undefined);
    if (module) resolved.push({ ...mention, source, module });
    else problems.push(classProblem(mention, `cannot find the module ${quote(source.specifier)}`));
  }

  const destination = probeDestination(probePathIn(dirname(wiring.path), project), project, session.projects);
  const imports = new Imports(resolved, destination);
  const prober = session.compiler && new Prober(session, imports, destination, others);
  const typed = prober && { prober, exports: new Exports(session, prober) };
  return {
    wiring,
    project,
    mentions,
    unplaced: mentions.filter(({ source }) => source === undefined),
    resolved,
    typed,
    problems: [
      ...problems,
      ...imports.unreachable.map(unreachableProblem),
      ...(typed?.exports.problems ?? []),
    ],
    gaps: resolved.flatMap((mention) => gapOf(mention) ?? []),
  };
}

function classProblem({ node, location }: Mention, message: string): Problem {
  return problemIn(node, 'UNKNOWN_CLASS', message, location);
}

export function unplacedProblem(mention: Mention, { sources }: Session): Problem {
  const advice = sources.pear
    ? 'The --pear folder has no file for it.'
    : 'Say where it is with --classes or --pear.';
  const noun =
    typeof mention.key === 'object' ? 'export' : { as: 'type', target: 'class or function' }[mention.key];
  return classProblem(mention, `unknown ${noun} ${quote(mention.name)}. ${advice}`);
}

export function unreachableProblem(mention: Resolved): Problem {
  const name = quote(mention.source.specifier);
  return classProblem(
    mention,
    `${name} is not the same package, or is none, outside the package that has this map. Add it to your own dependencies, or have that package export what the map needs.`,
  );
}

/** Why a module that has types may still not be there when the program runs. */
function gapOf({ module, source, location, isType }: Resolved): Gap | undefined {
  const subject = `that the module ${quote(source.specifier)} exists`;
  if (module.kind === 'unverified') {
    return { message: `${subject}: no file is found for it, so it is imported as written`, location };
  }
  if (isType || !('path' in module) || !isDeclaration(module.path)) return undefined;
  const isOnlyTypes =
    module.kind === 'file' ||
    (isInstalled(module.path) && resolvePackage(module.specifier, module.from, 'esm') === undefined);
  return isOnlyTypes ? { message: `${subject}, as only its types are found`, location } : undefined;
}
