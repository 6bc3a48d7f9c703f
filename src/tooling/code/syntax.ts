// Every piece of a map that goes into generated code goes through here, so that text stays text.

import { printable } from '../../errors/text.js';
import { DECLARED_HELPERS } from './helpers.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

export function stringOf(text: string): string {
  return printable(JSON.stringify(text));
}

export function scalarOf(value: unknown): string {
  return typeof value === 'string' ? stringOf(value) : Object.is(value, -0) ? '-0' : String(value);
}

/** Spells the key of a member of a type, or the name of an import. */
export function nameOf(key: string): string {
  return IDENTIFIER.test(key) && key !== 'new' ? key : stringOf(key);
}

/** Spells a key in an object literal, where a plain `__proto__` would set the prototype. */
export function keyOf(key: string): string {
  return key === '__proto__' ? '["__proto__"]' : nameOf(key);
}

export function accessOf(key: string): string {
  return IDENTIFIER.test(key) ? `.${key}` : `[${stringOf(key)}]`;
}

const MAX_LINE_LENGTH = 80;

/** A list is written on one line if it is short, and otherwise with one item on each line. */
export function listOf(open: string, items: readonly string[], close: string): string {
  const padding = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = open + padding + items.join(', ') + padding + close;
  return line.length <= MAX_LINE_LENGTH && !line.includes('\n') ? line : blockOf(open, items, close);
}

export function blockOf(
  open: string,
  items: readonly string[],
  close: string,
  separator: string = ',',
): string {
  return [open, ...items.map((item) => `  ${item.replaceAll('\n', '\n  ')}${separator}`), close].join('\n');
}

export function objectOf(entries: Iterable<readonly [string, string]>): string {
  const members = Array.from(entries, ([key, value]) => `${keyOf(key)}: ${value}`);
  return listOf('{', members, '}');
}

const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield undefined NaN Infinity
  any unknown never string number boolean object symbol bigint type as require exports module Object Promise InstanceType
  NonNullable Record ReturnType Function Map Symbol Awaited PromiseLike Exclude globalThis __dirname __filename
  ComponentFactory generatedFactory GeneratedWiring FactoryOptions Components Undecorated createFactory options wiring it
  defaultOf exportOf pearExport Extract Required async declare using namespace`.split(/\s+/);

/** Hands out the identifiers of one module, each as near as possible to the preferred name. */
export class Identifiers {
  readonly #taken = new Set([...RESERVED, ...DECLARED_HELPERS.keys()]);
  readonly #lastSuffix = new Map<string, number>();

  claim(preferred: string): string {
    const word = preferred
      .replace(/[^\w$]+(\w?)/g, (_, next: string) => next.toUpperCase())
      .replace(/^(?=\d|$)/, '_');
    let identifier = word;
    while (this.#taken.has(identifier)) {
      this.#lastSuffix.set(word, (this.#lastSuffix.get(word) ?? 1) + 1);
      identifier = word + this.#lastSuffix.get(word)!;
    }
    this.#taken.add(identifier);
    return identifier;
  }
}
