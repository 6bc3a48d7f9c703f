import { overBudget, type Budget } from '../errors/budget.js';
import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { ErrorCode, Explanation, SourceRange } from '../errors/diagnostic.js';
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
  /** As written, for a number, boolean or null: the name `1.10` is not `1.1`. Empty if nothing was written. */
  readonly text?: string | undefined;
}

export interface List {
  readonly kind: 'list';
  readonly at: number;
  readonly items: readonly Tree[];
}

/** A key may occur twice. Whoever reads the mapping reports that. */
export interface Mapping {
  readonly kind: 'mapping';
  readonly at: number;
  readonly members: readonly Member[];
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
  readonly reason: string | Explanation;
  /** Set when the text is no good as a value, but will do as a name. */
  readonly text?: string;
}

export interface Source {
  /** The absolute path that imports and modules are resolved from. */
  readonly from?: string | undefined;
  locate(at: number): SourceRange | undefined;
  /** For a file, which may stand for far more than the heap holds. An object is in the heap already. */
  readonly budget?: Budget | undefined;
  /** For a map that a package ships: what a class, function or type of it is called outside the package. */
  publicNameOf?(written: string): PublicName;
}

export type PublicName = { readonly name: string } | { readonly refusal: Explanation };

/** The number of values read so far, over a map and all its imports. */
export interface Tally {
  values: number;
}

/** Far enough past `MAX_NESTING` for any spelling of a legal value, and far short of any stack's end. */
export const MAX_TREE_DEPTH = 100;

export function mapFault(
  source: Source,
  at: number,
  reason: string | Explanation,
  code: ErrorCode = 'INVALID_MAP',
): ComponentFactoryError {
  return fault(code, reason, source.locate(at));
}

export function tooDeep(source: Source, at: number): ComponentFactoryError {
  return mapFault(source, at, `a value is nested more than ${MAX_NESTING} deep`, 'LIMIT_EXCEEDED');
}

export function tooManyValues(source: Source, at: number): ComponentFactoryError {
  return mapFault(source, at, `the map has more than ${MAX_VALUES} values`, 'LIMIT_EXCEEDED');
}

/** Counts values towards the limit on a map and its imports. */
export function countValues(tally: Tally, source: Source, at: number, values: number): void {
  tally.values += values;
  if (tally.values > MAX_VALUES) throw tooManyValues(source, at);
}

/** Takes so many values from the map's budget, and stops the reader if it has no room for them. */
export function spend(source: Source, at: number, values: number): void {
  if (source.budget?.spend(values) === false) throw overBudget(source.locate(at));
}
