// Discovery does not know that a written function makes a class, unless the function's type says so. It then makes a second one.

import { quote } from '../../../errors/text.js';
import { addTo } from '../../../support/lists.js';
import type { TypeOrigin } from '../../typescript/declared.js';
import type { Candidate } from '../candidates.js';
import type { Doubt, Holder, WarningContext } from './doubt.js';

const known = new WeakMap<WarningContext, ReadonlyMap<TypeOrigin | undefined, Candidate[]>>();

/** Lists the written components that have a `new` of a discovered class, in their function or in a decorator's. */
export function makersOf({ discovered }: Candidate, context: WarningContext): readonly Candidate[] {
  if (!discovered) return [];
  if (!known.has(context)) {
    const { candidates, inventory, outline } = context;
    const makers = new Map<TypeOrigin | undefined, Candidate[]>();
    for (const each of candidates.all.filter((candidate) => !candidate.discovered)) {
      const made = outline.layersOf(each.name).flatMap((layer) => inventory.classesMadeBy(layer));
      for (const origin of new Set(made)) addTo(makers, origin, each);
    }
    known.set(context, makers);
  }
  return known.get(context)!.get(discovered.origin) ?? [];
}

/** The return type of such a function may hide that its result is what is wanted, as `as` would. */
export function doubtsAboutCopy(
  chosen: Candidate,
  holder: Holder,
  context: WarningContext,
  isOffered: (maker: Candidate) => boolean,
): Doubt<never>[] {
  const { outline, relations } = context;
  return makersOf(chosen, context)
    .filter((maker) => relations.isDeclaredAs(chosen.shape, maker.shape) && !isOffered(maker))
    .filter(({ name }) => !outline.needs(name, holder.whole))
    .map(({ name }) => ({
      cause: `${quote(chosen.name)} is a second instance of the class that ${quote(name)} makes`,
      readings: [
        { purpose: `To use ${quote(name)}`, advice: { text: 'let its function return that class.' } },
      ],
    }));
}
