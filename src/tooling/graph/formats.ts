import { printable } from '../../errors/text.js';
import { labelOf, type Arrow, type DrawnComponent } from './drawing.js';

type DrawnComponents = ReadonlyMap<string, DrawnComponent>;

/** A format gives the lines of a drawing. A tree starts at the `roots`. */
export type GraphFormat = (boxes: DrawnComponents, roots: readonly string[]) => Iterable<string>;

export const FORMATS = new Map<string, GraphFormat>([
  ['tree', tree],
  ['mermaid', mermaid],
  ['dot', dot],
]);

/**
 * The dependencies of each component are listed once, so the tree has no more lines than the map has references. The
 * notes come after it.
 */
function* tree(boxes: DrawnComponents, roots: readonly string[]): Generator<string> {
  const opened = new Set<string>();
  // A cycle that nothing leads into has no root, and comes last.
  for (const root of [...roots, ...boxes.keys()]) {
    const pending: { name: string; arrow?: Arrow; lead: string; indent: string }[] = [
      { name: root, lead: '', indent: '' },
    ];
    if (opened.has(root)) continue;
    while (pending.length > 0) {
      const { name, arrow, lead, indent } = pending.pop()!;
      const { shortCaption, arrows } = boxes.get(name)!;
      const repeated = opened.has(name) && arrows.length > 0;
      const label = arrow ? `${labelOf(arrow)}: ` : '';
      yield lead + printable(`${label}${name} (${shortCaption})${repeated ? ', as above' : ''}`);
      opened.add(name);
      if (repeated) continue;
      for (const [i, next] of arrows.toReversed().entries()) {
        const [branch, below] = i > 0 ? ['├─ ', '│  '] : ['└─ ', '   '];
        pending.push({ name: next.to, arrow: next, lead: indent + branch, indent: indent + below });
      }
    }
  }
  const noted = [...boxes.values()].filter(({ notes }) => notes.length > 0);
  if (noted.length > 0) yield '';
  for (const { name, notes } of noted) yield printable(`${name}: ${notes.join('; ')}`);
}

/** Names are never identifiers: nodes are numbered, and names go only into quoted labels. */
function numbered(
  boxes: DrawnComponents,
  drawBox: (id: string, box: DrawnComponent) => string,
  drawArrow: (from: string, to: string, arrow: Arrow) => string,
): string[] {
  const ids = new Map([...boxes.keys()].map((name, i) => [name, `n${i}`]));
  return [
    ...[...boxes.values()].map((box) => drawBox(ids.get(box.name)!, box)),
    ...[...boxes.values()].flatMap(({ name, arrows }) =>
      arrows.map((arrow) => drawArrow(ids.get(name)!, ids.get(arrow.to)!, arrow)),
    ),
  ].map((line) => `  ${line}`);
}

function mermaid(boxes: DrawnComponents): string[] {
  const text = (raw: string): string =>
    printable(raw)
      .replace(/[^\p{L}\p{M}\p{N} .,/()-]/gu, (character) => `#${character.codePointAt(0)!};`)
      // Mermaid reads any line that contains "direction LR" as that statement.
      .replace(/(?<=direction) /gi, '#32;');
  return [
    'flowchart LR',
    ...numbered(
      boxes,
      (id, { name, caption, notes }) => `${id}["${[name, caption, ...notes].map(text).join('<br>')}"]`,
      (from, to, arrow) => `${from} ${arrow.deferred ? '-.->' : '-->'}|"${text(labelOf(arrow))}"| ${to}`,
    ),
  ];
}

const MERMAID_LIMITS = { edges: 500, characters: 50_000 };

/** Mermaid refuses to draw a text that passes its limits, unless it is configured otherwise. */
export function mermaidWarningOf(boxes: DrawnComponents, text: string): string | undefined {
  const edges = [...boxes.values()].reduce((sum, { arrows }) => sum + arrows.length, 0);
  const sizes = { edges, characters: text.length };
  const passed = (['edges', 'characters'] as const).find((unit) => sizes[unit] > MERMAID_LIMITS[unit]);
  return (
    passed &&
    `Warning: Mermaid refuses more than ${MERMAID_LIMITS[passed]} ${passed}, and this has ${sizes[passed]}. Name one component, or use --format html.`
  );
}

function dot(boxes: DrawnComponents): string[] {
  const text = (raw: string): string => printable(raw).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return [
    'digraph wiring {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...numbered(
      boxes,
      (id, { name, caption, notes }) => `${id} [label="${[name, caption, ...notes].map(text).join('\\n')}"];`,
      (from, to, arrow) =>
        `${from} -> ${to} [label="${text(labelOf(arrow))}"${arrow.deferred ? ', style=dashed' : ''}];`,
    ),
    '}',
  ];
}
