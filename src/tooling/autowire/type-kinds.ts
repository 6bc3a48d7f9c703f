// The rules and the warnings treat some kinds of type in their own way.

import type { ArgumentSlot, Declarations, TypeOrigin, TypeShape } from '../typescript/declared.js';
import { alternativesOf, coreOf, isBuiltIn, isNeverGuessed } from './relations.js';

/** Node declares these, but a parameter takes them as it takes a `Date`: as data. */
const NODE_DATA = new Set(['AbortSignal', 'Buffer', 'URL', 'URLSearchParams']);

export function obstacleIn(wanted: TypeShape): 'unresolved' | 'primitive' | undefined {
  if (coreOf(wanted).form === 'unresolved') return 'unresolved';
  return isNeverGuessed(wanted) ? 'primitive' : undefined;
}

/** Gives the type of the members of a list. Any other type has none. */
export function elementOf(shape: TypeShape): TypeShape | undefined {
  const { named } = coreOf(shape);
  return isBuiltIn(named, 'Array', 'ReadonlyArray', 'Iterable') ? named.args[0] : undefined;
}

/** Follows a path such as `db.replica` into a type. */
export function memberAt(
  holder: TypeShape | undefined,
  [key, ...rest]: readonly string[],
  declarations: Declarations,
): ArgumentSlot | undefined {
  const member = holder && declarations.membersOf(coreOf(holder)).find(({ name }) => name === key);
  return rest.length > 0 ? memberAt(member?.shape, rest, declarations) : member;
}

/** A general type, such as `Error` or `Record<string, string>`, is had by things that have nothing to do with each other. */
export function isGeneral(shape: TypeShape): boolean {
  const { named, alias } = coreOf(shape);
  if (isMapped(coreOf(shape))) return isGeneral(alias!.args[0]!);
  const origin = (named ?? alias)?.origin;
  return !origin || origin.isBuiltIn || isOfNode(origin) || origin.name === 'EventEmitter';
}

/** A mapped type is made of the members of its first type argument. */
export function isMapped({ alias }: TypeShape): boolean {
  return isBuiltIn(alias, 'Required', 'Partial', 'Pick', 'Omit') && alias.args.length > 0;
}

export function isOfNode({ path }: TypeOrigin): boolean {
  return path.includes('/@types/node/');
}

/** A service is a class, or a type with methods. */
export function isService(shape: TypeShape, declarations: Declarations): boolean {
  return alternativesOf(coreOf(shape)).some((each) => {
    const origin = each.named?.origin;
    if (obstacleIn(each) || origin?.isBuiltIn || (origin && isOfNode(origin) && NODE_DATA.has(origin.name)))
      return false;
    if (origin?.isClass || declarations.memberNamesOf(each).some(({ isMethod }) => isMethod)) return true;
    return declarations
      .membersOf(each)
      .some((member) => !member.isOptional && isFunction(member, declarations));
  });
}

/** A plain object has members and no methods, so it can be made up of components. */
export function isPlainObject(shape: TypeShape, declarations: Declarations): boolean {
  const hasNoMethods = (part: TypeShape): boolean => {
    const core = coreOf(part);
    if (core.form === 'intersection') return core.members.every(hasNoMethods);
    const source = core.form === 'other' ? declarations.sourceOf(core) : undefined;
    if (source) return hasNoMethods(source);
    const isInterface = core.named && !core.named.origin.isClass && !core.named.origin.isBuiltIn;
    if (core.form !== 'literal' && !isInterface) return false;
    return (
      !declarations.isCallable(core) && !declarations.memberNamesOf(core).some(({ isMethod }) => isMethod)
    );
  };
  if (!hasNoMethods(shape)) return false;
  // A function among other members may be a provider. Functions alone are the methods of a service.
  const members = declarations.membersOf(coreOf(shape));
  const required = members.filter(({ isOptional }) => !isOptional);
  return required.length > 0 ? !required.every((each) => isFunction(each, declarations)) : members.length > 0;
}

function isFunction({ shape }: ArgumentSlot, declarations: Declarations): boolean {
  const core = coreOf(shape);
  return core.form === 'function' || (core.form === 'other' && declarations.isCallable(core));
}
