import type { Event } from 'js-yaml';
import { overBudget } from '../../errors/budget.js';
import { countOf, describeThrown } from '../../errors/text.js';
import { loadYaml } from '../../support/lazy-packages.js';
import { MAX_VALUES } from '../../support/limits.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, tooManyValues } from '../tree.js';

/** Why and where the parser stopped. */
export interface YamlSyntaxError {
  readonly reason: string;
  readonly at: number;
}

export type ParseResult = Event[] | YamlSyntaxError;

/** Runs js-yaml. `text` is that of `source`, or made from it. */
export function parseYaml(source: TextSource, text: string): ParseResult {
  const yaml = loadYaml();
  try {
    return yaml.parseEvents(text, { maxDepth: MAX_TREE_DEPTH });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw mapFault(source, 0, describeThrown(error));
    return { reason: error.reason, at: Math.min(error.mark?.position ?? 0, text.length) };
  }
}

/** The punctuation that makes the parser keep two events. A comma before a key adds none to those of the colon. */
const STRUCTURE = /[:?[{]|-(?=\s)|,(?!\s*"?[\w.-]*"?:)/g;

/** For a line, an escape or a comment, the parser keeps less. */
const PIECES = [..."\n\\'/"];

/** js-yaml holds every event of a file before it returns the first, so a file is measured before it is parsed. */
export function checkYamlSize(source: TextSource): void {
  const { text, budget } = source;
  let marks = 0;
  while (STRUCTURE.test(text)) marks++;
  const pieces = PIECES.reduce((sum, character) => sum + countOf(character, text), 0);
  if (!budget.allows((3 * marks + pieces) / 4)) throw overBudget(source.locate(0));
  // Where a block scalar or an escape could hide commas, only the parser can tell how many values there are.
  if (marks <= MAX_VALUES || /[|>\\]/.test(text)) return;
  if (countOf(',', text.replace(/"[^"]*"|'[^']*'|#.*/g, '')) > MAX_VALUES) throw tooManyValues(source, 0);
}
