import { MAX_VALUES } from '../../support/limits.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, tooDeep, tooManyValues, type Tally } from '../tree.js';
import { nextMarkup } from './xml-markup.js';
import { checkReferences } from './xml-text.js';

/** The validator and the parser gather a tag, and the parser any text, one character at a time. */
const MAX_TAG_LENGTH = 2 ** 20;
const LONG_TEXT = 64;

/** The validator skips a stray `=`, in a time that is quadratic in the spaces before it. */
const TAG = /^<\/?[^\s/>=]+(?:\s+[^\s/>=]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*\/?>$/;

interface Screened {
  readonly forValidator: string;
  readonly forParser: string;
  /** Where the innermost element that is still open at the end starts. */
  readonly unclosed: number | undefined;
}

/**
 * Enforces the limits before the libraries see the text, and returns a copy of the same length that they
 * read safely. Blanked in it: declarations, whose removal would shift the validator's line numbers, and
 * long text, which is read from the original by position.
 */
export function screen(source: TextSource, tally: Tally): Screened {
  const { text } = source;
  const forValidator = new Rewriter(text);
  const forParser = new Rewriter(text);
  const open: number[] = [];
  let position = 0;
  let rootSeen = false;

  function screenText(end: number): void {
    if (end - position > LONG_TEXT)
      forParser.replace(position, end, `<!--${' '.repeat(end - position - 7)}-->`);
    if (open.length > 0) return checkReferences(source, position, end);
    const outside = text.slice(position, end);
    const stray = outside.search(/\S/);
    if (stray >= 0) {
      const what = /^(```|~~~)/.test(outside.slice(stray)) ? 'a Markdown code fence' : 'text';
      throw mapFault(
        source,
        position + stray,
        `not valid XML: ${what} stands outside the <components> element`,
      );
    }
    if (/[^ \n]/.test(outside)) forValidator.blank(position, end);
  }

  for (let markup; (markup = nextMarkup(source, position, text.length)); position = markup.end) {
    const { kind, start, end } = markup;
    screenText(start);
    const isDeclaration = kind === 'instruction' && /^<\?xml\s/i.test(text.slice(start, start + 6));
    if ((rootSeen && (isDeclaration || kind === 'doctype')) || (kind === 'cdata' && open.length === 0)) {
      throw mapFault(source, start, 'not valid XML: this cannot stand here');
    }
    if (kind === 'instruction' || kind === 'doctype') {
      forValidator.blank(start, end);
      forParser.blank(start, end);
    } else if (kind === 'tag') {
      if (end - start > MAX_TAG_LENGTH)
        throw mapFault(source, start, 'this tag is longer than 1 MiB', 'LIMIT_EXCEEDED');
      const isEndTag = text[start + 1] === '/';
      const isSelfClosing = text[end - 2] === '/';
      if (isEndTag) open.pop();
      else if (!isSelfClosing) open.push(start);
      if (!isEndTag) tally.values++;
      if (open.length > MAX_TREE_DEPTH) throw tooDeep(source, start);
      if (tally.values > MAX_VALUES) throw tooManyValues(source, start);
      if (!TAG.test(text.slice(start, end))) {
        throw mapFault(source, start, 'not valid XML: a tag is written <name attribute="value">');
      }
      checkReferences(source, start, end);
      rootSeen = true;
    }
  }
  screenText(text.length);
  return { forValidator: forValidator.result(), forParser: forParser.result(), unclosed: open.at(-1) };
}

class Rewriter {
  readonly #text: string;
  readonly #pieces: string[] = [];
  #copied = 0;

  constructor(text: string) {
    this.#text = text;
  }

  replace(start: number, end: number, replacement: string): void {
    this.#pieces.push(this.#text.slice(this.#copied, start), replacement);
    this.#copied = end;
  }

  blank(start: number, end: number): void {
    this.replace(
      start,
      end,
      this.#text.slice(start, end).replace(/[^\n]+/g, (run) => ' '.repeat(run.length)),
    );
  }

  result(): string {
    return this.#pieces.join('') + this.#text.slice(this.#copied);
  }
}
