import type { PlanNode } from '../plan/plan-node.js';
import type { ComponentFactoryError, ErrorCode, MapLocation } from '../errors/component-factory-error.js';
import { printable } from '../errors/text.js';

export class UsageError extends Error {}

export interface Problem {
  readonly code: ErrorCode;
  readonly message: string;
  readonly location: MapLocation | undefined;
  /** The components on the way to it, if it is in one. */
  readonly path?: readonly string[];
}

/** Something that could not be checked. Its message says what and why, and follows "Not checked:". */
export interface Gap {
  readonly message: string;
  readonly location: MapLocation | undefined;
}

export interface Findings {
  readonly problems: Problem[];
  readonly gaps: Gap[];
}

export function merge(all: readonly Findings[]): Findings {
  return { problems: all.flatMap(({ problems }) => problems), gaps: all.flatMap(({ gaps }) => gaps) };
}

export function problemOf({ code, reason, path, location }: ComponentFactoryError): Problem {
  const route =
    code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY' ? ` (${path.join(' -> ')})` : '';
  return { code, message: reason + route, location, path };
}

export function problemIn(
  { name }: PlanNode,
  code: ErrorCode,
  message: string,
  location: MapLocation | undefined,
): Problem {
  return { code, message: `${name}: ${message}`, location, path: [name] };
}

export function lineOf({ message, location }: Problem): string {
  return printable(location ? `${placeOf(location)}: ${message}` : message);
}

export function placeOf({ file, line, column }: MapLocation): string {
  return `${file}:${line}:${column}`;
}
