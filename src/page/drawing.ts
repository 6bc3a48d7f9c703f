import { graphlib, layout } from '@dagrejs/dagre';
import { addressOf, type Catalogue, type Link } from './catalogue.js';
import { element, markOf, shape } from './elements.js';
import type { PageComponent } from './model.js';
import { neighbourhoodOf } from './neighbourhood.js';

const BOX = { width: 190, height: 44 };
const COLUMN_GAP = 52;
const MARGIN = 20;

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Draws the chosen component, with what needs it on the left and what it needs on the right. */
export function drawingOf(
  chosen: PageComponent,
  catalogue: Catalogue,
  width: number,
): { canvas: HTMLElement; omitted: number } {
  const columns = Math.floor((width - 2 * MARGIN + COLUMN_GAP) / (BOX.width + COLUMN_GAP));
  const { names, links, omitted } = neighbourhoodOf(chosen.name, catalogue, columns);
  const { places, size } = arrange(names, links);
  const arrows = links.map((link) => arrowOf(link, places, chosen));
  const boxes = names.map((name) =>
    boxOf(catalogue.get(name), places.get(name)!, name === chosen.name, sideWithMore(name)),
  );
  const canvas = element(
    'div',
    { class: 'canvas' },
    shape('svg', { 'aria-hidden': 'true' }, arrowHead(), ...arrows),
    ...boxes,
  );
  Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
  return { canvas, omitted };

  /** Dots on a box's outer side say that it has more links there. */
  function sideWithMore(name: string): string {
    const offset = places.get(name)!.x - places.get(chosen.name)!.x;
    if (offset < 0 && catalogue.to(name).length > links.filter((link) => link.name === name).length)
      return ' more-before';
    const hasMore = catalogue.from(name).length > links.filter(({ holder }) => holder === name).length;
    return offset > 0 && hasMore ? ' more-after' : '';
  }
}

/** Finds the centre of each box. Dagre is given numbers, because a name could be one of its own keys. */
function arrange(
  names: readonly string[],
  links: readonly Link[],
): { places: Map<string, Point>; size: Point } {
  const ids = new Map(names.map((name, i) => [name, `n${i}`]));
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 10, ranksep: COLUMN_GAP, marginx: MARGIN, marginy: MARGIN });
  for (const id of ids.values()) graph.setNode(id, { ...BOX });
  // The links are reversed because dagre, where it has the choice, puts the last one on top.
  for (const { holder, name } of links.toReversed())
    if (holder !== name) graph.setEdge(ids.get(holder)!, ids.get(name)!, {});
  layout(graph);
  const { width, height } = graph.graph() as { width: number; height: number };
  return {
    places: new Map(names.map((name) => [name, graph.node(ids.get(name)!) as Point])),
    size: { x: width, y: height },
  };
}

function boxOf(component: PageComponent, { x, y }: Point, isChosen: boolean, more: string): HTMLElement {
  const { name, summary, faults } = component;
  const box = element(
    'a',
    {
      href: addressOf(name),
      class: `box${faults.length > 0 ? ' faulty' : ''}${more}`,
      'aria-current': isChosen && 'true',
      title: `${name}\n${summary}`,
    },
    element('b', {}, markOf(component), name),
    element('small', {}, summary),
  );
  Object.assign(box.style, {
    left: `${x - BOX.width / 2}px`,
    top: `${y - BOX.height / 2}px`,
    width: `${BOX.width}px`,
    height: `${BOX.height}px`,
  });
  return box;
}

function arrowOf(
  { holder, name, role, why, isDeferred }: Link,
  places: ReadonlyMap<string, Point>,
  chosen: PageComponent,
): SVGElement {
  const isNear = holder === chosen.name || name === chosen.name;
  return shape(
    'path',
    {
      d: curveOf(places.get(holder)!, places.get(name)!),
      class: `arrow${isNear ? ' near' : ''}${isDeferred ? ' deferred' : ''}`,
      'marker-end': 'url(#head)',
    },
    shape('title', {}, `${role}: ${why}`),
  );
}

/** An arrow runs from the side of one box to the side of another. An arrow that leads back passes under the boxes. */
function curveOf(from: Point, to: Point): string {
  if (from === to) return `M${from.x + 20},${from.y - BOX.height / 2} c0,-22 -40,-22 -40,0`;
  if (to.x < from.x) {
    const [startY, endY] = [from.y + BOX.height / 2, to.y + BOX.height / 2];
    const lowest = Math.max(startY, endY) + 2 * MARGIN;
    return `M${from.x},${startY} C${from.x},${lowest} ${to.x},${lowest} ${to.x},${endY}`;
  }
  const [start, end] = [from.x + BOX.width / 2, to.x - BOX.width / 2];
  const middle = (start + end) / 2;
  return `M${start},${from.y} C${middle},${from.y} ${middle},${to.y} ${end},${to.y}`;
}

function arrowHead(): SVGElement {
  return shape(
    'marker',
    {
      id: 'head',
      viewBox: '0 0 8 8',
      refX: '8',
      refY: '4',
      markerWidth: '8',
      markerHeight: '8',
      markerUnits: 'userSpaceOnUse',
      orient: 'auto',
    },
    shape('path', { d: 'M0,0 L8,4 L0,8 z' }),
  );
}
