import { escapeOf } from '../../errors/text.js';
import { MAX_VALUES } from '../../support/limits.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, tooDeep, tooManyValues, watchHeap, type Tally } from '../tree.js';
import { nextMarkup, type Markup } from './xml-markup.js';
import { Outline } from './xml-outline.js';
import { checkTag } from './xml-tags.js';
import { checkReferences } from './xml-text.js';

/** The parser holds all the attributes of a tag several times over. */
const MAX_TAG_LENGTH = 2 ** 20;

/** The parser gathers text one character at a time. */
const LONG_TEXT = 64;

// eslint-disable-next-line no-control-regex -- these are what XML forbids
const CONTROL = /[\x00-\x08\x0b\x0c\x0e-\x1f]/;

interface Screened {
  readonly outline: Outline;
  /** The root element without long text or any markup but tags. Text is read from the source, by position. */
  readonly forParser: string;
}

/** Checks that a document is well-formed, which the parser does not, and that it keeps to the limits. */
export function screen(source: TextSource, tally: Tally): Screened {
  return new Screening(source, tally).run();
}

class Screening {
  readonly #source: TextSource;
  readonly #tally: Tally;
  readonly #outline = new Outline();
  readonly #open: { readonly name: string; readonly index: number }[] = [];
  #rootSeen = false;

  constructor(source: TextSource, tally: Tally) {
    this.#source = source;
    this.#tally = tally;
  }

  run(): Screened {
    const source = this.#source;
    const { text } = source;
    const pieces: string[] = [];
    let pieceStart = 0;
    let lastTagEnd = 0;
    let position = 0;
    for (let markup; (markup = nextMarkup(source, position, text.length)); position = markup.end) {
      this.#text(position, markup.start);
      if (markup.kind !== 'tag') {
        this.#otherMarkup(markup);
        continue;
      }
      this.#tag(markup);
      if (position !== lastTagEnd || markup.start - position > LONG_TEXT) {
        watchHeap(source, position);
        pieces.push(text.slice(pieceStart, lastTagEnd));
        pieceStart = markup.start;
      }
      lastTagEnd = markup.end;
    }
    this.#text(position, text.length);

    const unclosed = this.#open.at(-1);
    if (unclosed) this.#refuse(this.#outline.get(unclosed.index, 'at'), 'this element is never closed');
    if (!this.#rootSeen) throw mapFault(source, 0, 'the map is empty');
    pieces.push(text.slice(pieceStart, lastTagEnd));
    return { outline: this.#outline, forParser: pieces.join('') };
  }

  #text(start: number, end: number): void {
    if (start === end) return;
    const text = this.#source.text.slice(start, end);
    if (this.#open.length === 0) {
      const stray = text.search(/\S/);
      if (stray < 0) return;
      const what = /^(```|~~~)/.test(text.slice(stray)) ? 'a Markdown code fence' : 'text';
      this.#refuse(start + stray, `${what} stands outside the <components> element`);
    }
    checkReferences(this.#source, start, end);
    this.#checkCharacters(start, end);
    if (text.includes(']]>')) this.#refuse(start + text.indexOf(']]>'), 'for ]]> in text, write ]]&gt;');
  }

  #otherMarkup({ kind, start, end }: Markup): void {
    const written = this.#source.text.slice(start, end);
    const belongsInProlog = kind === 'doctype' || /^<\?xml\s/i.test(written);
    if ((belongsInProlog && this.#rootSeen) || (kind === 'cdata' && this.#open.length === 0)) {
      this.#refuse(start, 'this cannot stand here');
    }
    if (kind === 'comment' || kind === 'cdata') this.#checkCharacters(start, end);
    const dashes = kind === 'comment' ? written.slice(0, -'-->'.length).indexOf('--', '<!--'.length) : -1;
    if (dashes >= 0)
      this.#refuse(start + dashes, 'a comment cannot hold --. Put a space between the dashes.');
  }

  #tag(tag: Markup): void {
    const source = this.#source;
    const { start, end } = tag;
    if (end - start > MAX_TAG_LENGTH)
      throw mapFault(source, start, 'this tag is longer than 1 MiB', 'LIMIT_EXCEEDED');
    const name = checkTag(source, tag);
    checkReferences(source, start, end);
    this.#checkCharacters(start, end);
    if (source.text[start + 1] === '/') this.#endTag(name, tag);
    else this.#startTag(name, tag);
  }

  #startTag(name: string, { start, end }: Markup): void {
    if (this.#rootSeen && this.#open.length === 0) {
      this.#refuse(start, 'a second root element starts here. Put everything in one <components>.');
    }
    this.#rootSeen = true;
    const index = this.#outline.open(start, end);
    if (this.#source.text[end - 2] === '/') this.#outline.close(index, end, end);
    else this.#open.push({ name, index });
    if (this.#open.length > MAX_TREE_DEPTH) throw tooDeep(this.#source, start);
    if (++this.#tally.values > MAX_VALUES) throw tooManyValues(this.#source, start);
  }

  #endTag(name: string, { start, end }: Markup): void {
    const element = this.#open.pop();
    if (!element) this.#refuse(start, `the closing tag '${name.slice(0, 100)}' has no element to close`);
    if (element.name !== name) {
      const { line, column } = this.#source.locate(this.#outline.get(element.index, 'at'));
      this.#refuse(
        start,
        `Expected closing tag '${element.name.slice(0, 100)}' (opened in line ${line}, col ${column}) instead of closing tag '${name.slice(0, 100)}'.`,
      );
    }
    this.#outline.close(element.index, start, end);
  }

  #checkCharacters(start: number, end: number): void {
    const control = CONTROL.exec(this.#source.text.slice(start, end));
    if (!control) return;
    this.#refuse(
      start + control.index,
      `XML cannot hold the control character ${escapeOf(control[0])}. Remove it.`,
    );
  }

  #refuse(at: number, problem: string): never {
    throw mapFault(this.#source, at, `not valid XML: ${problem}`);
  }
}
