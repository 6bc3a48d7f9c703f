import { brand } from '../support/brand.js';
import { describeThrown, indented, printable } from './text.js';

export type ErrorCode =
  | 'UNKNOWN_COMPONENT'
  | 'UNKNOWN_CLASS'
  | 'INVALID_MAP'
  | 'INVALID_ARGUMENT'
  | 'MISSING_SETTER'
  | 'CIRCULAR_DEPENDENCY'
  | 'CONSTRUCTION_FAILED'
  | 'ASYNC_REQUIRED'
  | 'SCOPE_REQUIRED'
  | 'CAPTIVE_DEPENDENCY'
  | 'NOT_PROVIDED'
  | 'INVALID_ENV'
  | 'DISPOSED'
  | 'LIMIT_EXCEEDED';

/** A place in a map. Lines and columns count from 1. */
export interface MapLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface ErrorDetails {
  path?: readonly string[] | undefined;
  location?: MapLocation | undefined;
  cause?: unknown;
}

/** Every error that crafty-di raises. What user code threw is its `cause`. */
export class ComponentFactoryError extends Error {
  declare readonly code: ErrorCode;
  /** The component names from the one asked for to the one at fault. */
  declare readonly path: readonly string[];
  /** Where the fault is, when it is in a map file. */
  declare readonly location: MapLocation | undefined;
  /** @internal The message without its location and path. */
  declare readonly reason: string;
  /** @internal Set by `combineFaults`. */
  declare siblings?: readonly ComponentFactoryError[];

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { path = [], location } = details;
    super(messageOf(code, reason, details), details);
    Object.assign(this, { code, path, location });
    Object.defineProperty(this, 'reason', { value: reason });
  }

  static {
    this.prototype.name = 'ComponentFactoryError';
    brand(this, 'error');
  }
}

/** A path past a limit may have a thousand names. */
const LONGEST_SHOWN_PATH = 7;

function messageOf(code: ErrorCode, reason: string, details: ErrorDetails): string {
  const { path = [], location } = details;
  const place = location ? printable(`${location.file}:${location.line}:${location.column}: `) : '';
  // Only a cause's own message may have several lines. A line break in a name is shown as an escape.
  const summary = place + ('cause' in details ? indented(reason) : printable(reason));
  if (path.length === 0) return summary;
  const isTooLong = code === 'LIMIT_EXCEEDED' && path.length > LONGEST_SHOWN_PATH;
  const names = isTooLong ? [...path.slice(0, 3), '...', ...path.slice(-3)] : path;
  return `${summary}\n  while creating ${printable(names.join(' -> '))}`;
}

export function fault(
  code: ErrorCode,
  reason: string,
  location?: MapLocation,
  path?: readonly string[],
): ComponentFactoryError {
  return new ComponentFactoryError(code, reason, { location, path });
}

export function tooLargeForHeap(location?: MapLocation): ComponentFactoryError {
  const reason =
    'the map is too large for the memory of this process. Make it smaller, or raise --max-old-space-size.';
  return fault('LIMIT_EXCEEDED', reason, location);
}

/** Whoever passes over faults must not pass over this one: to go on could exhaust the heap. */
export function isOverLimit(thrown: unknown): boolean {
  return (thrown as ComponentFactoryError).code === 'LIMIT_EXCEEDED';
}

/** The same error as seen from further up the graph. Errors are never changed: callers may share one. */
export function withPath(
  error: ComponentFactoryError,
  names: readonly string[],
  location?: MapLocation,
): ComponentFactoryError {
  return new ComponentFactoryError(error.code, error.reason, {
    ...('cause' in error && { cause: error.cause }),
    path: [...names, ...error.path],
    location: error.location ?? location,
  });
}

/** The faults of one definition as one error: the first, which carries them all for `validate`. */
export function combineFaults(faults: readonly ComponentFactoryError[]): ComponentFactoryError {
  return Object.defineProperty(faults[0]!, 'siblings', { value: faults });
}

export function splitFaults(thrown: unknown): readonly ComponentFactoryError[] {
  return (thrown as ComponentFactoryError).siblings ?? [thrown as ComponentFactoryError];
}

/** Wraps what user code threw, unless it is already ours: a cause is wrapped once, not once per level. */
export function wrap(
  cause: unknown,
  code: ErrorCode,
  action: string,
  location?: MapLocation,
): ComponentFactoryError {
  return cause instanceof ComponentFactoryError
    ? cause
    : new ComponentFactoryError(code, `${action} failed: ${describeThrown(cause)}`, { location, cause });
}

/** Checks an argument of the public API, for callers without a type checker. */
export function checkArgument(isSatisfied: boolean, expected: string): asserts isSatisfied {
  if (!isSatisfied) throw fault('INVALID_ARGUMENT', `expected ${expected}`);
}

export function checkName(name: unknown): asserts name is string {
  checkArgument(typeof name === 'string' && name !== '', 'a name: a non-empty string');
}
