#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { parseArgs } from 'node:util';
import { baseOf } from '../classes/module-names.js';
import { advise, formatExplanation } from '../errors/diagnostic.js';
import { didYouMean, printable, quote } from '../errors/text.js';
import { formatOf, unknownFormat } from '../maps/files/map-file.js';
import { isUsageError, UsageError } from '../tooling/diagnostics.js';
import { isModuleName, MODULE_ENDINGS } from '../tooling/generated-files.js';
import { targetsAround, type Target } from '../tooling/settings.js';
import {
  checkCommand,
  generateCommand,
  graphCommand,
  outputOfThrown,
  type Command,
  type CommandOutput,
} from './commands.js';
import { init } from './init.js';
import { Runner } from './runner.js';
import { nextChange } from './watcher.js';

const HELP = `Usage:
  crafty init
      Write a starter map, and put settings and scripts into package.json.
  crafty check <map> [--strict] [--watch] [--json]
      Report every fault of the map, and with TypeScript those of its types.
      --strict also fails on a warning, and on what could not be checked.
  crafty generate <map> -o <file> [--strict] [--check] [--watch]
      Write a typed module with static imports: .ts, or .js with its declarations.
      --strict writes nothing unless check --strict passes.
      --check only says whether it is stale.
  crafty graph <map> [name] [--format tree|mermaid|dot|html] [-o <file>]
      Draw the wiring, or that of one component. html is a page to browse it in.

Without a map, a command takes the modules of the settings in package.json,
and check also reports a module that is missing or stale.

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

type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

const MAP_OPTIONS = ['project', 'classes', 'pear'];

/** The value lists the options of the command. */
const COMMANDS = new Map([
  ['init', []],
  ['check', ['json', 'strict', 'watch', ...MAP_OPTIONS]],
  ['generate', ['output', 'strict', 'check', 'watch', ...MAP_OPTIONS]],
  ['graph', ['format', 'output', ...MAP_OPTIONS]],
]);

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help || values.version) {
    const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
    console.log(values.help ? HELP : (JSON.parse(manifest) as { version: string }).version);
    return 0;
  }

  const [name, ...rest] = positionals;
  if (!name) throw new UsageError('name a command: init, check, generate or graph');
  const allowed = COMMANDS.get(name);
  if (!allowed) {
    const reason = advise(`unknown command ${quote(name)}.`, didYouMean(name, COMMANDS.keys()));
    throw new UsageError(formatExplanation(reason));
  }
  const misplaced = Object.keys(values).find((option) => !allowed.includes(option));
  if (misplaced) throw new UsageError(`${name} has no option --${misplaced}`);
  const map = name !== 'init' && startsWithMap(name, rest) ? rest.shift() : undefined;
  const component = name === 'graph' ? rest.shift() : undefined;
  if (rest[0] !== undefined) throw new UsageError(`unexpected argument ${quote(rest[0])}`);
  if (name === 'init') return print(await init());

  const targets = (): Target[] =>
    map === undefined ? targetsOfSettings(name, values) : [targetOf(name, map, values)];
  const maps = targets().map((each) => each.map);
  const runner = new Runner(
    targets,
    commandOf(name, values, component, map === undefined),
    values.watch === true,
  );
  try {
    if (!values.watch) return print(await runner.run());
    // An editor's task needs a line that tells it to drop the last run's problems.
    const heading = name === 'check' && !values.json ? printable(`Checking ${maps.join(', ')}`) : undefined;
    return await keepRunning(runner, heading);
  } finally {
    runner.close();
  }
}

/** With settings, the one argument of `graph` may be the name of a component. */
function startsWithMap(name: string, [first, second]: readonly string[]): boolean {
  if (first === undefined) return false;
  return name !== 'graph' || second !== undefined || formatOf(first) !== undefined || !targetsAround('.');
}

function commandOf(
  name: string,
  { json, check, watch, output, format }: Flags,
  component: string | undefined,
  usesSettings: boolean,
): Command {
  if (check && watch) throw new UsageError('--check and --watch do not go together');
  if (name === 'graph') return graphCommand(output, format, component);
  return name === 'check'
    ? checkCommand(json)
    : generateCommand({ onlyCompares: check, hasAllModules: usesSettings && output === undefined });
}

function targetOf(name: string, map: string, flags: Flags): Target {
  if (!formatOf(map)) throw new UsageError(unknownFormat(map));
  if (name !== 'generate') return withFlags({ map }, flags);
  if (!flags.output || !isModuleName(flags.output))
    throw new UsageError(`generate needs -o <file>, whose name ends in ${MODULE_ENDINGS}`);
  return withFlags({ map, output: flags.output }, flags);
}

function targetsOfSettings(name: string, flags: Flags): Target[] {
  const targets = targetsAround('.');
  if (!targets)
    throw new UsageError(`${name} needs a map, or settings in package.json. crafty init writes both.`);
  if (name === 'generate' && flags.output !== undefined)
    throw new UsageError('-o needs a map, as the settings name the output of each of theirs');
  const maps = new Set(targets.map(({ map }) => map));
  if (name === 'graph' && maps.size > 1)
    throw new UsageError(
      `graph needs a map, as the settings have several: ${[...maps].map(quote).join(', ')}`,
    );
  return targets.slice(0, name === 'graph' ? 1 : undefined).map((target) => withFlags(target, flags));
}

/** A flag wins over the setting of the same name. */
function withFlags(target: Target, { strict, project, classes, pear }: Flags): Target {
  return {
    ...target,
    strict: strict ?? target.strict,
    project: project ?? target.project,
    pear: pear ?? target.pear,
    classes: classes === undefined ? target.classes : { specifier: classes, from: baseOf(undefined) },
  };
}

/** Runs the command after each change. Only wrong usage at the start ends that, and no error is printed twice in a row. */
async function keepRunning(runner: Runner, heading: string | undefined): Promise<never> {
  for (let last: string | undefined, hasThrown = false; ;) {
    if (heading !== undefined && !hasThrown) console.log(heading);
    hasThrown = false;
    const output = await runner.run().catch((error: unknown) => {
      if (last === undefined && isUsageError(error)) throw error;
      hasThrown = true;
      return outputOfThrown(error);
    });
    const isReport = (heading !== undefined && !hasThrown) || output.status === 0;
    if (isReport || JSON.stringify(output) !== last) print(output);
    last = JSON.stringify(output);
    await nextChange(runner);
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
  process.exitCode = print(outputOfThrown(error));
}
