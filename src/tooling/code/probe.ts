import type { Budget } from '../../errors/budget.js';
import { escapeOf } from '../../errors/text.js';
import { charge, TOOLING_COST } from '../costs.js';
import type { Span } from '../typescript/declared.js';

/** The `subject` of a line is the part whose type may be asked for. */
export interface Line extends Span {
  readonly subject: Span;
}

/** A probe is a TypeScript module that is only ever type-checked. Each thing to be checked has a line of its own. */
export class Probe {
  readonly #parts: string[] = [];
  #length = 0;

  constructor(readonly budget: Budget) {}

  /** Writes code whose errors are of no interest. */
  write(code: string): void {
    const text = `${asciiOf(code)}\n`;
    this.#parts.push(text);
    this.#length += text.length;
    const { probeLine, codeCharacter } = TOOLING_COST;
    charge(this.budget, 'the probe', this.#parts.length * probeLine + this.#length * codeCharacter);
  }

  ask(before: string, subject: string, after: string): Line {
    const start = this.#length;
    const subjectStart = start + asciiOf(before).length;
    this.write(before + subject + after);
    const subjectEnd = subjectStart + asciiOf(subject).length;
    return { start, end: this.#length, subject: { start: subjectStart, end: subjectEnd } };
  }

  /** Writes an expression of this type, which is the subject of the line. */
  askType(type: string): Line {
    return this.ask('', `anything as ${type}`, ';');
  }

  /** Keeps what `write` adds only if `isNeeded` accepts that text. */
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
