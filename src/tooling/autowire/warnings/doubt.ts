import type { Advice } from '../../../errors/diagnostic.js';
import type { Adviser, AdviceContext } from '../advice/adviser.js';
import type { WrittenValue } from '../advice/notations.js';
import type { Inventory } from '../inventory.js';
import type { Outline } from '../outline.js';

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

export interface WarningContext extends AdviceContext {
  readonly outline: Outline;
  readonly inventory: Inventory;
}

/** The holder is the component whose slot, or whose `every`, is in doubt. */
export interface Holder {
  /** This is the name of the component or, for a part of a decorated component, the name of the whole. */
  readonly whole: string;
  readonly adviser: Adviser;
  /** The other parameters of its call, and their members, have these names. */
  readonly otherSlots: ReadonlySet<string | undefined>;
}
