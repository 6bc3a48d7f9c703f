// The rules compare some type arguments by their members alone: a computed type such as `z.infer<typeof user>`, and the bound of a list.

import type { TypeOrigin, TypeShape } from '../../typescript/declared.js';
import { typeTextOf } from '../advice/wording.js';
import type { AnnotatedType } from '../aliases.js';
import type { Candidate } from '../candidates.js';
import { argumentPairsOf, coreOf, isNeverGuessed, type ArgumentPair } from '../relations.js';
import type { WarningContext } from './doubt.js';

/** Types may contain themselves. */
const MAX_DEPTH = 4;

/**
 * Says that a candidate has another type argument than the wanted one, and merely has its members, in words that follow its name.
 * An argument that `isBound` stands for every type that fits it.
 */
export function undeclaredArgumentOf(
  candidate: Candidate,
  wanted: AnnotatedType,
  context: WarningContext,
  isBound: (argument: TypeShape) => boolean = () => false,
): string | undefined {
  const { aliases, declarations, inventory, relations } = context;
  const ways = relations.argumentsAs(candidate.shape, wanted.shape).filter((pairs) => pairs.length > 0);
  const heritage = (): readonly object[] =>
    relations.ancestorsOf(coreOf(candidate.shape)).flatMap(({ named }) => named?.origin.heritage ?? []);
  const originsOf = ([own, other]: ArgumentPair): (TypeOrigin | undefined)[] => [
    own.named?.origin ??
      aliases.aliasOf({
        shape: own,
        annotations: [...inventory.annotationsOf(candidate.name), ...heritage()],
      }),
    other.named?.origin ?? aliases.aliasOf({ ...wanted, shape: other }),
  ];

  function unrelatedIn([a, b]: ArgumentPair, depth: number): ArgumentPair | undefined {
    const pair = [coreOf(a), coreOf(b)] as const;
    const [own, other] = pair;
    const isOpen = (shape: TypeShape): boolean => isNeverGuessed(shape) || shape.form === 'uninferred';
    if (own.type === other.type || depth > MAX_DEPTH || pair.some(isOpen)) return undefined;
    const inner = argumentPairsOf(own, other);
    if (inner) return inner.map((each) => unrelatedIn(each, depth + 1)).find(Boolean);
    if (relations.isDeclaredAs(own, other) || relations.isDeclaredAs(other, own)) return undefined;
    const isNarrower = declarations.isAssignable(own, other);
    if (isNarrower && isBound(other)) return undefined;
    // A type that is spelled in place is meant by its members.
    const origins = originsOf(pair);
    if (pair.some((shape, i) => !origins[i] && isSpelledOut(shape))) return undefined;
    const hasOtherName = origins.every(Boolean) && origins[0] !== origins[1];
    return hasOtherName || !isNarrower || !declarations.isAssignable(other, own) ? pair : undefined;
  }

  // A class may implement one interface for several type arguments.
  const found = ways.map((pairs) => pairs.map((pair) => unrelatedIn(pair, 0)).find(Boolean));
  if (found.length === 0 || found.includes(undefined)) return undefined;
  const origins = originsOf(found[0]!);
  const [own, other] = found[0]!.map((shape, i) =>
    origins[i] && origins[0] !== origins[1] ? origins[i].name : typeTextOf(shape, declarations),
  );
  return `has ${own!} in place of ${other!}`;
}

function isSpelledOut({ form, alias }: TypeShape): boolean {
  return form === 'literal' || form === 'function' || form === 'union' || alias?.origin.isBuiltIn === true;
}

/**
 * In `Handler<Command>[]`, the argument is a bound. In `Handler<UserDeleted>[]` it is not, and that shows only in this way: a member
 * has that very argument, and nothing is declared as a kind of it.
 */
export function boundsOf(
  members: readonly Candidate[],
  wanted: AnnotatedType,
  { declarations, relations }: WarningContext,
): (argument: TypeShape) => boolean {
  const known = new Map<object, boolean>();
  function isBound(argument: TypeShape): boolean {
    const constraints =
      coreOf(wanted.shape).named?.origin.typeParameters.map((each) => coreOf(each).type) ?? [];
    if (
      argument.form === 'union' ||
      constraints.includes(argument.type) ||
      declarations.memberNamesOf(argument).length === 0
    )
      return true;
    const given = members
      .flatMap(({ shape }) => relations.argumentsAs(shape, wanted.shape).flat())
      .map(([own]) => coreOf(own));
    const others = given.filter(({ type }) => type !== argument.type);
    return others.length === given.length || others.some((each) => relations.isDeclaredAs(each, argument));
  }
  return (argument) => {
    if (!known.has(argument.type)) known.set(argument.type, isBound(argument));
    return known.get(argument.type)!;
  };
}
