// A discovered class has the lifetime of the file that discovers it. Of several files, the importing one wins.

import { advise, formatLocation, type Diagnostic } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import { warningAt } from '../../diagnostics.js';
import { Adviser, type AdviceContext } from '../advice/adviser.js';
import { describe, sentenceOf } from '../advice/wording.js';
import { lifetimeIn } from '../classes.js';
import type { NeededComponent } from '../wire-result.js';

export function warningsOfLifetimes(
  context: AdviceContext,
  components: readonly NeededComponent[],
): Diagnostic[] {
  return components.flatMap((component) => {
    const { name, discovered } = component;
    if (!discovered) return [];
    const { discover } = discovered.file;
    const other = discovered.discovers.find((each) => lifetimeIn(each) !== lifetimeIn(discover));
    if (!other) return [];

    const adviser = new Adviser(context, component);
    const place = other.source.locate(other.globs[0]!.at);
    const message = `${describe(component)} is ${lifetimeIn(discover)} here, but is discovered as ${lifetimeIn(other)} too${place ? ` (${formatLocation(place)})` : ''}.`;
    const advice = [discover, other]
      .map(lifetimeIn)
      .map((scope, i) =>
        sentenceOf(
          adviser.writeClass(name, discovered, { scope }),
          i === 0 ? 'To keep that' : `To make ${quote(name)} ${scope}`,
        ),
      );
    return warningAt(advise(message, ...advice), discover.source.locate(discover.globs[0]!.at), [name]);
  });
}
