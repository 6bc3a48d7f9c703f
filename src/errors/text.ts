/** Escapes what would break a line, drive a terminal or reorder the text around it. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, escapeOf);
}

export function escapeOf(character: string): string {
  return '\\u' + character.charCodeAt(0).toString(16).padStart(4, '0');
}

/** Text of several lines, each printable, with those after the first indented. */
export function indented(text: string): string {
  return text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => printable(line.replaceAll('\t', '  ')))
    .join('\n    ');
}

export function quote(text: string): string {
  return JSON.stringify(text);
}

/** What was thrown, as text. It need not be an `Error`, or even have a `toString`. */
export function describeThrown(thrown: unknown): string {
  try {
    const message = (thrown as { message?: unknown } | undefined)?.message;
    return String(message == null || message === '' ? thrown : message);
  } catch {
    return typeof thrown;
  }
}

/** A suggestion compares a name with every other, so a map that is all faults gets only so many. */
export const MAX_SUGGESTIONS = 50;

const MAX_COMPARED_LENGTH = 100;

/** The advice that names the candidate nearest to `word`, or `undefined` when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const best = nearest(word, candidates);
  return best === undefined ? undefined : `Did you mean ${quote(best)}?`;
}

/** The candidate that `word` is most likely a slip for, if any. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_COMPARED_LENGTH) return undefined;
  let best: string | undefined;
  let bound = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= bound) continue;
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bound && edits < word.length) {
      bound = edits;
      best = candidate;
    }
  }
  return best;
}

/** Insertions, deletions, substitutions and swaps of neighbours each count one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const substitution = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(row[j - 1]! + 1, previous[j]! + 1, isSwap ? older[j - 2]! + 1 : substitution);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length]!;
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
