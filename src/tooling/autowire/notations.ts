// Advice spells a line of a map in that map's own format.

import { formatOf } from '../../maps/files/map-file.js';
import type { Source } from '../../maps/tree.js';

/** A value is given as in YAML: the first key names its kind, and the others are options. */
export type WrittenValue = Readonly<Record<string, string | boolean>>;

export interface Argument {
  readonly name: string;
  readonly value: WrittenValue;
  readonly isInList?: boolean;
}

export interface Notation {
  arguments(key: 'constructor' | 'args', all: readonly Argument[]): string;
  /** Spells a whole component. `args` is the text of its arguments. */
  component(name: string, keys: WrittenValue, args?: string): string;
}

export function notationOf({ from }: Source): Notation {
  return from !== undefined && formatOf(from) === 'xml' ? XML : YAML;
}

const YAML: Notation = {
  arguments(key, all) {
    const members = all.map(({ name, value, isInList }) => {
      const text = `{ ${yamlOf(value)} }`;
      return `${textOf(name)}: ${isInList ? `[${text}]` : text}`;
    });
    return `${key}: { ${members.join(', ')} }`;
  },
  component: (name, keys, args) => `${textOf(name)}: { ${[yamlOf(keys), args ?? []].flat().join(', ')} }`,
};

function yamlOf(value: WrittenValue): string {
  return Object.entries(value)
    .map(([key, member]) => `${key}: ${textOf(String(member))}`)
    .join(', ');
}

function textOf(text: string): string {
  return /^[\w.$][\w.$/#-]*$/.test(text) ? text : JSON.stringify(text);
}

const XML: Notation = {
  arguments: (key, all) => `<${key}>${all.map(xmlOf).join('')}</${key}>`,
  component(name, keys, args = '') {
    const elements = Object.entries({ name, ...keys }).map(
      ([key, text]) => `<${key}>${escaped(text)}</${key}>`,
    );
    return `<component>${elements.join('')}${args}</component>`;
  },
};

function xmlOf({ name, value, isInList }: Argument): string {
  const [[kind, text], ...options] = Object.entries(value) as [[string, string], ...[string, string][]];
  const attributes = options.map(([option, setting]) => ` ${option}="${escaped(setting)}"`).join('');
  const element = `<${kind}${attributes}>${escaped(text)}</${kind}>`;
  return `<arg name="${escaped(name)}">${isInList ? `<collection>${element}</collection>` : element}</arg>`;
}

function escaped(text: string | boolean): string {
  return String(text).replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
