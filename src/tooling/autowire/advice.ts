// The line that a map needs, in that map's own format.

import { formatOf } from '../../maps/files/map-file.js';
import type { Source } from '../../maps/tree.js';

/** A value as YAML has it: the first key names its kind, and the others are options. */
export type Value = Readonly<Record<string, string | boolean>>;

export interface Notation {
  /** One argument by name. */
  argument(key: 'constructor' | 'args', name: string, value: Value, isInList: boolean): string;
  /** A whole component. `argument` is the text of one. */
  component(name: string, keys: Value, argument?: string): string;
}

export function notationOf({ from }: Source): Notation {
  return from !== undefined && formatOf(from) === 'xml' ? XML : YAML;
}

const YAML: Notation = {
  argument(key, name, value, isInList) {
    const text = `{ ${yamlOf(value)} }`;
    return `${key}: { ${textOf(name)}: ${isInList ? `[${text}]` : text} }`;
  },
  component: (name, keys, argument) =>
    `${textOf(name)}: { ${[yamlOf(keys), argument ?? []].flat().join(', ')} }`,
};

function yamlOf(value: Value): string {
  return Object.entries(value)
    .map(([key, member]) => `${key}: ${textOf(String(member))}`)
    .join(', ');
}

function textOf(text: string): string {
  return /^[\w.$][\w.$/#-]*$/.test(text) ? text : JSON.stringify(text);
}

const XML: Notation = {
  argument(key, name, value, isInList) {
    const [[kind, text], ...options] = Object.entries(value) as [[string, string], ...[string, string][]];
    const attributes = options.map(([option, setting]) => ` ${option}="${escaped(setting)}"`).join('');
    const element = `<${kind}${attributes}>${escaped(text)}</${kind}>`;
    return `<${key}><arg name="${escaped(name)}">${isInList ? `<collection>${element}</collection>` : element}</arg></${key}>`;
  },
  component(name, keys, argument = '') {
    const elements = Object.entries({ name, ...keys }).map(
      ([key, text]) => `<${key}>${escaped(text)}</${key}>`,
    );
    return `<component>${elements.join('')}${argument}</component>`;
  },
};

function escaped(text: string | boolean): string {
  return String(text).replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
