// Faults and warnings name places, components and types in the same words.

import { formatLocation, type Advice } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import type { ArgumentSlot, Declarations, TypeShape } from '../../typescript/declared.js';
import type { Candidate } from '../candidates.js';
import { coreOf, isBuiltIn } from '../relations.js';
import type { NeededComponent } from '../wire-result.js';

const MAX_LISTED = 8;

/** A message names this many of the other places that its decision concerns. */
const MAX_OTHER_PLACES = 3;

export interface Place {
  readonly component: NeededComponent;
  readonly path: readonly ArgumentSlot[];
}

export function chainOf(component: NeededComponent): string {
  const names: string[] = [];
  for (let each: NeededComponent | undefined = component; each; each = each.via)
    names.unshift(shortNameOf(each));
  const shown = names.length > MAX_LISTED ? [...names.slice(0, 3), '...', ...names.slice(-3)] : names;
  return shown.join(' -> ');
}

function shortNameOf({ discovered, name }: NeededComponent): string {
  return discovered?.className ?? name;
}

export function labelOf(path: readonly ArgumentSlot[], owner: string = ''): string {
  const [parameter, ...members] = path as [ArgumentSlot, ...ArgumentSlot[]];
  const whole =
    parameter.name === undefined ? 'the destructured parameter' : `parameter ${quote(parameter.name)}`;
  const subject =
    members.length > 0 ? `member ${quote(members.map(({ name }) => name).join('.'))} of ${whole}` : whole;
  const range = path.at(-1)!.range() ?? parameter.range();
  return range ? `${subject}${owner} (${formatLocation(range)})` : subject + owner;
}

/** One decision may settle many places. The message is about the first, and this sentence names the others. */
export function otherPlacesOf(places: readonly Place[]): string | undefined {
  if (places.length === 0) return undefined;
  const shown = places
    .slice(0, MAX_OTHER_PLACES)
    .map(({ component, path }) => labelOf(path, ` of ${shortNameOf(component)}`));
  const more = places.length > shown.length ? [`${places.length - shown.length} more`] : [];
  return `The same goes for ${listed([...shown, ...more])}.`;
}

export function describe({ name, discovered }: Pick<Candidate, 'name' | 'discovered'>): string {
  return discovered ? `${quote(name)} (${formatLocation(discovered.origin.range())})` : quote(name);
}

export function listed(items: readonly string[]): string {
  const shown =
    items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED), `${items.length - MAX_LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)!}` : shown.join('');
}

/** The compiler's name for a type that has had its parameters replaced would still show those parameters. */
export function typeTextOf(shape: TypeShape, declarations: Declarations): string {
  const core = coreOf(shape);
  const reference = core.alias ?? core.named;
  if (!core.isApproximate || !reference || isBuiltIn(core.named, 'Array')) return declarations.nameOf(core);
  return `${reference.origin.name}<${reference.args.map((arg) => typeTextOf(arg, declarations)).join(', ')}>`;
}

/** Makes a sentence of advice that starts with a verb. `purpose` is a start such as "To keep that". */
export function sentenceOf(advice: Advice, purpose?: string): Advice {
  return { ...advice, text: purpose ? `${purpose}, ${advice.text}` : capitalised(advice.text) };
}

export function capitalised(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}
