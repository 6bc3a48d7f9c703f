// Some types are never filled by a component, and the type suggests what a map gives for them.

import { coreOf, isBuiltIn } from '../relations.js';
import { annotated } from '../slots.js';
import type { SlotFailure, WiredComponent } from '../wire-result.js';
import type { Adviser, AdviceContext } from './adviser.js';
import { referenceTo, UNKNOWN, type WrittenValue } from './notations.js';
import { typeTextOf } from './wording.js';

/** Suggests the value that a map most likely gives for a primitive. */
export function settingFor(
  { path, option, wanted }: SlotFailure,
  { whole, call }: WiredComponent,
  context: AdviceContext,
): WrittenValue {
  const { candidates, declarations } = context;
  const { name = UNKNOWN } = path.at(-1)!;
  const namesake = option === 'list' ? undefined : candidates.namesakeOf(name, whole);
  if (namesake && declarations.isAssignable(namesake.shape, wanted)) return referenceTo(name, option);
  const wrapped = call.unusedWrapped;
  if (wrapped && !option && coreOf(wanted).form === 'top') return referenceTo(wrapped.name, undefined);
  if (option) return option === 'list' ? [{ value: UNKNOWN }] : referenceTo(UNKNOWN, option);
  const type = typeTextOf(wanted, declarations);
  const env = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase();
  if (type === 'number' || type === 'boolean') return { env, type: type === 'number' ? 'int' : 'bool' };
  return type === 'string' ? { env } : { value: UNKNOWN };
}

/** Suggests a value for a parameter that takes a class itself, or that takes components by their names. */
export function valueByType(
  { wanted, path }: SlotFailure,
  adviser: Adviser,
  context: AdviceContext,
): WrittenValue | undefined {
  const { named, alias } = coreOf(wanted);
  if (typeTextOf(wanted, context.declarations).startsWith('typeof ')) return { export: UNKNOWN };
  const isMap = isBuiltIn(named, 'Map', 'ReadonlyMap');
  const member = (isMap ? named : isBuiltIn(alias, 'Record') ? alias : undefined)?.args[1];
  if (!member?.named || member.named.origin.isBuiltIn) return undefined;
  const every = adviser.exactNameOf(annotated(path.at(-1)!, member)) ?? UNKNOWN;
  return { every, type: isMap ? 'map' : 'object' };
}
