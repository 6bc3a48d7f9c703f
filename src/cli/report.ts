import { emptyRangeAt } from '../errors/diagnostic.js';
import { printable } from '../errors/text.js';
import { lineOf, placeOf, type Findings, type Gap, type Problem } from '../tooling/problems.js';

const NOWHERE = emptyRangeAt({ file: '', line: 0, column: 0 });

/** The problems, then what was not checked, then their count. */
export function report({ problems, gaps }: Findings): string {
  const faults = problemsInOrder(problems).map(lineOf);
  const unchecked = uncheckedLines(gaps);
  return [...faults, ...unchecked, summaryOf(faults.length, unchecked.length)].join('\n');
}

export function reportAsJson({ problems, gaps }: Findings): string {
  const entries = problemsInOrder(problems).map(({ location, code, message }) => ({
    ...(location && { file: location.file, line: location.line, column: location.column }),
    code,
    message,
  }));
  return JSON.stringify({ problems: entries, unchecked: gapsInOrder(gaps) }, null, 2);
}

export function uncheckedLines(gaps: readonly Gap[]): string[] {
  return gapsInOrder(gaps).map((what) => printable(`Not checked: ${what}`));
}

function summaryOf(problems: number, gaps: number): string {
  if (problems > 0) return `${problems} problem${problems === 1 ? '' : 's'}`;
  if (gaps === 0) return 'No problems';
  return `No problems found, but ${gaps} ${gaps === 1 ? 'thing was' : 'things were'} not checked`;
}

function problemsInOrder(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [lineOf(problem), problem])).values()].sort(byLocation);
}

/** Each once, with the first place that it concerns. */
function gapsInOrder(gaps: readonly Gap[]): string[] {
  const lines = new Map<string, string>();
  for (const { message, location } of gaps.toSorted(byLocation)) {
    if (!lines.has(message)) lines.set(message, location ? `${message} (${placeOf(location)})` : message);
  }
  return [...lines.values()];
}

function byLocation({ location: a = NOWHERE }: Gap, { location: b = NOWHERE }: Gap): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line === b.line ? a.column - b.column : a.line - b.line;
}
