import type { SourceRange } from '../../errors/diagnostic.js';
import type { Line } from '../code/probe.js';
import type { CallKind, Diagnostic } from '../typescript/compiler.js';
import { means } from '../typescript/diagnostics.js';
import { explainCall } from './explanations.js';
import { allOf, type Judge } from './judgement.js';
import { writeValue, type Placed, type ValueLine, type Writing } from './value-lines.js';
import { variantsOf } from './variants.js';

/** tsc reports only the first wrong argument of a call, so up to this many are also tried one by one. */
const MOST_TRIED_ALONE = 24;

export interface Call {
  /** The code for the class, function or method. */
  readonly code: string;
  readonly kind: CallKind;
  /** Its name in messages. */
  readonly name: string;
  readonly args: readonly Placed[];
  readonly location: SourceRange | undefined;
}

export function probeCall(writing: Writing, call: Call): Judge {
  const variants = variantsOf(call.args.map(({ value }) => value));
  return allOf(variants.map((variant) => probeVariant(writing, call, variant)));
}

function probeVariant(writing: Writing, call: Call, variant: number): Judge {
  const { kind, name, args, location } = call;
  const { line, values } = writeCall(writing, call, variant, () => true);
  const later = writing.isThorough && args.length <= MOST_TRIED_ALONE ? [...args.keys()].slice(1) : [];
  const alone = later.flatMap(
    (only) => writeCall(writing, call, variant, (position) => position === only).values,
  );

  return (judgement) => {
    const { verdicts, program } = judgement.answers;
    const onCallee = verdicts.on(line);
    const onValues = values.flat().flatMap((written) => verdicts.on(written.line));
    const fault = onCallee.find((each) => !means(each, 'possiblyMissing')) ?? onValues.find(isOfArguments);
    if (fault) {
      const given = args.map(({ value }) => value);
      const message = explainCall(program, fault, { name, kind, line }, given);
      return judgement.fail(isOfArguments(fault) ? 'INVALID_ARGUMENT' : 'UNKNOWN_CLASS', message, location);
    }
    if (onCallee.length > 0) judgement.doubt(`has ${name}, as it is optional`, location);
    for (const lines of onValues.length > 0 ? [...values, ...alone] : values) judgement.judgeValue(lines);
  };
}

/** Behind `void`, a call gives the compiler no flow of control to follow. */
function writeCall(
  writing: Writing,
  { code, kind, args }: Call,
  variant: number,
  isTried: (position: number) => boolean,
): { line: Line; values: ValueLine[][] } {
  const { probe } = writing;
  const line = probe.ask(kind === 'construct' ? 'void new ' : 'void ', code, '(');
  const values: ValueLine[][] = [];
  for (const [position, arg] of args.entries()) {
    if (isTried(position)) values.push(writeValue(writing, arg, variant, '', ','));
    else probe.write('anything,');
  }
  probe.write(');');
  return { line, values };
}

/** A fault of the arguments together, on whichever line tsc puts it. */
function isOfArguments(diagnostic: Diagnostic): boolean {
  return means(diagnostic, 'argumentCount') || means(diagnostic, 'noOverload');
}
