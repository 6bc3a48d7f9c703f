// Whether one type is another by declaration. The compiler is asked only what declarations leave open.

import { reachableFrom } from '../../support/graph.js';
import type { Application, Shape } from '../typescript/declared.js';

/** What each type parameter stands for, by its type. */
export type Bindings = ReadonlyMap<object, Shape>;

/** Type arguments may contain themselves. Below this depth they are left to the compiler. */
const DEEPEST = 6;

/** Heritage is finite in a program that compiles. */
const MOST_ANCESTORS = 500;

/** The types that a value may have, but for `null` and `undefined`. */
export function alternativesOf(shape: Shape): readonly Shape[] {
  return (shape.form === 'union' ? shape.members : [shape]).filter(({ form }) => form !== 'nullish');
}

/** What is asked for, without what only makes it optional or read-only. An open type parameter is its constraint. */
export function coreOf(shape: Shape): Shape {
  const alternatives = alternativesOf(shape);
  if (shape.form === 'union' && alternatives.length === 1) return coreOf(alternatives[0]!);
  if (shape.form === 'variable' && shape.members[0]) return coreOf(shape.members[0]);
  return isBuiltIn(shape.alias, 'Readonly') ? coreOf(shape.alias.args[0]!) : shape;
}

export function isBuiltIn(
  application: Application | undefined,
  ...names: string[]
): application is Application {
  return application?.origin.isBuiltIn === true && names.includes(application.origin.name);
}

/** Whether its type says too little to choose a component by. */
export function isNeverGuessed(shape: Shape): boolean {
  const { form, members, named } = coreOf(shape);
  if (form === 'union') return members.every(isNeverGuessed);
  if (form === 'intersection') return members.some((member) => member.form === 'primitive');
  return ['primitive', 'top', 'nullish', 'variable'].includes(form) || isBuiltIn(named, 'Object', 'Function');
}

export function substituted(shape: Shape, bindings: Bindings, depth: number = 0): Shape {
  if (shape.form === 'variable') return bindings.get(shape.type) ?? { ...shape, isApproximate: true };
  if (depth > DEEPEST) return shape;
  const replace = (parts: readonly Shape[]): Shape[] =>
    parts.map((part) => substituted(part, bindings, depth + 1));
  const apply = (application: Application | undefined): Application | undefined =>
    application && { ...application, args: replace(application.args) };
  const copy = {
    ...shape,
    members: replace(shape.members),
    named: apply(shape.named),
    alias: apply(shape.alias),
  };
  const before = partsOf(shape);
  return partsOf(copy).every((part, i) => part === before[i]) ? shape : { ...copy, isApproximate: true };
}

function partsOf({ members, named, alias }: Shape): Shape[] {
  return [...members, ...(named?.args ?? []), ...(alias?.args ?? [])];
}

/** The things of which two types have one in common if they are the same. */
export function identitiesOf({ type, named, alias, template }: Shape): object[] {
  if (named) return [named.origin, ...(alias ? [alias.origin] : [])];
  return [type, alias?.origin, template].filter((identity) => identity !== undefined);
}

/** What is asked of the compiler. */
export interface Structure {
  isAssignable(source: Shape, target: Shape): boolean;
  membersOf(object: Shape): readonly unknown[];
}

/** Whether a place takes one component, or all that fit. */
export type Count = 'one' | 'all';

export class Relations {
  readonly #structure: Structure;
  readonly #ancestors = new Map<Shape, readonly Shape[]>();

  constructor(structure: Structure) {
    this.#structure = structure;
  }

  /** The type itself, and all that it extends and implements, each with the type arguments that it has here. */
  ancestorsOf(shape: Shape): readonly Shape[] {
    if (!this.#ancestors.has(shape)) {
      let visited = 0;
      const ancestors = reachableFrom([shape], (each) => (++visited > MOST_ANCESTORS ? [] : basesOf(each)));
      this.#ancestors.set(shape, [...ancestors]);
    }
    return this.#ancestors.get(shape)!;
  }

  /** Whether a component of the type `offered` is a candidate for a place of the type `wanted`. */
  fits(offered: Shape, wanted: Shape, count: Count = 'one'): boolean {
    const core = coreOf(wanted);
    if (!this.#derives(offered, core, count, 0)) return false;
    // Declarations say that type arguments are related, and the compiler whether that is the right way round.
    const isSettled = offered.form !== 'union' && core.named?.args.length === 0;
    return isSettled || this.#mayAssign(offered, wanted);
  }

  isExactly(offered: Shape, wanted: Shape): boolean {
    return this.#isIdentical(coreOf(offered), coreOf(wanted), 0);
  }

  /** What the type parameters in `open` have to be for it to be a `known`. */
  bindingsFor(open: Shape, known: Shape): Bindings {
    const bindings = new Map<object, Shape>();
    const match = (pattern: Shape, actual: Shape, depth: number): void => {
      if (pattern.form === 'variable') {
        const isKnown = actual.form !== 'top' && actual.form !== 'uninferred';
        if (isKnown && !bindings.has(pattern.type)) bindings.set(pattern.type, actual);
      } else if (depth <= DEEPEST) {
        for (const ancestor of this.ancestorsOf(pattern)) {
          const [own, other] = sharedApplicationOf(ancestor, actual) ?? [];
          own?.args.forEach((arg, i) => match(arg, other!.args[i]!, depth + 1));
        }
      }
    };
    const isAwaited = isBuiltIn(open.named, 'Promise', 'PromiseLike');
    match(isAwaited ? open.named.args[0]! : open, known, 0);
    return bindings;
  }

  #mayAssign(source: Shape, target: Shape): boolean {
    return source.isApproximate || target.isApproximate || this.#structure.isAssignable(source, target);
  }

  #derives(offered: Shape, wanted: Shape, count: Count, depth: number): boolean {
    const isRelated = (a: Shape, b: Shape): boolean => this.#areRelated(a, b, count, depth + 1);
    if (offered.form === 'union') {
      const alternatives = alternativesOf(offered);
      return (
        alternatives.length > 0 && alternatives.every((each) => this.#derives(each, wanted, count, depth))
      );
    }
    if (this.ancestorsOf(offered).some((ancestor) => this.#isSame(ancestor, wanted, isRelated))) return true;
    if (wanted.form === 'union')
      return alternativesOf(wanted).some((each) => this.#derives(offered, each, count, depth));
    return (
      wanted.form === 'intersection' &&
      wanted.members.every((each) => this.#derives(offered, each, count, depth))
    );
  }

  /** For type arguments. `Repository<User>` is no `Repository<Order>`, even if the two have the same members. */
  #areRelated(a: Shape, b: Shape, count: Count, depth: number): boolean {
    const isOpen = ({ form }: Shape): boolean => form === 'top' || form === 'variable';
    if (a.form === 'uninferred') return isOpen(b);
    if (isOpen(a) || isOpen(b) || depth > DEEPEST) return true;
    if (this.#derives(a, b, count, depth) || this.#derives(b, a, count, depth)) return true;
    if (count === 'all' && this.#isWithinBound(a, b)) return true;
    // What has no name, as `string` or `{ id: number }`, has only its structure to go by.
    const isNameless = (shape: Shape): boolean =>
      isNeverGuessed(shape) ||
      (!shape.alias && (shape.form === 'union' ? shape.members.every(isNameless) : !shape.named));
    return (
      (isNameless(b) && this.#mayAssign(a, b)) || (isNameless(a) && isNameless(b) && this.#mayAssign(b, a))
    );
  }

  /**
   * In `Handler<Command>[]`, an interface is only a bound, which a command seldom declares. To leave its handler
   * out would go unnoticed. A twin of the bound is still another type, unless the bound has no members at all.
   */
  #isWithinBound(argument: Shape, bound: Shape): boolean {
    const origin = bound.named?.origin;
    if ((origin?.isClass && !origin.isAbstract) || !this.#mayAssign(argument, bound)) return false;
    return !this.#mayAssign(bound, argument) || this.#structure.membersOf(bound).length === 0;
  }

  #isIdentical(a: Shape, b: Shape, depth: number): boolean {
    const isIdentical = (c: Shape, d: Shape): boolean =>
      depth > DEEPEST || this.#isIdentical(c, d, depth + 1);
    if (a.form !== 'union' || b.form !== 'union') return this.#isSame(a, b, isIdentical);
    const [own, others] = [alternativesOf(a), alternativesOf(b)];
    return (
      own.length === others.length && own.every((each) => others.some((other) => isIdentical(each, other)))
    );
  }

  /** Whether they are of one declaration, with type arguments that `agree`. */
  #isSame(a: Shape, b: Shape, agree: (a: Shape, b: Shape) => boolean): boolean {
    const [own, other] = sharedApplicationOf(a, b) ?? [];
    if (own) return own.args.every((arg, i) => agree(arg, other!.args[i] ?? arg));
    if (a.type === b.type) return true;
    // An alias of `Store<User>` hides both the generic alias and its argument.
    return (
      a.template !== undefined && a.template === b.template && this.#mayAssign(a, b) && this.#mayAssign(b, a)
    );
  }
}

function sharedApplicationOf(a: Shape, b: Shape): [Application, Application] | undefined {
  if (a.named && a.named.origin === b.named?.origin) return [a.named, b.named];
  return a.alias && a.alias.origin === b.alias?.origin ? [a.alias, b.alias] : undefined;
}

function basesOf({ form, named, alias, members }: Shape): readonly Shape[] {
  if (form === 'intersection') return members;
  if (isBuiltIn(alias, 'Readonly')) return alias.args;
  if (!named) return [];
  const { typeParameters, bases } = named.origin;
  if (typeParameters.length === 0) return bases;
  const bindings = new Map(typeParameters.map(({ type }, i) => [type, named.args[i]!]));
  return bases.map((base) => substituted(base, bindings));
}
