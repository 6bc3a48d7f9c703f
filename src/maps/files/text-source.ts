import { Budget } from '../../errors/budget.js';
import type { SourceRange } from '../../errors/diagnostic.js';
import { countOf } from '../../errors/text.js';
import type { Source } from '../tree.js';

const SLICE_LENGTH = 2 ** 16;
const MAX_WORD_LENGTH = 100;

/** The text of a map, with every kind of line end made `\n`, as both XML and YAML prescribe. */
export class TextSource implements Source {
  readonly text: string;
  #lineStarts: Uint32Array | undefined;
  /** By the offset at which a scalar or an attribute starts, where it ends. */
  #ends: Uint32Array | undefined;

  constructor(
    text: string,
    /** The name in messages. */
    readonly file: string,
    readonly from?: string,
    /** A map shares one with its imports. */
    readonly budget: Budget = new Budget(),
  ) {
    const unmarked = text.replace(/^\ufeff+/, '');
    this.text = inSlices(unmarked, '\r', (slice) => slice.split(/\r\n?/).join('\n'));
  }

  noteRange(start: number, end: number): void {
    (this.#ends ??= new Uint32Array(this.text.length))[start] = end;
  }

  /** The range of what starts at an offset: that which a reader has noted, or else one word, bracket or tag name. */
  locate(at: number): SourceRange {
    const noted = this.#ends?.[at] ?? 0;
    const word = noted > 0 ? undefined : /^(<?[\w-]+|.)?/.exec(this.text.slice(at, at + MAX_WORD_LENGTH));
    const { line, column } = this.#positionOf(at);
    const end = this.#positionOf(word ? at + word[0].length : noted);
    return { file: this.file, line, column, endLine: end.line, endColumn: end.column };
  }

  #positionOf(at: number): { line: number; column: number } {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= at) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: at - starts[low]! + 1 };
  }

  /** A typed array lies outside the heap, and a file may have 16 million lines. */
  #starts(): Uint32Array {
    if (!this.#lineStarts) {
      const { text } = this;
      this.#lineStarts = new Uint32Array(countOf('\n', text) + 1);
      for (let line = 1, end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
        this.#lineStarts[line++] = end + 1;
      }
    }
    return this.#lineStarts;
  }
}

/**
 * Applies `change` to a long text slice by slice, as a global `replace` holds all its matches at once. A slice
 * ends only before a `boundary`.
 */
export function inSlices(text: string, boundary: string, change: (slice: string) => string): string {
  if (!text.includes(boundary)) return text;
  const slices: string[] = [];
  for (let start = 0; start < text.length;) {
    const next = text.indexOf(boundary, start + SLICE_LENGTH);
    const end = next < 0 ? text.length : next;
    slices.push(change(text.slice(start, end)));
    start = end;
  }
  return slices.join('');
}
