import type { Definition } from '../../maps/definitions/definition.js';
import type { Member, Tree } from '../../maps/tree.js';
import type { ArgumentSlot, Overload, TypeShape } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';

/** A component, and how the map leads to it. */
export interface NeededComponent {
  readonly name: string;
  /** The written component at the start of the way. */
  readonly root: Definition;
  readonly via?: NeededComponent;
  readonly discovered?: DiscoveredClass;
}

/** What autowiring makes of one parameter, or of all of a component's. */
export interface WireResult {
  /** `undefined` for what is left out. */
  readonly tree: Tree | undefined;
  /** The components that it refers to. */
  readonly uses: readonly Candidate[];
  readonly failures: readonly WireFailure[];
}

export const LEFT_OUT: WireResult = { tree: undefined, uses: [], failures: [] };

export function combined(tree: Tree, parts: readonly WireResult[]): WireResult {
  return {
    tree,
    uses: parts.flatMap(({ uses }) => uses),
    failures: parts.flatMap(({ failures }) => failures),
  };
}

export type WireFailure = SlotFailure | CallFailure;

/** A parameter, or a member of one, that cannot be filled. */
export interface SlotFailure {
  readonly kind: 'none' | 'several' | 'primitive' | 'unresolved';
  /** The parameter, and then each member on the way. */
  readonly path: readonly ArgumentSlot[];
  /** For a list, a provider or a promise, that of the component behind it. */
  readonly wanted: TypeShape;
  /** The option that a reference would need here. */
  readonly option?: 'provider' | 'promise' | 'list' | undefined;
  readonly rivals?: readonly Candidate[];
}

export type CallFailure =
  | { readonly kind: 'untyped' }
  | { readonly kind: 'unknownName'; readonly given: Member; readonly known: readonly string[] }
  | { readonly kind: 'sharedName'; readonly given: Member }
  | { readonly kind: 'overloads'; readonly overloads: readonly Overload[] }
  | { readonly kind: 'wrapped'; readonly parameters: readonly ArgumentSlot[] };

/** Whether there is something to choose, so that leaving the place empty would be a guess too. */
export function isAmbiguous({ kind }: WireFailure): boolean {
  return kind === 'several' || kind === 'unresolved' || kind === 'wrapped';
}
