// Diagnostics of tsc, put in the terms of a map. What is not recognised is passed on in tsc's own words.

import { quote } from '../../errors/text.js';
import { ComponentReference } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import type { Diagnostic } from './compiler.js';

/** Codes of tsc, by what they mean here. */
const CODES = {
  missingModule: [2307, 2580, 2591, 2732, 2792, 2834, 2835],
  untypedModule: [7016],
  missingExport: [1192, 2305, 2306, 2459, 2460, 2613, 2614, 2724],
  missingMember: [2339, 2551, 2576],
  argumentCount: [2554, 2555, 2575],
  noOverload: [2769],
  notCallable: [2348, 2349, 2571, 18046],
  notConstructable: [2350, 2351, 2511, 2673, 2674, 7009],
  onlyAType: [1361, 1362, 1484, 2693],
  readOnly: [2540],
  outsideRoot: [6059],
} as const;

export function is(diagnostic: Diagnostic, meaning: keyof typeof CODES): boolean {
  return (CODES[meaning] as readonly number[]).includes(diagnostic.code);
}

const MISMATCHES = [
  /^(?:Argument of type|Type) '(?<has>.*)' is not assignable to (?:parameter of )?type '(?<needs>.*?)'(?:\.$|\. Did| with ')/,
  /^Property '.*' is missing in type '(?<has>.*)' but required in type '(?<needs>.*)'\.$/,
  /^Type '(?<has>.*)' is missing the following properties from type '(?<needs>.*)': /,
  /^Type '(?<has>.*)' has no properties in common with type '(?<needs>.*)'\.$/,
];

/** `place` is where the value stands, as in "argument 1 of BookReader". */
export function explainValue(diagnostic: Diagnostic, place: string, value: unknown): string {
  const { message } = diagnostic;
  const surplus =
    /^Object literal may only specify known properties.* does not exist in type '(.*?)'\.(?: Did you mean to write '(.*)'\?)?$/.exec(
      message,
    );
  if (surplus)
    return `${place} is not a key of ${surplus[1]!}.${surplus[2] ? ` Did you mean ${quote(surplus[2])}?` : ''}`;
  const { has, needs } = MISMATCHES.map((pattern) => pattern.exec(message)?.groups).find(Boolean) ?? {};
  if (!has) return `${place}: ${message}`;
  if (value instanceof ComponentReference) {
    const kind = value.options.provider ? 'a provider of ' : value.options.optional ? 'optional ' : '';
    return `${place} needs ${needs!}, but ${kind}${quote(value.name)} is ${has}`;
  }
  const subject =
    value instanceof EnvironmentValue ? `the environment variable ${quote(value.name)}` : 'the value';
  return `${place} needs ${needs!}, but ${subject} is ${has}`;
}

/** A fault of a call as a whole. `callee` is its name, and `given` the number of its arguments. */
export function explainCall(diagnostic: Diagnostic, callee: string, given: number): string {
  const { message } = diagnostic;
  if (is(diagnostic, 'argumentCount')) {
    const expected =
      /^Expected (.*) arguments?, but/.exec(message)?.[1] ??
      /expect either (.*) arguments/.exec(message)?.[1] ??
      '?';
    return `${callee} takes ${expected.replace('-', ' to ')} argument${/(^| )1$/.test(expected) ? '' : 's'}, but is given ${given}`;
  }
  if (is(diagnostic, 'noOverload')) return `no overload of ${callee} takes these arguments`;
  if (is(diagnostic, 'onlyAType')) return `${callee} is only a type`;
  if (is(diagnostic, 'missingMember')) return `there is no ${callee}.${suggestionIn(diagnostic)}`;
  if (is(diagnostic, 'notCallable')) return `${callee} cannot be called`;
  return is(diagnostic, 'notConstructable')
    ? `${callee} is not a class that can be constructed`
    : `${callee}: ${message}`;
}

export function suggestionIn({ message }: Diagnostic): string {
  const name = /Did you mean '([^']*)'\?/.exec(message)?.[1];
  return name ? ` Did you mean ${quote(name)}?` : '';
}

/** The type that a missing member was looked for on. */
export function ownerIn({ message }: Diagnostic): string {
  return /does not exist on type '(.*?)'\.( Did|$)/.exec(message)?.[1] ?? 'it';
}

/** The names in a union of string literals that tsc refused. */
export function namesIn(diagnostics: readonly Diagnostic[]): string[] {
  return [...(diagnostics[0]?.message ?? '').matchAll(/"([^"]+)"/g)].map(([, name]) => name!);
}
