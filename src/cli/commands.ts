// A command runs once on each linked map. It then writes its files, and returns what to print and its exit status.

import { advise, type Diagnostic } from '../errors/diagnostic.js';
import { describeThrown, printable, quote } from '../errors/text.js';
import type { Analysis } from '../tooling/analysis.js';
import { check } from '../tooling/check/check.js';
import {
  errorAt,
  formatLine,
  internalError,
  isError,
  isExpected,
  isUsageError,
  UsageError,
} from '../tooling/diagnostics.js';
import { generate, type Generated, type GeneratedFile } from '../tooling/generate/generate.js';
import { stateOf, writeAll } from '../tooling/generate/output-files.js';
import { FORMAT_NAMES, graph } from '../tooling/graph/graph.js';
import { formatFor, writeDrawing } from '../tooling/graph/output.js';
import type { Session } from '../tooling/session.js';
import type { Target } from '../tooling/settings.js';
import { remarkLines, report, reportAsJson } from './report.js';
import { modulesIn, startOf, unlistedAmong, type ProjectModules } from './unlisted.js';

export interface CommandOutput {
  readonly status: 0 | 1 | 2;
  readonly stdout: readonly string[];
  readonly stderr: readonly string[];
  readonly written?: readonly string[];
}

export interface CommandResult {
  /** These are the files of the map's module, if the command has made their text. */
  readonly files?: readonly GeneratedFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Command<Result extends CommandResult = CommandResult> {
  /** This only reads, so its result can be kept until an input changes. */
  run(session: Session, analysis: Analysis, target: Target): Result;
  finish(results: readonly Result[]): CommandOutput;
}

interface Judged extends Generated {
  readonly fails: boolean;
  readonly modules?: ProjectModules | undefined;
}

export function outputOfThrown(thrown: unknown, isCommandLine: boolean = true): CommandOutput {
  const isUsage = isUsageError(thrown);
  const text = isExpected(thrown) ? printable(describeThrown(thrown)) : formatLine(internalError(thrown));
  return {
    status: isUsage ? 2 : 1,
    stdout: [],
    stderr: [`crafty: ${text}${isUsage && isCommandLine ? '\nSee crafty --help.' : ''}`],
  };
}

/** Checks a map and, if the target has an output, makes the text of its module. */
function judge(session: Session, analysis: Analysis, { output, strict }: Target): Judged {
  const found = check(session, analysis);
  const generated =
    output === undefined || found.some(isError) ? undefined : generate(session, analysis, output);
  const diagnostics = found.concat(generated?.diagnostics.filter(isError) ?? []);
  const fails = strict ? diagnostics.length > 0 : diagnostics.some(isError);
  return { diagnostics, files: generated?.files ?? [], fails };
}

export function checkCommand(json: boolean | undefined): Command<Judged> {
  return {
    run: (session, analysis, target) => ({
      ...judge(session, analysis, target),
      modules: modulesIn(analysis, target),
    }),
    finish(results) {
      const stale = results.flatMap(({ files }) => files).flatMap((file) => stalenessOf(file) ?? []);
      const unlisted = unlistedAmong(results.flatMap(({ modules }) => modules ?? []));
      const diagnostics = results.flatMap((each) => each.diagnostics).concat(stale, unlisted.warnings);
      const status = stale.length > 0 || unlisted.fails || results.some(({ fails }) => fails) ? 1 : 0;
      return { status, stdout: [(json ? reportAsJson : report)(diagnostics)], stderr: [] };
    },
  };
}

function stalenessOf(file: GeneratedFile): Diagnostic | undefined {
  const state = stateOf(file);
  if (state === 'up to date') return undefined;
  return errorAt(
    'STALE_MODULE',
    advise(`the module is ${state}.`, 'Run crafty generate.'),
    startOf(file.name),
  );
}

interface GenerateOptions {
  readonly onlyCompares?: boolean | undefined;
  /** With this, a fault that `check` would report stops even a module that is not strict. */
  readonly checks?: boolean;
  /** With this, the targets are all that the settings list, so any other module is left over. */
  readonly hasAllModules?: boolean;
}

export function generateCommand({ onlyCompares, checks, hasAllModules }: GenerateOptions): Command<Judged> {
  return {
    run(session, analysis, target) {
      const modules = hasAllModules ? modulesIn(analysis, target) : undefined;
      if (checks || target.strict) return { ...judge(session, analysis, target), modules };
      const generated = generate(session, analysis, target.output!);
      return { ...generated, fails: generated.diagnostics.some(isError), modules };
    },
    finish(results) {
      // The successor of a module that is left over is written all the same, so that the program can import it.
      const unlisted = unlistedAmong(results.flatMap(({ modules }) => modules ?? []));
      const diagnostics = results.flatMap((each) => each.diagnostics).concat(unlisted.warnings);
      if (diagnostics.some(isError)) return { status: 1, stdout: [], stderr: [report(diagnostics)] };
      const stderr = remarkLines(diagnostics);
      if (results.some(({ fails }) => fails))
        return {
          status: 1,
          stdout: [],
          stderr: [...stderr, 'Nothing is written until that is mended, as the module is strict.'],
        };
      const files = results.flatMap((each) => each.files).map((file) => ({ ...file, state: stateOf(file) }));
      const outdated = files.filter(({ state }) => state !== 'up to date');
      if (onlyCompares && outdated.length > 0) {
        const lines = outdated.map(({ name, state }) =>
          printable(`${name} is ${state}. Run crafty generate.`),
        );
        return { status: 1, stdout: [], stderr: [...stderr, ...lines] };
      }
      writeAll(outdated);
      const stdout = files.map(({ name, state }) =>
        printable(state === 'up to date' ? `${name} is ${state}` : `Wrote ${name}`),
      );
      return { status: unlisted.fails ? 1 : 0, stdout, stderr, written: outdated.map(({ name }) => name) };
    },
  };
}

export function graphCommand(
  output: string | undefined,
  stated: string | undefined,
  name: string | undefined,
): Command<ReturnType<typeof graph>> {
  const format = stated ?? (output === undefined ? 'tree' : formatFor(output));
  if (!FORMAT_NAMES.includes(format))
    throw new UsageError(`unknown format ${quote(format)}. Use ${FORMAT_NAMES.join(', ')}.`);
  return {
    run: (session, analysis) => graph(session, analysis, name, format),
    finish([drawn]) {
      const { text, diagnostics, warning } = drawn!;
      const shown = diagnostics.filter(({ severity }) => severity !== 'unchecked');
      const status = shown.some(isError) ? 1 : 0;
      const stderr = [
        ...(warning ? [warning] : []),
        ...(status === 1 ? [report(shown)] : remarkLines(shown)),
      ];
      if (text === undefined || output === undefined)
        return { status, stdout: text === undefined ? [] : [text], stderr };
      writeDrawing(output, text);
      return { status, stdout: [printable(`Wrote ${output}`)], stderr };
    },
  };
}
