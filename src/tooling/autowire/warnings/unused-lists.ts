// A list that the map writes, and that nothing uses, was most likely written for a parameter that takes such a list.

import { quote } from '../../../errors/text.js';
import { namedValueOf } from '../../../specs/values.js';
import type { Declarations, TypeShape } from '../../typescript/declared.js';
import { hasName, type Candidate } from '../candidates.js';
import { alternativesOf } from '../relations.js';
import { obstacleIn } from '../type-kinds.js';
import type { Decision } from '../wire-result.js';
import { readingOf, type Doubt, type Holder, type WarningContext } from './doubt.js';

export function doubtsAboutUnusedLists(decision: Decision, holder: Holder, context: WarningContext): Doubt[] {
  const { declarations, outline, relations } = context;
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
    const elements = elementsOf(offered, declarations);
    if (elements.length === 0) return false;
    const isMember = (element: TypeShape): boolean =>
      requirements.some((each) => relations.fits(element, each.shape, 'all'));
    return declarations.isAssignable(offered, shape) || elements.every(isMember);
  }

  return outline.unused
    .filter((each) => ![slotName, ...holder.otherSlots].some((name) => hasName(each, name)))
    .filter((each) => fits(each) && !outline.needs(each.name, holder.whole))
    .map(({ name, shape: offered }) => {
      const text = isRest
        ? 'give the parameter its members in a list.'
        : `let the parameter take ${declarations.nameOf(offered)}.`;
      const isUsable = !isRest && (offered.form === 'top' || declarations.isAssignable(offered, shape));
      const reading = isUsable ? readingOf(name) : { purpose: `To use ${quote(name)}`, advice: { text } };
      return { cause: `${quote(name)} is such a list too, and nothing uses it`, readings: [reading] };
    });
}

/** An `every` takes the members of a written list as they are candidates too, but never those of a list that the program makes. */
export function unusedListsMadeOf(
  member: TypeShape,
  { whole }: Holder,
  context: WarningContext,
): Candidate[] {
  const { declarations, outline, relations } = context;
  return outline.unused.filter(({ name, instance, shape }) => {
    const spec = outline.specOf(instance);
    if (spec?.kind === 'value' && namedValueOf(spec)!.kind !== 'export') return false;
    const elements = elementsOf(shape, declarations);
    return (
      elements.length > 0 &&
      elements.every((each) => relations.fits(each, member, 'all')) &&
      !outline.needs(name, whole)
    );
  });
}

function elementsOf(offered: TypeShape, declarations: Declarations): TypeShape[] {
  const elementsIn = (list: TypeShape): TypeShape[] => {
    if (list.named?.origin.isBuiltIn && /Array$|Set$|Itera|Generator$/.test(list.named.origin.name))
      return list.named.args.slice(0, 1);
    const isTuple =
      list.form === 'other' && declarations.memberNamesOf(list).some(({ name }) => name === '0');
    return (isTuple ? declarations.membersOf(list) : [])
      .filter(({ name }) => /^\d+$/.test(name!))
      .map((each) => each.shape);
  };
  return alternativesOf(offered)
    .flatMap(elementsIn)
    .filter((each) => !obstacleIn(each));
}
