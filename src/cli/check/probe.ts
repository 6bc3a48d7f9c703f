import type { Diagnostic } from './compiler.js';

/** What tsc said of one line of the probe. It is filled in by `take`. */
export type Verdict = Diagnostic[];

/** A TypeScript module that is only ever type-checked. Each thing to be judged has a line of its own. */
export class Probe {
  readonly #lines: string[] = [];
  readonly #verdicts = new Map<number, Verdict>();

  /** Code whose diagnostics are of no interest. */
  write(code: string): void {
    for (const line of code.split('\n')) this.#lines.push(line);
  }

  ask(line: string): Verdict {
    const verdict: Verdict = [];
    this.#verdicts.set(this.#lines.push(line), verdict);
    return verdict;
  }

  get text(): string {
    return this.#lines.join('\n') + '\n';
  }

  take(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.#verdicts.get(diagnostic.line)?.push(diagnostic);
  }
}
