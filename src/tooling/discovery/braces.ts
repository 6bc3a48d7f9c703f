/** Each pair of braces multiplies the alternatives of a glob, and each alternative is a search. */
export const MAX_ALTERNATIVES = 1000;

/** An escape, a class of characters, and a group that negates or repeats keep their braces and commas. */
const TOKEN = /\\.|\[[^\]/]*]|[!*+]\([^)/]*\)|[{,}]/g;

/**
 * Writes out the alternatives of a glob, and stops once there are more than the limit. Braces are left alone if
 * they hold no comma, or if `endsInName` accepts the glob up to the slash that follows them.
 */
export function expandBraces(glob: string, endsInName: (start: string) => boolean): string[] {
  const expanded: string[] = [];
  // A group such as `@(a/b|c)` spans several parts of a path, and so it is expanded as braces are.
  const pending = [
    glob.replace(
      /@?\((?=[^()]*\/)([^()]*\|[^()]*)\)/g,
      (_, list: string) => `{${list.replaceAll('|', ',')}}`,
    ),
  ];
  while (pending.length > 0 && expanded.length <= MAX_ALTERNATIVES) {
    const text = pending.pop()!;
    const marks = marksIn(text, endsInName);
    if (!marks) expanded.push(text);
    else {
      const choices = marks.slice(1).map((end, i) => text.slice(marks[i]! + 1, end));
      for (const choice of choices.reverse())
        pending.push(text.slice(0, marks[0]) + choice + text.slice(marks.at(-1)! + 1));
    }
  }
  return expanded;
}

/** Finds the positions of a pair of braces and of the commas between them. */
function marksIn(text: string, endsInName: (start: string) => boolean): number[] | undefined {
  const startAt = (at: number): string => text.slice(0, `${text}/`.indexOf('/', at));
  const open: number[][] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '{') open.push([index]);
    if (token === ',') open.at(-1)?.push(index);
    const marks = token === '}' ? open.pop() : undefined;
    if (marks && marks.length > 1 && !endsInName(startAt(index))) return [...marks, index];
  }
  return undefined;
}
