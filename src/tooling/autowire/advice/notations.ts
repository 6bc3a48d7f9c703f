// Advice spells a line of a map in that map's own format.

import { formatOf } from '../../../maps/files/map-file.js';
import { memberOf, type Source, type Tree } from '../../../maps/tree.js';
import { UNDECIDED } from '../definitions.js';

/** This stands where only the reader knows what to write. */
export const UNKNOWN = '...';

/** A value is given as in YAML. In a mapping, the first key names the kind of value, and the others are options. */
export type WrittenValue = string | number | boolean | null | readonly WrittenValue[] | WrittenKeys;

export interface WrittenKeys {
  readonly [key: string]: WrittenValue;
}

export const OMITTED: WrittenKeys = { omitted: true };

/** With the option `list`, the reference is the one member of a list. */
export function referenceTo(
  componentRef: string,
  option: 'provider' | 'promise' | 'list' | undefined,
): WrittenValue {
  return option === 'list' ? [{ componentRef }] : { componentRef, ...(option && { [option]: true }) };
}

export interface Notation {
  value(value: WrittenValue): string;
  /** Spells keys of a component, such as its `constructor`, to be added to those that it has. */
  keys(keys: WrittenKeys): string;
  component(name: string, keys: WrittenKeys): string;
}

export function notationOf({ from = '' }: Source): Notation {
  if (formatOf(from) === 'xml') return XML;
  return flowNotation(/\.json$/i.test(from) ? JSON.stringify : yamlTextOf);
}

/** Gives a tree as a map would write it. An argument that was left out has no tree. */
export function writtenValueOf(tree: Tree | undefined): WrittenValue {
  if (!tree || tree.kind === 'error') return tree ? UNKNOWN : OMITTED;
  if (tree.kind === 'scalar') return tree.value === undefined ? OMITTED : (tree.value as WrittenValue);
  if (tree.kind === 'list') return tree.items.map(writtenValueOf);
  const variable = memberOf(tree, 'env')?.value;
  if (variable?.kind === 'scalar' && variable.value === UNDECIDED) return { componentRef: UNKNOWN };
  return Object.fromEntries(tree.members.map(({ key, value }) => [key, writtenValueOf(value)]));
}

function isList(value: WrittenValue): value is readonly WrittenValue[] {
  return Array.isArray(value);
}

/** JSON is YAML in its flow style, with every text in quotes. */
function flowNotation(textOf: (text: string) => string): Notation {
  function value(written: WrittenValue): string {
    if (typeof written === 'string') return textOf(written);
    if (typeof written !== 'object' || written === null) return String(written);
    if (isList(written)) return `[${written.map(value).join(', ')}]`;
    return Object.keys(written).length > 0 ? `{ ${keys(written)} }` : '{}';
  }
  function keys(written: WrittenKeys): string {
    return Object.entries(written)
      .map(([key, member]) => `${textOf(key)}: ${value(member)}`)
      .join(', ');
  }
  return { value, keys, component: (name, written) => `${textOf(name)}: ${value(written)}` };
}

function yamlTextOf(text: string): string {
  const isPlain = /^[\w.$][\w.$/#-]*$/.test(text) && !/^(null|true|false|\.?\d.*|\.inf|\.nan)$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}

const XML: Notation = {
  value: (value) => xmlOf(value),
  keys: (keys) => Object.entries(keys).map(xmlOfKey).join(''),
  component: (name, keys) => element('component', XML.keys({ name, ...keys })),
};

function xmlOfKey([key, value]: [string, WrittenValue]): string {
  if (typeof value !== 'object' || value === null) return element(key, escaped(value));
  const args = isList(value)
    ? value.map((each) => element('arg', xmlOf(each)))
    : Object.entries(value).map(([name, each]) => element('arg', xmlOf(each), { name }));
  return element(key, args.join(''));
}

/** A member of a collection has its key among the `attributes`. */
function xmlOf(value: WrittenValue, attributes: WrittenKeys = {}): string {
  if (isList(value)) return xmlOf({ collection: value }, attributes);
  if (typeof value !== 'object' || value === null) return xmlOf({ value }, attributes);
  const { except = [], ...keys } = value;
  const [[kind, content], ...options] = Object.entries(keys) as [[string, WrittenValue]];
  const all = { ...attributes, ...Object.fromEntries(options) };
  if (typeof content !== 'object' || content === null) {
    const exceptions = (except as string[]).map((name) => element('except', escaped(name)));
    return element(kind, kind === 'omitted' ? '' : escaped(content) + exceptions.join(''), all);
  }
  const members = isList(content)
    ? content.map((each) => xmlOf(each))
    : Object.entries(content).map(([key, each]) => xmlOf(each, { key }));
  // An empty collection would be read as a list.
  if (members.length === 0 && !isList(content)) return xmlOf({ value: '{}', type: 'json' }, attributes);
  return element(kind, members.join(''), all);
}

function element(name: string, content: string, attributes: WrittenKeys = {}): string {
  const start = [name, ...Object.entries(attributes).map(([key, text]) => `${key}="${escaped(text)}"`)];
  return content === '' ? `<${start.join(' ')}/>` : `<${start.join(' ')}>${content}</${name}>`;
}

function escaped(value: WrittenValue): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
