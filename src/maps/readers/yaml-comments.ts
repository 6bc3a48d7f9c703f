// A `#` starts a comment, so `color: #fff` and `className: #db#Db` have no value, which no one means.

import type { Event } from 'js-yaml';
import { advise } from '../../errors/diagnostic.js';
import type { TextSource } from '../files/text-source.js';
import { parseWithLooseBrackets } from './yaml-brackets.js';

export const EMPTY_AFTER_HASH = advise('a # starts a comment, so this value is empty.', 'Quote it.');

/** The text of a quoted key ends before its closing quote. */
const COLON = /["']?[ \t\n]*:/y;
const DASH_OR_COMMENT = /[-#]/g;

/** Matches `#fff`, which is probably meant as a value, and not `# note`, which is meant as a comment. */
const HASH_AND_TEXT = /[ \t]+#\S/y;

/** Follows the events through the text, to find the place of an empty value, whose event has none. */
export class Cursor {
  /** Only punctuation and comments stand between here and the next event. */
  #position = 0;

  constructor(private readonly text: string) {}

  pass(event: Event): void {
    let end = this.#position;
    if ('anchorEnd' in event) end = Math.max(end, event.anchorEnd);
    if ('tagEnd' in event) end = Math.max(end, event.tagEnd);
    if ('start' in event) end = Math.max(end, event.start);
    if ('valueEnd' in event) end = Math.max(end, event.valueEnd);
    this.#position = end;
  }

  passColon(): void {
    COLON.lastIndex = this.#position;
    if (COLON.test(this.text)) this.#position = COLON.lastIndex;
  }

  /** Passes the dash of the next item of a block list, and returns its place. */
  passDash(): number {
    const text = this.text;
    DASH_OR_COMMENT.lastIndex = this.#position;
    while (DASH_OR_COMMENT.exec(text)?.[0] === '#') {
      DASH_OR_COMMENT.lastIndex = text.indexOf('\n', DASH_OR_COMMENT.lastIndex);
    }
    this.#position = DASH_OR_COMMENT.lastIndex;
    return this.#position - 1;
  }

  isBeforeHashText(): boolean {
    HASH_AND_TEXT.lastIndex = this.#position;
    return HASH_AND_TEXT.test(this.text);
  }
}

/** Quoted text, to be skipped, or a `#` where a value in brackets would start. */
const HASH_AS_VALUE = /"[^"]*"|'[^']*'|(?<=[:,[{][ \t]{0,40})#(?=\S)/g;

/** Each `#` that may be the cause costs one more run of the parser, so only a few are tried. */
const MAX_SUSPECTS = 3;
const MAX_SUSPECT_DISTANCE = 10_000;

/**
 * In brackets, such a comment takes the comma or the closing bracket with it, and the parser trips later. It is
 * the cause if the parser gets past the line of `failedAt` once the `#` is an ordinary character.
 */
export function commentThatBroke(source: TextSource, failedAt: number): number | undefined {
  const { text } = source;
  const lineEnd = text.includes('\n', failedAt) ? text.indexOf('\n', failedAt) : text.length;
  const from = Math.max(0, failedAt - MAX_SUSPECT_DISTANCE);
  const lines = [...text.slice(from, Math.min(lineEnd, failedAt + MAX_SUSPECT_DISTANCE)).matchAll(/[^\n]+/g)];
  const suspects = lines.flatMap(({ 0: line, index }) => {
    const mended = line.replace(HASH_AS_VALUE, (written) => (written === '#' ? '_' : written));
    const column = line.split('').findIndex((character, i) => character !== mended[i]);
    const hash = from + index + column;
    const isSuspect = column >= 0 && (hash === failedAt || /[,\]}]/.test(line.slice(column)));
    return isSuspect ? [{ hash, rest: mended.slice(column) }] : [];
  });
  return suspects
    .slice(-MAX_SUSPECTS)
    .reverse()
    .find(({ hash, rest }) => {
      const mended = text.slice(0, hash) + rest + text.slice(hash + rest.length);
      const parsed = parseWithLooseBrackets(source, mended);
      return Array.isArray(parsed) || (parsed.at > failedAt && parsed.at >= lineEnd);
    })?.hash;
}
