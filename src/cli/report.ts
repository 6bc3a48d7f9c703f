import { emptyRangeAt, formatLocation, type Diagnostic, type Severity } from '../errors/diagnostic.js';
import { printable } from '../errors/text.js';
import { groupBy } from '../support/lists.js';
import { formatLine, formatMessage } from '../tooling/diagnostics.js';

const NOWHERE = emptyRangeAt({ file: '', line: 0, column: 0 });

/** Lists the errors, the warnings and what was not checked, and then their count. */
export function report(diagnostics: readonly Diagnostic[]): string {
  const groups = bySeverity(diagnostics);
  return [...groups.error.map(formatLine), ...remarkLines(diagnostics), summaryOf(groups)].join('\n');
}

export function reportAsJson(diagnostics: readonly Diagnostic[]): string {
  const { error, warning, unchecked } = bySeverity(diagnostics);
  const dataOf = (each: Diagnostic): object => ({
    ...(each.range && { file: each.range.file, line: each.range.line, column: each.range.column }),
    code: each.code,
    message: formatMessage(each),
  });
  const data = {
    problems: error.map(dataOf),
    warnings: warning.map(dataOf),
    unchecked: unchecked.map(formatUnchecked),
  };
  return JSON.stringify(data, null, 2);
}

/** Lists the warnings and what was not checked. Neither keeps a command from doing its work. */
export function remarkLines(diagnostics: readonly Diagnostic[]): string[] {
  const { warning, unchecked } = bySeverity(diagnostics);
  const notChecked = unchecked.map((each) => printable(`Not checked: ${formatUnchecked(each)}`));
  return [...warning.map(formatLine), ...notChecked];
}

function formatUnchecked(diagnostic: Diagnostic): string {
  return formatMessage(diagnostic) + (diagnostic.range ? ` (${formatLocation(diagnostic.range)})` : '');
}

function summaryOf({ error, warning, unchecked }: Record<Severity, Diagnostic[]>): string {
  const counted = ({ length }: Diagnostic[], one: string, several: string): string[] =>
    length === 0 ? [] : [`${length} ${length === 1 ? one : several}`];
  const warnings = counted(warning, 'warning', 'warnings');
  if (error.length > 0) return [...counted(error, 'problem', 'problems'), ...warnings].join(', ');
  const remarks = [...warnings, ...counted(unchecked, 'thing was not checked', 'things were not checked')];
  return remarks.length === 0 ? 'No problems' : `No problems found, but ${remarks.join(', and ')}`;
}

/** Sorts by place. An error or a warning is listed once for each place, and an unchecked thing only at its first place. */
function bySeverity(diagnostics: readonly Diagnostic[]): Record<Severity, Diagnostic[]> {
  const groups = groupBy(diagnostics.toSorted(byRange), ({ severity }) => severity);
  const distinct = (severity: Severity, keyOf: (diagnostic: Diagnostic) => string): Diagnostic[] =>
    [...groupBy(groups.get(severity) ?? [], keyOf).values()].map(([first]) => first!);
  return {
    error: distinct('error', formatLine),
    warning: distinct('warning', formatLine),
    unchecked: distinct('unchecked', formatMessage),
  };
}

function byRange({ range: a = NOWHERE }: Diagnostic, { range: b = NOWHERE }: Diagnostic): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line === b.line ? a.column - b.column : a.line - b.line;
}
