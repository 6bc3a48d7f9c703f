// With one candidate, nothing shows that another is missing, except the names: `db` is hardly meant to get `replica`.

import { quote } from '../../../errors/text.js';
import { hasName, isWritten, writtenNameOf } from '../candidates.js';
import { differInRole } from '../names.js';
import { annotated } from '../slots.js';
import type { Decision, WiredComponent } from '../wire-result.js';
import type { Doubt, Holder, WarningContext } from './doubt.js';

/** A written name stands for a role if some parameter asks for its component by that name. This lists those instances. */
export function rolesIn(wired: readonly WiredComponent[]): Set<string> {
  const decisions = wired
    .flatMap(({ call }) => call.decisions)
    .filter(({ outcome }) => outcome === 'component');
  return new Set(
    decisions.flatMap(({ path, chosen: [chosen] }) =>
      isWritten(chosen!) && hasName(chosen!, path.at(-1)!.name) ? chosen!.instance : [],
    ),
  );
}

export function doubtAboutRole(
  { outcome, path, requirements, chosen: [chosen] }: Decision,
  roles: ReadonlySet<string>,
  { whole, adviser }: Holder,
  { candidates, names, relations }: WarningContext,
): Doubt | undefined {
  if (outcome !== 'component' || !roles.has(chosen!.instance)) return undefined;
  const [slot, { shape }, name] = [path.at(-1)!, requirements[0]!, writtenNameOf(chosen!)];
  const isOtherRole = (each: string): boolean =>
    slot.name !== undefined && differInRole(each, slot.name, [shape, chosen!.shape]);
  if (![name, ...chosen!.aliases].every(isOtherRole) || candidates.for(shape, whole).length > 1)
    return undefined;
  // A wrapper names its parameter after its place, as `inner`.
  const holder = candidates.named(whole);
  if (holder && relations.isDeclaredAs(holder.shape, shape)) return undefined;
  const type = annotated(slot, shape);
  const isNameFree = names.for(slot.name, shape, adviser.typeNameOf(type)?.origin) === slot.name;
  return {
    cause: `other parameters ask for that as ${quote(name)}, and nothing is called ${quote(slot.name!)}`,
    readings: [{ purpose: 'To give it its own', advice: adviser.missingComponent(slot.name, type) }],
    keep: isNameFree ? adviser.write(slot.name, { componentRef: name }) : undefined,
  };
}
