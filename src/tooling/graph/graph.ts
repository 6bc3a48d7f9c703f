import { COST } from '../../errors/budget.js';
import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import type { Autowired } from '../autowire/autowire.js';
import { check } from '../check/check.js';
import { charge } from '../costs.js';
import { errorAt, isOfRoute } from '../diagnostics.js';
import type { Session } from '../session.js';
import { boxOf, type DrawnComponent } from './drawing.js';
import { FORMATS, mermaidWarningOf } from './formats.js';
import { pageOf } from './page.js';

export const FORMAT_NAMES = [...FORMATS.keys(), 'html'];

export interface Drawing {
  /** The text is `undefined` if the faults of the map leave nothing to draw. */
  readonly text: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly warning?: string | undefined;
}

/** Draws the whole wiring, or what the component `name` needs. A page has all of it, and opens at `name`. */
export function graph(
  session: Session,
  linked: Autowired,
  name: string | undefined,
  format: string,
): Drawing {
  const { wiring, diagnostics, isDraft } = linked;
  if (name !== undefined && !wiring.map.has(name) && wiring.isComplete && !isDraft) {
    const message = `${session.map}: unknown component ${quote(name)}.`;
    const error = errorAt('UNKNOWN_COMPONENT', advise(message, didYouMean(name, wiring.map.names())));
    return { text: undefined, diagnostics: [...diagnostics, error] };
  }
  if (format === 'html') {
    const all = check(session, linked).filter(({ severity }) => severity !== 'unchecked');
    const isUnread = !wiring.isComplete && wiring.nodes.size === 0;
    return { text: isUnread ? undefined : pageOf(session.map, linked, all, name), diagnostics: all };
  }

  // A picture helps most with a cycle or a captive scope, so it is drawn whenever the graph is all there.
  if (isDraft || !wiring.diagnostics.every(isOfRoute)) return { text: undefined, diagnostics };

  const names = new Set([...wiring.nodes.keys()].filter((each) => name === undefined || each === name));
  const boxes = new Map<string, DrawnComponent>();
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
  // The indentation of a deep tree can be far larger than its map.
  let length = 0;
  const lines = Array.from(FORMATS.get(format)!(boxes, roots), (line) => {
    charge(wiring.budget, 'the drawing', (length += line.length) * COST.character);
    return line;
  });
  const text = lines.join('\n');
  return { text, diagnostics, warning: format === 'mermaid' ? mermaidWarningOf(boxes, text) : undefined };
}
