// Autowiring is a pass: it asks the compiler, and gives a map that could have been written by hand.

import { advise, type Diagnostic, type Wording } from '../../errors/diagnostic.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { groupBy } from '../../support/lists.js';
import { errorAt, isError, prefixed } from '../diagnostics.js';
import { link, unlocatedError, type Linked } from '../link/link.js';
import type { Session } from '../session.js';
import type { Definitions, Wiring } from '../wiring.js';
import { discoveredClassesIn } from './classes.js';
import { isAutowired, rewriteValues } from './definitions.js';
import { Draft } from './draft.js';
import type { DiscoveredFile } from '../discovery/files.js';
import { takeInventory } from './inventory.js';
import { reasonsIn, type Reason } from './reasons.js';
import { Review } from './review.js';
import { Round } from './round.js';
import { warningsOfProviders } from './warnings/providers.js';
import { leftOutIn } from './wire-result.js';

/**
 * The type of a generic or overloaded component depends on its arguments, and others may need that type. Each
 * round settles one more such link of a chain.
 */
const MAX_ROUNDS = 8;

export function needsTypes(definitions: Definitions, files: readonly DiscoveredFile[]): boolean {
  return files.length > 0 || [...definitions.values()].some((each) => isAutowired(each) || hasEvery(each));
}

function hasEvery(definition: Definition): boolean {
  let isFound = false;
  rewriteValues(definition.read().value, (every) => {
    isFound = true;
    return every;
  });
  return isFound;
}

export interface Autowired extends Linked {
  /** A map that has nothing autowired has no reasons. */
  readonly reasonsOf?: (definition: Definition) => Map<string, (Reason | undefined)[]>;
  /** The key is the name of a definition, and the value names the parameters and members that it does not get. */
  readonly leftOut?: ReadonlyMap<string, readonly string[]>;
  /** The warnings are among the diagnostics too. Here they are by the name of their component. */
  readonly warnings?: ReadonlyMap<string, readonly Diagnostic[]>;
}

/** `wire` plans the map with other definitions in place of the written ones. */
export function autowire(
  session: Session,
  written: Definitions,
  wire: (definitions: Definitions) => Wiring,
  files: readonly DiscoveredFile[],
): Autowired {
  const draft = new Draft(written);
  const included = files.filter(({ excludedBy }) => excludedBy === undefined);
  const paths = included.map(({ path }) => path);
  const linkOf = (...maps: Definitions[]): Linked =>
    link(session, wire(new Map(maps.flatMap((map) => [...map]))), paths);

  const first = linkOf(draft.definitions, draft.typeHolders);
  const obstacle = first.typeContext ? first.typeContext.exports.obstacle : session.whyNoCompiler!;
  if (obstacle !== undefined) return stopped(first, obstacle);

  let known = first;
  /** The result is a text if an error keeps the compiler from checking anything. */
  function runRound(read: readonly DiscoveredFile[]): Round | string {
    const inventory = takeInventory(known.typeContext!, draft, read);
    if (inventory.obstacle !== undefined) return inventory.obstacle;
    const classes = discoveredClassesIn(inventory, known.wiring, draft, session.projects);
    return new Round(draft, known.wiring, inventory, classes);
  }

  let round = runRound(included);
  // A parameter may have its type from the map's own module, which has a discovered class only once a round has found it.
  const isProvisional = (each: Round): boolean =>
    each.isProvisional || (each.hasFailures && session.isOutputImported);
  for (let count = 1; typeof round !== 'string' && isProvisional(round); count++) {
    if (count === MAX_ROUNDS) {
      const cause = advise('the types of its generic components do not settle.', 'Declare them with "as"');
      return stopped(first, cause);
    }
    const previous = decisionsOf(round);
    known = linkOf(round.definitions, draft.typeHolders);
    round = runRound(included);
    if (typeof round !== 'string' && decisionsOf(round) === previous) break;
  }
  if (typeof round === 'string') return stopped(first, round);

  const review = new Review(round);
  const [warnings, providers, unchecked] = [review.warnings(), review.providers(), review.unchecked()];
  let { errors, uncallable } = review.errors();
  // The excluded files are read only to say that one of them has what is missing.
  const explained = round.hasMissing && included.length < files.length ? runRound(files) : undefined;
  if (explained instanceof Round) ({ errors, uncallable } = new Review(explained).errors());
  const { reasons } = round.context;
  const leftOut = leftOutIn(round.wired);
  const result = linkOf(round.definitions);
  const unknown = new Set(
    result.diagnostics.flatMap(({ code, path }) =>
      code === 'UNKNOWN_CLASS' || code === 'UNKNOWN_COMPONENT' ? path : [],
    ),
  );
  const isOfHolder = (name: string | undefined): boolean => name !== undefined && draft.typeHolders.has(name);
  const allWarnings = warnings.concat(warningsOfProviders(result, providers));
  const diagnostics = result.diagnostics.concat(
    unchecked,
    allWarnings,
    first.diagnostics.filter((each) => isError(each) && isOfHolder(each.path[0])),
    first.unlocated.filter(({ node }) => isOfHolder(node.name)).map((each) => unlocatedError(each, session)),
    errors.filter((error) => !uncallable.has(error) || !unknown.has(error.path[0]!)),
  );
  const reasonsOf: Autowired['reasonsOf'] = (definition) => reasonsIn(definition.read().value, reasons);
  return {
    ...result,
    diagnostics,
    reasonsOf,
    leftOut,
    warnings: groupBy(allWarnings, ({ path }) => path[0]!),
  };
}

function decisionsOf({ definitions }: Round): string {
  return JSON.stringify([...definitions].map(([name, definition]) => [name, definition.read().value]));
}

/** The draft lacks arguments, so its types are not checked. An unknown name is dropped, as discovery may have found it. */
function stopped(draft: Linked, cause: Wording): Linked {
  const known = draft.diagnostics.filter(({ code }) => code !== 'UNKNOWN_COMPONENT');
  const prefix = `the map cannot be autowired, as ${draft.typeContext ? 'tsc stopped: ' : ''}`;
  const error = errorAt('INVALID_MAP', prefixed(prefix, cause));
  return { ...draft, isDraft: true, diagnostics: [...known, error] };
}
