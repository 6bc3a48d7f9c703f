// A probe is written first and compiled later. Each function that writes a piece of it returns a `Check`, which
// reads the compiler's errors in that piece.

import type { Diagnostic, ErrorCode, SourceRange, Wording } from '../../errors/diagnostic.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { Irregularities } from '../code/uses.js';
import { errorIn, notChecked } from '../diagnostics.js';
import type { Program } from '../typescript/compiler.js';
import type { Span } from '../typescript/declared.js';
import { explainValue, isEnumValue, requiredButLeftOut } from './explanations.js';
import type { ValueLine } from './value-lines.js';

export type Check = (report: ComponentReport) => void;

export function allOf(checks: readonly Check[]): Check {
  return (report) => checks.forEach((check) => check(report));
}

/** Collects the diagnostics of one component. */
export class ComponentReport {
  readonly diagnostics: Diagnostic[] = [];
  /** The compiler has accepted these arguments and properties. Each is given as its lines. */
  readonly accepted: (readonly ValueLine[])[] = [];
  /** At these places the compiler refused a text for an enum. Each such error may hide a real fault behind it. */
  readonly enumPlaces: string[] = [];
  readonly irregularities: Irregularities;

  constructor(
    readonly node: PlanNode,
    readonly program: Program,
    knownEnumPlaces?: ReadonlySet<string>,
  ) {
    this.irregularities = {
      fields: new Set(),
      hiddenMembers: new Set(),
      uniformCalls: new Map(),
      enumPlaces: knownEnumPlaces,
    };
  }

  hasErrorIn(span: Span): boolean {
    return this.program.errorsIn(span).length > 0;
  }

  error(code: ErrorCode, reason: Wording, range: SourceRange | undefined): void {
    this.diagnostics.push(errorIn(this.node, code, reason, range));
  }

  unchecked(reason: Wording, range: SourceRange | undefined): void {
    this.diagnostics.push(notChecked(reason, range));
  }

  /** `lines` are those of one value. `explainWhole` words an error in its first line, if that needs other words. */
  checkValue(lines: readonly ValueLine[], explainWhole: typeof explainValue = explainValue): void {
    const { program } = this;
    const before = this.diagnostics.length;
    for (const written of lines) {
      const explain = written === lines[0] ? explainWhole : explainValue;
      for (const error of program.errorsIn(written.line)) {
        const missing = requiredButLeftOut(program, error, written);
        for (const { place, value, location } of missing) {
          const state = value.kind === 'omitted' ? 'is omitted' : 'may be left out';
          this.error('INVALID_ARGUMENT', `${place} is required, but ${state}`, location);
        }
        if (missing.length > 0) continue;
        if (isEnumValue(program, error, written.line)) this.enumPlaces.push(written.place);
        else this.error('INVALID_ARGUMENT', explain(program, error, written), written.location);
      }
    }
    if (this.diagnostics.length === before) this.accepted.push(lines);
  }
}
