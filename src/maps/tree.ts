import { overBudget, type Budget } from '../errors/budget.js';
import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise, type Explanation, type SourceRange, type Wording } from '../errors/diagnostic.js';
import { MAX_NESTING, MAX_VALUES } from '../support/limits.js';

/**
 * What every reader yields: the data of a map, in the shape that YAML gives it. `at` is an offset into the
 * text of its source.
 */
export type Tree = Scalar | List | Mapping | ErrorNode;

export interface Scalar {
  readonly kind: 'scalar';
  readonly at: number;
  readonly value: unknown;
  /** The text of a number, boolean or null, as the name `1.10` is not `1.1`. It is empty if nothing was written. */
  readonly text?: string | undefined;
}

export interface List {
  readonly kind: 'list';
  readonly at: number;
  readonly items: readonly Tree[];
  /** The program's proxy that this was read from. As a literal it is passed, since a copy would lose its traps. */
  readonly proxy?: unknown;
}

/** A key may occur twice. `FieldReader` reports that. */
export interface Mapping {
  readonly kind: 'mapping';
  readonly at: number;
  readonly members: readonly Member[];
  /** As for a list. */
  readonly proxy?: unknown;
}

export interface Member {
  readonly key: string;
  readonly at: number;
  readonly value: Tree;
}

/** A part that a reader could not read. It is reported when its component is asked for, and stops no other. */
export interface ErrorNode {
  readonly kind: 'error';
  readonly at: number;
  readonly reason: Wording;
  /** Set when the text cannot be a value, but can still be a name. */
  readonly text?: string;
}

export interface Source {
  /** The absolute path that imports and modules are resolved from. */
  readonly from?: string | undefined;
  locate(at: number): SourceRange | undefined;
  /** A file has a budget, as it may stand for more than the heap holds. An object is in the heap already. */
  readonly budget?: Budget | undefined;
  /** What the reader has read as it is written, although something else was probably meant. */
  readonly slips?: readonly Slip[];
  /** For a map that a package ships: what a class, function or type of it is called outside the package. */
  publicNameOf?(written: string): PublicName;
}

export interface Slip {
  readonly at: number;
  readonly reason: Explanation;
}

export type PublicName = { readonly name: string } | { readonly refusal: Explanation };

/** This is deep enough for any spelling of a value within `MAX_NESTING`, and cannot overflow the stack. */
export const MAX_TREE_DEPTH = 100;

export function memberOf(tree: Tree | undefined, key: string): Member | undefined {
  return tree?.kind === 'mapping' ? tree.members.find((member) => member.key === key) : undefined;
}

export function mapFault(
  source: Source,
  at: number,
  reason: Wording,
  advice?: string,
): ComponentFactoryError {
  return fault('INVALID_MAP', advise(reason, advice), source.locate(at));
}

export function tooDeep(source: Source, at: number): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `a value is nested more than ${MAX_NESTING} deep`, source.locate(at));
}

export function tooManyValues(source: Source, at: number): ComponentFactoryError {
  return fault('LIMIT_EXCEEDED', `the map has more than ${MAX_VALUES} values`, source.locate(at));
}

/** Counts values towards the limit on a map and its imports. */
export function countValues(source: Source & { budget: Budget }, at: number, values: number): void {
  source.budget.expandedValues += values;
  if (source.budget.expandedValues > MAX_VALUES) throw tooManyValues(source, at);
}

/** Takes so many values from the map's budget, and stops the reader if it has no room for them. */
export function spend(source: Source, at: number, values: number): void {
  if (source.budget?.spend(values) === false) throw overBudget(source.locate(at));
}
