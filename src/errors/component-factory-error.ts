import { brand, kindOf } from '../support/brand.js';
import {
  advise,
  emptyRangeAt,
  formatExplanation,
  formatLocation,
  type Advice,
  type Diagnostic,
  type ErrorCode,
  type MapLocation,
  type SourceRange,
  type Wording,
} from './diagnostic.js';
import { describeThrown, indented, printable } from './text.js';

interface ErrorDetails {
  path?: readonly string[] | undefined;
  location?: MapLocation | undefined;
  cause?: unknown;
  /** @internal */
  advice?: readonly Advice[];
}

/** Every error that crafty-di raises. What user code threw is its `cause`. */
export class ComponentFactoryError extends Error {
  declare readonly code: ErrorCode;
  /** The component names from the one asked for to the one at fault. */
  declare readonly path: readonly string[];
  /** Where the fault is, when it is in a map file. */
  declare readonly location: MapLocation | undefined;
  /** @internal The message and its advice, without the location and the path. Older copies of the package read it. */
  declare readonly reason: string;
  /** @internal An error from an older copy of the package has none, so read it through `diagnosticOf`. */
  declare readonly diagnostic?: Diagnostic;
  /** @internal All the faults of one definition. Set by `combineFaults`. */
  declare siblings?: readonly ComponentFactoryError[];

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { path = [], location, advice = [] } = details;
    const range = location && { ...emptyRangeAt(location), ...location };
    const diagnostic: Diagnostic = { severity: 'error', code, message: reason, advice, range, path };
    super(messageOf(diagnostic, 'cause' in details), details);
    Object.assign(this, {
      code,
      path,
      location: location && { file: location.file, line: location.line, column: location.column },
    });
    Object.defineProperties(this, {
      reason: { value: formatExplanation(diagnostic) },
      diagnostic: { value: diagnostic },
    });
  }

  static {
    this.prototype.name = 'ComponentFactoryError';
    brand(this, 'error');
  }
}

/** The path of an exceeded limit may have a thousand names. */
const MAX_SHOWN_NAMES = 7;

function messageOf(diagnostic: Diagnostic, hasCause: boolean): string {
  const { code, path, range } = diagnostic;
  const reason = formatExplanation(diagnostic);
  const place = range ? printable(`${formatLocation(range)}: `) : '';
  // Only a cause's own message may have several lines. A line break in a name is shown as an escape.
  const summary = place + (hasCause ? indented(reason) : printable(reason));
  if (path.length === 0) return summary;
  const isTooLong = code === 'LIMIT_EXCEEDED' && path.length > MAX_SHOWN_NAMES;
  const names = isTooLong ? [...path.slice(0, 3), '...', ...path.slice(-3)] : path;
  return `${summary}\n  while creating ${printable(names.join(' -> '))}`;
}

export function fault(
  code: ErrorCode,
  reason: Wording,
  range?: SourceRange,
  path?: readonly string[],
): ComponentFactoryError {
  const { message, advice } = advise(reason);
  return new ComponentFactoryError(code, message, { location: range, path, advice });
}

export function diagnosticOf(error: ComponentFactoryError): Diagnostic {
  const { diagnostic, code, reason, location, path } = error;
  return diagnostic ?? new ComponentFactoryError(code, reason, { location, path }).diagnostic!;
}

/** Code that collects faults must stop at this one, because to go on could exhaust the heap. */
export function isOverLimit(thrown: unknown): boolean {
  return (thrown as ComponentFactoryError).code === 'LIMIT_EXCEEDED';
}

/** A copy of the error as seen from further up the graph. It is a copy because callers may share an error. */
export function withPath(
  error: ComponentFactoryError,
  names: readonly string[],
  fallbackRange?: SourceRange,
): ComponentFactoryError {
  const { message, advice, range } = diagnosticOf(error);
  return new ComponentFactoryError(error.code, message, {
    ...('cause' in error && { cause: error.cause }),
    path: [...names, ...error.path],
    location: range ?? fallbackRange,
    advice,
  });
}

/**
 * Makes the stack of one of our errors start here. A public function calls this on the way out: the fault was
 * found so deep inside that the runtime's ten frames did not reach the program's own code.
 */
export function withCallerStack(thrown: unknown): unknown {
  if (kindOf(thrown) === 'error') Error.captureStackTrace?.(thrown as Error, withCallerStack);
  return thrown;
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
  range?: SourceRange,
): ComponentFactoryError {
  if (cause instanceof ComponentFactoryError) return cause;
  const reason = `${action} failed: ${describeThrown(cause)}`;
  return new ComponentFactoryError(code, reason, { location: range, cause });
}

/** Checks an argument of the public API, for callers without a type checker. */
export function checkArgument(isSatisfied: boolean, expected: string): asserts isSatisfied {
  if (!isSatisfied) throw fault('INVALID_ARGUMENT', `expected ${expected}`);
}

export function checkName(name: unknown): asserts name is string {
  checkArgument(typeof name === 'string' && name !== '', 'a name: a non-empty string');
}
