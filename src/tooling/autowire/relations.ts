// One type counts as another only by declaration. The compiler is asked only what the declarations leave open.

import { reachableFrom } from '../../support/graph.js';
import type { Declarations, TypeReference, TypeShape } from '../typescript/declared.js';

/** Bindings say what each type parameter stands for. The key is the type of the parameter. */
export type Bindings = ReadonlyMap<object, TypeShape>;

/** Type arguments may contain themselves. Below this depth they are left to the compiler. */
const MAX_TYPE_DEPTH = 6;

/** A class that extends itself does not compile, but could have endless ancestors. */
const MAX_ANCESTORS = 500;

/** Lists the types that a value may have, except `null` and `undefined`. */
export function alternativesOf(shape: TypeShape): readonly TypeShape[] {
  return (shape.form === 'union' ? shape.members : [shape]).filter(({ form }) => form !== 'nullish');
}

/** Removes what only makes a type optional or read-only. An open type parameter is replaced by its constraint. */
export function coreOf(shape: TypeShape): TypeShape {
  const alternatives = alternativesOf(shape);
  if (shape.form === 'union' && alternatives.length === 1) return coreOf(alternatives[0]!);
  if (shape.form === 'variable' && shape.members[0]) return coreOf(shape.members[0]);
  return isBuiltIn(shape.alias, 'Readonly') ? coreOf(shape.alias.args[0]!) : shape;
}

export function isBuiltIn(
  reference: TypeReference | undefined,
  ...names: string[]
): reference is TypeReference {
  return reference?.origin.isBuiltIn === true && names.includes(reference.origin.name);
}

/** Some types say too little to choose a component by. */
export function isNeverGuessed(shape: TypeShape): boolean {
  const { form, members, named } = coreOf(shape);
  if (form === 'union') return members.every(isNeverGuessed);
  if (form === 'intersection') return members.some((member) => member.form === 'primitive');
  return ['primitive', 'top', 'nullish', 'variable'].includes(form) || isBuiltIn(named, 'Object', 'Function');
}

export function substituted(shape: TypeShape, bindings: Bindings, depth: number = 0): TypeShape {
  if (shape.form === 'variable') return bindings.get(shape.type) ?? { ...shape, isApproximate: true };
  if (depth > MAX_TYPE_DEPTH) return shape;
  const replace = (parts: readonly TypeShape[]): TypeShape[] =>
    parts.map((part) => substituted(part, bindings, depth + 1));
  const apply = (reference: TypeReference | undefined): TypeReference | undefined =>
    reference && { ...reference, args: replace(reference.args) };
  const copy = {
    ...shape,
    members: replace(shape.members),
    named: apply(shape.named),
    alias: apply(shape.alias),
  };
  const before = partsOf(shape);
  return partsOf(copy).every((part, i) => part === before[i]) ? shape : { ...copy, isApproximate: true };
}

function partsOf({ members, named, alias }: TypeShape): TypeShape[] {
  return [...members, ...(named?.args ?? []), ...(alias?.args ?? [])];
}

/** If two types are the same, they have at least one identity in common. */
export function identitiesOf({ type, named, alias, template }: TypeShape): object[] {
  if (named) return [named.origin, ...(alias ? [alias.origin] : [])];
  return [type, alias?.origin, template].filter((identity) => identity !== undefined);
}

/** A parameter takes either one component, or all that fit. */
export type Cardinality = 'one' | 'all';

export type ArgumentPair = readonly [offered: TypeShape, wanted: TypeShape];

export class Relations {
  readonly #ancestors = new Map<TypeShape, readonly TypeShape[]>();

  constructor(private readonly declarations: Declarations) {}

  /** Lists the type itself and all that it extends and implements, each with the type arguments that it has here. */
  ancestorsOf(shape: TypeShape): readonly TypeShape[] {
    if (!this.#ancestors.has(shape)) {
      let visited = 0;
      const ancestors = reachableFrom([shape], (each) => (++visited > MAX_ANCESTORS ? [] : basesOf(each)));
      this.#ancestors.set(shape, [...ancestors]);
    }
    return this.#ancestors.get(shape)!;
  }

  /** Tells whether a component of the type `offered` is a candidate for a parameter of the type `wanted`. */
  fits(offered: TypeShape, wanted: TypeShape, count: Cardinality = 'one'): boolean {
    const core = coreOf(wanted);
    if (!this.#derives(offered, core, count, 0)) return false;
    // Declarations say that type arguments are related. Only the compiler can say whether the direction is right.
    const isSettled = offered.form !== 'union' && core.named?.args.length === 0;
    return isSettled || this.#mayAssign(offered, wanted);
  }

  /** Tells whether the declarations alone make a candidate, whatever the compiler says, and ignoring `undefined`. */
  isDeclaredAs(offered: TypeShape, wanted: TypeShape, count: Cardinality = 'one'): boolean {
    return this.#derives(offered, coreOf(wanted), count, 0);
  }

  isExactly(offered: TypeShape, wanted: TypeShape): boolean {
    return this.#isIdentical(coreOf(offered), coreOf(wanted), 0);
  }

  /** For each way in which a type is declared as the wanted one, this pairs its type arguments with those that are wanted. */
  argumentsAs(offered: TypeShape, wanted: TypeShape): ArgumentPair[][] {
    return this.ancestorsOf(coreOf(offered))
      .map((ancestor) => argumentPairsOf(ancestor, coreOf(wanted)))
      .filter((pairs) => pairs !== undefined);
  }

  /** Works out what the type parameters in `open` have to be, so that `open` is a `known`. */
  bindingsFor(open: TypeShape, known: TypeShape): Bindings {
    const bindings = new Map<object, TypeShape>();
    const match = (pattern: TypeShape, actual: TypeShape, depth: number): void => {
      if (pattern.form === 'variable') {
        const isKnown = actual.form !== 'top' && actual.form !== 'uninferred';
        if (isKnown && !bindings.has(pattern.type)) bindings.set(pattern.type, actual);
      } else if (depth <= MAX_TYPE_DEPTH) {
        for (const ancestor of this.ancestorsOf(pattern)) {
          const [own, other] = sharedReferencesOf(ancestor, actual) ?? [];
          // An alias that leaves its type arguments to their defaults may have none.
          own?.args.forEach((arg, i) => other!.args[i] && match(arg, other!.args[i], depth + 1));
        }
      }
    };
    const isAwaited = isBuiltIn(open.named, 'Promise', 'PromiseLike');
    match(isAwaited ? open.named.args[0]! : open, known, 0);
    return bindings;
  }

  #mayAssign(source: TypeShape, target: TypeShape): boolean {
    return source.isApproximate || target.isApproximate || this.declarations.isAssignable(source, target);
  }

  #derives(offered: TypeShape, wanted: TypeShape, count: Cardinality, depth: number): boolean {
    const isRelated = (a: TypeShape, b: TypeShape): boolean => this.#areRelated(a, b, count, depth + 1);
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

  /** Compares type arguments. `Repository<User>` is not a `Repository<Order>`, even if the two have the same members. */
  #areRelated(a: TypeShape, b: TypeShape, count: Cardinality, depth: number): boolean {
    const isOpen = ({ form }: TypeShape): boolean => form === 'top' || form === 'variable';
    if (a.form === 'uninferred') return isOpen(b);
    if (isOpen(a) || isOpen(b) || depth > MAX_TYPE_DEPTH) return true;
    if (this.#derives(a, b, count, depth) || this.#derives(b, a, count, depth)) return true;
    if (count === 'all' && this.#isWithinBound(a, b)) return true;
    // A type without a name, such as `string` or `{ id: number }`, can be compared only by its structure.
    const isNameless = (shape: TypeShape): boolean =>
      isNeverGuessed(shape) ||
      (!shape.alias && (shape.form === 'union' ? shape.members.every(isNameless) : !shape.named));
    return (
      (isNameless(b) && this.#mayAssign(a, b)) || (isNameless(a) && isNameless(b) && this.#mayAssign(b, a))
    );
  }

  /**
   * In `Handler<Command>[]`, the interface `Command` is only a bound, which a command seldom declares. Nobody
   * would notice if the handler of such a command were left out. A type with exactly the members of the bound is
   * still another type, unless the bound has no members at all.
   */
  #isWithinBound(argument: TypeShape, bound: TypeShape): boolean {
    const origin = bound.named?.origin;
    if ((origin?.isClass && !origin.isAbstract) || !this.#mayAssign(argument, bound)) return false;
    return !this.#mayAssign(bound, argument) || this.declarations.membersOf(bound).length === 0;
  }

  #isIdentical(a: TypeShape, b: TypeShape, depth: number): boolean {
    const isIdentical = (c: TypeShape, d: TypeShape): boolean =>
      depth > MAX_TYPE_DEPTH || this.#isIdentical(c, d, depth + 1);
    if (a.form !== 'union' || b.form !== 'union') return this.#isSame(a, b, isIdentical);
    const [own, others] = [alternativesOf(a), alternativesOf(b)];
    return (
      own.length === others.length && own.every((each) => others.some((other) => isIdentical(each, other)))
    );
  }

  /** Two types are the same if they have one declaration, and type arguments that `agree`. */
  #isSame(a: TypeShape, b: TypeShape, agree: (a: TypeShape, b: TypeShape) => boolean): boolean {
    const [own, other] = sharedReferencesOf(a, b) ?? [];
    if (own) return own.args.every((arg, i) => agree(arg, other!.args[i] ?? arg));
    if (a.type === b.type) return true;
    // An alias of `Store<User>` hides both the generic alias and its argument.
    return (
      a.template !== undefined && a.template === b.template && this.#mayAssign(a, b) && this.#mayAssign(b, a)
    );
  }
}

export function sharedReferencesOf(a: TypeShape, b: TypeShape): [TypeReference, TypeReference] | undefined {
  if (a.named && a.named.origin === b.named?.origin) return [a.named, b.named];
  return a.alias && a.alias.origin === b.alias?.origin ? [a.alias, b.alias] : undefined;
}

/** Two types have pairs only if they have one declaration. */
export function argumentPairsOf(offered: TypeShape, wanted: TypeShape): ArgumentPair[] | undefined {
  const [own, other] = sharedReferencesOf(offered, wanted) ?? [];
  return own?.args.map((arg, i) => [arg, other!.args[i] ?? arg]);
}

function basesOf({ form, named, alias, members }: TypeShape): readonly TypeShape[] {
  if (form === 'intersection') return members;
  if (isBuiltIn(alias, 'Readonly')) return alias.args;
  if (!named) return [];
  const { typeParameters, bases } = named.origin;
  if (typeParameters.length === 0) return bases;
  const bindings = new Map(typeParameters.map(({ type }, i) => [type, named.args[i]!]));
  return bases.map((base) => substituted(base, bindings));
}
