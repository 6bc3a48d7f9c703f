import type { Advice } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import type { ArgumentSlot } from '../../typescript/declared.js';
import type { Adviser, AdviceContext } from '../advice/adviser.js';
import { referenceTo, UNKNOWN, type WrittenValue } from '../advice/notations.js';
import { isWritten, type Candidate } from '../candidates.js';
import { targetOf } from '../definitions.js';
import type { Inventory } from '../inventory.js';
import type { Replacements } from '../replacements.js';
import type { Decision, Requirement, WiredCall } from '../wire-result.js';

/** A doubt is one reason to think that the programmer may have meant something else. */
export interface Doubt<Value = WrittenValue> {
  /** The cause is a sentence without its full stop. */
  readonly cause: string;
  /** This is set if the cause says why the rules decided as they did, and not what speaks against that. */
  readonly isExplanation?: true;
  readonly readings: readonly Reading<Value>[];
  /** A line elsewhere in the map keeps what was chosen, and ends this doubt at every place. */
  readonly keep?: Advice | undefined;
}

/** A reading is chosen by giving the slot a value, or else by a change elsewhere. `purpose` starts the sentence. */
export type Reading<Value = WrittenValue> =
  { readonly purpose: string; readonly value: Value } | { readonly purpose: string; readonly advice: Advice };

export function readingOf(name: string, option?: Requirement['option']): Reading {
  return { purpose: `To use ${quote(name)}`, value: referenceTo(name, option) };
}

export function anotherReading(option?: Requirement['option']): Reading {
  return { purpose: 'For another one', value: referenceTo(UNKNOWN, option) };
}

export interface WarningContext extends AdviceContext {
  readonly inventory: Inventory;
  readonly replacements: Replacements;
}

/** The holder is the component whose slot, or whose `every`, is in doubt. */
export interface Holder {
  /** This is the name of the component or, for a part of a decorated component, the name of the whole. */
  readonly whole: string;
  readonly adviser: Adviser;
  readonly slotName: string | undefined;
  /** The other parameters of its call, and their members, have these names. */
  readonly otherSlots: ReadonlySet<string | undefined>;
  /** These parameters of its call get one component each. */
  readonly singles: readonly { readonly slot: ArgumentSlot; readonly target: string }[];
}

export function singlesOf({ tree, parameters }: WiredCall): Holder['singles'] {
  const args = tree.kind === 'list' ? tree.items : [];
  return parameters.flatMap((slot, i) => {
    const target = slot.isRest ? undefined : targetOf(args[i]);
    return target === undefined ? [] : { slot, target };
  });
}

/** This is a slot that takes one component, with what the rules gave it. */
export interface JudgedSlot {
  readonly context: WarningContext;
  readonly holder: Holder;
  readonly call: WiredCall;
  readonly decision: Decision;
  /** The doubts about this component are worded elsewhere. */
  readonly namesake: Candidate | undefined;
}

/** This slot has got a component, as the type and with the option of its first requirement. */
export interface FilledSlot extends JudgedSlot, Requirement {
  readonly slot: ArgumentSlot;
  readonly chosen: Candidate;
}

/** A shared holder cannot be given a scoped component. */
export function wouldOutlive(
  { context: { outline }, holder, decision }: JudgedSlot,
  { instance }: Candidate,
): boolean {
  return (
    decision.requirements[0]?.option === undefined &&
    outline.lifetimeOf(instance) === 'scoped' &&
    outline.lifetimeOf(holder.whole) === 'shared'
  );
}

/** A component that has the name of another slot of the call is meant for that one. */
export function isFreeFor(judged: JudgedSlot, candidate: Candidate): boolean {
  const { context, holder, decision, namesake } = judged;
  if (decision.chosen.some(isWritten) && wouldOutlive(judged, candidate)) return false;
  const isDeferred = decision.requirements[0]?.option === 'provider';
  return (
    candidate !== namesake &&
    !candidate.standsFor.has(holder.whole) &&
    (isDeferred || !context.outline.needs(candidate.name, holder.whole)) &&
    ![candidate.name, ...candidate.aliases].some((name) => holder.otherSlots.has(name))
  );
}
