import type { TextSource } from '../files/text-source.js';
import { mapFault } from '../tree.js';

export const JSON_WORD = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;
export const NOT_JSON_TEXT = 'text goes in double quotes, on one line';

/** The start of a string or a comment. As in YAML, a `#` that follows white space starts a comment. */
const SPECIAL = /["']|(?<![A-Za-z]:)\/\/|\/\*|(?<!\S)#/g;
const STRING_STOP = /["\\\n]/g;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * The text that the YAML parser gets for a JSON map: of the same length, with the comments blanked. The strings
 * are checked on the way, as YAML has more escapes than JSON.
 */
export function screenJson(source: TextSource): string {
  const { text } = source;
  const pieces: string[] = [];
  let copied = 0;
  for (let position = 0, match; (match = matchFrom(SPECIAL, text, position));) {
    const { 0: opener, index: start } = match;
    if (opener === "'") throw mapFault(source, start, `not valid JSON: ${NOT_JSON_TEXT}`);
    if (opener === '"') {
      position = endOfString(source, start);
    } else {
      position = endOfComment(source, start, opener);
      pieces.push(text.slice(copied, start), ' '.repeat(position - start));
      copied = position;
    }
  }
  return unindented(pieces.join('') + text.slice(copied));
}

/**
 * Where a value starts right after another, if the parser's trouble at `before` is a missing comma. YAML reads
 * on through a number and the key on the next line, and trips only later. `screened` has no comments.
 */
export function missingCommaIn(source: TextSource, screened: string, before: number): number | undefined {
  const tokens = /[^\s"[\]{}:,]+|\S/g;
  let afterValue = false;
  for (let token; (token = tokens.exec(screened)) && token.index <= before;) {
    const { 0: written, index } = token;
    const isScalar = written === '"' || JSON_WORD.test(written);
    if (afterValue && (isScalar || written === '[' || written === '{')) return index;
    if (written === '"') tokens.lastIndex = endOfString(source, index);
    afterValue = isScalar || written === ']' || written === '}';
  }
  return undefined;
}

function endOfString(source: TextSource, start: number): number {
  const { text } = source;
  for (let position = start + 1; ;) {
    const stop = matchFrom(STRING_STOP, text, position);
    if (!stop || stop[0] === '\n') throw mapFault(source, start, `not valid JSON: ${NOT_JSON_TEXT}`);
    if (stop[0] === '"') return stop.index + 1;
    const escape = matchFrom(ESCAPE, text, stop.index);
    if (!escape) {
      const written = text.slice(stop.index, stop.index + 2).trim();
      const problem =
        written === '\\u' ? '\\u needs four hexadecimal digits' : `${written} is an escape that JSON lacks`;
      throw mapFault(source, stop.index, `not valid JSON: ${problem}.`, 'For a backslash, write \\\\.');
    }
    position = stop.index + escape[0].length;
  }
}

function endOfComment(source: TextSource, start: number, opener: string): number {
  const { text } = source;
  if (opener !== '/*') {
    const lineEnd = text.indexOf('\n', start);
    return lineEnd < 0 ? text.length : lineEnd;
  }
  const close = text.indexOf('*/', start + 2);
  if (close < 0) throw mapFault(source, start, 'not valid JSON: this /* is never closed with */');
  return close + 2;
}

/** YAML would want every line indented as far as the first bracket, so that is put at the start of a line. */
function unindented(text: string): string {
  const start = text.search(/[^ \t\n]/);
  if (start <= 0 || !'{['.includes(text[start]!)) return text;
  return `${' '.repeat(start - 1)}\n${text.slice(start)}`;
}

function matchFrom(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}
