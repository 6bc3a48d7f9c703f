import {
  fault,
  tooLargeForHeap,
  type ComponentFactoryError,
  type ErrorCode,
  type MapLocation,
} from '../errors/component-factory-error.js';
import { MAX_NESTING, MAX_VALUES } from '../support/limits.js';

/**
 * What every reader yields: the data of a map, in the shape that YAML gives it. `at` is an offset into the
 * text of its source.
 */
export type Tree = Scalar | List | Mapping | Flaw;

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

/** What a reader could not read. It is reported when its component is asked for, and stops no other. */
export interface Flaw {
  readonly kind: 'flaw';
  readonly at: number;
  readonly reason: string;
  /** Set when the text is no good as a value, but will do as a name. */
  readonly text?: string;
}

export interface Source {
  /** The absolute path that imports and modules are resolved from. */
  readonly from?: string | undefined;
  locate(at: number): MapLocation | undefined;
  /** For a file, which may stand for far more than the heap holds. An object is in the heap already. */
  readonly heapLacks?: ((bytes: number) => boolean) | undefined;
  /** For a map that a package ships: what a class, function or type of it is called outside the package. */
  publicNameOf?(written: string): PublicName;
}

export type PublicName = { readonly name: string } | { readonly refusal: string };

/** The number of values read so far, over a map and all its imports. */
export interface Tally {
  values: number;
}

/** Far enough past `MAX_NESTING` for any spelling of a legal value, and far short of any stack's end. */
export const MAX_TREE_DEPTH = 100;

const BYTES_PER_VALUE = 200;

export function mapFault(
  source: Source,
  at: number,
  reason: string,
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

/** Notes work on so many values, and stops the reader while there is still memory for an error. */
export function watchHeap(source: Source, at: number, values: number = 1): void {
  requireHeap(source, at, values * BYTES_PER_VALUE);
}

/** Stops the reader before a step that may take more bytes than the heap has left. */
export function requireHeap(source: Source, at: number, bytes: number): void {
  if (source.heapLacks?.(bytes)) throw tooLargeForHeap(source.locate(at));
}
