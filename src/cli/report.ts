import { emptyRangeAt, formatLocation, type Diagnostic, type Severity } from '../errors/diagnostic.js';
import { printable } from '../errors/text.js';
import { groupBy } from '../support/lists.js';
import { formatError, formatMessage } from '../tooling/diagnostics.js';

const NOWHERE = emptyRangeAt({ file: '', line: 0, column: 0 });

/** Lists the errors, then what was not checked, and then their count. */
export function report(diagnostics: readonly Diagnostic[]): string {
  const { error, unchecked } = bySeverity(diagnostics);
  const summary = summaryOf(error.length, unchecked.length);
  return [...error.map(formatError), ...uncheckedLines(unchecked), summary].join('\n');
}

export function reportAsJson(diagnostics: readonly Diagnostic[]): string {
  const { error, unchecked } = bySeverity(diagnostics);
  const problems = error.map((each) => ({
    ...(each.range && { file: each.range.file, line: each.range.line, column: each.range.column }),
    code: each.code,
    message: formatMessage(each),
  }));
  return JSON.stringify({ problems, unchecked: unchecked.map(formatUnchecked) }, null, 2);
}

export function uncheckedLines(diagnostics: readonly Diagnostic[]): string[] {
  return bySeverity(diagnostics).unchecked.map((each) => printable(`Not checked: ${formatUnchecked(each)}`));
}

function formatUnchecked(diagnostic: Diagnostic): string {
  return formatMessage(diagnostic) + (diagnostic.range ? ` (${formatLocation(diagnostic.range)})` : '');
}

function summaryOf(errors: number, unchecked: number): string {
  if (errors > 0) return `${errors} problem${errors === 1 ? '' : 's'}`;
  if (unchecked === 0) return 'No problems';
  return `No problems found, but ${unchecked} ${unchecked === 1 ? 'thing was' : 'things were'} not checked`;
}

/** Sorts by place. An error is listed once for each place, and an unchecked thing only at its first place. */
function bySeverity(diagnostics: readonly Diagnostic[]): Record<Severity, Diagnostic[]> {
  const groups = groupBy(diagnostics.toSorted(byRange), ({ severity }) => severity);
  const distinct = (severity: Severity, keyOf: (diagnostic: Diagnostic) => string): Diagnostic[] =>
    [...groupBy(groups.get(severity) ?? [], keyOf).values()].map(([first]) => first!);
  return { error: distinct('error', formatError), unchecked: distinct('unchecked', formatMessage) };
}

function byRange({ range: a = NOWHERE }: Diagnostic, { range: b = NOWHERE }: Diagnostic): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line === b.line ? a.column - b.column : a.line - b.line;
}
