// Type errors are explained in the terms of a map. The compiler's error gives the place and the kind, and the
// types give the rest.

import { advise, type Explanation, type Wording } from '../../errors/diagnostic.js';
import { didYouMean, nearest, quote } from '../../errors/text.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import type { Value } from '../../specs/values.js';
import type { Line } from '../code/probe.js';
import type { Call } from '../code/uses.js';
import type { ValueSite } from '../code/variants.js';
import { prefixed } from '../diagnostics.js';
import type { CompilerMessage, Program, Signature, Types } from '../typescript/compiler.js';
import type { CallKind, Type } from '../typescript/declared.js';
import { means, textOfMessage } from '../typescript/messages.js';
import type { ValueLine } from './value-lines.js';

export interface ProbedCall extends Call {
  /** The probe names the class, function or method by this code. */
  readonly code: string;
  readonly kind: CallKind;
}

export function explainValue(program: Program, error: CompilerMessage, written: ValueLine): Explanation {
  const { types } = program;
  const { place, value, line, member } = written;
  const [holder] =
    member && means(error, 'surplusKey') ? program.expectedTypesAt([member.of.line.subject]) : [];
  if (holder) {
    const object = types.withoutNullish(holder);
    const advice = didYouMean(member!.key, types.memberNamesOf(object));
    return advise(`${place} is not a key of ${types.nameOf(object)}.`, advice);
  }
  const mismatch = mismatchAt(program, error, line);
  if (!mismatch) return advise(`${place}: ${textOfMessage(error)}`);
  const { needs, has, actual, required } = mismatch;
  // For a union of rest tuples, the compiler marks the first argument, although that fits by itself.
  const isActual = (type: Type): boolean =>
    type === actual || (value.kind === 'constant' && types.nameOf(type) === has);
  if (!member && types.alternativesOf(required).some(isActual))
    return advise(`${place} does not fit together with the others: ${textOfMessage(error)}`);
  if (value.kind === 'reference' && value.source.options.withScope)
    return advise(`${place} needs ${needs}, but ${describeScopeRunner(types, actual, value.source)}`);
  if (value.kind === 'omitted') return advise(`${place} needs ${needs}, but is omitted`);
  if (value.kind === 'reference' && value.source.options.provider)
    return explainProvider(types, mismatch, `${place} needs ${needs}, but ${subjectOf(value)}`);
  const sentence = `${place} needs ${needs}, but ${subjectOf(value)} is ${has}`;
  if (value.kind !== 'reference')
    return advise(value.kind === 'constant' ? sentence : sentence + missingMembersOf(types, mismatch));
  const advice = asyncAdviceFor(types, actual);
  return advise(advice ? `${sentence}.` : sentence, advice);
}

/** Finds the members that an object leaves out, although the type of its place requires them. */
export function requiredButLeftOut(
  program: Program,
  error: CompilerMessage,
  { line, leftOut }: ValueLine,
): ValueSite[] {
  const mismatch = leftOut && mismatchAt(program, error, line);
  if (!mismatch) return [];
  return program.types.requiredMemberNamesOf(mismatch.required).flatMap((key) => leftOut.get(key) ?? []);
}

/** The arguments that a provider takes are shown only to a function that passes some. */
function explainProvider(types: Types, { actual, required, has }: Mismatch, start: string): Explanation {
  const provider = types.withoutNullish(actual);
  const [overrides, result] = types.aliasArgumentsOf(provider).map((type) => types.nameOf(type));
  if (result === undefined) return advise(`${start} is ${has}`);
  const passesArguments = types
    .signaturesOf(required, 'call')
    .some(({ parameters }) => parameters.length > 0);
  const type = `(...args: ${passesArguments ? overrides! : 'any[]'}) => ${result}`;
  const sentence = `${start} is ${provider === actual ? type : `(${type}) | undefined`}`;
  return passesArguments
    ? advise(`${sentence}.`, 'The arguments of a provider replace all those that the map gives.')
    : advise(sentence);
}

/** The probe's type for a `withScope` function is unreadable, but its first two type arguments say it all. */
function describeScopeRunner(types: Types, runner: Type, { name }: ComponentReference): string {
  const [values, instance] = types
    .aliasArgumentsOf(types.withoutNullish(runner))
    .map((type) => types.nameOf(type));
  return `withScope of ${quote(name)} is (values: ${values!}, use: (instance: ${instance!}) => R) => Promise<R>`;
}

/** A component whose thenable is not awaited has another type than its author expects. */
export function asyncAdviceFor(types: Types, type: Type): string | undefined {
  const advice = 'That is no native promise: to have it awaited, give its component async: true.';
  return types.isForeignThenable(type) ? advice : undefined;
}

/** Explains why a component is not what its `as` says. */
export function explainDeclaration(
  program: Program,
  error: CompilerMessage,
  { line }: ValueLine,
): Explanation {
  const mismatch = mismatchAt(program, error, line);
  if (!mismatch) return advise(`it is not what "as" declares: ${textOfMessage(error)}`);
  const { needs, has, actual } = mismatch;
  const advice = asyncAdviceFor(program.types, actual);
  const ending = advice ? '.' : missingMembersOf(program.types, mismatch);
  return advise(`it is declared as ${needs}, but is ${has}${ending}`, advice);
}

/** Explains an error of a call as a whole. The subject of `line` is the class, function or method. */
export function explainCall(
  program: Program,
  error: CompilerMessage,
  { name, kind, args }: ProbedCall,
  line: Line,
): Wording {
  const { types } = program;
  const signatures = (): Signature[] =>
    types.signaturesOf(types.withoutNullish(program.typesAt([line.subject])[0]!), kind);
  if (means(error, 'argumentCount')) {
    const expected = expectedCountOf(signatures(), args.length);
    if (expected === undefined) return `${name} cannot be given ${countArguments(args.length)}`;
    return `${name} takes ${expected}, but is given ${args.length}`;
  }
  if (means(error, 'noOverload'))
    return prefixed(`no overload of ${name} takes these arguments`, unknownKeyIn(args, signatures(), types));
  if (kind === 'call' && means(error, 'notCallable')) return `${name} cannot be called`;
  if (means(error, 'notConstructable') || means(error, 'notCallable'))
    return `${name} is not a class that can be constructed`;
  return `${name}: ${textOfMessage(error)}`;
}

/** Ends a sentence with a mistyped key, if there is one: no overload has it, but some overload has a similar key. */
function unknownKeyIn(
  args: readonly ValueSite[],
  signatures: readonly Signature[],
  types: Types,
): Explanation {
  for (const [position, { value }] of args.entries()) {
    if (value.kind !== 'object') continue;
    const known = signatures
      .flatMap(({ parameters }) => parameters[position] ?? [])
      .flatMap(({ type }) => types.alternativesOf(type))
      .flatMap((type) => types.memberNamesOf(type));
    const key = Object.keys(value.source).find(
      (each) => !known.includes(each) && nearest(each, known) !== undefined,
    );
    if (key !== undefined)
      return advise(`: none has ${quote(key)} in argument ${position + 1}.`, didYouMean(key, known));
  }
  return advise('');
}

/** A map can name a member of an enum only by its text, which is all that the member is at run time. */
export function isEnumValue(program: Program, error: CompilerMessage, { subject }: Line): boolean {
  const [expected] = means(error, 'mismatch') ? program.expectedTypesAt([subject]) : [];
  return expected !== undefined && program.types.isEnumValue(program.typesAt([subject])[0]!, expected);
}

interface Mismatch {
  readonly actual: Type;
  readonly required: Type;
  /** `needs` names the expected type, and `has` the actual type. */
  readonly needs: string;
  readonly has: string;
}

function mismatchAt(program: Program, error: CompilerMessage, { subject }: Line): Mismatch | undefined {
  const { types } = program;
  const [expected] = means(error, 'mismatch') ? program.expectedTypesAt([subject]) : [];
  if (!expected) return undefined;
  const actual = program.typesAt([subject])[0]!;
  // As tsc does, this leaves out the `undefined` of an optional parameter, and a literal that is beside the point.
  const required = types.withoutNullish(expected);
  const isNullable = types.withoutNullish(actual) !== actual;
  const needs = types.nameOf(isNullable || types.isUnion(required) ? expected : required);
  const has = types.nameOf(types.hasLiterals(expected) ? actual : types.widened(actual));
  return { actual, required, needs, has: has === needs ? `another ${has}, declared elsewhere` : has };
}

/** Ends a sentence with the members that are missing, if any are. */
function missingMembersOf(types: Types, { actual, required }: Mismatch): string {
  if (!types.isObject(actual) || !types.isObject(required)) return '';
  const present = new Set(types.memberNamesOf(actual));
  const missing = types.requiredMemberNamesOf(required).filter((name) => !present.has(name));
  return missing.length > 0 ? `, which lacks ${quoteFirst(3, missing)}` : '';
}

/** Quotes the first few names, and counts the others. */
export function quoteFirst(count: number, names: readonly string[]): string {
  const more = names.length > count ? ` and ${names.length - count} more` : '';
  return names.slice(0, count).map(quote).join(', ') + more;
}

function subjectOf({ kind, source }: Value): string {
  switch (kind) {
    case 'reference':
      return subjectOfReference(source);
    case 'env':
      return `the environment variable ${quote(source.name)}`;
    case 'choice':
      return `with ${quote(source.name)} not set, the value`;
    case 'export':
      return `the export ${quote(source.name)}`;
    case 'tagged':
    case 'omitted':
    case 'list':
    case 'object':
    case 'map':
    case 'constant':
      return 'the value';
  }
}

function subjectOfReference(value: ComponentReference): string {
  const { provider, promise, optional, property } = value.options;
  const target = property ? `${quote(property)} of ${quote(value.name)}` : quote(value.name);
  if (provider || promise) return `a ${provider ? 'provider' : 'promise'} of ${target}`;
  return optional ? `optional ${target}` : target;
}

/**
 * Gives a text such as "2 to 3 arguments". The parameters may not explain the error, as when a rest parameter is a
 * tuple.
 */
function expectedCountOf(signatures: readonly Signature[], given: number): string | undefined {
  const ranges = signatures.map(({ parameters }) => ({
    least: parameters.findLastIndex(({ isOptional, isRest }) => !isOptional && !isRest) + 1,
    most: parameters.some(({ isRest }) => isRest) ? Infinity : parameters.length,
  }));
  if (ranges.length === 0 || ranges.some(({ least, most }) => least <= given && given <= most))
    return undefined;
  const least = Math.min(...ranges.map((range) => range.least));
  const most = Math.max(...ranges.map((range) => range.most));
  if (least < given && given < most) {
    const below = Math.max(...ranges.map((range) => range.most).filter((count) => count < given));
    const above = Math.min(...ranges.map((range) => range.least).filter((count) => count > given));
    return `${below} or ${above} arguments`;
  }
  if (most === Infinity) return `at least ${countArguments(least)}`;
  return least === most ? countArguments(least) : `${least} to ${most} arguments`;
}

function countArguments(count: number): string {
  return `${count} argument${count === 1 ? '' : 's'}`;
}
