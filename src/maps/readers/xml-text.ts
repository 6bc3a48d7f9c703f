import { quote } from '../../errors/text.js';
import { inSlices, type TextSource } from '../files/text-source.js';
import { mapFault, watchHeap } from '../tree.js';
import { nextMarkup } from './xml-markup.js';

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const REFERENCE = /&(?:(#\d+|#x[\da-fA-F]+|[\w.-]+);)?/g;

// Maps copied from web pages are indented with no-break spaces.
const FIRST_BREAK = /^[ \t\u00a0]*\n[ \t\u00a0]*/;

interface Run {
  text: string;
  /** CDATA: neither trimmed nor decoded. */
  readonly exact: boolean;
}

function characterFor(name: string | undefined): string | undefined {
  if (!name?.startsWith('#')) return name && ENTITIES.get(name);
  const code = Number(name[1] === 'x' ? `0${name.slice(1)}` : name.slice(1));
  const isLegal =
    code < 0x20
      ? [9, 10, 13].includes(code)
      : code < 0xd800 || (code > 0xdfff && code < 0xfffe) || (code > 0xffff && code <= 0x10ffff);
  return isLegal ? String.fromCodePoint(code) : undefined;
}

/** Refuses a lone `&`, an undefined entity, and a reference to a character that XML cannot hold. */
export function checkReferences(source: TextSource, start: number, end: number): void {
  const text = source.text.slice(start, end);
  if (!text.includes('&')) return;
  for (const { 0: written, 1: name, index } of text.matchAll(REFERENCE)) {
    if (characterFor(name)) continue;
    const problem = !name
      ? 'for an & in text, write &amp;'
      : name.startsWith('#')
        ? `${quote(written)} is not a character that XML can hold`
        : `unknown entity ${quote(written)}. Write the character itself, or its number, as in &#233;`;
    throw mapFault(source, start + index, `not valid XML: ${problem}`);
  }
}

export function decodeReferences(text: string): string {
  return inSlices(text, '&', (slice) => slice.replace(REFERENCE, (_, name: string) => characterFor(name)!));
}

/** Where the line break with its indentation that ends `text` begins, or its length if none does. */
function lastBreakOf(text: string): number {
  const lastBreak = text.lastIndexOf('\n');
  return lastBreak >= 0 && !/[^ \t\u00a0]/.test(text.slice(lastBreak + 1)) ? lastBreak : text.length;
}

/** The text of a range with no elements in it: exact, but for a line break with its indentation at either end. */
export function textBetween(source: TextSource, start: number, end: number): string {
  const runs: Run[] = [{ text: '', exact: false }];
  let finished = '';
  for (let position = start; position < end;) {
    const markup = nextMarkup(source, position, end);
    const text = source.text.slice(position, markup?.start ?? end);
    const run = runs.at(-1)!;
    watchHeap(source, position);
    // A comment on a line of its own takes the line with it.
    finished += run.text.slice(0, FIRST_BREAK.test(text) ? lastBreakOf(run.text) : undefined);
    run.text = text;
    if (markup?.kind === 'cdata' || !markup || markup.end >= end) {
      run.text = finished + text;
      finished = '';
    }
    if (markup?.kind === 'cdata') {
      runs.push(
        { text: source.text.slice(markup.start + 9, markup.end - 3), exact: true },
        { text: '', exact: false },
      );
    }
    position = markup?.end ?? end;
  }
  const [first, last] = [runs[0]!, runs.at(-1)!];
  first.text = first.text.replace(FIRST_BREAK, '');
  last.text =
    last !== first && last.text.replace(FIRST_BREAK, '') === ''
      ? ''
      : last.text.slice(0, lastBreakOf(last.text));
  return runs.map(({ text, exact }) => (exact ? text : decodeReferences(text))).join('');
}

/** Where the first text that is not white space stands in a range with no elements in it. */
export function strayTextBetween(source: TextSource, start: number, end: number): number | undefined {
  // Asked once for each child, of which the reader may go on to make a flaw.
  watchHeap(source, start);
  for (let position = start; position < end;) {
    const markup = nextMarkup(source, position, end);
    const text = source.text.slice(position, markup?.start ?? end);
    const stray = text.search(/\S/);
    if (stray >= 0 && decodeReferences(text).trim()) return position + stray;
    if (markup?.kind === 'cdata' && source.text.slice(markup.start + 9, markup.end - 3).trim())
      return markup.start;
    position = markup?.end ?? end;
  }
  return undefined;
}
