import type { UnpluginOptions } from 'unplugin';
import type { Follower } from './follower.js';
import type { Verdict } from './verdict.js';

type Hooks = NonNullable<UnpluginOptions['rollup']>;

/** The plugin uses this much of Rollup's context. */
interface Context {
  addWatchFile(file: string): void;
  error(message: string): never;
  warn(message: string): void;
}

/** Vite builds with these hooks too. */
export function rollupHooks(follower: Follower): Hooks {
  function tell(context: Context, verdict: Verdict): void {
    for (const file of [...verdict.files, ...verdict.outputs]) context.addWatchFile(file);
    const report = follower.newReportOf(verdict);
    if (verdict.fails) context.error(verdict.report);
    if (report !== undefined) context.warn(report);
  }
  return {
    buildStart: {
      sequential: true,
      order: 'pre',
      async handler() {
        const verdict = await follower.refresh();
        if (this.meta.watchMode) follower.startPolling();
        tell(this, verdict);
      },
    },
    load: {
      order: 'pre',
      async handler(id) {
        const verdict = await follower.adopt(id);
        if (verdict) tell(this, verdict);
      },
    },
    closeWatcher: () => follower.stopPolling(),
  };
}
