import { reachableFrom } from '../../support/graph.js';
import { addTo } from '../../support/lists.js';
import type { TypeShape } from '../typescript/declared.js';
import { alternativesOf, coreOf, identitiesOf, type Relations } from './relations.js';

/** Finds items by the declarations of their types, without comparing each type with every other. */
export class TypeIndex<Item extends { readonly shape: TypeShape }> {
  /** These are the positions of the items that derive from the type with each identity. */
  readonly #positions = new Map<object, number[]>();

  constructor(
    private readonly items: readonly Item[],
    private readonly relations: Relations,
  ) {
    for (const [position, { shape }] of items.entries()) {
      const ancestors = alternativesOf(shape).flatMap((each) => relations.ancestorsOf(each));
      for (const identity of new Set(ancestors.flatMap(identitiesOf)))
        addTo(this.#positions, identity, position);
    }
  }

  /** Finds the items that are declared as `wanted`, whatever their type arguments are. */
  related(wanted: TypeShape): Item[] {
    return this.#having([...reachableFrom([coreOf(wanted)], ({ members }) => members)]);
  }

  /** Finds the items that are declared as `wanted`, or as one of its bases. */
  relatedToBases(wanted: TypeShape): Item[] {
    return this.#having(this.relations.ancestorsOf(coreOf(wanted)));
  }

  #having(types: readonly TypeShape[]): Item[] {
    const positions = types.flatMap(identitiesOf).flatMap((identity) => this.#positions.get(identity) ?? []);
    return [...new Set(positions)].sort((a, b) => a - b).map((position) => this.items[position]!);
  }
}
