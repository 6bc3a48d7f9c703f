#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { describeThrown, printable, quote, suggest } from '../errors/text.js';
import { formatOf, unknownFormat } from '../maps/files/map-file.js';
import { check } from './check/check.js';
import { classSourcesOf } from './class-sources.js';
import { generate } from './generate/generate.js';
import { graph } from './graph/graph.js';
import { UsageError } from './problems.js';

const HELP = `Usage:
  crafty check <map> [--json]
      Report every fault of the map, and with TypeScript those of its types.
  crafty generate <map> -o <file.ts> [--check] [--watch]
      Write a typed module with static imports. --check only says whether it is stale.
  crafty graph <map> [name] [--format tree|mermaid|dot]
      Draw the wiring, or that of one component.

Options:
  --classes <module>   the module that exports the map's bare class names
  --pear <dir>         the folder of PEAR-style class names, such as Engines_FiatEngine
  -h, --help           show this text
  -v, --version        show the version

No command runs your code. Exit status: 0 for success, 1 for faults, 2 for wrong usage.`;

const OPTIONS = {
  json: { type: 'boolean' },
  output: { type: 'string', short: 'o' },
  check: { type: 'boolean' },
  watch: { type: 'boolean' },
  format: { type: 'string' },
  classes: { type: 'string' },
  pear: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** The options of each command, beside --classes and --pear. */
const COMMANDS = new Map([
  ['check', ['json']],
  ['generate', ['output', 'check', 'watch']],
  ['graph', ['format']],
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
  const allowed = COMMANDS.get(command);
  if (!allowed)
    throw new UsageError(`unknown command ${quote(command)}.${suggest(command, COMMANDS.keys())}`);
  const misplaced = Object.keys(values).find((option) => ![...allowed, 'classes', 'pear'].includes(option));
  if (misplaced) throw new UsageError(`${command} has no option --${misplaced}`);
  if (!map) throw new UsageError(`${command} needs a map`);
  if (!formatOf(map)) throw new UsageError(unknownFormat(map));
  const surplus = rest[command === 'graph' ? 1 : 0];
  if (surplus !== undefined) throw new UsageError(`unexpected argument ${quote(surplus)}`);

  const sources = classSourcesOf(values);
  if (command === 'check') return check(map, sources, values);
  return command === 'generate' ? generate(map, sources, values) : graph(map, rest[0], values.format);
}

// A reader that has seen enough, such as head, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await main();
} catch (error) {
  const { code, syscall } = error as NodeJS.ErrnoException;
  const isUsage = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS');
  if (!isUsage && !syscall) throw error;
  console.error(`crafty: ${printable(describeThrown(error))}${isUsage ? '\nSee crafty --help.' : ''}`);
  process.exitCode = isUsage ? 2 : 1;
}
