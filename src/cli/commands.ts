// Each command as one run on a linked map: what it prints, and its exit status.

import { printable, quote } from '../errors/text.js';
import { check } from '../tooling/check/check.js';
import { generate } from '../tooling/generate/generate.js';
import { stateOf, writeAll } from '../tooling/generate/output-files.js';
import { FORMATS } from '../tooling/graph/formats.js';
import { graph } from '../tooling/graph/graph.js';
import type { Linked } from '../tooling/link/link.js';
import { UsageError } from '../tooling/problems.js';
import type { Session } from '../tooling/session.js';
import { report, reportAsJson, uncheckedLines } from './report.js';

export interface Flags {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly output?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly format?: string;
}

export interface Outcome {
  readonly status: 0 | 1;
  readonly stdout: readonly string[];
  readonly stderr: readonly string[];
}

export type Command = (session: Session, linked: Linked) => Outcome;

export function checkCommand({ json, strict }: Flags): Command {
  return (session, linked) => {
    const findings = check(session, linked);
    const fails = findings.problems.length > 0 || (strict === true && findings.gaps.length > 0);
    return { status: fails ? 1 : 0, stdout: [json ? reportAsJson(findings) : report(findings)], stderr: [] };
  };
}

export function generateCommand({ output, check: onlyCompares, watch }: Flags): Command {
  if (!output || !/(?<!\.d)\.[cm]?[jt]s$/.test(output)) {
    throw new UsageError('generate needs -o <file>, whose name ends in .ts, .mts, .cts, .js, .mjs or .cjs');
  }
  if (onlyCompares && watch) throw new UsageError('--check and --watch do not go together');
  return (session, linked) => {
    const generated = generate(session, linked, output);
    if (generated.problems.length > 0) return { status: 1, stdout: [], stderr: [report(generated)] };

    const stderr = uncheckedLines(generated.gaps);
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

export function graphCommand({ format = 'tree' }: Flags, name: string | undefined): Command {
  const draw = FORMATS.get(format);
  if (!draw) throw new UsageError(`unknown format ${quote(format)}. Use ${[...FORMATS.keys()].join(', ')}.`);
  return (session, linked) => {
    const { lines, problems } = graph(session.map, linked, name, draw);
    const stdout = lines ? [lines.join('\n')] : [];
    if (problems.length === 0) return { status: 0, stdout, stderr: [] };
    return { status: 1, stdout, stderr: [report({ problems, gaps: [] })] };
  };
}
