// A component can be a candidate by the rules, and still be something else than what is wanted.

import { isInstalled } from '../../../classes/module-files.js';
import type { TypeShape } from '../../typescript/declared.js';
import { typeTextOf } from '../advice/wording.js';
import { isWritten, type Candidate } from '../candidates.js';
import { argumentPairsOf, coreOf, isNeverGuessed, type ArgumentPair as Pair } from '../relations.js';
import { isGeneral } from '../type-kinds.js';
import type { WarningContext } from './doubt.js';

/** Types may contain themselves. */
const MAX_DEPTH = 4;

/** Says why a candidate only looks like the wanted type, in words that follow its name. */
export function mereLikenessOf(
  candidate: Candidate,
  wanted: TypeShape,
  context: WarningContext,
): string | undefined {
  const textOf = (shape: TypeShape): string => typeTextOf(shape, context.declarations);
  const { named, alias } = coreOf(candidate.shape);
  if (isIncidental(candidate, wanted, context))
    return `is a ${(named ?? alias)?.origin.name ?? textOf(candidate.shape)}, which only happens to be ${textOf(wanted)}`;
  const [own, other] = otherArgumentOf(candidate, wanted, context) ?? [];
  return own && `has ${textOf(own)} in its type arguments, in place of ${textOf(other!)}`;
}

/**
 * A `Repository<any>` is a candidate for every repository, and can hardly be them all. The compiler also takes a
 * `Repository<Admin>` for a `Repository<User>`, and the reverse, as it is lenient with the parameters of methods.
 */
export function looseArgumentOf(
  candidate: Candidate,
  wanted: TypeShape,
  { relations, declarations }: WarningContext,
): string | undefined {
  const isOwn = ({ named }: TypeShape): boolean =>
    named !== undefined && !named.origin.isBuiltIn && !isInstalled(named.origin.path);
  const isLoose = ([a, b]: Pair): boolean =>
    isOwn(b) && (a.form === 'top' || (a.named !== undefined && a.named.origin !== b.named!.origin));
  const declared = relations.argumentsAs(candidate.shape, wanted).filter((pairs) => pairs.length > 0);
  // A class may implement one interface for several type arguments.
  if (declared.length === 0 || !declared.every((pairs) => pairs.some(isLoose))) return undefined;
  const [own, other] = declared[0]!.find(isLoose)!;
  const offered = own.form === 'top' ? 'any type' : typeTextOf(own, declarations);
  return `has ${offered} in place of ${typeTextOf(other, declarations)}`;
}

/** A package's class is an `EventEmitter`, and a program's an `Error` or a `Map`, for reasons of its own. */
function isIncidental(candidate: Candidate, wanted: TypeShape, { relations }: WarningContext): boolean {
  const origin = coreOf(wanted).named?.origin;
  if (!origin || !isGeneral(wanted) || isGeneral(candidate.shape)) return false;
  const isOfPackage = (base: TypeShape): boolean =>
    !isGeneral(base) && isInstalled(base.named?.origin.path ?? '');
  return (
    relations.ancestorsOf(candidate.shape).some(isOfPackage) ||
    (!isWritten(candidate) && /Error$|Map$|Set$/.test(origin.name))
  );
}

/** The rules compare a type argument without a name by its structure, so `{ items: Admin[] }` passes for `{ items: User[] }`. */
function otherArgumentOf(candidate: Candidate, wanted: TypeShape, context: WarningContext): Pair | undefined {
  const isNameless = ([a, b]: Pair): boolean => a.type !== b.type && !coreOf(b).named && !isNeverGuessed(b);
  return context.relations
    .argumentsAs(candidate.shape, wanted)
    .flat()
    .filter(isNameless)
    .map((pair) => unrelatedIn(pair, context, 0))
    .find(Boolean);
}

function unrelatedIn(pair: Pair, context: WarningContext, depth: number): Pair | undefined {
  const { relations } = context;
  const [a, b] = [coreOf(pair[0]), coreOf(pair[1])];
  if (a.type === b.type || depth > MAX_DEPTH || isNeverGuessed(a) || isNeverGuessed(b)) return undefined;
  const isOwn = (shape: TypeShape): boolean => shape.named !== undefined && !isGeneral(shape);
  const [own, other] = [a, b].map((each) =>
    (each.form === 'intersection' ? each.members : [each]).find(isOwn),
  );
  if (own && other && own.named!.origin !== other.named!.origin)
    return relations.isDeclaredAs(a, other) || relations.isDeclaredAs(b, own) ? undefined : [own, other];
  const parts = a.named && b.named ? (argumentPairsOf(a, b) ?? []) : partsOf([a, b], context);
  return parts.map((each) => unrelatedIn(each, context, depth + 1)).find(Boolean);
}

/** Pairs the members of two objects or tuples, and the results and parameters of two functions or classes. */
function partsOf(pair: Pair, { declarations }: WarningContext): Pair[] {
  const [own, others] = pair.map((shape) => {
    const methods = new Set(
      declarations.memberNamesOf(shape).flatMap(({ name, isMethod }) => (isMethod ? name : [])),
    );
    const members = declarations.membersOf(shape).filter(({ name }) => !methods.has(name!));
    const parameters = declarations.overloadsOf([shape.type], 'call')[0]![0]?.parameters ?? [];
    return new Map([
      ...members.map((each) => [`member ${each.name!}`, each.shape] as const),
      ...parameters.map((each, i) => [`parameter ${i}`, each.shape] as const),
      ...declarations.productsOf(shape).map((each, i) => [`result ${i}`, each] as const),
    ]);
  });
  return [...own!].flatMap(([key, shape]) => (others!.has(key) ? [[shape, others!.get(key)!] as const] : []));
}
