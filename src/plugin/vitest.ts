// A run of the tests is like a build: a class that is saved during it may meet the old wiring.

import type { Follower } from './follower.js';
import type { Verdict } from './verdict.js';

/** The plugin uses this much of vitest. */
interface Vitest {
  readonly config: { readonly reporters: unknown[] };
  readonly logger: { error(message: string): void };
}

export function vitestHooks(follower: Follower, onVerdict: (verdict: Verdict) => void): object {
  return {
    // Only a reporter is told of every run, however that is started.
    configureVitest({ vitest }: { vitest: Vitest }): void {
      let hasFaults = false;
      vitest.config.reporters.push({
        async onTestRunStart() {
          const verdict = await follower.startBuild();
          hasFaults = verdict.fails;
          onVerdict(verdict);
        },
        async onTestRunEnd() {
          // An earlier fault has been reported, and has failed the tests that load a module.
          if (hasFaults || (await follower.endBuild()) === undefined) return;
          vitest.logger.error(
            'crafty: the wiring changed during the run, so the tests have to be run again.',
          );
          process.exitCode = 1;
        },
      });
    },
  };
}
