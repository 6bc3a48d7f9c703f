// A command runs once on a linked map, and returns what to print and its exit status.

import { printable, quote } from '../errors/text.js';
import type { Analysis } from '../tooling/analysis.js';
import { check } from '../tooling/check/check.js';
import { isError, UsageError } from '../tooling/diagnostics.js';
import { generate } from '../tooling/generate/generate.js';
import { stateOf, writeAll } from '../tooling/generate/output-files.js';
import { FORMAT_NAMES, graph } from '../tooling/graph/graph.js';
import { formatFor, writeDrawing } from '../tooling/graph/output.js';
import type { Session } from '../tooling/session.js';
import { remarkLines, report, reportAsJson } from './report.js';

export interface Flags {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly output?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly format?: string;
}

export interface CommandOutput {
  readonly status: 0 | 1;
  readonly stdout: readonly string[];
  readonly stderr: readonly string[];
}

export type Command = (session: Session, linked: Analysis) => CommandOutput;

export function checkCommand({ json, strict }: Flags): Command {
  return (session, linked) => {
    const diagnostics = check(session, linked);
    const fails = strict ? diagnostics.length > 0 : diagnostics.some(isError);
    return { status: fails ? 1 : 0, stdout: [(json ? reportAsJson : report)(diagnostics)], stderr: [] };
  };
}

export function generateCommand({ output, check: onlyCompares, watch }: Flags): Command {
  if (!output || !/(?<!\.d)\.[cm]?[jt]s$/.test(output)) {
    throw new UsageError('generate needs -o <file>, whose name ends in .ts, .mts, .cts, .js, .mjs or .cjs');
  }
  if (onlyCompares && watch) throw new UsageError('--check and --watch do not go together');
  return (session, linked) => {
    const generated = generate(session, linked, output);
    const { diagnostics } = generated;
    if (diagnostics.some(isError)) return { status: 1, stdout: [], stderr: [report(diagnostics)] };

    const stderr = remarkLines(diagnostics);
    const files = generated.files.map((file) => ({ ...file, state: stateOf(file) }));
    const outdated = files.filter(({ state }) => state !== 'up to date');
    if (onlyCompares && outdated.length > 0) {
      const lines = outdated.map(({ name, state }) => printable(`${name} is ${state}. Run crafty generate.`));
      return { status: 1, stdout: [], stderr: [...stderr, ...lines] };
    }
    writeAll(outdated);
    const stdout = files.map(({ name, state }) =>
      printable(state === 'up to date' ? `${name} is ${state}` : `Wrote ${name}`),
    );
    return { status: 0, stdout, stderr };
  };
}

export function graphCommand({ output, format: stated }: Flags, name: string | undefined): Command {
  const suggested = output === undefined ? 'tree' : formatFor(output);
  const format = stated ?? suggested;
  if (!FORMAT_NAMES.includes(format))
    throw new UsageError(`unknown format ${quote(format)}. Use ${FORMAT_NAMES.join(', ')}.`);
  return (session, linked) => {
    const { text, diagnostics, warning } = graph(session, linked, name, format);
    const shown = diagnostics.filter(({ severity }) => severity !== 'unchecked');
    const status = shown.some(isError) ? 1 : 0;
    const stderr = [...(warning ? [warning] : []), ...(status === 1 ? [report(shown)] : remarkLines(shown))];
    if (text === undefined || output === undefined)
      return { status, stdout: text === undefined ? [] : [text], stderr };
    writeDrawing(output, text);
    return { status, stdout: [printable(`Wrote ${output}`)], stderr };
  };
}
