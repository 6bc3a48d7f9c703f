/** Escapes what would break a line, drive a terminal or reorder the text around it. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => '\\u' + character.charCodeAt(0).toString(16).padStart(4, '0'),
  );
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

const LONGEST_COMPARED = 100;

/** ` Did you mean "db"?` for the candidate nearest to `word`, or nothing when none is near. */
export function suggest(word: string, candidates: Iterable<string>): string {
  let best = '';
  let bound = Math.max(1, Math.floor(word.length / 3)) + 1;
  if (word.length > LONGEST_COMPARED) return best;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= bound) continue;
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bound && edits < word.length) {
      bound = edits;
      best = ` Did you mean ${quote(candidate)}?`;
    }
  }
  return best;
}

/** Insertions, deletions, substitutions and swaps of neighbours each count one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous: number[] = [];
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = i
        ? Math.min(
            row[j - 1]! + 1,
            previous[j]! + 1,
            swapped ? older[j - 2]! + 1 : previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1),
          )
        : j;
    }
    older = previous;
    previous = row;
  }
  return previous[b.length]!;
}
