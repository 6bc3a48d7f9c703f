// A near miss is no candidate for a technical reason alone. The programmer may well believe that it is one.

import type { SpecData } from '../../specs/spec-data.js';
import { namedValueOf } from '../../specs/values.js';
import { addTo } from '../../support/lists.js';
import type { TypeShape } from '../typescript/declared.js';
import type { Wiring } from '../wiring.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import type { Inventory } from './inventory.js';
import { alternativesOf, coreOf, sharedReferencesOf, type Cardinality } from './relations.js';
import type { AutowireContext } from './slots.js';
import { isGeneral, obstacleIn } from './type-kinds.js';

/**
 * - `constructor`, `generic`: a discovered class that the commands cannot make;
 * - `as`, `decorator`: that hides the type which the component's own class has;
 * - `nullable`: it may be `undefined` or `null`;
 * - `undeclared`: the compiler accepts it, and nothing declares it so;
 * - `base`: its type is a base of the one that is wanted;
 * - `arguments`: it is left out of a list for its type arguments.
 */
export type MissReason =
  'constructor' | 'generic' | 'as' | 'decorator' | 'nullable' | 'undeclared' | 'base' | 'arguments';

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
  /** These written components have types that were not simply taken from a class. */
  readonly #made: Candidate[] = [];
  readonly #ofClasses: Candidate[] = [];
  readonly #hidden: OwnType[] = [];
  readonly #unmade: Candidate[];
  readonly #byMember = new Map<readonly Candidate[], Map<string, Candidate[]>>();

  constructor(
    private readonly context: AutowireContext,
    private readonly wiring: Wiring,
    { shapes, ownShapes }: Inventory,
    classes: readonly DiscoveredClass[],
  ) {
    for (const candidate of context.candidates.all) {
      if (candidate.discovered || obstacleIn(candidate.shape)) continue;
      const spec = this.#specOf(candidate);
      // A written list has the methods of every array, and is not meant for a port that happens to have one of them.
      const value = spec && namedValueOf(spec);
      if (value?.kind === 'list' || value?.kind === 'tagged') continue;
      (spec?.kind === 'class' ? this.#ofClasses : this.#made).push(candidate);
    }
    for (const [part, shape] of shapes) {
      const candidate = context.candidates.named(wiring.map.layerOf(part)?.partOf ?? part);
      if (!candidate || candidate.aliases.includes(part)) continue;
      const own = ownShapes.get(part)!;
      if (shape !== candidate.shape) this.#hidden.push({ candidate, part, shape, hiddenBy: 'decorator' });
      if (own.type !== shape.type) this.#hidden.push({ candidate, part, shape: own, hiddenBy: 'as' });
    }
    this.#unmade = classes
      .filter(({ obstacle }) => obstacle !== undefined)
      .map((discovered) => {
        const { name, instance } = discovered;
        const shape = { ...instance, isApproximate: true };
        return { name, shape, aliases: [], standsFor: new Set([name]), instance: name, discovered };
      });
  }

  /** Lists each near miss once, the written ones first. */
  for(wanted: TypeShape, count: Cardinality): readonly NearMiss[] {
    const core = coreOf(wanted);
    if (!this.#known[count].has(wanted)) {
      const found = new Map<Candidate, NearMiss>();
      const isCandidate = ({ shape }: Candidate): boolean =>
        this.context.relations.fits(shape, wanted, count);
      for (const miss of [
        ...this.#declared(core, count),
        ...this.#hiddenAs(core, count),
        ...this.#undeclared(core),
        ...this.#bases(core),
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
    const { declarations, relations } = this.context;
    const alternatives = alternativesOf(offered);
    return (
      alternatives.length > 0 &&
      alternatives.every(
        (each) => relations.fits(each, wanted) || declarations.isAssignable(each, coreOf(wanted)),
      )
    );
  }

  kindOf(candidate: Candidate): SpecData['kind'] | undefined {
    return this.#specOf(candidate)?.kind;
  }

  /** A choice is switchable if it lacks a value only while it is switched off. */
  isSwitchable({ name, shape }: Candidate): boolean {
    const spec = this.wiring.aliasChainOf(name).at(-1)?.spec;
    return (
      spec !== undefined &&
      namedValueOf(spec)?.kind === 'choice' &&
      !this.context.declarations.mayBeNull(shape)
    );
  }

  /** These are declared as the type, or as the same generic type, and were refused all the same. */
  #declared(wanted: TypeShape, count: Cardinality): NearMiss[] {
    const { candidates, relations } = this.context;
    return candidates.related(wanted).flatMap((candidate) => {
      const { shape } = candidate;
      const isDeclared = relations.isDeclaredAs(shape, wanted, count);
      if (isDeclared && isNullable(shape) && this.isAccepted(shape, wanted))
        return missOf(candidate, 'nullable');
      const isLeftOut =
        count === 'all' &&
        !relations.fits(shape, wanted, count) &&
        (isDeclared || this.#hasArgumentsWithin(shape, wanted));
      return isLeftOut ? missOf(candidate, 'arguments') : [];
    });
  }

  /** A `Handler<Command>[]` is meant for the handler of each command, whether or not that declares itself one. */
  #hasArgumentsWithin(offered: TypeShape, wanted: TypeShape): boolean {
    const { relations, declarations } = this.context;
    return relations.ancestorsOf(coreOf(offered)).some((ancestor) => {
      const [own, bounds] = sharedReferencesOf(ancestor, wanted) ?? [];
      return own?.args.every((arg, i) => {
        const bound = bounds!.args[i] ?? arg;
        const origin = bound.named?.origin;
        const isConcrete = origin?.isClass === true && !origin.isAbstract;
        return (
          arg.form === 'uninferred' || arg === bound || (!isConcrete && declarations.isAssignable(arg, bound))
        );
      });
    });
  }

  #hiddenAs(wanted: TypeShape, count: Cardinality): NearMiss[] {
    return this.#hidden
      .filter(({ shape }) => this.context.relations.fits(shape, wanted, count))
      .map(({ hiddenBy, ...rest }) => ({ ...rest, reason: hiddenBy! }));
  }

  /** A written class counts only for a port, and only if no type that it declares explains its members. */
  #undeclared(wanted: TypeShape): NearMiss[] {
    const { declarations, relations } = this.context;
    const result = wanted.form === 'function' && !wanted.alias ? declarations.resultOf(wanted) : undefined;
    if (isGeneral(result ?? wanted) && wanted.form !== 'intersection') return [];
    const origin = wanted.named?.origin;
    const isPort = !origin?.isClass || origin.isAbstract;
    const isExplained = ({ shape }: Candidate): boolean =>
      relations.ancestorsOf(shape).some((base) => base !== shape && declarations.isAssignable(base, wanted));
    const classes = isPort ? this.#similarAmong(this.#ofClasses, wanted) : [];
    // A component with other type arguments is declared to be something else.
    const isGeneric = [wanted.named, wanted.alias].some((each) => each && each.args.length > 0);
    const related = new Set(isGeneric ? this.context.candidates.related(wanted) : []);
    return [...this.#similarAmong(this.#made, wanted), ...classes]
      .filter((each) => !related.has(each) && !relations.isDeclaredAs(each.shape, wanted))
      .filter(
        (each) =>
          this.isAccepted(each.shape, wanted) && !(this.kindOf(each) === 'class' && isExplained(each)),
      )
      .map((each) => missOf(each, isNullable(each.shape) ? 'nullable' : 'undeclared'));
  }

  /** The compiler is asked only about components that have the names of the type's members. */
  #similarAmong(group: readonly Candidate[], wanted: TypeShape): Candidate[] {
    const { declarations } = this.context;
    if (group.length === 0) return [];
    const members = declarations.memberNamesOf(wanted);
    const required = members.filter(({ isOptional }) => !isOptional);
    if (required.length === 0 && declarations.isCallable(wanted))
      return group === this.#made ? group.filter(({ shape }) => !coreOf(shape).named?.origin.isClass) : [];
    if (!this.#byMember.has(group)) {
      const index = new Map<string, Candidate[]>();
      for (const candidate of group)
        for (const { name } of declarations.memberNamesOf(coreOf(candidate.shape)))
          addTo(index, name, candidate);
      this.#byMember.set(group, index);
    }
    const having = ({ name }: { name: string }): Candidate[] => this.#byMember.get(group)!.get(name) ?? [];
    if (required.length === 0) return group === this.#made ? [...new Set(members.flatMap(having))] : [];
    const [first, ...others] = required.map(having).sort((a, b) => a.length - b.length);
    const sets = others.map((each) => new Set(each));
    return first!.filter((candidate) => sets.every((each) => each.has(candidate)));
  }

  /** The result of a function may be more than its type says. What an alias or a choice gives is known. */
  #bases(wanted: TypeShape): NearMiss[] {
    return this.#made
      .filter((each) => this.#specOf(each)?.kind !== 'provided' && each.standsFor.size === 1)
      .filter(({ shape }) => !isGeneral(shape) && this.context.relations.fits(wanted, coreOf(shape)))
      .map((each) => missOf(each, 'base'));
  }

  #unmadeAs(wanted: TypeShape, count: Cardinality): NearMiss[] {
    return this.#unmade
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
