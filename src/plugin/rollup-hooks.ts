import type { UnpluginOptions } from 'unplugin';
import type { Follower } from './follower.js';

type Hooks = NonNullable<UnpluginOptions['rollup']>;

/** Vite builds with these hooks too. */
export function rollupHooks(follower: Follower): Hooks {
  return {
    buildStart: {
      sequential: true,
      order: 'pre',
      async handler() {
        const verdict = await follower.refresh();
        for (const file of [...verdict.files, ...verdict.outputs]) this.addWatchFile(file);
        if (this.meta.watchMode) follower.startPolling();
        const report = follower.newReportOf(verdict);
        if (verdict.fails) this.error(verdict.report);
        if (report !== undefined) this.warn(report);
      },
    },
    closeWatcher: () => follower.stopPolling(),
  };
}
