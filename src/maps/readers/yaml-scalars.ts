import type { ScalarEvent } from 'js-yaml';
import { quote } from '../../errors/text.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, type Flaw, type Scalar } from '../tree.js';
import type { loadYaml } from '../../support/lazy-packages.js';
import { FALSE_SPACE, falseSpaceAt } from './yaml-events.js';

type Yaml = ReturnType<typeof loadYaml>;

/** Inside unquoted text a false space is just text. At its edges, or after a `-` or `:`, it was meant as a space. */
const MISLEADING_SPACE = new RegExp(`(?<=^|^-|:|\\n[ \\t]{0,200})${FALSE_SPACE}|${FALSE_SPACE}$`);
const ANY_FALSE_SPACE = new RegExp(FALSE_SPACE);
const JSON_WORD = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

export function tagOf(
  text: string,
  { tagStart, tagEnd }: { tagStart: number; tagEnd: number },
): string | undefined {
  return tagStart < 0 ? undefined : text.slice(tagStart, tagEnd);
}

export function unsupportedTag(tag: string, at: number): Flaw {
  return {
    kind: 'flaw',
    at,
    reason: `the tag ${quote(tag)} is not supported here. If it is text, quote it.`,
  };
}

/** `lastAt` places a scalar that has no text of its own. */
export function readScalar(
  yaml: Yaml,
  source: TextSource,
  event: ScalarEvent,
  isJson: boolean,
  lastAt: number,
): Scalar | Flaw {
  const { PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED } = yaml.SCALAR_STYLE;
  const { style, valueStart, valueEnd } = event;
  const at =
    valueStart < 0 ? lastAt : valueStart - (style === SINGLE_QUOTED || style === DOUBLE_QUOTED ? 1 : 0);
  const text = yaml.getScalarValue(source.text, event);
  const tag = tagOf(source.text, event);
  if (style === PLAIN && ANY_FALSE_SPACE.test(text)) {
    const space = source.text.slice(valueStart, valueEnd).search(MISLEADING_SPACE);
    if (space >= 0) throw falseSpaceAt(source, valueStart + space);
  }
  // YAML would take a comment, or two values with no comma between them, for unquoted text.
  if (
    isJson &&
    (style === PLAIN
      ? !JSON_WORD.test(text)
      : style !== DOUBLE_QUOTED || source.text.slice(valueStart, valueEnd).includes('\n'))
  ) {
    const problem = /(^|\s)\/[/*]/.test(text)
      ? 'it has no comments'
      : text
        ? 'text goes in double quotes, on one line'
        : 'a value is missing';
    throw mapFault(source, at, `not valid JSON: ${problem}`);
  }
  if (tag === '!!str' || tag === '!' || (!tag && style !== PLAIN)) return { kind: 'scalar', at, value: text };

  const scalar = readUnquoted(yaml, text, at, isJson);
  if (!tag || scalar.kind === 'flaw') return scalar;
  const { value } = scalar;
  const fits: Record<string, boolean> = {
    '!!int': Number.isInteger(value),
    '!!float': typeof value === 'number',
    '!!bool': typeof value === 'boolean',
    '!!null': value === null,
  };
  return fits[tag] ? scalar : unsupportedTag(tag, at);
}

function readUnquoted(yaml: Yaml, text: string, at: number, isJson: boolean): Scalar | Flaw {
  const flaw = (reason: string): Flaw => ({ kind: 'flaw', at, text, reason });
  const { value, tag } = yaml.CORE_SCHEMA.resolveImplicitScalarTag(text);
  if (typeof value === 'string') {
    if (/^[+-]?\d[\d.]*([eE][+-]?\d+)?$/.test(text) && Math.abs(Number(text)) === Infinity) {
      return flaw(`${text.slice(0, 40)} is too large for a number. If it is text, quote it.`);
    }
    if (text.startsWith('componentRef:'))
      return flaw('put a space after "componentRef:". If this is text, quote it.');
    return { kind: 'scalar', at, value };
  }
  if (typeof value === 'number') {
    // Such as the key ID 0E68. Nobody writes zero that way.
    if (!isJson && /^0+[eE]\d+$/.test(text)) return { kind: 'scalar', at, value: text };
    if (/^[+-]?0\d/.test(text))
      return flaw(`${text} has a leading zero. Quote it to keep it as text, or drop the zero.`);
    if (tag.tagName.endsWith(':int') && !Number.isSafeInteger(value)) {
      return flaw(`${text} is too large to be an exact number. Quote it to keep it as text.`);
    }
  }
  return { kind: 'scalar', at, value, text };
}
