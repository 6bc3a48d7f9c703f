import type { Definition } from '../../maps/definitions/definition.js';
import type { Member, Tree } from '../../maps/tree.js';
import type { ArgumentSlot, Overload, TypeShape } from '../typescript/declared.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';

/** A needed component records how the map leads to it. */
export interface NeededComponent {
  readonly name: string;
  /** The chain of `via` starts at this written component. */
  readonly root: Definition;
  readonly via?: NeededComponent;
  readonly discovered?: DiscoveredClass;
}

/** This is the result of wiring one parameter, or all the parameters of a component. */
export interface WireResult {
  /** The tree is `undefined` for an argument that is left out. */
  readonly tree: Tree | undefined;
  /** The tree refers to these components. */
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

/** A parameter, or a member of a parameter, could not be filled. */
export interface SlotFailure {
  readonly kind: 'none' | 'several' | 'primitive' | 'unresolved';
  /** The path has the parameter, and then each member on the way. */
  readonly path: readonly ArgumentSlot[];
  /** For a list, a provider or a promise, this is the type of the component behind it. */
  readonly wanted: TypeShape;
  /** A reference would need this option here. */
  readonly option?: 'provider' | 'promise' | 'list' | undefined;
  readonly rivals?: readonly Candidate[];
}

export type CallFailure =
  | { readonly kind: 'untyped' }
  | { readonly kind: 'unknownName'; readonly given: Member; readonly known: readonly string[] }
  | { readonly kind: 'sharedName'; readonly given: Member }
  | { readonly kind: 'overloads'; readonly overloads: readonly Overload[] }
  | { readonly kind: 'wrapped'; readonly parameters: readonly ArgumentSlot[] };

/** A failure is ambiguous if there is something to choose, so that leaving the slot empty would be a guess too. */
export function isAmbiguous({ kind }: WireFailure): boolean {
  return kind === 'several' || kind === 'unresolved' || kind === 'wrapped';
}
