// People, and most YAML parsers, put the `]` or `}` that ends a list of several lines under its key. js-yaml
// wants it indented, so it is given a copy in which it is, and its positions are taken back to the original.

import type { Event } from 'js-yaml';
import { countWhile } from '../../support/lists.js';
import type { TextSource } from '../files/text-source.js';
import { parseYaml, type ParseResult } from './yaml-parsing.js';

/** This much indentation is enough for a bracket under the key, or under the dashes before the key. */
const PADDING = ' '.repeat(16);

/** A `|` or `>` that ends a line, after a key, a dash, an anchor or a tag, or alone. */
const BLOCK_SCALAR_HEADER = /(?=[|>][-+\d]{0,2}(?:[ \t]+#|[ \t]*$))(?<=^ *|(?:[:?-]|[&!]\S*)[ \t]+)/;
const POSITIONS = ['start', 'valueStart', 'valueEnd', 'anchorStart', 'anchorEnd', 'tagStart', 'tagEnd'];

interface Insertion {
  /** Where the bracket stands in the original. */
  readonly at: number;
  readonly text: string;
}

/** Parses `text`, and lets a closing bracket that starts a line stand further left than YAML does. */
export function parseWithLooseBrackets(source: TextSource, text: string): ParseResult {
  const strict = parseYaml(source, text);
  if (Array.isArray(strict)) return strict;
  const isAboutBracket = strict.reason.includes('indentation') && /[\]}]/.test(text.charAt(strict.at));
  if (!isAboutBracket) return strict;
  const candidates = leadingBrackets(source, text);
  const trial = parseIndented(source, text, candidates);
  if (!Array.isArray(trial)) return trial;
  // Only the parser can tell which brackets are inside a text. Those must not be moved.
  const brackets = outsideScalars(candidates, trial);
  if (brackets.length === candidates.length) return trial;
  trial.length = 0; // Frees the memory for the second run.
  return parseIndented(source, text, brackets);
}

function leadingBrackets(source: TextSource, text: string): Insertion[] {
  const insertions: Insertion[] = [];
  let previous = '';
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    const indentation = line.search(/[^ ]/);
    if (indentation < 0) continue;
    if (']}'.includes(line[indentation]!)) {
      // The first line of a block scalar sets its indentation. A `#` holds that place, and is a comment elsewhere.
      const holder = BLOCK_SCALAR_HEADER.test(previous) ? `#\n${line.slice(0, indentation)}` : '';
      insertions.push({ at: index + indentation, text: holder + PADDING });
    }
    previous = line;
  }
  return insertions;
}

function parseIndented(source: TextSource, text: string, insertions: readonly Insertion[]): ParseResult {
  const pieces: string[] = [];
  /** Where each bracket stands in the copy. */
  const moved = new Uint32Array(insertions.length);
  let added = 0;
  for (const [i, { at, text: inserted }] of insertions.entries()) {
    pieces.push(text.slice(insertions[i - 1]?.at ?? 0, at), inserted);
    added += inserted.length;
    moved[i] = at + added;
  }
  pieces.push(text.slice(insertions.at(-1)?.at ?? 0));

  function original(position: number): number {
    const passed = countWhile(moved.length, (i) => moved[i]! <= position);
    const shift = passed === 0 ? 0 : moved[passed - 1]! - insertions[passed - 1]!.at;
    return Math.min(position - shift, insertions[passed]?.at ?? Infinity);
  }

  const parsed = parseYaml(source, pieces.join(''));
  if (!Array.isArray(parsed)) return { reason: parsed.reason, at: original(parsed.at) };
  for (const event of parsed as unknown as Record<string, number | undefined>[]) {
    for (const field of POSITIONS) {
      const position = event[field];
      if (position !== undefined && position > 0) event[field] = original(position);
    }
  }
  return parsed;
}

function outsideScalars(insertions: readonly Insertion[], events: readonly Event[]): Insertion[] {
  const outside: Insertion[] = [];
  let next = 0;
  for (const event of events) {
    if (!('valueStart' in event)) continue;
    for (; next < insertions.length && insertions[next]!.at < event.valueEnd; next++) {
      if (insertions[next]!.at < event.valueStart) outside.push(insertions[next]!);
    }
  }
  return outside.concat(insertions.slice(next));
}
