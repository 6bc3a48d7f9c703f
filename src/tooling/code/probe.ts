import { escapeOf } from '../../errors/text.js';
import type { Diagnostic, Span } from '../typescript/compiler.js';

/** A line of the probe. `subject` is the part of it whose type may be asked for. */
export interface Line extends Span {
  readonly subject: Span;
}

/** A TypeScript module that is only ever type-checked. Each thing to be judged has a line of its own. */
export class Probe {
  readonly #parts: string[] = [];
  #length = 0;

  /** Code whose diagnostics are of no interest. */
  write(code: string): void {
    const text = `${asciiOf(code)}\n`;
    this.#parts.push(text);
    this.#length += text.length;
  }

  ask(before: string, subject: string, after: string): Line {
    const start = this.#length;
    const subjectStart = start + asciiOf(before).length;
    this.write(before + subject + after);
    return {
      start,
      end: this.#length,
      subject: { start: subjectStart, end: subjectStart + asciiOf(subject).length },
    };
  }

  /** Keeps what `write` adds only if `isNeeded` says so of its text. */
  attempt<T>(write: () => T, isNeeded: (result: T, text: string) => boolean): T | undefined {
    const [count, length] = [this.#parts.length, this.#length];
    const result = write();
    if (isNeeded(result, this.#parts.slice(count).join(''))) return result;
    this.#parts.length = count;
    this.#length = length;
    return undefined;
  }

  get length(): number {
    return this.#length;
  }

  get text(): string {
    return this.#parts.join('');
  }
}

/** Compilers count positions in different units, which agree for ASCII. Other text is only ever in strings. */
function asciiOf(code: string): string {
  return code.replace(/[^\0-\x7f]/g, escapeOf);
}

/** The diagnostics of a probe, by where they start. */
export class Verdicts {
  readonly #diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    this.#diagnostics = diagnostics.toSorted((a, b) => a.start - b.start);
  }

  on({ start, end }: Span): Diagnostic[] {
    return this.#diagnostics.slice(this.#countBefore(start), this.#countBefore(end));
  }

  #countBefore(position: number): number {
    let low = 0;
    for (let high = this.#diagnostics.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#diagnostics[middle]!.start < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
