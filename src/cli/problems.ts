import type { ComponentFactoryError, ErrorCode, MapLocation } from '../errors/component-factory-error.js';
import { printable } from '../errors/text.js';

export class UsageError extends Error {}

export interface Problem {
  readonly code: ErrorCode;
  readonly message: string;
  readonly location: MapLocation | undefined;
}

export function problemOf({ code, reason, path, location }: ComponentFactoryError): Problem {
  const route =
    code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY' ? ` (${path.join(' -> ')})` : '';
  return { code, message: reason + route, location };
}

/** Each problem once, in the order of the files' lines. */
export function inOrder(problems: readonly Problem[]): Problem[] {
  const nowhere: MapLocation = { file: '', line: 0, column: 0 };
  return [...new Map(problems.map((problem) => [lineOf(problem), problem])).values()].sort(
    ({ location: a = nowhere }, { location: b = nowhere }) =>
      Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column,
  );
}

function lineOf({ message, location }: Problem): string {
  return printable(location ? `${location.file}:${location.line}:${location.column}: ${message}` : message);
}

export function report(problems: readonly Problem[], unchecked: readonly string[] = []): string {
  const lines = inOrder(problems).map(lineOf);
  const count = `${lines.length || 'No'} problem${lines.length === 1 ? '' : 's'}`;
  return [...lines, ...unchecked.map((what) => printable(`Not checked: ${what}`)), count].join('\n');
}
