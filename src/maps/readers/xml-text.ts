import { COST } from '../../errors/budget.js';
import { quote } from '../../errors/text.js';
import type { TextSource } from '../files/text-source.js';
import { spend } from '../tree.js';
import { notValidXml } from './xml-markup.js';

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const REFERENCE = /&(?:(#\d+|#x[\da-fA-F]+|[\w.-]+);)?/g;

// Maps copied from web pages are indented with no-break spaces.
const FIRST_BREAK = /^[ \t\u00a0]*\n[ \t\u00a0]*/;

/** The text between two CDATA sections, or one such section. */
interface TextRun {
  text: string;
  /** CDATA is neither trimmed nor decoded. */
  readonly isExact: boolean;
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
    const at = start + index;
    spend(source, at, COST.text);
    if (characterFor(name)) continue;
    if (!name) throw notValidXml(source, at, 'for an & in text, write &amp;');
    if (name.startsWith('#'))
      throw notValidXml(source, at, `${quote(written)} is not a character that XML can hold`);
    const advice = 'Write the character itself, or its number, as in &#233;';
    throw notValidXml(source, at, `unknown entity ${quote(written)}.`, advice);
  }
}

export function decodeReferences(text: string): string {
  return text.replace(REFERENCE, (_, name: string) => characterFor(name)!);
}

/** Where the line break with its indentation that ends `text` begins, or its length if none does. */
function lastBreakOf(text: string): number {
  const lastBreak = text.lastIndexOf('\n');
  return lastBreak >= 0 && !/[^ \t\u00a0]/.test(text.slice(lastBreak + 1)) ? lastBreak : text.length;
}

/** The text of an element's content: exact, but for a line break with its indentation at either end. */
export function joinText(nodes: readonly { readonly kind: string; readonly text: string }[]): string {
  const runs: TextRun[] = [];
  let pieces: string[] = [];
  function endRun(): void {
    // A comment on a line of its own takes the line with it.
    const kept = pieces.map((piece, i) =>
      FIRST_BREAK.test(pieces[i + 1] ?? '') ? piece.slice(0, lastBreakOf(piece)) : piece,
    );
    runs.push({ text: kept.join(''), isExact: false });
    pieces = [];
  }
  for (const { kind, text } of nodes) {
    if (kind === 'cdata') {
      endRun();
      runs.push({ text, isExact: true });
    } else if (kind === 'text') {
      pieces.push(text);
    }
  }
  endRun();

  const [first, last] = [runs[0]!, runs.at(-1)!];
  first.text = first.text.replace(FIRST_BREAK, '');
  const isOnlyIndentation = last !== first && last.text.replace(FIRST_BREAK, '') === '';
  last.text = isOnlyIndentation ? '' : last.text.slice(0, lastBreakOf(last.text));
  return runs.map(({ text, isExact }) => (isExact ? text : decodeReferences(text))).join('');
}
