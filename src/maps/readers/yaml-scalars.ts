import type { ScalarEvent } from 'js-yaml';
import { advise, type Explanation } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { loadYaml } from '../../support/lazy-packages.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, type ErrorNode, type Scalar } from '../tree.js';
import { JSON_WORD, NOT_JSON_TEXT } from './json-screening.js';
import { FALSE_SPACE, falseSpaceAt } from './yaml-events.js';

type Yaml = ReturnType<typeof loadYaml>;

/** Inside unquoted text a false space is just text. At its edges, or after a `-` or `:`, it was meant as a space. */
const MISLEADING_SPACE = new RegExp(`(?<=^|^-|:|\\n[ \\t]{0,200})${FALSE_SPACE}|${FALSE_SPACE}$`);
const ANY_FALSE_SPACE = new RegExp(FALSE_SPACE);

export function tagOf(
  text: string,
  { tagStart, tagEnd }: { tagStart: number; tagEnd: number },
): string | undefined {
  return tagStart < 0 ? undefined : text.slice(tagStart, tagEnd);
}

export function unsupportedTag(tag: string, at: number): ErrorNode {
  const reason = advise(`the tag ${quote(tag)} is not supported here.`, 'If it is text, quote it.');
  return { kind: 'error', at, reason };
}

/** `lastAt` places a scalar that has no text of its own. */
export function readScalar(
  yaml: Yaml,
  source: TextSource,
  event: ScalarEvent,
  isJson: boolean,
  lastAt: number,
): Scalar | ErrorNode {
  const { PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED } = yaml.SCALAR_STYLE;
  const { style, valueStart, valueEnd } = event;
  const at =
    valueStart < 0 ? lastAt : valueStart - (style === SINGLE_QUOTED || style === DOUBLE_QUOTED ? 1 : 0);
  if (valueStart >= 0) source.noteRange(at, valueEnd + valueStart - at);
  const text = yaml.getScalarValue(source.text, event);
  const tag = tagOf(source.text, event);
  if (style === PLAIN && ANY_FALSE_SPACE.test(text)) {
    const space = source.text.slice(valueStart, valueEnd).search(MISLEADING_SPACE);
    if (space >= 0) throw falseSpaceAt(source, valueStart + space);
  }
  // YAML would take two values with no comma between them for unquoted text.
  if (isJson && (style === PLAIN ? !JSON_WORD.test(text) : style !== DOUBLE_QUOTED)) {
    throw mapFault(source, at, `not valid JSON: ${whyNotJson(text)}`);
  }
  if (tag === '!!str' || tag === '!' || (!tag && style !== PLAIN)) return { kind: 'scalar', at, value: text };

  const scalar = readUnquoted(yaml, text, at, isJson);
  if (!tag || scalar.kind === 'error') return scalar;
  const { value } = scalar;
  const fits: Record<string, boolean> = {
    '!!int': Number.isInteger(value),
    '!!float': typeof value === 'number',
    '!!bool': typeof value === 'boolean',
    '!!null': value === null,
  };
  if (fits[tag] === undefined) return unsupportedTag(tag, at);
  return fits[tag]
    ? scalar
    : { kind: 'error', at, reason: `${quote(text.slice(0, 40))} is not of the type ${tag}` };
}

function whyNotJson(text: string): string {
  if (!text) return 'a value is missing';
  const isValue = JSON_WORD.test(text.split(/[\s"]/, 1)[0]!);
  return isValue ? 'a comma is missing after this' : NOT_JSON_TEXT;
}

/** What YAML's core schema takes unquoted text for. */
function resolve(yaml: Yaml, text: string): unknown {
  for (const tag of [yaml.nullCoreTag, yaml.boolCoreTag, yaml.intCoreTag, yaml.floatCoreTag]) {
    const value = tag.resolve(text, false, tag.tagName);
    if (value !== yaml.NOT_RESOLVED) return value;
  }
  return text;
}

function readUnquoted(yaml: Yaml, text: string, at: number, isJson: boolean): Scalar | ErrorNode {
  const invalid = (reason: Explanation): ErrorNode => ({ kind: 'error', at, text, reason });
  const value = resolve(yaml, text);
  if (typeof value === 'string') {
    if (/^[+-]?\d[\d.]*([eE][+-]?\d+)?$/.test(text) && Math.abs(Number(text)) === Infinity) {
      return invalid(advise(`${text.slice(0, 40)} is too large for a number.`, 'If it is text, quote it.'));
    }
    if (text.startsWith('componentRef:'))
      return invalid(advise('put a space after "componentRef:".', 'If this is text, quote it.'));
    return { kind: 'scalar', at, value };
  }
  if (typeof value === 'number') {
    // Text such as the key ID 0E68 stays text, because nobody writes zero that way.
    if (!isJson && /^0+[eE]\d+$/.test(text)) return { kind: 'scalar', at, value: text };
    if (/^[+-]?0\d/.test(text))
      return invalid(advise(`${text} has a leading zero.`, 'Quote it to keep it as text, or drop the zero.'));
    if (!Number.isSafeInteger(value) && yaml.intCoreTag.checkPattern(text)) {
      return invalid(advise(`${text} is too large to be an exact number.`, 'Quote it to keep it as text.'));
    }
  }
  return { kind: 'scalar', at, value, text };
}
