// Faults of types, in the terms of a map. A diagnostic says where and of what kind; the types say the rest.

import { quote, suggest } from '../../errors/text.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import type { Value } from '../../specs/values.js';
import type { Line } from '../code/probe.js';
import type { CallKind, Diagnostic, Program, Signature, Type, Types } from '../typescript/compiler.js';
import { means, wordsOf } from '../typescript/diagnostics.js';
import type { ValueLine } from './value-lines.js';

export interface Callee {
  /** Its name in messages. */
  readonly name: string;
  readonly kind: CallKind;
  /** The subject is the class, function or method. */
  readonly line: Line;
}

export function explainValue(program: Program, diagnostic: Diagnostic, written: ValueLine): string {
  const { types } = program;
  const { place, value, line, member } = written;
  const [holder] =
    member && means(diagnostic, 'surplusKey') ? program.expectedTypesAt([member.of.line.subject]) : [];
  if (holder) {
    const shape = types.withoutNullish(holder);
    return `${place} is not a key of ${types.nameOf(shape)}.${suggest(member!.key, memberNamesOf(types, shape))}`;
  }
  const mismatch = mismatchAt(program, diagnostic, line);
  if (!mismatch) return `${place}: ${wordsOf(diagnostic)}`;
  if (value.kind === 'reference' && value.source.options.withScope)
    return `${place} needs ${mismatch.needs}, but ${scopeRunnerIn(program, line, value.source)}`;
  const sentence = `${place} needs ${mismatch.needs}, but ${subjectOf(value)} is ${mismatch.has}`;
  if (value.kind === 'reference') return sentence + mismatch.advice();
  return value.kind === 'constant' ? sentence : sentence + mismatch.lacks();
}

/** The probe's type for such a function is unreadable, but its first two arguments say it all. */
function scopeRunnerIn(program: Program, { subject }: Line, { name }: ComponentReference): string {
  const { types } = program;
  const [values, instance] = types
    .aliasArgumentsOf(types.withoutNullish(program.typesAt([subject])[0]!))
    .map((type) => types.nameOf(type));
  return `withScope of ${quote(name)} is (values: ${values!}, use: (instance: ${instance!}) => R) => Promise<R>`;
}

/** The sentence for a component that would have had another type, had it been awaited. */
export function asyncAdviceFor(types: Types, type: Type): string {
  return types.isForeignThenable(type)
    ? ' That is no native promise: to have it awaited, give its component async: true.'
    : '';
}

/** A component that is not what its `as` says. */
export function explainDeclaration(program: Program, diagnostic: Diagnostic, { line }: ValueLine): string {
  const mismatch = mismatchAt(program, diagnostic, line);
  if (!mismatch) return `it is not what "as" declares: ${wordsOf(diagnostic)}`;
  return `it is declared as ${mismatch.needs}, but is ${mismatch.has}${mismatch.advice() || mismatch.lacks()}`;
}

/** A fault of a call as a whole. */
export function explainCall(
  program: Program,
  diagnostic: Diagnostic,
  { name, kind, line }: Callee,
  args: readonly Value[],
): string {
  const { types } = program;
  const given = args.length;
  const signatures = (): Signature[] =>
    types.signaturesOf(types.withoutNullish(program.typesAt([line.subject])[0]!), kind);
  if (means(diagnostic, 'argumentCount')) {
    const expected = countsOf(signatures(), given);
    if (expected === undefined) return `${name} cannot be given ${given} argument${given === 1 ? '' : 's'}`;
    return `${name} takes ${expected} argument${/^(at least )?1$/.test(expected) ? '' : 's'}, but is given ${given}`;
  }
  if (means(diagnostic, 'noOverload'))
    return `no overload of ${name} takes these arguments${unknownKeyIn(args, signatures(), types)}`;
  if (kind === 'call' && means(diagnostic, 'notCallable')) return `${name} cannot be called`;
  if (means(diagnostic, 'notConstructable') || means(diagnostic, 'notCallable')) {
    return `${name} is not a class that can be constructed`;
  }
  return `${name}: ${wordsOf(diagnostic)}`;
}

/** The end of a sentence about a mistyped key: one that no overload knows, and that is near one which some does. */
function unknownKeyIn(args: readonly Value[], signatures: readonly Signature[], types: Types): string {
  for (const [position, value] of args.entries()) {
    if (value.kind !== 'object') continue;
    const known = signatures
      .flatMap(({ parameters }) => parameters[position] ?? [])
      .flatMap(({ type }) => types.alternativesOf(type))
      .flatMap((type) => memberNamesOf(types, type));
    const key = Object.keys(value.source).find(
      (each) => !known.includes(each) && suggest(each, known) !== '',
    );
    if (key !== undefined)
      return `: none has ${quote(key)} in argument ${position + 1}.${suggest(key, known)}`;
  }
  return '';
}

/** A map has no way to name a member of an enum but by its text, which is all that it is at run time. */
export function isEnumValue(program: Program, diagnostic: Diagnostic, { subject }: Line): boolean {
  const [expected] = means(diagnostic, 'mismatch') ? program.expectedTypesAt([subject]) : [];
  return expected !== undefined && program.types.isEnumValue(program.typesAt([subject])[0]!, expected);
}

export function memberNamesOf(types: Types, type: Type): string[] {
  return types.membersOf(type).map(({ name }) => name);
}

interface Mismatch {
  readonly needs: string;
  readonly has: string;
  /** The end of a sentence that names the missing members, if any are. */
  lacks(): string;
  /** The end of a sentence, and one more, if a thenable was not awaited. */
  advice(): string;
}

function mismatchAt(program: Program, diagnostic: Diagnostic, { subject }: Line): Mismatch | undefined {
  const { types } = program;
  const [expected] = means(diagnostic, 'mismatch') ? program.expectedTypesAt([subject]) : [];
  if (!expected) return undefined;
  const actual = program.typesAt([subject])[0]!;
  // As tsc does, this leaves out the `undefined` of an optional parameter, and a literal that is beside the point.
  const required = types.withoutNullish(expected);
  const isNullable = types.withoutNullish(actual) !== actual;
  const needs = types.nameOf(isNullable || types.isUnion(required) ? expected : required);
  const has = types.nameOf(types.hasLiterals(expected) ? actual : types.widened(actual));
  return {
    needs,
    has: has === needs ? `another ${has}, declared elsewhere` : has,
    advice: () => asyncAdviceFor(types, actual).replace(/^ /, '. '),
    lacks() {
      if (!types.isObject(actual) || !types.isObject(required)) return '';
      const present = new Set(memberNamesOf(types, actual));
      const missing = types
        .membersOf(required)
        .filter(({ name, isOptional }) => !isOptional && !present.has(name));
      const listed = missing.slice(0, 3).map(({ name }) => quote(name));
      const more = missing.length > listed.length ? ` and ${missing.length - listed.length} more` : '';
      return missing.length > 0 ? `, which lacks ${listed.join(', ')}${more}` : '';
    },
  };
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

/** As in "2 to 3". `undefined` if the parameters do not explain the error, as when a rest parameter is a tuple. */
function countsOf(signatures: readonly Signature[], given: number): string | undefined {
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
    return `${below} or ${above}`;
  }
  if (most === Infinity) return `at least ${least}`;
  return least === most ? String(least) : `${least} to ${most}`;
}
