// A list that the map writes, and that nothing uses, was most likely written for a parameter that takes such a list.

import { quote } from '../../../errors/text.js';
import { hasName, type Candidate } from '../candidates.js';
import { alternativesOf } from '../relations.js';
import { obstacleIn } from '../type-kinds.js';
import type { Decision } from '../wire-result.js';
import { readingOf, type Doubt, type Holder, type WarningContext } from './doubt.js';

export function doubtsAboutUnusedLists(decision: Decision, holder: Holder, context: WarningContext): Doubt[] {
  const { declarations, outline } = context;
  const { path, shape, chosen, requirements } = decision;
  const { name: slotName, isRest } = path.at(-1)!;
  if (requirements.length === 0) return [];
  const instances = chosen.map(({ instance }) => instance);

  /** The type of an `every` may not be known yet, so its members tell. An empty list would fit every parameter. */
  function fits({ instance, shape: offered }: Candidate): boolean {
    const items = outline.itemsOf(instance);
    if (outline.isListOf(instance, chosen)) return false;
    if (offered.form === 'top')
      return items !== undefined && items.length > 0 && items.every((each) => instances.includes(each));
    const hasMembers = alternativesOf(offered).some((each) => {
      const element = each.named?.origin.isBuiltIn ? each.named.args[0] : undefined;
      return element
        ? !obstacleIn(element)
        : each.form === 'other' && declarations.memberNamesOf(each).some(({ name }) => name === '0');
    });
    return hasMembers && declarations.isAssignable(offered, shape);
  }

  return outline.unused
    .filter((each) => ![slotName, ...holder.otherSlots].some((name) => hasName(each, name)))
    .filter((each) => fits(each) && !outline.needs(each.name, holder.whole))
    .map(({ name }) => {
      const reading = isRest
        ? { purpose: `To use ${quote(name)}`, advice: { text: 'give the parameter its members in a list.' } }
        : readingOf(name);
      return { cause: `${quote(name)} is such a list too, and nothing uses it`, readings: [reading] };
    });
}
