import { quote, suggest } from '../../errors/text.js';
import type { Linked } from '../link/link.js';
import type { Problem } from '../problems.js';
import { boxOf, type Box } from './drawing.js';
import type { Format } from './formats.js';

export interface Drawing {
  /** `undefined` if the map's faults leave no whole graph to draw. */
  readonly lines: string[] | undefined;
  readonly problems: Problem[];
}

/** Draws the whole wiring of `map`, or what the component `name` needs. */
export function graph(
  map: string,
  { wiring, problems, isDraft }: Linked,
  name: string | undefined,
  draw: Format,
): Drawing {
  const { nodes } = wiring;
  if (name !== undefined && !nodes.has(name) && wiring.problems.length === 0) {
    const message = `${map}: unknown component ${quote(name)}.${suggest(name, nodes.keys())}`;
    return {
      lines: undefined,
      problems: [...problems, { code: 'UNKNOWN_COMPONENT', message, location: undefined }],
    };
  }
  // A picture helps most with a cycle or a captive scope, so it is drawn whenever the graph is all there.
  const isWhole = wiring.problems.every(
    ({ code }) => code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY',
  );
  if (!isWhole || isDraft) return { lines: undefined, problems };

  const names = new Set([...nodes.keys()].filter((each) => name === undefined || each === name));
  const boxes = new Map<string, Box>();
  const needed = new Set<string>();
  for (const each of names) {
    const box = boxOf(nodes.get(each)!, wiring);
    boxes.set(each, box);
    for (const { to } of box.arrows) {
      names.add(to);
      needed.add(to);
    }
  }
  const roots = [...names].filter((each) => each === name || !needed.has(each));
  return { lines: draw(boxes, roots), problems };
}
