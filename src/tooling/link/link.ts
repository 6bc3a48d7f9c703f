// Each name in a map is followed to its export.

import { dirname } from 'node:path';
import { isDeclaration, isInstalled } from '../../classes/module-files.js';
import { packageNameOf } from '../../classes/module-names.js';
import { resolvePackage } from '../../classes/packages.js';
import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import { Imports, type ResolvedMention } from '../code/imports.js';
import { notChecked } from '../diagnostics.js';
import { mentionsIn, type Mention } from '../modules/class-sources.js';
import { probeDestination } from '../modules/destination.js';
import { probePathIn, resolveModules } from '../modules/resolution.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import type { Wiring } from '../wiring.js';
import { classError, ExportTable, type TypeContext } from './exports.js';
import { assumedFacts } from './facts.js';
import { Moves } from './moves.js';
import { Prober } from './prober.js';

export interface Linked {
  readonly diagnostics: readonly Diagnostic[];
  readonly wiring: Wiring;
  readonly project: Project;
  readonly mentions: readonly Mention[];
  /** These bare names are found through neither `--classes` nor `--pear`. */
  readonly unlocated: readonly Mention[];
  /** The modules of these mentions were found. */
  readonly resolved: readonly ResolvedMention[];
  /** Without a compiler, nothing is known of the exports. */
  readonly typeContext: TypeContext | undefined;
  /** This is set if the map could not be autowired, or passed the budget. Its components may then lack arguments. */
  readonly isDraft?: true;
}

/** `discovered` are the files that the map's `discover` leads to, which help to tell its project. */
export function link(session: Session, wiring: Wiring, discovered: readonly string[] = []): Linked {
  const mentions = [...wiring.nodes.values()].flatMap((node) => mentionsIn(node, session.sources));
  const located = mentions.filter(({ source }) => source !== undefined);
  const requests = located.map(({ source }) => source!);
  const [project, ...others] = session.projects.forMap(wiring.path, requests, discovered);
  const modules = resolveModules(session, requests, project);

  const moves = new Moves(wiring, located, project);
  const diagnostics = [...wiring.diagnostics];
  const resolved: ResolvedMention[] = [];
  for (const [i, mention] of located.entries()) {
    const source = requests[i]!;
    // A package may hold nothing but types, and only the compiler finds those.
    const mayBeTypes = mention.isType && !session.compiler && packageNameOf(source.specifier) !== undefined;
    const module = modules[i] ?? (mayBeTypes ? { kind: 'unverified' as const, ...source } : undefined);
    if (module) resolved.push({ ...mention, source, module });
    else {
      const [message, advice] = [
        `cannot find the module ${quote(source.specifier)}`,
        moves.adviceFor(mention),
      ];
      diagnostics.push(classError(mention, advice ? advise(`${message}.`, advice) : message));
    }
  }

  const destination = probeDestination(probePathIn(dirname(wiring.path), project), project, session.projects);
  const imports = new Imports(resolved, destination);
  const prober = session.compiler && new Prober(session, wiring, imports, destination, others);
  const typeContext = prober && { prober, exports: new ExportTable(prober, moves) };
  if (typeContext) prober.assume(assumedFacts(typeContext));
  const unlocated = mentions.filter(({ source }) => source === undefined);
  const all = diagnostics.concat(
    imports.unreachable.map(unreachableError),
    typeContext?.exports.errors ?? [],
    resolved.flatMap((mention) => uncheckedModule(mention) ?? []),
  );
  return { diagnostics: all, wiring, project, mentions, unlocated, resolved, typeContext };
}

export function unlocatedError(mention: Mention, { sources }: Session): Diagnostic {
  const advice = sources.pear
    ? 'The --pear folder has no file for it.'
    : 'Say where it is with --classes or --pear.';
  const noun =
    typeof mention.key === 'object' ? 'export' : { as: 'type', target: 'class or function' }[mention.key];
  return classError(mention, advise(`unknown ${noun} ${quote(mention.name)}.`, advice));
}

export function unreachableError(mention: ResolvedMention): Diagnostic {
  const message = `${quote(mention.source.specifier)} is not the same package, or is none, outside the package that has this map.`;
  const advice = 'Add it to your own dependencies, or have that package export what the map needs.';
  return classError(mention, advise(message, advice));
}

/** A module that has types may still be missing when the program runs. */
function uncheckedModule({ module, source, location, isType }: ResolvedMention): Diagnostic | undefined {
  const subject = `that the module ${quote(source.specifier)} exists`;
  if (module.kind === 'unverified')
    return notChecked(`${subject}: no file is found for it, so it is imported as written`, location);
  if (isType || !('path' in module) || !isDeclaration(module.path)) return undefined;
  const isOnlyTypes =
    module.kind === 'file' ||
    (isInstalled(module.path) && resolvePackage(module.specifier, module.from, 'esm') === undefined);
  return isOnlyTypes ? notChecked(`${subject}, as only its types are found`, location) : undefined;
}
