// A near miss is no candidate for a technical reason alone. The programmer may well believe that it is one.

import { isInstalled } from '../../classes/module-files.js';
import type { SpecData } from '../../specs/spec-data.js';
import { namedValueOf } from '../../specs/values.js';
import type { TypeShape } from '../typescript/declared.js';
import type { Wiring } from '../wiring.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import type { Inventory } from './inventory.js';
import { LookAlikes, type Container } from './look-alikes.js';
import type { Outline } from './outline.js';
import { alternativesOf, coreOf, type ArgumentPair, type Cardinality } from './relations.js';
import type { AutowireContext } from './slots.js';
import { TypeIndex } from './type-index.js';
import { isGeneral, obstacleIn } from './type-kinds.js';

/**
 * - `constructor`, `generic`, `export`: a class that discovery finds, and does not offer;
 * - `as`, `decorator`: that hides the type which the component's own class has;
 * - `nullable`: it may be `undefined`, `null` or a primitive;
 * - `undeclared`: the compiler accepts it, and nothing declares it so;
 * - `base`: its type is a base of the one that is wanted;
 * - `uncalled`: nothing uses it, and it is a function or a class that makes the type;
 * - `unfit`: nothing uses it, and it has about the members of the type;
 * - `arguments`: it is left out of a list for its type arguments.
 */
export type MissReason =
  | 'constructor'
  | 'generic'
  | 'export'
  | 'as'
  | 'decorator'
  | 'nullable'
  | 'undeclared'
  | 'base'
  | 'uncalled'
  | 'unfit'
  | 'arguments';

export interface NearMiss {
  readonly candidate: Candidate;
  readonly reason: MissReason;
  /** The component of this name has the type. For a decorated candidate, it may be one of the parts. */
  readonly part: string;
  readonly shape: TypeShape;
}

/** The type of a component that a map wrote, or of one of its parts, before or after `as`. */
interface OwnType {
  readonly candidate: Candidate;
  readonly part: string;
  readonly shape: TypeShape;
  readonly hiddenBy: 'as' | 'decorator' | undefined;
}

export class NearMisses {
  readonly #known: Record<Cardinality, Map<TypeShape, readonly NearMiss[]>> = {
    one: new Map(),
    all: new Map(),
  };
  readonly #lookAlikes: LookAlikes;
  readonly #hidden: TypeIndex<OwnType>;
  readonly #unmade: TypeIndex<Candidate>;
  /** The type of each of these is all that is known of it. What an alias or a choice gives is known more exactly. */
  readonly #opaque: TypeIndex<Candidate>;

  constructor(
    private readonly context: AutowireContext,
    private readonly wiring: Wiring,
    { shapes, ownShapes }: Inventory,
    classes: readonly DiscoveredClass[],
    private readonly outline: Outline,
  ) {
    this.#lookAlikes = new LookAlikes(
      context,
      (each) => this.#specOf(each),
      (each) => outline.isUnused(each),
    );
    const hidden: OwnType[] = [];
    for (const [part, shape] of shapes) {
      const candidate = context.candidates.named(wiring.map.layerOf(part)?.partOf ?? part);
      if (!candidate || candidate.aliases.includes(part)) continue;
      const own = ownShapes.get(part)!;
      if (shape !== candidate.shape) hidden.push({ candidate, part, shape, hiddenBy: 'decorator' });
      if (own.type !== shape.type) hidden.push({ candidate, part, shape: own, hiddenBy: 'as' });
    }
    const unmade = classes
      .filter(({ obstacle }) => obstacle !== undefined)
      .map((discovered) => {
        const { name, instance } = discovered;
        const shape = { ...instance, isApproximate: true };
        return { name, shape, aliases: [], standsFor: new Set([name]), instance: name, discovered };
      });
    const opaque = this.#lookAlikes.made.filter(
      (each) => this.kindOf(each) !== 'provided' && each.standsFor.size === 1 && !isGeneral(each.shape),
    );
    this.#hidden = new TypeIndex(hidden, context.relations);
    this.#unmade = new TypeIndex(unmade, context.relations);
    this.#opaque = new TypeIndex(opaque, context.relations);
  }

  /** Lists each near miss once, the written ones first. */
  for(wanted: TypeShape, count: Cardinality): readonly NearMiss[] {
    const core = coreOf(wanted);
    if (!this.#known[count].has(wanted)) {
      const lookAlikes = this.#lookAlikes;
      const found = new Map<Candidate, NearMiss>();
      const isCandidate = ({ shape }: Candidate): boolean =>
        this.context.relations.fits(shape, wanted, count);
      for (const miss of [
        ...this.#declared(core, count),
        ...this.#hiddenAs(core, count),
        ...lookAlikes
          .fitting(core)
          .map((each) => missOf(each, isNullable(each.shape) ? 'nullable' : 'undeclared')),
        ...this.#bases(core),
        ...lookAlikes.uncalled(core).map((each) => missOf(each, 'uncalled')),
        ...lookAlikes.resembling(core).flatMap((each) => this.#missOfResembling(each, core)),
        ...this.#unmadeAs(core, count),
      ]) {
        const isNew = !found.has(miss.candidate);
        if (isNew && (miss.candidate.discovered?.obstacle || !isCandidate(miss.candidate)))
          found.set(miss.candidate, miss);
      }
      this.#known[count].set(wanted, [...found.values()]);
    }
    return this.#known[count].get(wanted)!;
  }

  /** Tells whether the compiler accepts a type wherever that is not `undefined` or `null`. */
  isAccepted(offered: TypeShape, wanted: TypeShape): boolean {
    return this.#lookAlikes.isAccepted(offered, wanted);
  }

  /** Tells whether a reference to a near miss would compile where a list or a parameter wants this type. */
  isUsable({ candidate, reason, shape }: NearMiss, wanted: TypeShape): boolean {
    if (candidate.discovered?.obstacle || reason === 'as') return false;
    return isNullable(shape)
      ? this.context.declarations.isAssignable(shape, wanted)
      : this.isAccepted(shape, wanted);
  }

  /** Lists the unused components that hold the type as a member, or that give it when they are called. */
  containersOf(wanted: TypeShape): Container[] {
    // What takes discovered classes is the program's own root, and has those as its members.
    const isRoot = ({ instance }: Candidate): boolean =>
      this.outline.partsOf(instance).some((part) => this.context.candidates.named(part)?.discovered);
    // A choice of such classes holds only what they were given.
    const isWired = (each: Candidate | undefined): boolean =>
      each !== undefined &&
      (each.discovered !== undefined || (this.kindOf(each) === 'class' && isRoot(each)));
    return this.#lookAlikes.containersOf(wanted, () =>
      this.outline.unused.filter(
        ({ shape, standsFor }) =>
          !obstacleIn(shape) && ![...standsFor].some((name) => isWired(this.context.candidates.named(name))),
      ),
    );
  }

  /** A package's client or server has so many members that it fits a small interface by chance. That counts only if it is in use. */
  mayFitByChance({ candidate, reason }: NearMiss): boolean {
    const isOfPackage = isInstalled(candidate.shape.named?.origin.path ?? '');
    return reason === 'undeclared' && isOfPackage && !this.outline.isUnused(candidate);
  }

  kindOf(candidate: Candidate): SpecData['kind'] | undefined {
    return this.#specOf(candidate)?.kind;
  }

  /** A choice is switchable if it lacks a value only while it is switched off. */
  isSwitchable(candidate: Candidate): boolean {
    return this.isChoice(candidate) && !this.context.declarations.mayBeNull(candidate.shape);
  }

  isChoice({ name }: Candidate): boolean {
    const spec = this.wiring.aliasChainOf(name).at(-1)?.spec;
    return spec !== undefined && namedValueOf(spec)?.kind === 'choice';
  }

  /** These are declared as the type, or as the same generic type, and were refused all the same. */
  #declared(wanted: TypeShape, count: Cardinality): NearMiss[] {
    const { candidates, relations } = this.context;
    let isForSeveral: boolean | undefined;
    // A handler that nothing takes may be of an event that the list's union lacks.
    const isStray = (candidate: Candidate): boolean =>
      !this.outline.isReferredTo(candidate) &&
      this.context.relations.argumentsAs(candidate.shape, wanted).length > 0 &&
      (isForSeveral ??= this.#isForSeveralTypes(wanted));
    return candidates.related(wanted).flatMap((candidate) => {
      const { shape } = candidate;
      const isDeclared = relations.isDeclaredAs(shape, wanted, count);
      if (isDeclared && isNullable(shape) && this.isAccepted(shape, wanted))
        return missOf(candidate, 'nullable');
      // A function may return `false` where another would return `undefined`.
      const objects = alternativesOf(shape).filter(({ form }) => form !== 'primitive');
      if (objects.length === 1 && objects[0] !== coreOf(shape) && relations.fits(objects[0]!, wanted, count))
        return missOf(candidate, 'nullable');
      const isLeftOut =
        count === 'all' &&
        !relations.fits(shape, wanted, count) &&
        (isDeclared || this.#hasArgumentsWithin(shape, wanted) || isStray(candidate));
      return isLeftOut ? missOf(candidate, 'arguments') : [];
    });
  }

  /** A `Handler<Command>[]` is meant for the handler of each command, whether or not that declares itself one. */
  #hasArgumentsWithin(offered: TypeShape, wanted: TypeShape): boolean {
    const isWithin = ([arg, bound]: ArgumentPair): boolean => {
      const origin = bound.named?.origin;
      const isConcrete = origin?.isClass === true && !origin.isAbstract;
      return (
        arg.form === 'uninferred' ||
        arg === bound ||
        (!isConcrete && this.context.declarations.isAssignable(arg, bound))
      );
    };
    return this.context.relations.argumentsAs(offered, wanted).some((pairs) => pairs.every(isWithin));
  }

  /** A list is for several types if a type argument is a union of objects, or is only the bound of some member's. */
  #isForSeveralTypes(wanted: TypeShape): boolean {
    const { candidates, declarations } = this.context;
    const isUnion = (arg: TypeShape): boolean => coreOf(arg).form === 'union' && !obstacleIn(arg);
    const isNarrower = ([arg, bound]: ArgumentPair): boolean =>
      !obstacleIn(arg) && !obstacleIn(bound) && !declarations.isAssignable(bound, arg);
    return (
      ((wanted.named ?? wanted.alias)?.args.some(isUnion) ?? false) ||
      candidates
        .for(wanted, '', 'all')
        .some(({ shape }) => this.context.relations.argumentsAs(shape, wanted).flat().some(isNarrower))
    );
  }

  /** What fits a named type has been judged already. A type that is spelled in place has only resemblance to go by. */
  #missOfResembling(candidate: Candidate, wanted: TypeShape): NearMiss | [] {
    if (!this.isAccepted(candidate.shape, wanted)) return missOf(candidate, 'unfit');
    return isGeneral(wanted) ? missOf(candidate, 'undeclared') : [];
  }

  #hiddenAs(wanted: TypeShape, count: Cardinality): NearMiss[] {
    return this.#hidden
      .related(wanted)
      .filter(({ shape }) => this.context.relations.fits(shape, wanted, count))
      .map(({ hiddenBy, ...rest }) => ({ ...rest, reason: hiddenBy! }));
  }

  /** The result of a function may be more than its type says. */
  #bases(wanted: TypeShape): NearMiss[] {
    return this.#opaque
      .relatedToBases(wanted)
      .filter(({ shape }) => this.context.relations.fits(wanted, coreOf(shape)))
      .map((each) => missOf(each, 'base'));
  }

  #unmadeAs(wanted: TypeShape, count: Cardinality): NearMiss[] {
    return this.#unmade
      .related(wanted)
      .filter(({ shape }) => this.context.relations.fits(shape, wanted, count))
      .map((each) => missOf(each, each.discovered!.obstacle!));
  }

  #specOf({ name }: Candidate): SpecData | undefined {
    return this.wiring.nodes.get(this.wiring.map.layerOf(name)?.outermost ?? name)?.spec;
  }
}

function missOf(candidate: Candidate, reason: MissReason): NearMiss {
  return { candidate, reason, part: candidate.name, shape: candidate.shape };
}

export function isNullable({ form, members }: TypeShape): boolean {
  return form === 'union' && members.some((member) => member.form === 'nullish');
}
