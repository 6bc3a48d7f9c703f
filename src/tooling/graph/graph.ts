import { quote, suggest } from '../../errors/text.js';
import type { Autowired } from '../autowire/autowire.js';
import { check } from '../check/check.js';
import type { Problem } from '../problems.js';
import type { Session } from '../session.js';
import { boxOf, type Box } from './drawing.js';
import { FORMATS, mermaidWarningOf } from './formats.js';
import { pageOf } from './page.js';

export const FORMAT_NAMES = [...FORMATS.keys(), 'html'];

export interface Drawing {
  /** `undefined` if the map's faults leave nothing to draw. */
  readonly text: string | undefined;
  readonly problems: Problem[];
  readonly warning?: string | undefined;
}

/** Draws the whole wiring, or what the component `name` needs. A page has all of it, and opens at `name`. */
export function graph(
  session: Session,
  linked: Autowired,
  name: string | undefined,
  format: string,
): Drawing {
  const { wiring, problems, isDraft } = linked;
  if (name !== undefined && !wiring.defines(name) && wiring.isComplete && !isDraft) {
    const message = `${session.map}: unknown component ${quote(name)}.${suggest(name, wiring.map.names())}`;
    return {
      text: undefined,
      problems: [...problems, { code: 'UNKNOWN_COMPONENT', message, location: undefined }],
    };
  }
  if (format === 'html') {
    const all = check(session, linked).problems;
    const isUnread = !wiring.isComplete && wiring.nodes.size === 0;
    return { text: isUnread ? undefined : pageOf(session.map, linked, all, name), problems: all };
  }

  // A picture helps most with a cycle or a captive scope, so it is drawn whenever the graph is all there.
  const isWhole = wiring.problems.every(
    ({ code }) => code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY',
  );
  if (!isWhole || isDraft) return { text: undefined, problems };

  const names = new Set([...wiring.nodes.keys()].filter((each) => name === undefined || each === name));
  const boxes = new Map<string, Box>();
  const needed = new Set<string>();
  for (const each of names) {
    const box = boxOf(wiring.nodes.get(each)!, linked);
    boxes.set(each, box);
    for (const { to } of box.arrows) {
      names.add(to);
      needed.add(to);
    }
  }
  const roots = [...names].filter((each) => each === name || !needed.has(each));
  const text = FORMATS.get(format)!(boxes, roots).join('\n');
  return { text, problems, warning: format === 'mermaid' ? mermaidWarningOf(boxes, text) : undefined };
}
