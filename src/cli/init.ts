// `crafty init` sets a package up, and generates its first module.

import { printable } from '../errors/text.js';
import { setUp } from '../tooling/init/set-up.js';
import { targetsAround } from '../tooling/settings.js';
import { generateCommand, type CommandOutput } from './commands.js';
import { Runner } from './runner.js';

export async function init(): Promise<CommandOutput> {
  const { changes, nextSteps } = setUp();
  if (changes.length === 0) return { status: 0, stdout: nextSteps, stderr: [] };
  const runner = new Runner(() => targetsAround('.')!, generateCommand({}), false);
  try {
    const { status, stdout, stderr } = await runner.run();
    const mending = status === 0 ? [] : ['Next, mend what is reported below, and run crafty generate.'];
    return { status, stdout: [...changes, ...stdout, '', ...mending, ...nextSteps].map(printable), stderr };
  } finally {
    runner.close();
  }
}
