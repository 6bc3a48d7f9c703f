// A type such as `Config['cache']` or `ReturnType<typeof open>` says where its value is meant to come from.

import { parseModuleName } from '../../../classes/module-names.js';
import { quote } from '../../../errors/text.js';
import { namedValueOf } from '../../../specs/values.js';
import type { ArgumentSlot } from '../../typescript/declared.js';
import { lettersOf, type Candidate } from '../candidates.js';
import { memberAt } from '../type-kinds.js';
import { anotherReading, type Doubt, type FilledSlot, type WarningContext } from './doubt.js';

const ANOTHER = anotherReading();

export function doubtsAboutSource(
  { name, instance }: Candidate,
  { annotation }: ArgumentSlot,
  context: WarningContext,
): Doubt[] {
  const { declarations, inventory, outline } = context;
  const spec = outline.specOf(instance);
  // What a class makes comes from nowhere else, unless its "as" says so.
  if (!annotation || !spec || (spec.kind === 'class' && spec.as === undefined)) return [];
  const meant = declarations.derivationOf(annotation);
  if (!meant) return [];
  const wanted = meant.names.join('.');

  if (meant.kind === 'result') {
    const maker =
      spec.kind === 'function' ? parseModuleName(spec.target as string)?.members.at(-1) : undefined;
    const isOther = maker !== undefined && maker !== 'default' && maker !== wanted;
    return isOther
      ? [{ cause: `that is made by ${maker}, and the type names ${wanted}`, readings: [ANOTHER] }]
      : [];
  }

  const value = namedValueOf(spec);
  const selection = value?.kind === 'reference' && value.source.options.property ? value.source : undefined;
  const declared = inventory
    .annotationsOf(name)
    .map((each) => declarations.derivationOf(each))
    .find((each) => each?.kind === 'member');
  const keys = declared?.names ?? selection?.options.property!.split('.');
  // One of the two may start further up than the other.
  const agrees = (key: string, i: number, all: readonly string[]): boolean =>
    (meant.names.at(i - all.length) ?? key) === key;
  if (!keys || keys.every(agrees)) return [];
  const cause = `that is the member ${quote(keys.join('.'))}, and the type names ${quote(wanted)}`;
  if (!selection || declared) return [{ cause, readings: [ANOTHER] }];
  const property = [...keys.slice(0, -meant.names.length), ...meant.names].join('.');
  const reading = { purpose: `To use ${quote(wanted)}`, value: { componentRef: selection.name, property } };
  return [{ cause, readings: [keys.length < meant.names.length ? ANOTHER : reading] }];
}

/** A parameter `replica` gets `config.db`, although `config.replica` is there too. */
export function doubtsAboutOtherMember({ context, slot, shape, option, chosen }: FilledSlot): Doubt[] {
  const { candidates, declarations, nearMisses, outline } = context;
  const spec = outline.specOf(chosen.instance);
  const value = spec && namedValueOf(spec);
  if (value?.kind !== 'reference' || !value.source.options.property || slot.name === undefined) return [];
  const { name, options } = value.source;
  const above = options.property!.split('.').slice(0, -1);
  const memberOf = (key: string): ArgumentSlot | undefined =>
    memberAt(candidates.named(name)?.shape, [...above, key], declarations);
  // A parameter `cacheConfig` may mean the member `cache`.
  const key = lettersOf(slot.name);
  const found = memberOf(slot.name) ?? memberOf(key) ?? memberOf(key.replace(/\p{Lu}\p{Ll}*$/u, ''));
  const [member, property] = [found?.shape, [...above, found?.name].join('.')];
  if (property === options.property || !member || !nearMisses.isAccepted(member, shape)) return [];
  const reference = { componentRef: name, property, ...(option && { [option]: true }) };
  const cause = `that is the member ${quote(options.property!)}, and the member ${quote(property)} has its name`;
  return [{ cause, readings: [{ purpose: `To use ${quote(property)}`, value: reference }] }];
}
