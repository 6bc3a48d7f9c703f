import { quote } from '../../errors/text.js';
import type { TextSource } from '../files/text-source.js';
import { spend } from '../tree.js';
import { notValidXml, type Markup } from './xml-markup.js';

// The characters of XML 1.0's names, without U+1680 and U+FEFF, which the parser takes for white space.
const NAME_START =
  'A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u167f\\u1681-\\u1fff\\u200c-\\u200d' +
  '\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufefe\\uff00-\\ufffd';
const NAME_PART = `[${NAME_START}][\\u0300-\\u036f${NAME_START}\\d.\\xb7\\u203f\\u2040-]*`;
const NAME = new RegExp(`^${NAME_PART}(?::${NAME_PART})?$`);

/** A no-break space may trail the name, as it may stand between elements. */
const OPENING = /<\/?([^\s/>="']+)(?:[^\S \t\n]+(?=[ \t\n>]))?/y;
const ATTRIBUTE = /[ \t\n]+([^\s/>="']+)[ \t\n]*=[ \t\n]*("[^"]*"|'[^']*')/y;
const START_TAG_CLOSING = /[ \t\n]*\/?>/y;
const END_TAG_CLOSING = /\s*>/y;

export function isXmlName(text: string): boolean {
  return NAME.test(text);
}

/** The name in a start or end tag, which has to be well-formed. */
export function checkTag(source: TextSource, { start, end }: Markup): string {
  const { text } = source;
  const isEndTag = text[start + 1] === '/';
  let position = start;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  }

  function refuse(at: number, problem: string, advice?: string): never {
    throw notValidXml(source, at, problem, advice);
  }

  function checkName(name: string, at: number): void {
    if (!isXmlName(name))
      refuse(at, `${quote(name.slice(0, 100))} cannot be the name of an element or attribute`);
  }

  const name = take(OPENING)?.[1];
  let seen: Set<string> | undefined;
  for (let attribute; !isEndTag && (attribute = take(ATTRIBUTE)); seen.add(attribute[1]!)) {
    const [written, key, value] = attribute as unknown as [string, string, string];
    const at = attribute.index + written.indexOf(key);
    checkName(key, at);
    spend(source, at, 1);
    seen ??= new Set();
    if (seen.has(key)) refuse(at, `the attribute ${quote(key)} is repeated.`, 'Remove one.');
    if (value.includes('<')) refuse(text.indexOf('<', at), 'for a < in an attribute, write &lt;');
    if (key.startsWith('xmlns:') && value.length === 2) refuse(at, `${key} needs the name of a namespace`);
  }
  take(isEndTag ? END_TAG_CLOSING : START_TAG_CLOSING);
  if (name === undefined || position !== end) {
    const form = isEndTag ? 'a closing tag is written </name>' : 'a tag is written <name attribute="value">';
    refuse(start, form);
  }
  checkName(name, start);
  return name;
}
