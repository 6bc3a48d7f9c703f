import { diagnosticOf, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { ErrorCode, SourceRange } from '../errors/diagnostic.js';
import { printable } from '../errors/text.js';
import type { PlanNode } from '../plan/plan-node.js';

export class UsageError extends Error {}

export interface Problem {
  readonly code: ErrorCode;
  readonly message: string;
  readonly location: SourceRange | undefined;
  /** The components on the way to it, if it is in one. */
  readonly path?: readonly string[];
}

/** Something that could not be checked. Its message says what and why, and follows "Not checked:". */
export interface Gap {
  readonly message: string;
  readonly location: SourceRange | undefined;
}

export interface Findings {
  readonly problems: Problem[];
  readonly gaps: Gap[];
}

export function merge(all: readonly Findings[]): Findings {
  return { problems: all.flatMap(({ problems }) => problems), gaps: all.flatMap(({ gaps }) => gaps) };
}

export function problemOf(error: ComponentFactoryError): Problem {
  const { code, reason, path } = error;
  const location = diagnosticOf(error).range;
  const route =
    code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY' ? ` (${path.join(' -> ')})` : '';
  return { code, message: reason + route, location, path };
}

export function problemIn(
  { name }: PlanNode,
  code: ErrorCode,
  message: string,
  location: SourceRange | undefined,
): Problem {
  return { code, message: `${name}: ${message}`, location, path: [name] };
}

export function lineOf({ message, location }: Problem): string {
  return printable(location ? `${placeOf(location)}: ${message}` : message);
}

export function placeOf({ file, line, column }: SourceRange): string {
  return `${file}:${line}:${column}`;
}
