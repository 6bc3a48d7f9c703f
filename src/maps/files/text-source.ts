import { Budget, overBudget } from '../../errors/budget.js';
import { emptyRangeAt, type Explanation, type SourceRange } from '../../errors/diagnostic.js';
import { countOf } from '../../errors/text.js';
import { countWhile } from '../../support/lists.js';
import type { Slip, Source } from '../tree.js';

const MAX_WORD_LENGTH = 100;
const MAX_SLIPS = 100;

/** The text of a map, with every kind of line end made `\n`, as both XML and YAML prescribe. */
export class TextSource implements Source {
  readonly text: string;
  readonly slips: Slip[] = [];
  #lineStarts: Uint32Array | undefined;
  /** By the offset at which a scalar or an attribute starts, where it ends. */
  #ends: Uint32Array | undefined;

  constructor(
    text: string,
    /** The name in messages. */
    readonly file: string,
    readonly from?: string,
    /** A map and its imports share one budget. */
    readonly budget: Budget = new Budget(),
  ) {
    // Replacing the line ends takes memory for all the matches at once.
    if (!budget.allows(countOf('\r', text) / 8)) throw overBudget(emptyRangeAt({ file, line: 1, column: 1 }));
    this.text = text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
  }

  noteSlip(at: number, reason: Explanation | undefined): void {
    if (reason && this.slips.length < MAX_SLIPS) this.slips.push({ at, reason });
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
    const line = countWhile(starts.length, (i) => starts[i]! <= at);
    return { line, column: at - starts[line - 1]! + 1 };
  }

  /** The offsets of the lines are in a typed array, which lies outside the heap: a file may have 16 million lines. */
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
