import { quote } from '../../errors/text.js';
import { walk, type Value } from '../../specs/values.js';
import type { Line, Probe } from '../code/probe.js';
import { argumentVariantsOf, uniformTypeOf, type Uniformity, type ValueVariant } from '../code/variants.js';
import type { CompilerMessage } from '../typescript/compiler.js';
import type { Span } from '../typescript/declared.js';
import { means } from '../typescript/messages.js';
import { allOf, ComponentReport, type Check } from './component-report.js';
import { explainCall, type ProbedCall } from './explanations.js';
import { writeValue, type ProbeContext, type ValueLine } from './value-lines.js';

/** tsc reports only the first wrong argument of a call, so up to this many are also tried one by one. */
const MAX_TRIED_ALONE = 24;

/**
 * A generic callee infers nothing from the members of a `Map`, and may refuse one provider for the sake of another. So
 * such collections are also written as a whole, and those lines count where the lines of the members would mislead.
 */
export function probeCall(context: ProbeContext, call: ProbedCall): Check {
  const { probe, isThorough } = context;
  const values: Value[] = [];
  for (const { value } of call.args) walk(value, (each) => values.push(each));
  const attemptWith = (uniformity: Uniformity): CallAttempt | undefined => {
    const uniform = { ...context, isThorough: false, uniformity };
    return values.some((each) => uniformTypeOf(uniform, each) !== undefined)
      ? probeVariants(uniform, call)
      : undefined;
  };
  const byMember = probeVariants(context, call);
  const [withMaps, withAll] = [attemptWith('maps'), isThorough ? attemptWith('collections') : undefined];
  if (!withMaps && !withAll) return byMember.check;

  const callee = probe.ask('void ', call.code, ';');
  return (report) => {
    const { program } = report;
    const signatures = program.types.signaturesOf(program.typesAt([callee.subject])[0]!, call.kind);
    const trial = new ComponentReport(report.node, program);
    byMember.check(trial);
    // Only the lines of the members show a surplus key, or the text of an enum.
    const hasEnum = context.enumPlaces !== undefined || trial.enumPlaces.length > 0;
    const hasSurplus = program.errorsIn(byMember).some((error) => means(error, 'surplusKey'));
    const isGeneric = signatures.some(({ typeParameters }) => typeParameters.length > 0);
    const strict = withMaps ?? byMember;
    const isClean = !report.hasErrorIn(byMember) && !report.hasErrorIn(strict);
    if (!isGeneric || hasEnum || hasSurplus || isClean) return byMember.check(report);
    const taken = withAll && !report.hasErrorIn(withAll) ? withAll : strict;
    if (taken.uniformity) report.irregularities.uniformCalls.set(call.name, taken.uniformity);
    taken.check(report);
  };
}

/** The span covers all the lines of one way to write a call. */
interface CallAttempt extends Span {
  readonly check: Check;
  readonly uniformity: Uniformity | undefined;
}

function probeVariants(context: ProbeContext, call: ProbedCall): CallAttempt {
  const start = context.probe.length;
  const variants = argumentVariantsOf(context, call.args);
  const check = allOf(variants.map((args) => probeVariant(context, call, args)));
  return { check, uniformity: context.uniformity, start, end: context.probe.length };
}

function probeVariant(
  { probe, isThorough }: ProbeContext,
  call: ProbedCall,
  args: readonly ValueVariant[],
): Check {
  const { name, location } = call;
  const { line, values } = writeCall(probe, call, args);
  const later = isThorough && args.length <= MAX_TRIED_ALONE ? [...args.keys()].slice(1) : [];
  const alone = later.flatMap((only) => writeCall(probe, call, args, only).values);

  return (report) => {
    const { program } = report;
    const onCallee = program.errorsIn(line);
    const onValues = values.flat().flatMap((written) => program.errorsIn(written.line));
    const error = onCallee.find((each) => !means(each, 'possiblyMissing')) ?? onValues.find(isOfArguments);
    if (error) {
      const code = isOfArguments(error) ? 'INVALID_ARGUMENT' : 'UNKNOWN_CLASS';
      return report.error(code, explainCall(program, error, call, line), location);
    }
    if (onCallee.length > 0)
      report.unchecked(`that ${quote(report.node.name)} has ${name}, as it is optional`, location);
    for (const lines of onValues.length > 0 ? [...values, ...alone] : values) report.checkValue(lines);
  };
}

/** With `only`, the other arguments are `any`. Behind `void`, a call gives the compiler no flow of control to follow. */
function writeCall(
  probe: Probe,
  { code, kind }: ProbedCall,
  args: readonly ValueVariant[],
  only?: number,
): { line: Line; values: ValueLine[][] } {
  const line = probe.ask(kind === 'construct' ? 'void new ' : 'void ', code, '(');
  const values: ValueLine[][] = [];
  for (const [position, arg] of args.entries()) {
    if (only === undefined || only === position) values.push(writeValue(probe, arg, '', ','));
    else probe.write('anything,');
  }
  probe.write(');');
  return { line, values };
}

/** Some errors are about all the arguments together, on whichever line tsc puts them. */
function isOfArguments(error: CompilerMessage): boolean {
  return means(error, 'argumentCount') || means(error, 'noOverload');
}
