// Autowiring is a pass: it asks the compiler, and gives a map that could have been written by hand.

import type { Definition } from '../../maps/definitions/definition.js';
import { link, unplacedProblem, type Linked } from '../link/link.js';
import type { Problem } from '../problems.js';
import type { Session } from '../session.js';
import { Wiring, type MapContents } from '../wiring.js';
import { discoveredClassesIn } from './classes.js';
import { isAutowired, rewriteValues } from './definitions.js';
import { Draft } from './draft.js';
import { entryOf } from './entries.js';
import type { DiscoveredFile, DiscoveredFiles } from './files.js';
import { takeInventory } from './inventory.js';
import { reasonsIn, type Reason } from './reasons.js';
import { Round } from './round.js';

/**
 * The type of a generic or overloaded component depends on its arguments, and others may need that type. Each
 * round settles one more such link of a chain.
 */
const MOST_ROUNDS = 8;

export function needsTypes({ definitions }: MapContents, { files }: DiscoveredFiles): boolean {
  return files.length > 0 || [...definitions.values()].some((each) => isAutowired(each) || hasEvery(each));
}

function hasEvery(definition: Definition): boolean {
  let isFound = false;
  rewriteValues(definition.read().value, {
    every(value) {
      isFound = true;
      return value;
    },
    reference() {},
  });
  return isFound;
}

export interface Autowired extends Linked {
  /** Not set for a map that is all written. */
  readonly reasonsOf?: (definition: Definition) => Map<string, (Reason | undefined)[]>;
}

export function autowire(session: Session, contents: MapContents, { files }: DiscoveredFiles): Autowired {
  const draft = new Draft(contents.definitions);
  const paths = files.filter(isIncluded).map(({ path }) => path);
  const linkOf = (...maps: ReadonlyMap<string, Definition>[]): Linked =>
    link(session, new Wiring({ ...contents, definitions: new Map(maps.flatMap((map) => [...map])) }), paths);

  const first = linkOf(draft.definitions, draft.typeHolders);
  const obstacle = first.typed ? first.typed.exports.obstacle : session.lackOfCompiler!;
  if (obstacle !== undefined) return stopped(first, obstacle);

  let known = first;
  let round: Round | string = playRound(session, contents, draft, known, files, isIncluded);
  for (let count = 1; typeof round !== 'string' && round.isProvisional; count++) {
    if (count === MOST_ROUNDS)
      return stopped(first, 'the types of its generic components do not settle. Declare them with "as"');
    const previous = decisionsOf(round);
    known = linkOf(round.definitions, draft.typeHolders);
    round = playRound(session, contents, draft, known, files, isIncluded);
    if (typeof round !== 'string' && decisionsOf(round) === previous) break;
  }
  if (typeof round === 'string') return stopped(first, round);

  // The files that are left out are read only to say that one of them has what is missing.
  const explained =
    round.isLacking && !files.every(isIncluded)
      ? playRound(session, contents, draft, known, files, () => true)
      : round;
  const { problems, untyped } = typeof explained === 'string' ? round : explained;
  const { reasons } = round;
  const result = linkOf(round.definitions);
  const ofTypes = [...draft.typeHolders.values()];
  const isOfType = ({ location }: Problem): boolean =>
    ofTypes.some((holder) => isSamePlace(holder.source.locate(holder.peek('as')!.value.at), location));
  const faulty = new Set(result.problems.map(subjectOf));
  const isSaid = (problem: Problem): boolean => untyped.has(problem) && faulty.has(subjectOf(problem));
  const unplaced = first.unplaced.filter(({ node }) => draft.typeHolders.has(node.name));
  return {
    ...result,
    reasonsOf: (definition) => reasonsIn(definition.read().value, reasons),
    gaps: [...result.gaps, ...round.gaps],
    problems: [
      ...result.problems,
      ...first.problems.filter(isOfType),
      ...unplaced.map((mention) => unplacedProblem(mention, session)),
      ...problems.filter((problem) => !isSaid(problem)),
    ],
  };
}

/** Its result is a text if something keeps the compiler from judging. */
function playRound(
  session: Session,
  contents: MapContents,
  draft: Draft,
  { wiring, typed }: Linked,
  all: readonly DiscoveredFile[],
  isRead: (file: DiscoveredFile) => boolean,
): Round | string {
  const definitionOf = (name: string): Definition | undefined =>
    contents.definitions.get(wiring.map.layerOf(name)?.definition.name ?? name);
  const written = [...wiring.nodes.values()].filter(
    ({ name }) => definitionOf(name) !== undefined || draft.typeHolders.has(name),
  );
  const autowired = written.filter(({ name, spec }) => {
    const definition = definitionOf(name);
    return spec.kind !== 'value' && definition !== undefined && isAutowired(definition);
  });
  const inventory = takeInventory(session, wiring, typed!, { written, autowired, files: all.filter(isRead) });
  if (inventory.obstacle !== undefined) return inventory.obstacle;

  const excluded = new Map(
    all.flatMap(({ path, excludedBy }) => (excludedBy === undefined ? [] : [[path, excludedBy]])),
  );
  const isOwner = (name: string): boolean =>
    !draft.typeHolders.has(name) && wiring.nodes.get(name)!.spec.kind !== 'value';
  const classes = discoveredClassesIn(inventory, {
    map: wiring.path,
    excluded,
    isOwner,
    entryOf: (path) => entryOf(path, wiring.path, session.projects),
    isTaken: (name) => contents.definitions.has(name),
  });
  return new Round(contents.definitions, draft, wiring, inventory, classes);
}

function subjectOf({ message }: Problem): string {
  return message.slice(0, message.indexOf(': '));
}

function isIncluded({ excludedBy }: DiscoveredFile): boolean {
  return excludedBy === undefined;
}

function decisionsOf({ definitions }: Round): string {
  return JSON.stringify([...definitions].map(([name, definition]) => [name, definition.read().value]));
}

function isSamePlace(a: Problem['location'], b: Problem['location']): boolean {
  return a?.file === b?.file && a?.line === b?.line && a?.column === b?.column;
}

/** The draft lacks arguments, so nothing more is asked of its types. A name may be that of a class not yet discovered. */
function stopped(draft: Linked, cause: string): Linked {
  const problems = draft.problems.filter(({ code }) => code !== 'UNKNOWN_COMPONENT');
  const message = `the map cannot be autowired, as ${draft.typed ? 'tsc stopped: ' : ''}${cause}`;
  return {
    ...draft,
    isDraft: true,
    problems: [...problems, { code: 'INVALID_MAP', message, location: undefined }],
  };
}
