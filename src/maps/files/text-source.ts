import type { MapLocation } from '../../errors/component-factory-error.js';
import { heapLacks } from '../../support/memory.js';
import type { Source } from '../tree.js';

const SLICE_LENGTH = 2 ** 16;

/** The text of a map, with every kind of line end made `\n`, as both XML and YAML prescribe. */
export class TextSource implements Source {
  readonly text: string;
  readonly heapLacks = heapLacks;
  #lineStarts: Uint32Array | undefined;

  constructor(
    text: string,
    /** The name in messages. */
    readonly file: string,
    readonly from?: string,
  ) {
    const unmarked = text.replace(/^\ufeff+/, '');
    this.text = inSlices(unmarked, '\r', (slice) => slice.split(/\r\n?/).join('\n'));
  }

  locate(at: number): MapLocation {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= at) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: at - starts[low]! + 1 };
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

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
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
