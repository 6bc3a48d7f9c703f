import type { Event } from 'js-yaml';
import type { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { advise } from '../../errors/diagnostic.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, tooDeep } from '../tree.js';
import { missingCommaIn, screenJson } from './json-screening.js';
import { parseWithLooseBrackets } from './yaml-brackets.js';
import { commentThatBroke, EMPTY_AFTER_HASH } from './yaml-comments.js';
import { checkYamlSize, parseYaml, type YamlSyntaxError } from './yaml-parsing.js';

/** Characters that look like a space or like nothing, and that YAML takes for text. */
export const FALSE_SPACE = '[\\u00a0\\u1680\\u2000-\\u200b\\u202f\\u205f\\u3000\\ufeff]';

export function falseSpaceAt(source: TextSource, at: number): ComponentFactoryError {
  const code = source.text.charCodeAt(at);
  const name = code === 0xa0 || code === 0x202f ? 'a no-break space' : 'an unusual space';
  const hex = code.toString(16).toUpperCase().padStart(4, '0');
  const reason = `${name} (U+${hex}) stands where a plain space belongs.`;
  return mapFault(source, at, reason, 'Replace it, or quote the text.');
}

/** The events of a file, with positions in the text of `source`. */
export function parseEvents(source: TextSource, format: 'yaml' | 'json'): Event[] {
  checkYamlSize(source);
  const text = format === 'json' ? screenJson(source) : source.text;
  const parsed = format === 'json' ? parseYaml(source, text) : parseWithLooseBrackets(source, text);
  if (Array.isArray(parsed)) return parsed;
  // The parser's own words for the usual causes would send the reader the wrong way.
  throw (
    commonCause(source, text, parsed) ??
    (format === 'json' ? jsonCause(source, text, parsed.at) : yamlCause(source, parsed)) ??
    mapFault(source, parsed.at, `not valid ${format.toUpperCase()}: ${parsed.reason}`)
  );
}

function lineAround(text: string, at: number): { start: number; line: string } {
  const start = at > 0 ? text.lastIndexOf('\n', at - 1) + 1 : 0;
  const end = text.indexOf('\n', at);
  return { start, line: text.slice(start, end < 0 ? undefined : end) };
}

function commonCause(
  source: TextSource,
  text: string,
  { reason, at }: YamlSyntaxError,
): ComponentFactoryError | undefined {
  if (reason.includes('maxDepth')) return tooDeep(source, at);
  const { start, line } = lineAround(text, at);
  // The parser often fails some lines after the space that misled it.
  const misleading = new RegExp(`(?:^[ \\t]*|^[^#"'\\n]*?[-:,[{])${FALSE_SPACE}`, 'm');
  const space = misleading.exec(text.slice(0, start + line.length));
  if (space) return falseSpaceAt(source, space.index + space[0].length - 1);
  if (/^\s*(```|~~~)/.test(line))
    return mapFault(source, start, 'this is a Markdown code fence.', 'Remove it.');
  return undefined;
}

function jsonCause(source: TextSource, text: string, at: number): ComponentFactoryError | undefined {
  const value = missingCommaIn(source, text, at);
  if (value === undefined) return undefined;
  return mapFault(source, value, 'not valid JSON: a comma, or a colon, is missing before this');
}

function yamlCause(source: TextSource, { reason, at }: YamlSyntaxError): ComponentFactoryError | undefined {
  const { text } = source;
  const { start, line } = lineAround(text, at);
  if (/^ *\t/.test(line) && /tab|indent/.test(reason)) {
    const advice = advise('this line is indented with a tab.', 'YAML is indented with spaces.');
    return mapFault(source, start + line.indexOf('\t'), advice);
  }
  if (/escape|hexadecimal/.test(reason)) {
    const advice = 'For a Windows path, use single quotes.';
    return mapFault(source, at, 'in double quotes, a backslash starts an escape.', advice);
  }
  const startsValue = /(^|[-:,[{?]|[&!]\S*\s)\s*$/.test(text.slice(Math.max(start, at - 200), at));
  if (startsValue && /[@`%]/.test(text.charAt(at))) {
    return mapFault(source, at, `in YAML, unquoted text cannot start with ${text[at]}.`, 'Quote it.');
  }
  const comment = commentThatBroke(source, at);
  return comment === undefined ? undefined : mapFault(source, comment, EMPTY_AFTER_HASH);
}
