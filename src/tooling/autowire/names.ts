// Names never decide a wiring unless they match exactly. A likeness only tells what a programmer may have meant.

import type { Candidate } from './candidates.js';

/** A component of the class `RequestContext` is usually called `requestContext`. */
export function usualNameOf(typeName: string): string {
  return typeName.replace(/^./, (first) => first.toLowerCase());
}

/** Counts the words of a slot's name that a candidate has, and that the `other` one lacks. */
export function likenessOf(candidate: Candidate, slotName: string = '', other?: Candidate): number {
  const wordsIn = ({ name, aliases }: Candidate): string[] => [name, ...aliases].flatMap(wordsOf);
  const [own, others] = [wordsIn(candidate), other ? wordsIn(other) : []];
  const isIn = (words: string[], word: string): boolean =>
    words.some((each) => each === word || (word.length > 2 && each.startsWith(word)));
  return wordsOf(slotName).filter((word) => isIn(own, word) && !isIn(others, word)).length;
}

/** The words of `replicaPool`, and of `replica-pool`, are "replica" and "pool". */
function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*/gu) ?? []).map((word) => word.toLowerCase());
}
