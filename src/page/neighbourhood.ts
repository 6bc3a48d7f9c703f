// Only the neighbours of one component are drawn. A layout of a whole application takes seconds, and nobody can read it.

import { reachableFrom } from '../support/graph.js';
import type { Catalogue, Link } from './catalogue.js';

/** At most this many neighbours are drawn on each side. The panel lists them all. */
const MAX_NEIGHBOURS = 16;

/** An outer column is drawn only if it has at most this many components. */
const MAX_OUTER_COLUMN = 10;

export interface Neighbourhood {
  readonly names: readonly string[];
  readonly links: readonly Link[];
  /** This many neighbours of the chosen component are left out. */
  readonly omitted: number;
}

/** There is room for `columns` columns. The chosen component and its neighbours are drawn in any case. */
export function neighbourhoodOf(chosen: string, catalogue: Catalogue, columns: number): Neighbourhood {
  const names = new Set([chosen]);
  const links: Link[] = [];
  const sides = [
    { linksOf: (name: string) => catalogue.from(name), endOf: (link: Link) => link.name, edge: [chosen] },
    { linksOf: (name: string) => catalogue.to(name), endOf: (link: Link) => link.holder, edge: [chosen] },
  ];
  let omitted = 0;
  let used = 1;
  for (let depth = 0; depth < Math.max(columns, 1); depth++) {
    for (const side of sides) {
      const found = side.edge.flatMap(side.linksOf);
      const fresh = [...new Set(found.map(side.endOf))].filter((name) => !names.has(name));
      const fits = depth === 0 || (used < columns && fresh.length <= MAX_OUTER_COLUMN);
      side.edge = fits ? fresh.slice(0, MAX_NEIGHBOURS) : [];
      if (!fits) continue;
      omitted += fresh.length - side.edge.length;
      used += Math.sign(fresh.length);
      for (const name of side.edge) names.add(name);
      // Further out, a link to what is drawn already would only add columns and crossings.
      const reached = new Set(depth === 0 ? names : side.edge);
      links.push(...found.filter((link) => reached.has(side.endOf(link))));
    }
  }
  return { names: [...names], links: [...links, ...closingLinks(names, links, catalogue)], omitted };
}

/** Finds the links that close a cycle among the drawn components, and that would otherwise be left out. */
function closingLinks(names: ReadonlySet<string>, drawn: readonly Link[], catalogue: Catalogue): Link[] {
  const within = (name: string): Link[] => catalogue.from(name).filter((link) => names.has(link.name));
  const isDrawn = (link: Link): boolean =>
    drawn.some(({ holder, name }) => holder === link.holder && name === link.name);
  const leadsBack = ({ holder, name }: Link): boolean =>
    reachableFrom([name], (each) => within(each).map((link) => link.name)).has(holder);
  return [...names].flatMap(within).filter((link) => !isDrawn(link) && leadsBack(link));
}
