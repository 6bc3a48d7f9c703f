import type { Event } from 'js-yaml';
import { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { describeThrown } from '../../errors/text.js';
import { loadYaml } from '../../support/lazy-packages.js';
import { MAX_VALUES } from '../../support/limits.js';
import { countOf, type TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, requireHeap, tooManyValues } from '../tree.js';

/** Why and where the parser stopped. */
export interface Refusal {
  readonly reason: string;
  readonly at: number;
}

export type Parsed = Event[] | Refusal;

const BYTES_PER_EVENT = 130;

/** One visit to a node makes up to four events, as in `[? , ? ]`. */
const BYTES_PER_VISIT = 4 * BYTES_PER_EVENT;
const VISITS_PER_LOOK = 5000;

/** For the excerpt in its exception, the parser lists where every line starts and ends. */
const BYTES_PER_LINE = 32;

/** Runs js-yaml within the limits. `text` is that of `source`, or made from it. */
export function parseWithinLimits(source: TextSource, text: string): Parsed {
  const yaml = loadYaml();
  const unwatched = bareDashesIn(text) * BYTES_PER_EVENT + countOf('\n', text) * BYTES_PER_LINE;
  requireHeap(source, 0, unwatched);
  try {
    return yaml.parseEvents(text, { maxDepth: watchfulDepthLimit(source, text, unwatched) });
  } catch (error) {
    if (error instanceof ComponentFactoryError) throw error;
    if (!(error instanceof yaml.YAMLException)) throw mapFault(source, 0, describeThrown(error));
    return { reason: error.reason, at: Math.min(error.mark?.position ?? 0, text.length) };
  }
}

/**
 * js-yaml holds every event of a file before it returns the first, and has no limit on their number. It does
 * compare with `maxDepth` at each node, so that limit is an object that counts the comparisons and watches the
 * heap. No version promises this, which is why package.json names an exact one.
 */
function watchfulDepthLimit(source: TextSource, text: string, unwatched: number): number {
  // The parser visits some nodes twice, so the count is held only against a text that may have too many.
  const mostVisits = mostNodesIn(text) > MAX_VALUES ? MAX_VALUES : Infinity;
  let visits = 0;
  const limit = {
    valueOf(): number {
      if (++visits > mostVisits) throw tooManyValues(source, 0);
      if (visits % VISITS_PER_LOOK === 0)
        requireHeap(source, 0, unwatched + VISITS_PER_LOOK * BYTES_PER_VISIT);
      return MAX_TREE_DEPTH;
    },
    toString: () => String(MAX_TREE_DEPTH),
  };
  return limit as unknown as number;
}

function mostNodesIn(text: string): number {
  if (text.length <= MAX_VALUES) return text.length;
  const count = (character: string): number => countOf(character, text);
  return 2 * (count(':') + count('?')) + count(',') + count('[') + count('-');
}

/** An empty item of a block list becomes an event with no visit. */
function bareDashesIn(text: string): number {
  const bareDash = /-[ \t]*(?:\n|[ \t]#)/g;
  let count = 0;
  while (bareDash.test(text)) count++;
  return count;
}
