import { quote, suggest } from '../../errors/text.js';
import { problemIn, type Findings } from '../problems.js';
import { placeholdersOf, type Wiring } from '../wiring.js';

/** A tag that nothing has is most likely a slip. At run time it is no fault, as code may add components. */
export function unusedTags(wiring: Wiring): Findings {
  const { map, nodes, isComplete } = wiring;
  const given = new Set([...map.names()].flatMap((name) => [...(map.tagsOf(name)?.keys() ?? [])]));
  const problems = [...nodes.values()].flatMap((node) =>
    placeholdersOf(node).flatMap(({ value: { kind, source: tagged } }) => {
      if (!isComplete || kind !== 'tagged' || tagged.options.optional || given.has(tagged.tag)) return [];
      const advice = suggest(tagged.tag, given) || ' If it may be empty, add optional: true.';
      return problemIn(
        node,
        'UNKNOWN_COMPONENT',
        `no component has the tag ${quote(tagged.tag)}.${advice}`,
        tagged.location,
      );
    }),
  );
  return { problems, gaps: [] };
}
