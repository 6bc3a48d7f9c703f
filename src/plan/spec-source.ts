import type { Choice } from '../specs/choice.js';
import type { PlainSpec } from '../specs/plain.js';
import type { SpecData } from '../specs/spec-data.js';
import type { Tags } from '../specs/tags.js';

/** One version of one component. Replacing or changing its spec makes a new registration. */
export interface Registration {
  readonly spec: SpecData;
  /** Set for a plain component. Its `spec` may then not be made until it is read. */
  readonly plain?: PlainSpec | undefined;
  /** The value that `setInstance` gave. */
  readonly supplied?: { readonly value: unknown } | undefined;
  /** Scopes keep their values for the name under this: the first of its registrations that a scope has supplied. */
  scopeKey?: Registration | undefined;
}

/** What a plan is made from. */
export interface SpecSource {
  /** Throws if the name is defined, but wrongly. */
  find(name: string): Registration | undefined;
  /** Whether `find` can give the name without calling a finder that could fail, or that belongs to the program. */
  isKnown?(name: string): boolean;
  names(): Iterable<string>;
  /** The names that have tags, in the order written. */
  tagged(): Iterable<readonly [name: string, tags: Tags]>;
}

/** What the caller of a plan knows, and the specs do not say. */
export interface PlanAssumptions {
  /** Whether a shared component needs no planning. It is then a leaf, whatever its spec refers to. */
  isGiven(registration: Registration): boolean;
  /** Whether a shared provided component has not been supplied, so that an optional reference leaves it out. */
  isWithheld(registration: Registration): boolean;
  /** The cases of a choice to plan. A plan that will be run gets exactly one, or else this throws. */
  casesOf(choice: Choice): readonly unknown[];
}
