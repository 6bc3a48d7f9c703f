import type { Choice } from '../specs/choice.js';
import type { Plain } from '../specs/plain.js';
import type { SpecData } from '../specs/spec-data.js';
import type { Tags } from '../specs/tags.js';

/** One version of one component. Replacing or changing its spec makes a new registration. */
export interface Registration {
  readonly spec: SpecData;
  /** Set if this says all that the spec does. The spec may then not be made until it is read. */
  readonly plain?: Plain | undefined;
  /** The first version of a spec that has been changed since. A value that the program supplied is kept under it. */
  readonly original?: Registration | undefined;
}

/** What a plan is made from. */
export interface SpecSource {
  /** Throws if the name is defined, but wrongly. */
  find(name: string): Registration | undefined;
  /** Whether `find` has the name without asking a finder that could fail, or could notice. */
  isAtHand?(name: string): boolean;
  names(): Iterable<string>;
  /** The names that have tags, in the order written. */
  tagged(): Iterable<readonly [name: string, tags: Tags]>;
}

/** What the maker of a plan tells it to take for granted. */
export interface Premises {
  /** Whether a shared component needs no planning. It is then a leaf, whatever its spec refers to. */
  isGiven(registration: Registration): boolean;
  /** Whether a shared provided component is not there for an optional reference. */
  isWithheld(registration: Registration): boolean;
  /** The values of a choice that count. A plan that is to be run gets one, or else this throws. */
  casesOf(choice: Choice): readonly unknown[];
}
