// Which components are drawn. A layout of a whole application takes seconds, and nobody can read it.

import type { Catalogue, Link } from './catalogue.js';

/** On each side. The panel lists them all. */
const MOST_NEIGHBOURS = 16;

/** A further column is drawn only if it has no more than this. */
const MOST_FURTHER = 10;

export interface Neighbourhood {
  readonly names: readonly string[];
  readonly links: readonly Link[];
  /** How many of the chosen one's neighbours are left out. */
  readonly omitted: number;
}

/** `columns` is how many there is room for. The chosen one and its neighbours are drawn in any case. */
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
      const fits = depth === 0 || (used < columns && fresh.length <= MOST_FURTHER);
      side.edge = fits ? fresh.slice(0, MOST_NEIGHBOURS) : [];
      if (!fits) continue;
      omitted += fresh.length - side.edge.length;
      used += Math.sign(fresh.length);
      for (const name of side.edge) names.add(name);
      // Further out, a link to what is drawn already would only add columns and crossings.
      const reached = new Set(depth === 0 ? names : side.edge);
      links.push(...found.filter((link) => reached.has(side.endOf(link))));
    }
  }
  const drawn = new Set(links.map(({ holder, name }) => JSON.stringify([holder, name])));
  const isReturn = ({ holder, name }: Link): boolean =>
    drawn.has(JSON.stringify([name, holder])) && !drawn.has(JSON.stringify([holder, name]));
  const returns = [...names].flatMap((name) => catalogue.from(name)).filter(isReturn);
  return { names: [...names], links: [...links, ...returns], omitted };
}
