// A probe is written first and judged later. Each function that writes a piece of it returns that piece's judge.

import type { ErrorCode, SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { Verdicts } from '../code/probe.js';
import { problemIn, type Findings, type Gap, type Problem } from '../problems.js';
import type { Program } from '../typescript/compiler.js';
import { explainValue, isEnumValue } from './explanations.js';
import type { ValueLine } from './value-lines.js';

/** What the compiler made of the probe. */
export interface Answers {
  readonly program: Program;
  readonly verdicts: Verdicts;
  readonly definesFields: (file: string) => boolean;
}

export type Judge = (judgement: Judgement) => void;

export function allOf(judges: readonly Judge[]): Judge {
  return (judgement) => judges.forEach((judge) => judge(judgement));
}

/** The findings about one component. */
export class Judgement implements Findings {
  readonly problems: Problem[] = [];
  readonly gaps: Gap[] = [];
  /** The arguments and properties that the compiler has accepted. */
  readonly accepted: (readonly ValueLine[])[] = [];
  /** The places whose text the compiler refused for an enum. Each may hide a real fault behind it. */
  readonly enumPlaces = new Set<string>();

  constructor(
    readonly node: PlanNode,
    readonly answers: Answers,
  ) {}

  fail(code: ErrorCode, message: string, location: SourceRange | undefined): void {
    this.problems.push(problemIn(this.node, code, message, location));
  }

  /** `predicate` is what could not be checked about the component `name`. */
  doubt(predicate: string, location: SourceRange | undefined, name: string = this.node.name): void {
    this.gaps.push({ message: `that ${quote(name)} ${predicate}`, location });
  }

  /** `lines` are those of one value. `explainWhole` words a fault of its first line, if that needs other words. */
  judgeValue(lines: readonly ValueLine[], explainWhole: typeof explainValue = explainValue): void {
    const { program, verdicts } = this.answers;
    const before = this.problems.length;
    for (const written of lines) {
      const explain = written === lines[0] ? explainWhole : explainValue;
      for (const diagnostic of verdicts.on(written.line)) {
        if (isEnumValue(program, diagnostic, written.line)) this.enumPlaces.add(written.place);
        else this.fail('INVALID_ARGUMENT', explain(program, diagnostic, written), written.location);
      }
    }
    if (this.problems.length === before) this.accepted.push(lines);
  }
}
