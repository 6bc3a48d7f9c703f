#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { parseArgs } from 'node:util';
import { advise, formatExplanation } from '../errors/diagnostic.js';
import { describeThrown, didYouMean, printable, quote } from '../errors/text.js';
import { formatOf, unknownFormat } from '../maps/files/map-file.js';
import { analyse } from '../tooling/analysis.js';
import { formatLine, internalError, isExpected, isUsageError, UsageError } from '../tooling/diagnostics.js';
import { inputsOf } from '../tooling/inputs.js';
import { Session } from '../tooling/session.js';
import { checkCommand, generateCommand, graphCommand, type Command, type CommandOutput } from './commands.js';
import { nextChange } from './watcher.js';

const HELP = `Usage:
  crafty check <map> [--strict] [--watch] [--json]
      Report every fault of the map, and with TypeScript those of its types.
      --strict also fails on a warning, and on what could not be checked.
  crafty generate <map> -o <file> [--check] [--watch]
      Write a typed module with static imports: .ts, or .js with its declarations.
      --check only says whether it is stale.
  crafty graph <map> [name] [--format tree|mermaid|dot|html] [-o <file>]
      Draw the wiring, or that of one component. html is a page to browse it in.

Options:
  -p, --project <tsconfig>  the project of the map's classes, in place of the one that is found
  --classes <module>        the module that exports the map's bare class names
  --pear <dir>              the folder of PEAR-style class names, such as Engines_FiatEngine
  -h, --help                show this text
  -v, --version             show the version

No command runs your code. Exit status: 0 for success, 1 for faults, 2 for wrong usage.`;

const OPTIONS = {
  json: { type: 'boolean' },
  strict: { type: 'boolean' },
  output: { type: 'string', short: 'o' },
  check: { type: 'boolean' },
  watch: { type: 'boolean' },
  format: { type: 'string' },
  project: { type: 'string', short: 'p' },
  classes: { type: 'string' },
  pear: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const COMMON_OPTIONS = ['project', 'classes', 'pear'];

/** Each command has these options beside the common ones. */
const COMMANDS = new Map<string, { make: typeof graphCommand; options: string[] }>([
  ['check', { make: checkCommand, options: ['json', 'strict', 'watch'] }],
  ['generate', { make: generateCommand, options: ['output', 'check', 'watch'] }],
  ['graph', { make: graphCommand, options: ['format', 'output'] }],
]);

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help || values.version) {
    const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
    console.log(values.help ? HELP : (JSON.parse(manifest) as { version: string }).version);
    return 0;
  }

  const [command, map, ...rest] = positionals;
  if (!command) throw new UsageError('name a command: check, generate or graph');
  const known = COMMANDS.get(command);
  if (!known) {
    const reason = advise(`unknown command ${quote(command)}.`, didYouMean(command, COMMANDS.keys()));
    throw new UsageError(formatExplanation(reason));
  }
  const allowed = [...known.options, ...COMMON_OPTIONS];
  const misplaced = Object.keys(values).find((option) => !allowed.includes(option));
  if (misplaced) throw new UsageError(`${command} has no option --${misplaced}`);
  if (!map) throw new UsageError(`${command} needs a map`);
  if (!formatOf(map)) throw new UsageError(unknownFormat(map));
  const surplus = rest[command === 'graph' ? 1 : 0];
  if (surplus !== undefined) throw new UsageError(`unexpected argument ${quote(surplus)}`);

  const run = known.make(values, rest[0]);
  const session = await Session.open(map, {
    ...values,
    module: command === 'generate' ? values.output : undefined,
  });
  try {
    if (!values.watch) return print(analyse(session, run)[1]);
    // An editor's task needs a line that tells it to drop the last run's problems.
    const heading = command === 'check' && !values.json ? printable(`Checking ${map}`) : undefined;
    return await keepRunning(run, session, heading);
  } finally {
    session.close();
  }
}

/** Runs the command after each change. If no heading separates the runs, the same errors are not printed twice. */
async function keepRunning(run: Command, session: Session, heading: string | undefined): Promise<never> {
  for (let lastOutput = ''; ;) {
    if (heading !== undefined) console.log(heading);
    const started = Date.now();
    const [linked, output] = analyse(session, run);
    // Watching starts before printing, because whoever reads the report may add a file at once.
    const change = nextChange(inputsOf(session, linked), started);
    if (heading !== undefined || output.status === 0 || JSON.stringify(output) !== lastOutput) print(output);
    lastOutput = JSON.stringify(output);
    if ((await change) === 'source') session.forgetSources();
  }
}

function print({ status, stdout, stderr }: CommandOutput): number {
  for (const text of stdout) console.log(text);
  for (const text of stderr) console.error(text);
  return status;
}

// From Node 22 on, this cache saves compiling TypeScript's own code at every run. tsc uses it too.
(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

// A reader such as `head` may close the pipe early, which is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await main();
} catch (error) {
  const isUsage = isUsageError(error);
  const text = isExpected(error) ? printable(describeThrown(error)) : formatLine(internalError(error));
  console.error(`crafty: ${text}${isUsage ? '\nSee crafty --help.' : ''}`);
  process.exitCode = isUsage ? 2 : 1;
}
