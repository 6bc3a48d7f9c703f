import { debuglog } from 'node:util';
import {
  advise,
  formatExplanation,
  formatLocation,
  type Diagnostic,
  type ErrorCode,
  type Explanation,
  type Severity,
  type SourceRange,
  type Wording,
} from '../errors/diagnostic.js';
import { describeThrown, printable } from '../errors/text.js';

/** A usage error is a mistake in the command line, and not in the map. */
export class UsageError extends Error {}

/** A usage error and a failure of the file system each say what the user has to do. Anything else thrown is our own fault. */
export function isExpected(thrown: unknown): boolean {
  const { syscall } = (thrown ?? {}) as NodeJS.ErrnoException;
  return isUsageError(thrown) || syscall !== undefined;
}

export function isUsageError(thrown: unknown): boolean {
  const { code } = (thrown ?? {}) as { code?: unknown };
  return thrown instanceof UsageError || (typeof code === 'string' && code.startsWith('ERR_PARSE_ARGS'));
}

export function internalError(thrown: unknown): Diagnostic {
  debuglog('crafty')('%O', thrown);
  const message = `internal error: ${describeThrown(thrown)}. This is a fault in crafty-di or in the compiler, and not in your map.`;
  return errorAt(
    'INVALID_MAP',
    advise(message, 'Please report it, with the stack that NODE_DEBUG=crafty prints.'),
  );
}

export function errorAt(
  code: Diagnostic['code'],
  reason: Wording,
  range?: SourceRange,
  path: readonly string[] = [],
): Diagnostic {
  return { ...advise(reason), severity: 'error', code, range, path };
}

/** The message of the error starts with the name of the component. */
export function errorIn(
  { name }: { readonly name: string },
  code: ErrorCode,
  reason: Wording,
  range: SourceRange | undefined,
): Diagnostic {
  return errorAt(code, prefixed(`${name}: `, reason), range, [name]);
}

export function warningAt(reason: Wording, range?: SourceRange, path: readonly string[] = []): Diagnostic {
  return { ...advise(reason), severity: 'warning', code: 'UNCERTAIN_WIRING', range, path };
}

/** The message says what could not be checked, and why. It is printed after "Not checked:". */
export function notChecked(reason: Wording, range?: SourceRange): Diagnostic {
  return { ...advise(reason), severity: 'unchecked', code: 'NOT_CHECKED', range, path: [] };
}

export function prefixed(prefix: string, reason: Wording): Explanation {
  const { message, advice } = advise(reason);
  return { message: prefix + message, advice };
}

const IS_ERROR: Record<Severity, boolean> = { error: true, warning: false, unchecked: false };

/** An error fails every command, and keeps `generate` from writing. */
export function isError({ severity }: Diagnostic): boolean {
  return IS_ERROR[severity];
}

/** A cycle or a captive dependency is the fault of a whole route, and not of one component. */
export function isOfRoute({ code }: Pick<Diagnostic, 'code'>): boolean {
  return code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY';
}

export function formatMessage(diagnostic: Diagnostic): string {
  return formatExplanation(diagnostic) + (isOfRoute(diagnostic) ? ` (${diagnostic.path.join(' -> ')})` : '');
}

/** Spells an error or a warning in the one line that editors and CI logs recognise. */
export function formatLine(diagnostic: Diagnostic): string {
  const { range, severity } = diagnostic;
  const start = (range ? `${formatLocation(range)}: ` : '') + (severity === 'warning' ? 'warning: ' : '');
  return printable(start + formatMessage(diagnostic));
}
