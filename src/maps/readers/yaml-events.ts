import type { Event } from 'js-yaml';
import type { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { describeThrown } from '../../errors/text.js';
import { MAX_VALUES } from '../../support/limits.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, tooDeep, tooManyValues } from '../tree.js';
import { loadYaml } from '../../support/lazy-packages.js';

/** Characters that look like a space or like nothing, and that YAML takes for text. */
export const FALSE_SPACE = '[\\u00a0\\u1680\\u2000-\\u200b\\u202f\\u205f\\u3000\\ufeff]';

export function falseSpaceAt(source: TextSource, at: number): ComponentFactoryError {
  const code = source.text.charCodeAt(at);
  const name = code === 0xa0 || code === 0x202f ? 'a no-break space' : 'an unusual space';
  const hex = code.toString(16).toUpperCase().padStart(4, '0');
  return mapFault(
    source,
    at,
    `${name} (U+${hex}) stands where a plain space belongs. Replace it, or quote the text.`,
  );
}

export function parseEvents(source: TextSource, format: 'yaml' | 'json'): Event[] {
  const yaml = loadYaml();
  try {
    return yaml.parseEvents(source.text, { maxDepth: depthLimit(source) });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) {
      throw error instanceof Error && 'code' in error ? error : mapFault(source, 0, describeThrown(error));
    }
    throw explain(source, format, error.reason, Math.min(error.mark?.position ?? 0, source.text.length));
  }
}

/**
 * js-yaml holds every event of a file before it returns the first, about 130 bytes for each key and value,
 * and has no limit on their number. It does compare with `maxDepth` at each node. So for a text that may
 * hold too many, that limit is an object that counts the comparisons.
 */
function depthLimit(source: TextSource): number {
  const { text } = source;
  let mostNodes = 0;
  if (text.length > MAX_VALUES) {
    for (let i = 0; i < text.length; i++) {
      const character = text[i];
      if (character === ':' || character === '?') mostNodes += 2;
      else if (character === ',' || character === '[' || character === '-') mostNodes++;
    }
  }
  if (mostNodes <= MAX_VALUES) return MAX_TREE_DEPTH;
  let nodes = 0;
  const counter = {
    valueOf(): number {
      if (++nodes > MAX_VALUES) throw tooManyValues(source, 0);
      return MAX_TREE_DEPTH;
    },
    toString: () => String(MAX_TREE_DEPTH),
  };
  return counter as unknown as number;
}

/** Names the usual causes, for which the parser's own words would send the reader the wrong way. */
function explain(
  source: TextSource,
  format: 'yaml' | 'json',
  reason: string,
  at: number,
): ComponentFactoryError {
  if (reason.includes('maxDepth')) return tooDeep(source, at);
  const { text } = source;
  const lineStart = at > 0 ? text.lastIndexOf('\n', at - 1) + 1 : 0;
  const lineEnd = text.indexOf('\n', at);
  const before = text.slice(0, lineEnd < 0 ? undefined : lineEnd);
  const line = before.slice(lineStart);
  // The parser often trips some lines after the space that misled it.
  const space = new RegExp(`(?:^[ \\t]*|^[^#"'\\n]*?[-:,[{])${FALSE_SPACE}`, 'm').exec(before);
  if (space) return falseSpaceAt(source, space.index + space[0].length - 1);
  if (/^\s*(```|~~~)/.test(line))
    return mapFault(source, lineStart, 'this is a Markdown code fence. Remove it.');
  if (format === 'yaml' && /^ *\t/.test(line) && /tab|indent/.test(reason)) {
    return mapFault(
      source,
      lineStart + line.indexOf('\t'),
      'this line is indented with a tab. YAML is indented with spaces.',
    );
  }
  if (format === 'json' && /(^|\s)\/[/*]/m.test(before)) {
    return mapFault(
      source,
      before.search(/(?<=^|\s)\/[/*]/m),
      'JSON has no comments. Remove this one, or write the map in YAML.',
    );
  }
  return mapFault(source, at, `not valid ${format.toUpperCase()}: ${reason}`);
}
