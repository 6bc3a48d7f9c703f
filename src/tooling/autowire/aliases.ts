// `Lock` and `Unlock` may be aliases of one type. The compiler takes each for the other, and the programmer does not.

import type { Annotation, TypeOrigin, TypeShape } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import type { Inventory } from './inventory.js';
import { alternativesOf, coreOf, identitiesOf, sharedReferencesOf, type Relations } from './relations.js';

/** A type, and the annotations in which its alias may be written. */
export interface AnnotatedType {
  readonly shape: TypeShape;
  readonly annotations: readonly Annotation[];
  /** These count if the annotations have only a type parameter in the type's place. */
  readonly surroundings?: readonly Annotation[] | undefined;
  /** This interface extends the type and adds nothing, and so is only another name for it. */
  readonly renamedAs?: TypeOrigin | undefined;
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

  /** Lists the places where a class gives type arguments to its bases, whose constructor it may inherit. */
  typeArgumentsAbove(instance: TypeShape): Annotation[] {
    return this.relations
      .ancestorsOf(instance)
      .flatMap(
        ({ named }) =>
          named?.origin.heritage.filter((_, i) => named.origin.bases[i]!.named?.origin.isClass) ?? [],
      )
      .filter((each) => this.inventory.declarations.hasTypeArguments(each));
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
    return this.relations.ancestorsOf(core).flatMap((ancestor) => {
      const { bases = ancestor.members, heritage = [] } = ancestor.named?.origin ?? {};
      return bases.flatMap((base, i) => {
        if (!isWanted(base)) return [];
        const renamedAs = this.#onlyRenames(ancestor, base) ? ancestor.named!.origin : undefined;
        return { shape: base, annotations: heritage.slice(i, i + 1), renamedAs };
      });
    });
  }

  #onlyRenames(shape: TypeShape, base: TypeShape): boolean {
    const { declarations } = this.inventory;
    if (!shape.named || shape.named.origin.isClass || shape.named.args.length > 0) return false;
    return declarations.memberNamesOf(shape).length === declarations.memberNamesOf(base).length;
  }

  #chainOf({ shape, annotations, surroundings = [], renamedAs }: AnnotatedType): TypeOrigin[] {
    const { declarations } = this.inventory;
    const core = coreOf(shape);
    const own = declarations.aliasesOf(core, annotations);
    const given = surroundings.length > 0 ? declarations.aliasesOf(core, surroundings) : own;
    const chain = given[0] !== own[0] && !declarations.isNamedIn(core, annotations) ? given : own;
    return [...(renamedAs ? [renamedAs] : []), ...(chain[0]?.isBuiltIn ? [] : chain)];
  }
}
