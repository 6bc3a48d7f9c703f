// The plugins generate in this worker, because a run would block the tool that hosts them.

import { resolve } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { generateCommand, outputOfThrown, type CommandOutput } from '../cli/commands.js';
import { Runner } from '../cli/runner.js';
import { withoutLinks } from '../classes/module-files.js';
import { UsageError } from '../tooling/diagnostics.js';
import { manifestsAround, targetsAround, type Target } from '../tooling/settings.js';
import type { Verdict } from './verdict.js';

/** A file that changes without end must not keep a build waiting without end. */
const MAX_RUNS = 5;

const root = workerData as string;
let outputs: string[] = [];
let isStrict = false;

function targets(): Target[] {
  const found = targetsAround(root);
  if (!found)
    throw new UsageError(
      `the plugin needs settings in a package.json in or above ${root}. crafty init writes them.`,
    );
  outputs = found.map(({ output }) => withoutLinks(output!));
  isStrict = found.some(({ strict }) => strict);
  return found;
}

const runner = new Runner(targets, generateCommand({ checks: true }), true);
let latest: CommandOutput | undefined;
let writes = 0;

async function refresh(): Promise<Verdict> {
  for (let count = 0; count < MAX_RUNS && (!latest || runner.isOutdated); count++) {
    latest = await runner.run().catch((thrown) => outputOfThrown(thrown, false));
    writes += latest.written?.length ?? 0;
  }
  const files = runner.inputs.flatMap(({ maps, sources }) => [...maps, ...sources]);
  return {
    fails: latest!.status !== 0,
    isStrict,
    report: latest!.stderr.join('\n'),
    writes,
    outputs,
    files: [...new Set([...manifestsAround(root).slice(0, 1), ...files.map((file) => resolve(file))])],
    folders: [...new Set(runner.inputs.flatMap(({ folders }) => folders))],
  };
}

// The host sends its next request only once it has the answer to this one.
parentPort!.on('message', () => void refresh().then((verdict) => parentPort!.postMessage(verdict)));
