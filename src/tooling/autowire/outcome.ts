import type { Definition } from '../../maps/definitions/definition.js';
import type { Member, Tree } from '../../maps/tree.js';
import type { Overload, Shape, Slot } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';

/** A component, and how the map leads to it. */
export interface Reached {
  readonly name: string;
  /** The written component at the start of the way. */
  readonly root: Definition;
  readonly via: Reached | undefined;
  readonly discovered: DiscoveredClass | undefined;
}

/** What autowiring makes of one parameter, or of all of a component's. */
export interface Outcome {
  /** `undefined` for what is left out. */
  readonly tree: Tree | undefined;
  /** The components that it refers to. */
  readonly uses: readonly Candidate[];
  readonly failures: readonly Failure[];
}

export const LEFT_OUT: Outcome = { tree: undefined, uses: [], failures: [] };

export function combined(tree: Tree, parts: readonly Outcome[]): Outcome {
  return {
    tree,
    uses: parts.flatMap(({ uses }) => uses),
    failures: parts.flatMap(({ failures }) => failures),
  };
}

export type Failure = SlotFailure | CallFailure;

/** A parameter, or a member of one, that cannot be filled. */
export interface SlotFailure {
  readonly kind: 'none' | 'several' | 'primitive' | 'unresolved';
  /** The parameter, and then each member on the way. */
  readonly path: readonly Slot[];
  /** For a list, a provider or a promise, that of the component behind it. */
  readonly wanted: Shape;
  /** The option that a reference would need here. */
  readonly option?: 'provider' | 'promise' | 'list' | undefined;
  readonly rivals?: readonly Candidate[];
}

export type CallFailure =
  | { readonly kind: 'untyped' }
  | { readonly kind: 'unknownName'; readonly given: Member; readonly known: readonly string[] }
  | { readonly kind: 'sharedName'; readonly given: Member }
  | { readonly kind: 'overloads'; readonly overloads: readonly Overload[] }
  | { readonly kind: 'wrapped'; readonly parameters: readonly Slot[] };

/** Whether there is something to choose, so that leaving the place empty would be a guess too. */
export function isInDoubt({ kind }: Failure): boolean {
  return kind === 'several' || kind === 'unresolved' || kind === 'wrapped';
}
