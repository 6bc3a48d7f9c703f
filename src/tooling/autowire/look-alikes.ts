// Some written components are not declared as a type, and yet look so much like it that they may be meant for it.

import { isInstalled } from '../../classes/module-files.js';
import { nearest } from '../../errors/text.js';
import type { SpecData } from '../../specs/spec-data.js';
import { namedValueOf } from '../../specs/values.js';
import { isOffLimits } from '../../support/brand.js';
import { addTo } from '../../support/lists.js';
import type { ArgumentSlot, MemberName, TypeShape } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import { alternativesOf, coreOf, isBuiltIn, isNeverGuessed } from './relations.js';
import type { AutowireContext } from './slots.js';
import { TypeIndex } from './type-index.js';
import { isGeneral, isMapped, isService, obstacleIn } from './type-kinds.js';

/** Each comparison is a question to the compiler, so a type is compared with only so many components of a kind. */
const MAX_COMPARED = 20;

const MAX_FORGETFUL = 5;

/** A component has something of this type under `key`. Without a key, it is a function that gives that. */
export interface Container {
  readonly candidate: Candidate;
  readonly key: string | undefined;
  readonly shape: TypeShape;
}

export class LookAlikes {
  /** These written components have types that were not simply taken from a class. */
  readonly made: Candidate[] = [];
  readonly #ofClasses: Candidate[] = [];
  readonly #unused: Candidate[];
  /** These classes implement a type that is made of another, as `Required<Port>` is. */
  readonly #ofMappedTypes: Candidate[];
  #containers: TypeIndex<Container> | undefined;
  readonly #byMember = new Map<readonly Candidate[], Map<string, Candidate[]>>();

  constructor(
    private readonly context: AutowireContext,
    private readonly specOf: (candidate: Candidate) => SpecData | undefined,
    private readonly isUnused: (candidate: Candidate) => boolean,
  ) {
    const { candidates, relations } = context;
    for (const candidate of candidates.all) {
      if (candidate.discovered || obstacleIn(candidate.shape)) continue;
      // A written list has the methods of every array, and is not meant for a port that happens to have one of them.
      if (['list', 'tagged'].includes(this.#valueKindOf(candidate) ?? '')) continue;
      (specOf(candidate)?.kind === 'class' ? this.#ofClasses : this.made).push(candidate);
    }
    this.#unused = this.made.filter(isUnused);
    this.#ofMappedTypes = candidates.all.filter(({ shape }) => relations.ancestorsOf(shape).some(isMapped));
  }

  /** Tells whether the compiler accepts a type wherever that is not `undefined` or `null`. */
  isAccepted(offered: TypeShape, wanted: TypeShape): boolean {
    const { declarations, relations } = this.context;
    const alternatives = alternativesOf(offered);
    const core = coreOf(wanted);
    // In `Options & { mode?: Mode }`, the argument is what gives the type parameter its type.
    const isInferred = ({ isOptional, shape }: ArgumentSlot): boolean =>
      isOptional && alternativesOf(shape).some(({ form }) => form === 'variable');
    const isOpen = (part: TypeShape): boolean =>
      part.form === 'literal' && declarations.membersOf(part).every(isInferred);
    const parts =
      core.form === 'intersection' && core.members.some(isOpen)
        ? core.members.filter((part) => !isOpen(part))
        : [core];
    const isAccepted = (each: TypeShape): boolean =>
      relations.fits(each, wanted) || parts.every((part) => declarations.isAssignable(each, part));
    return alternatives.length > 0 && alternatives.every(isAccepted);
  }

  /** The compiler accepts these. */
  fitting(wanted: TypeShape): Candidate[] {
    const { candidates, declarations, relations } = this.context;
    if (!this.#isTelling(wanted)) return [];
    const made = fewOf(
      this.#similarAmong(this.made, wanted),
      ({ shape }) => !coreOf(shape).named && !coreOf(shape).alias,
    );
    const mapped = this.#ofMappedTypes.filter(({ shape }) =>
      relations
        .ancestorsOf(shape)
        .some((base) => isMapped(base) && relations.isDeclaredAs(base.alias!.args[0]!, wanted)),
    );
    // A component with other type arguments is declared to be something else.
    const isGeneric = [wanted.named, wanted.alias].some((each) => each && each.args.length > 0);
    const related = new Set(isGeneric ? candidates.related(wanted) : []);
    // What has a type of its own, and is in use, is not meant for a class or a function that it happens to fit.
    const origin = wanted.named?.origin;
    const isPort = (!origin?.isClass || origin.isAbstract) && !declarations.isCallable(wanted);
    const isLikely = (each: Candidate): boolean =>
      isPort || this.isUnused(each) || !(coreOf(each.shape).named ?? coreOf(each.shape).alias);
    return [...made.filter(isLikely), ...this.#forgetful(wanted), ...mapped].filter(
      (each) =>
        !related.has(each) &&
        !relations.isDeclaredAs(each.shape, wanted) &&
        this.isAccepted(each.shape, wanted),
    );
  }

  /** Nothing uses these, and they have about the members of the type. The compiler may refuse them for one slip. */
  resembling(wanted: TypeShape): Candidate[] {
    const { declarations } = this.context;
    if (this.#unused.length === 0 || (isGeneral(wanted) && wanted.form !== 'literal')) return [];
    const members = declarations.memberNamesOf(wanted);
    const names = members.map(({ name }) => name);
    const sharing = new Set(members.flatMap(({ name }) => this.#indexOf(this.#unused).get(name) ?? []));
    return (this.#unused.length > MAX_COMPARED ? [...sharing] : this.#unused).filter((candidate) => {
      const { shape } = candidate;
      // The compiler has seen the keys of a function's result, but a map may have any slip in its own.
      const mayHaveSlips = this.#valueKindOf(candidate) === 'object';
      const own = coreOf(shape).named ? [] : declarations.memberNamesOf(coreOf(shape));
      const shared = own.filter(
        ({ name }) => names.includes(name) || (mayHaveSlips && nearest(name, names) !== undefined),
      );
      return shared.length > 0 && 2 * shared.length >= Math.max(own.length, requiredIn(members).length);
    });
  }

  /** Nothing uses these, and each is a function or a class that would make the type if it were called. */
  uncalled(wanted: TypeShape): Candidate[] {
    const { declarations, relations } = this.context;
    const exports = this.#unused.filter((each) => this.#valueKindOf(each) === 'export');
    if (exports.length === 0 || isGeneral(wanted)) return [];
    const hasMembers = requiredIn(declarations.memberNamesOf(wanted)).length > 0;
    const isWanted = (product: TypeShape): boolean =>
      relations.fits(product, wanted) ||
      (hasMembers && product.form === 'literal' && this.isAccepted(product, wanted));
    return exports.filter(({ shape }) => declarations.productsOf(shape).some(isWanted));
  }

  /** `possible` gives the components that are looked into. It is asked only once. */
  containersOf(wanted: TypeShape, possible: () => readonly Candidate[]): Container[] {
    const { declarations, relations } = this.context;
    const contentsOf = (candidate: Candidate): Container[] => {
      const core = coreOf(candidate.shape);
      const members = declarations
        .membersOf(core)
        .filter(({ name, isHidden }) => !isHidden && !isOffLimits(name!));
      // A function that is exported and not called is a near miss of its own kind.
      const products = this.#valueKindOf(candidate) === 'export' ? [] : declarations.productsOf(core);
      return [
        ...members.map(({ name, shape }) => ({ candidate, key: name, shape })),
        ...products.map((shape) => ({ candidate, key: undefined, shape })),
      ];
    };
    // What a package makes, such as a server or a logger, has many members and none of the project's types.
    const isOwn = ({ shape }: Candidate): boolean =>
      !isInstalled((shape.alias ?? shape.named)?.origin.path ?? '');
    this.#containers ??= new TypeIndex(possible().filter(isOwn).flatMap(contentsOf), relations);
    return this.#containers.related(wanted).filter(({ shape }) => relations.fits(coreOf(shape), wanted));
  }

  /**
   * A written class may have forgotten its `implements`. That is likely only if nothing uses it, no type that it declares
   * explains its members, and few other classes have them.
   */
  #forgetful(wanted: TypeShape): Candidate[] {
    const { declarations, relations } = this.context;
    const origin = wanted.named?.origin;
    if ((origin?.isClass && !origin.isAbstract) || !this.#ofClasses.some(this.isUnused)) return [];
    const similar = this.#similarAmong(this.#ofClasses, wanted).filter(
      ({ shape }) => !relations.isDeclaredAs(shape, wanted),
    );
    if (similar.length === 0 || similar.length > MAX_FORGETFUL || !isService(wanted, declarations)) return [];
    const required = requiredIn(declarations.memberNamesOf(wanted));
    const hasMembers = (base: TypeShape): boolean =>
      required.every(({ name }) => declarations.memberNamesOf(base).some((member) => member.name === name));
    return similar.filter(
      (each) => this.isUnused(each) && !relations.ancestorsOf(each.shape).slice(1).some(hasMembers),
    );
  }

  /** Too much fits a general type, or a function type whose result says nothing, for a likeness to tell anything. */
  #isTelling(wanted: TypeShape): boolean {
    if (wanted.form !== 'function' || wanted.alias)
      return wanted.form === 'intersection' || !isGeneral(wanted);
    const result = this.context.declarations.resultOf(wanted);
    return result !== undefined && !isNeverGuessed(result) && !isBuiltIn(result.named, 'Promise');
  }

  /** The compiler is asked only about components that have the names of the type's members. */
  #similarAmong(group: readonly Candidate[], wanted: TypeShape): Candidate[] {
    const { declarations } = this.context;
    if (group.length === 0) return [];
    const members = declarations.memberNamesOf(wanted);
    const required = requiredIn(members);
    if (required.length === 0 && group !== this.made) return [];
    // A function that has members of its own, as a router does, is something more than the function that is wanted.
    if (required.length === 0 && declarations.isCallable(wanted))
      return group.filter(({ shape }) => requiredIn(declarations.memberNamesOf(coreOf(shape))).length === 0);

    const having = ({ name }: MemberName): Candidate[] => this.#indexOf(group).get(name) ?? [];
    if (required.length === 0) return [...new Set(members.flatMap(having))];
    const [first, ...others] = required.map(having).sort((a, b) => a.length - b.length);
    const sets = others.map((each) => new Set(each));
    return first!.filter((candidate) => sets.every((each) => each.has(candidate)));
  }

  #indexOf(group: readonly Candidate[]): Map<string, Candidate[]> {
    if (!this.#byMember.has(group)) {
      const index = new Map<string, Candidate[]>();
      for (const candidate of group)
        for (const { name } of this.context.declarations.memberNamesOf(coreOf(candidate.shape)))
          addTo(index, name, candidate);
      this.#byMember.set(group, index);
    }
    return this.#byMember.get(group)!;
  }

  #valueKindOf(candidate: Candidate): string | undefined {
    const spec = this.specOf(candidate);
    return spec && namedValueOf(spec)?.kind;
  }
}

/** Members that many components have, such as `execute`, say little. Of so many, only the first hundred likely ones count. */
function fewOf(similar: Candidate[], isLikely: (candidate: Candidate) => boolean): Candidate[] {
  const types = new Set(similar.map(({ shape }) => shape));
  return types.size > MAX_COMPARED ? similar.filter(isLikely).slice(0, 5 * MAX_COMPARED) : similar;
}

function requiredIn(members: readonly MemberName[]): MemberName[] {
  return members.filter(({ isOptional }) => !isOptional);
}
