// These warnings are about how a map is typed, and not about what autowiring chose.

import { advise, type Diagnostic } from '../errors/diagnostic.js';
import { MAX_SUGGESTIONS, nearest, quote } from '../errors/text.js';
import { keysOfMade } from '../maps/definitions/component.js';
import type { Definition } from '../maps/definitions/definition.js';
import { warningAt } from './diagnostics.js';
import { placeholdersOf, type Definitions, type Wiring } from './wiring.js';

export function slipsIn(written: Definitions, wiring: Wiring): Diagnostic[] {
  const definitions = [...written.values()];
  const ofReaders = [...new Set(definitions.map(({ source }) => source))].flatMap((source) =>
    (source.slips ?? []).map(({ at, reason }) => warningAt(reason, source.locate(at))),
  );
  return ofReaders.concat(strayKeysIn(definitions, wiring), strayTagsIn(wiring), strayOptionalsIn(wiring));
}

/** A key that is indented too little becomes a component of its own, which nothing uses. */
function strayKeysIn(definitions: readonly Definition[], { nodes }: Wiring): Diagnostic[] {
  const isUsed = (name: string): boolean =>
    [...nodes.values()]
      .flatMap(placeholdersOf)
      .some(({ value }) => value.kind === 'reference' && value.source.name === name);
  return definitions.flatMap((definition, i) => {
    const { name, source, at } = definition;
    const above = definitions[i - 1];
    const isKeyOfAbove = above?.source === source && keysOfMade(above).includes(name) && !above.peek(name);
    if (!isKeyOfAbove || definition.read().value.kind === 'mapping' || isUsed(name)) return [];
    const message = `${quote(name)} is read as a component of its own, which nothing uses.`;
    const advice = `If it is a key of ${quote(above.name)}, indent it. If not, write it with "value" or "collection".`;
    return warningAt(advise(message, advice), source.locate(at), [name]);
  });
}

/** A component with a misspelt tag is just missing from its list. */
function strayTagsIn({ nodes }: Wiring): Diagnostic[] {
  const tagged = [...nodes.values()].filter(({ spec }) => spec.tags !== undefined);
  const values = tagged.length > 0 ? [...nodes.values()].flatMap(placeholdersOf) : [];
  const collected = new Set(values.flatMap(({ value }) => (value.kind === 'tagged' ? value.source.tag : [])));
  const meantFor = new Map<string, string | undefined>();
  return tagged.flatMap(({ name, spec: { tags, origin } }) =>
    [...tags!.keys()].flatMap((tag) => {
      if (collected.has(tag)) return [];
      if (!meantFor.has(tag) && meantFor.size < MAX_SUGGESTIONS) meantFor.set(tag, nearest(tag, collected));
      const meant = meantFor.get(tag);
      if (meant === undefined || tags!.has(meant) || differInDigits(tag, meant)) return [];
      const message = `${name}: nothing collects its tag ${quote(tag)}.`;
      const advice = `Did you mean ${quote(meant)}? If not, collect it in a component of its own.`;
      return warningAt(advise(message, advice), origin?.name, [name]);
    }),
  );
}

/** An optional reference with a misspelt name just gives nothing, and leaves unused the component that it was meant for. */
function strayOptionalsIn({ nodes }: Wiring): Diagnostic[] {
  const references = [...nodes.values()].flatMap((node) =>
    placeholdersOf(node).flatMap(({ value }) =>
      value.kind === 'reference' ? { holder: node.name, reference: value.source } : [],
    ),
  );
  const absent = references.filter(
    ({ reference }) => reference.options.optional && !nodes.has(reference.name),
  );
  if (absent.length === 0) return [];
  const used = new Set(references.map(({ reference }) => reference.name));
  const unused = [...nodes.keys()].filter((name) => !used.has(name));
  return absent.slice(0, MAX_SUGGESTIONS).flatMap(({ holder, reference: { name, location } }) => {
    const meant = nearest(
      name,
      unused.filter((each) => each !== holder),
    );
    if (meant === undefined || differInDigits(name, meant)) return [];
    const message = `${holder}: its optional reference to ${quote(name)} finds nothing.`;
    const advice = `Did you mean ${quote(meant)}? If not, write ${quote(name)} as a provided component.`;
    return warningAt(advise(message, advice), location, [holder]);
  });
}

/** Names such as `v1` and `v2` differ on purpose. */
function differInDigits(name: string, other: string): boolean {
  return name.replace(/\d/g, '') === other.replace(/\d/g, '');
}
