import type { MapLocation } from '../../errors/component-factory-error.js';
import type { Source } from '../tree.js';

/** The text of a map, with every kind of line end made `\n`, as both XML and YAML prescribe. */
export class TextSource implements Source {
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(
    text: string,
    /** The name in messages. */
    readonly file: string,
    readonly from?: string,
  ) {
    const unmarked = text.replace(/^\ufeff+/, '');
    this.text = unmarked.includes('\r') ? unmarked.replace(/\r\n?/g, '\n') : unmarked;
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

  offsetOf(line: number, column: number): number {
    return (this.#starts()[line - 1] ?? 0) + column - 1;
  }

  #starts(): number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [0];
      for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n', end + 1)) {
        this.#lineStarts.push(end + 1);
      }
    }
    return this.#lineStarts;
  }
}
