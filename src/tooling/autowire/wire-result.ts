import type { Definition } from '../../maps/definitions/definition.js';
import type { Member, Tree } from '../../maps/tree.js';
import { addTo } from '../../support/lists.js';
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
  /** The decision on a parameter comes before those on its members. */
  readonly decisions: readonly Decision[];
}

/** The tree of a whole call is the list of its arguments. */
export interface WiredCall extends WireResult {
  readonly tree: Tree;
  readonly parameters: readonly ArgumentSlot[];
  /** This is set for a decorator if what it wraps fits none of its parameters. */
  readonly unusedWrapped?: { readonly name: string; readonly shape: TypeShape } | undefined;
  /** Tells whether a map can give this member of a parameter by its name alone. */
  canName(parameter: ArgumentSlot, member: string): boolean;
}

export interface WiredComponent {
  readonly component: NeededComponent;
  /** This is the name of the component or, for a part of a decorated component, the name of the whole. */
  readonly whole: string;
  readonly call: WiredCall;
}

/** A requirement is the type that a component must have, and the option that the reference to it needs. */
export interface Requirement {
  readonly shape: TypeShape;
  readonly option?: 'provider' | 'promise';
}

/** A decision is what the rules gave one slot. It is kept so that it can be compared with the other readings. */
export interface Decision {
  readonly path: readonly ArgumentSlot[];
  readonly outcome: 'component' | 'list' | 'object' | 'nothing';
  /** This is the type of the slot, with the type arguments that it has here. */
  readonly shape: TypeShape;
  /** This is set if the requirements are those of the members of a list. */
  readonly isList: boolean;
  /** A component can fill the slot in each of these ways. Where one has been taken, it comes first. */
  readonly requirements: readonly Requirement[];
  readonly chosen: readonly Candidate[];
  /** This is set if the slot is left out because the overload that was taken does not have it. */
  readonly isOfOtherOverload?: boolean;
  /** If another overload works without this slot, these are the arguments for that one. */
  readonly argumentsWithout?: Tree;
  /** For a slot that was left out, this gives what it would have got if it were required. */
  ifRequired?(): WireResult;
}

/** The map gives this argument, so nothing is decided. */
export function givenAs(tree: Tree): WireResult {
  return { tree, uses: [], failures: [], decisions: [] };
}

export function combined(tree: Tree | undefined, parts: readonly WireResult[]): WireResult {
  return {
    tree,
    uses: parts.flatMap(({ uses }) => uses),
    failures: parts.flatMap(({ failures }) => failures),
    decisions: parts.flatMap(({ decisions }) => decisions),
  };
}

/** Names the slots that each component does not get. An object that is left out as a whole is named without its members. */
export function leftOutIn(wired: readonly WiredComponent[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const { component, call } of wired) {
    const paths = call.decisions.filter(({ outcome }) => outcome === 'nothing').map(({ path }) => path);
    const slots = new Set(paths.map((path) => path.at(-1)));
    for (const path of paths.filter((each) => !slots.has(each.at(-2))))
      addTo(found, component.name, path.flatMap(({ name }) => name ?? []).join('.') || '{ ... }');
  }
  return found;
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
  | { readonly kind: 'tuple' }
  | { readonly kind: 'unknownName'; readonly given: Member; readonly known: readonly string[] }
  | { readonly kind: 'sharedName'; readonly given: Member }
  | { readonly kind: 'overloads'; readonly overloads: readonly Overload[] }
  | { readonly kind: 'wrapped'; readonly places: readonly (readonly ArgumentSlot[])[] };

/** A failure is ambiguous if there is something to choose, so that leaving the slot empty would be a guess too. */
export function isAmbiguous({ kind }: WireFailure): boolean {
  return kind === 'several' || kind === 'unresolved' || kind === 'wrapped';
}
