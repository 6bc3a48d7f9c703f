// `Lock` and `Unlock` may be aliases of one type. The compiler takes each for the other, and the programmer does not.

import type { Annotation, TypeOrigin, TypeShape } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import type { Inventory } from './inventory.js';
import { alternativesOf, coreOf, identitiesOf, sharedReferencesOf, type Relations } from './relations.js';

/** A type, and the annotations in which its alias may be written. */
export interface AnnotatedType {
  readonly shape: TypeShape;
  readonly annotations: readonly Annotation[];
}

export class TypeAliases {
  constructor(
    private readonly inventory: Inventory,
    private readonly relations: Relations,
  ) {}

  /** Gives the project's or a package's alias that a type is written as, if any. */
  aliasOf(type: AnnotatedType): TypeOrigin | undefined {
    return this.#chainOf(type)[0];
  }

  isDeclaredWithAliasOf(candidate: Candidate, wanted: AnnotatedType): boolean {
    const alias = this.aliasOf(wanted);
    return (
      alias !== undefined &&
      this.#declarationsOf(candidate, wanted).some((each) => this.#chainOf(each).includes(alias))
    );
  }

  /** Finds the alias that a candidate is declared with, and the one that is wanted in its place, if they are siblings. */
  siblingsIn(candidate: Candidate, wanted: AnnotatedType): [TypeOrigin, TypeOrigin] | undefined {
    const core = coreOf(wanted.shape);
    const args = (core.named ?? core.alias)?.args ?? [];
    if (![core, ...args].some((shape) => this.aliasOf({ ...wanted, shape }))) return undefined;
    const found = this.#declarationsOf(candidate, wanted).map((offered) => {
      const [own, other] = sharedReferencesOf(offered.shape, core) ?? [];
      const pairs = (own?.args ?? []).map((arg, i) => [arg, other!.args[i] ?? arg] as const);
      return [[offered.shape, core] as const, ...pairs]
        .map(([a, b]) => this.#siblings({ ...offered, shape: a }, { ...wanted, shape: b }))
        .find(Boolean);
    });
    // A class may implement both aliases.
    return found.includes(undefined) ? undefined : found[0];
  }

  #siblings(offered: AnnotatedType, wanted: AnnotatedType): [TypeOrigin, TypeOrigin] | undefined {
    const [own, other] = [this.#chainOf(offered), this.#chainOf(wanted)];
    if (!own[0] || !other[0] || own.includes(other[0]) || other.includes(own[0])) return undefined;
    return this.relations.isExactly(offered.shape, wanted.shape) ? [own[0], other[0]] : undefined;
  }

  /** Lists each place where the candidate is said to be the wanted type. */
  #declarationsOf(
    { name, shape }: Pick<Candidate, 'name' | 'shape'>,
    wanted: AnnotatedType,
  ): AnnotatedType[] {
    const identities = identitiesOf(coreOf(wanted.shape));
    const isWanted = (each: TypeShape): boolean => identitiesOf(each).some((one) => identities.includes(one));
    const core = coreOf(shape);
    if (core.form === 'union' && !isWanted(core))
      return alternativesOf(core).flatMap((each) => this.#declarationsOf({ name, shape: each }, wanted));
    if (isWanted(core)) return [{ shape: core, annotations: this.inventory.annotationsOf(name) }];
    return this.relations.ancestorsOf(core).flatMap(({ named, members }) => {
      const { bases = members, heritage = [] } = named?.origin ?? {};
      return bases.flatMap((base, i) =>
        isWanted(base) ? { shape: base, annotations: heritage.slice(i, i + 1) } : [],
      );
    });
  }

  #chainOf({ shape, annotations }: AnnotatedType): TypeOrigin[] {
    const chain = this.inventory.declarations.aliasesOf(coreOf(shape), annotations);
    return chain[0]?.isBuiltIn ? [] : chain;
  }
}
