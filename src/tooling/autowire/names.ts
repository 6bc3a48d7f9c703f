// Names never decide a wiring unless they match exactly. A likeness only tells what a programmer may have meant.

import type { TypeShape } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import { coreOf } from './relations.js';

/** These words say how a parameter takes a component, and not which one it takes. */
const NO_ROLE = 'all every list many get make create new fresh lazy later pending provider promise'.split(
  ' ',
);

/** A name with one of these words added still means the usual component of its kind. */
const USUAL = [
  ...'app application base common default global main primary root shared the'.split(' '),
  ...'client connection database db do http impl instance service use case'.split(' '),
];

/** A component of the class `RequestContext` is usually called `requestContext`. */
export function usualNameOf(typeName: string): string {
  return typeName.replace(/^./, (first) => first.toLowerCase());
}

/** Counts the words of a slot's name that a candidate has, and that the `other` one lacks. */
export function likenessOf(candidate: Candidate, slotName: string = '', other?: Candidate): number {
  const wordsIn = ({ name, aliases }: Candidate): string[] => [name, ...aliases].flatMap(wordsOf);
  const [own, others] = [wordsIn(candidate), other ? wordsIn(other) : []];
  return wordsOf(slotName).filter((word) => isAmong(own, word) && !isAmong(others, word)).length;
}

/**
 * Beside `primary` or `db`, the name `replicas` asks for something else of that type. `getDb` does not, and neither does a name that only
 * repeats the type, or that asks for all there are.
 */
export function hasOwnRole(
  name: string | undefined,
  beside: string | undefined,
  types: readonly TypeShape[],
): boolean {
  const [own, others] = [rolesIn(name ?? '', types), rolesIn(beside ?? '', types)];
  if (others.length === 0) return own.some((word) => !isAmong(USUAL, word));
  return own.length > 0 && !own.some((word) => isAmong(others, word));
}

/**
 * A component's name and a slot's differ in role if each has a word of its own, as `replicaDb` and `primaryDb` do, or if one adds a
 * word to the other, as `auditLog` does to `log`. What the types say anyway, as the `pg` of `pgPool`, does not count.
 */
export function differInRole(name: string, slotName: string, types: readonly TypeShape[]): boolean {
  const [own, others] = [wordsOf(name), wordsOf(slotName)];
  const added = rolesIn(name, types).filter((word) => !isAmong(others, word));
  const asked = rolesIn(slotName, types).filter((word) => !isAmong(own, word));
  // `time` may be just another word for `clock`.
  if (added.length === 0 && !own.every((word) => isAmong(others, word))) return false;
  return [...added, ...asked].some((word) => !USUAL.includes(word));
}

function rolesIn(name: string, types: readonly TypeShape[]): string[] {
  const ofTypes = types.flatMap((type) => wordsOfType(type));
  return wordsOf(name).filter(
    (word) => word.length > 1 && !NO_ROLE.includes(word) && !isAmong(ofTypes, word),
  );
}

/** Lists the words in the names of a type, of its type arguments and of its package. */
function wordsOfType(type: TypeShape): string[] {
  const { alias, named } = coreOf(type);
  const args = (alias ?? named)?.args.map(coreOf).map((each) => each.alias ?? each.named) ?? [];
  const fromPackage = (alias ?? named)?.origin.path.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1];
  return [fromPackage, ...[alias ?? named, ...args].map((each) => each?.origin.name)].flatMap((text) =>
    wordsOf(text ?? ''),
  );
}

/** A word counts as its plural and as its abbreviation. */
function isAmong(words: readonly string[], word: string): boolean {
  const starts = (long: string, short: string): boolean => short.length > 2 && long.startsWith(short);
  return words.some(
    (each) => each === word || `${each}s` === word || starts(each, word) || starts(word, each),
  );
}

/** The words of `replicaPool`, and of `replica-pool`, are "replica" and "pool". */
function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*/gu) ?? []).map((word) => word.toLowerCase());
}
