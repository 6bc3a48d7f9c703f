import { printable } from '../../errors/text.js';
import type { Arrow, Box } from './drawing.js';

type Boxes = ReadonlyMap<string, Box>;

/** Draws the boxes. `roots` are where a tree starts. */
export type Format = (boxes: Boxes, roots: readonly string[]) => string[];

export const FORMATS: ReadonlyMap<string, Format> = new Map([
  ['tree', tree],
  ['mermaid', mermaid],
  ['dot', dot],
]);

/** Each component is opened once, so the tree is no larger than the map. */
function tree(boxes: Boxes, roots: readonly string[]): string[] {
  const lines: string[] = [];
  const opened = new Set<string>();
  // A cycle that nothing leads into has no root, and comes last.
  for (const root of [...roots, ...boxes.keys()]) {
    const pending: { name: string; arrow?: Arrow; lead: string; indent: string }[] = [
      { name: root, lead: '', indent: '' },
    ];
    if (opened.has(root)) continue;
    while (pending.length > 0) {
      const { name, arrow, lead, indent } = pending.pop()!;
      const { caption, arrows } = boxes.get(name)!;
      const repeated = opened.has(name) && arrows.length > 0;
      lines.push(
        lead +
          printable(`${arrow ? `${arrow.label}: ` : ''}${name} (${caption})${repeated ? ', as above' : ''}`),
      );
      opened.add(name);
      if (repeated) continue;
      for (const [i, next] of arrows.toReversed().entries()) {
        pending.push({
          name: next.to,
          arrow: next,
          lead: indent + (i > 0 ? '├─ ' : '└─ '),
          indent: indent + (i > 0 ? '│  ' : '   '),
        });
      }
    }
  }
  return lines;
}

/** Names are never identifiers: nodes are numbered, and names go only into quoted labels. */
function numbered(
  boxes: Boxes,
  drawBox: (id: string, box: Box) => string,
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

function mermaid(boxes: Boxes): string[] {
  const text = (raw: string): string =>
    printable(raw).replace(/[^\p{L}\p{M}\p{N} .,/()-]/gu, (character) => `#${character.codePointAt(0)!};`);
  return [
    'flowchart LR',
    ...numbered(
      boxes,
      (id, { name, caption }) => `${id}["${text(name)}<br>${text(caption)}"]`,
      (from, to, { label, deferred }) => `${from} ${deferred ? '-.->' : '-->'}|"${text(label)}"| ${to}`,
    ),
  ];
}

function dot(boxes: Boxes): string[] {
  const text = (raw: string): string => printable(raw).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return [
    'digraph wiring {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...numbered(
      boxes,
      (id, { name, caption }) => `${id} [label="${text(name)}\\n${text(caption)}"];`,
      (from, to, { label, deferred }) =>
        `${from} -> ${to} [label="${text(label)}"${deferred ? ', style=dashed' : ''}];`,
    ),
    '}',
  ];
}
