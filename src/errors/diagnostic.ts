// A diagnostic is the one record of something that is wrong with a map, or that could not be checked.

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

/** A stretch of a file. It ends just before `endLine` and `endColumn`. */
export interface SourceRange extends MapLocation {
  readonly endLine: number;
  readonly endColumn: number;
}

/** One thing that the reader can do. In a single line it reads "text snippet, remark". */
export interface Advice {
  readonly text: string;
  /** Map text that can be pasted as it is. */
  readonly snippet?: string | undefined;
  readonly remark?: string | undefined;
}

/** What is wrong, and what to do about it. */
export interface Explanation {
  readonly message: string;
  readonly advice: readonly Advice[];
}

/**
 * An `error` fails a command. A `warning` says that the project can be read in a second way, and an `unchecked` says
 * what could not be checked. These two fail only `--strict`.
 */
export type Severity = 'error' | 'warning' | 'unchecked';

export interface Diagnostic extends Explanation {
  readonly severity: Severity;
  readonly code: ErrorCode | 'UNCERTAIN_WIRING' | 'NOT_CHECKED' | 'STALE_MODULE';
  readonly range: SourceRange | undefined;
  /** The names of the components on the way to it. */
  readonly path: readonly string[];
}

/** A message alone, or with advice. */
export type Wording = string | Explanation;

/** Adds advice to a message. Advice that is `undefined` is left out. */
export function advise(reason: Wording, ...more: (string | Advice | undefined)[]): Explanation {
  const { message, advice } = typeof reason === 'string' ? { message: reason, advice: [] } : reason;
  const added = more.flatMap((each) => (typeof each === 'string' ? { text: each } : (each ?? [])));
  return { message, advice: [...advice, ...added] };
}

/** The message and its advice as one text. */
export function formatExplanation({ message, advice }: Explanation): string {
  return [message, ...advice.map(formatAdvice)].join(' ');
}

function formatAdvice({ text, snippet, remark }: Advice): string {
  const start = snippet === undefined ? text : `${text} ${snippet}`;
  return remark === undefined ? start : `${start}, ${remark}`;
}

export function formatLocation({ file, line, column }: MapLocation): string {
  return `${file}:${line}:${column}`;
}

/** The range of no length at a place. */
export function emptyRangeAt({ file, line, column }: MapLocation): SourceRange {
  return { file, line, column, endLine: line, endColumn: column };
}
