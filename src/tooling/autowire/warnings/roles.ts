// With one written candidate, nothing shows that another is missing, except the names: `db` is hardly meant to get `replica`.

import { quote } from '../../../errors/text.js';
import { hasName, isWritten, writtenNameOf, type Candidates } from '../candidates.js';
import { differInRole } from '../names.js';
import { annotated } from '../slots.js';
import type { Decision, WiredComponent } from '../wire-result.js';
import { readingOf, singlesOf, type Doubt, type Holder, type WarningContext } from './doubt.js';

/**
 * A written name stands for a role if some parameter asks for its component by that name, or if the map gives it to one. This lists
 * those instances.
 */
export function rolesIn(wired: readonly WiredComponent[], candidates: Candidates): Set<string> {
  const asked = wired
    .flatMap(({ call }) => call.decisions)
    .filter(({ outcome, path, chosen }) => outcome === 'component' && hasName(chosen[0]!, path.at(-1)!.name))
    .map(({ chosen }) => chosen[0]!);
  const given = wired.flatMap(({ call, whole }) => {
    const decided = new Set(call.decisions.map(({ path }) => path[0]));
    return singlesOf(call).flatMap(({ slot, target }) => {
      const candidate = decided.has(slot) ? undefined : candidates.named(target);
      return candidate && candidate.name !== whole ? candidate : [];
    });
  });
  return new Set([...asked, ...given].filter(isWritten).map(({ instance }) => instance));
}

export function doubtAboutRole(
  { outcome, path, requirements, chosen: [chosen] }: Decision,
  roles: ReadonlySet<string>,
  { whole, adviser }: Holder,
  { candidates, names, outline, relations }: WarningContext,
): Doubt | undefined {
  if (outcome !== 'component' || !roles.has(chosen!.instance)) return undefined;
  const [slot, { shape, option }, name] = [path.at(-1)!, requirements[0]!, writtenNameOf(chosen!)];
  const isOtherRole = (each: string): boolean =>
    slot.name !== undefined && differInRole(each, slot.name, [shape, chosen!.shape]);
  if (![name, ...chosen!.aliases].every(isOtherRole)) return undefined;
  const others = candidates.for(shape, whole).filter((each) => each !== chosen);
  if (others.some(isWritten)) return undefined;
  // A wrapper names its parameter after its place, as `inner`.
  const holder = candidates.named(whole);
  if (holder && relations.isDeclaredAs(holder.shape, shape)) return undefined;
  const type = annotated(slot, shape);
  const isNameFree = names.for(slot.name, shape, adviser.typeNameOf(type)?.origin) === slot.name;
  return {
    cause: `another parameter gets that by the name ${quote(name)}, and nothing is called ${quote(slot.name!)}`,
    readings: [
      {
        purpose: 'To give it its own',
        advice: adviser.missingComponent(slot.name, type, outline.lifetimeOf(name)),
      },
      ...others.map((each) => readingOf(each.name, option)),
    ],
    keep: isNameFree ? adviser.write(slot.name, { componentRef: name }) : undefined,
  };
}
