// A list goes by type and ignores tags. A tag that has its name, or that nothing collects, was probably written for it.

import { quote } from '../../../errors/text.js';
import type { TagMember } from '../../../plan/tag-index.js';
import type { Decision } from '../wire-result.js';
import type { Doubt, Holder, WarningContext } from './doubt.js';

export function doubtsAboutTags(decision: Decision, holder: Holder, context: WarningContext): Doubt[] {
  const { candidates, nearMisses, outline, relations } = context;
  const { path, chosen, requirements } = decision;
  const [slot, requirement] = [path.at(-1)!, requirements[0]];
  if (!requirement) return [];
  const fits = ({ name }: TagMember): boolean => {
    const member = candidates.named(name);
    return member !== undefined && nearMisses.isAccepted(member.shape, requirement.shape);
  };
  const instances = new Set<string | undefined>(chosen.map(({ instance }) => instance));
  const isUndeclared = ({ name }: TagMember): boolean => {
    const member = candidates.named(name);
    return member !== undefined && !relations.isDeclaredAs(member.shape, requirement.shape, 'all');
  };
  const isSame = (members: readonly TagMember[]): boolean =>
    members.length === chosen.length &&
    members.every(({ name }, i) => candidates.named(name)?.instance === chosen[i]!.instance);

  return [...outline.tags].flatMap(([tag, all]) => {
    const isNamed = isNameOf(tag, slot.name);
    const isSpare =
      !outline.isCollected(tag) && ![...holder.otherSlots].some((other) => isNameOf(tag, other));
    const members = all.filter(({ name }) => name !== holder.whole);
    const hasMember = (): boolean =>
      members.some(({ name }) => instances.has(candidates.named(name)?.instance));
    const undeclared = isNamed || isSpare || !hasMember() ? undefined : members.find(isUndeclared);
    if (
      !(isNamed || isSpare || undeclared) ||
      members.length === 0 ||
      isSame(members) ||
      !members.every(fits)
    )
      return [];
    const ofTag = isNamed ? `the tag ${quote(tag)} has its name` : `nothing collects the tag ${quote(tag)}`;
    const cause = undeclared ? `${quote(undeclared.name)} fits too, and shares the tag ${quote(tag)}` : ofTag;
    const purpose = `To use the tag ${quote(tag)}`;
    const { option } = requirement;
    const value =
      slot.isRest || option === 'promise'
        ? members.map(({ name }) => ({ componentRef: name, ...(option && { [option]: true }) }))
        : { tagged: tag, ...(option && { [option]: true }) };
    return { cause, readings: [{ purpose, value }] };
  });
}

/** A tag is often the singular, as `event.handler` is for `eventHandlers`. */
function isNameOf(tag: string, slotName: string | undefined): boolean {
  const stemOf = (name: string): string =>
    name
      .toLowerCase()
      .replace(/[^\p{L}\d]/gu, '')
      .replace(/s$/, '');
  return slotName !== undefined && stemOf(tag) === stemOf(slotName);
}
