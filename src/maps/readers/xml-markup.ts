import type { ComponentFactoryError } from '../../errors/component-factory-error.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault } from '../tree.js';

export interface Markup {
  readonly kind: 'comment' | 'cdata' | 'instruction' | 'doctype' | 'tag';
  readonly start: number;
  readonly end: number;
}

const DELIMITED = [
  ['comment', '<!--', '-->'],
  ['cdata', '<![CDATA[', ']]>'],
  ['instruction', '<?', '?>'],
] as const;

export function notValidXml(
  source: TextSource,
  at: number,
  problem: string,
  advice?: string,
): ComponentFactoryError {
  return mapFault(source, at, `not valid XML: ${problem}`, advice);
}

/** Each piece of markup in a document. What lies between two of them is text. */
export function* markupOf(source: TextSource): Generator<Markup> {
  for (let markup = nextMarkup(source, 0); markup; markup = nextMarkup(source, markup.end)) yield markup;
}

/** The first piece of markup that starts at `from` or later. */
export function nextMarkup(source: TextSource, from: number): Markup | undefined {
  const { text } = source;
  const start = text.indexOf('<', from);
  if (start < 0) return undefined;
  if (text[start + 1] === '!' || text[start + 1] === '?') {
    for (const [kind, opener, closer] of DELIMITED) {
      if (!text.startsWith(opener, start)) continue;
      const close = text.indexOf(closer, start + opener.length);
      if (close < 0) throw notValidXml(source, start, `this ${opener} is never closed with ${closer}`);
      return { kind, start, end: close + closer.length };
    }
  }
  const kind = text.startsWith('<!DOCTYPE', start) ? 'doctype' : 'tag';
  for (let i = start + 1; i > 0 && i < text.length && text[i] !== '<'; i++) {
    const character = text[i]!;
    if (character === '>') return { kind, start, end: i + 1 };
    if (character === '"' || character === "'") i = text.indexOf(character, i + 1);
    else if (character === '[' && kind === 'doctype') {
      const reason = 'entity declarations are refused, as is any other inside a DOCTYPE.';
      throw mapFault(source, start, reason, 'Write the text in place.');
    }
  }
  const problem = 'this tag, or a quote in it, is never closed.';
  throw notValidXml(source, start, problem, 'For a < in text, write &lt;');
}
