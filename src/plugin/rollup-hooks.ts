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

interface Plugin {
  readonly name: string;
  readonly watchChange?: unknown;
}

/** Vite builds with these hooks too. */
export function rollupHooks(follower: Follower): Hooks {
  let plugins: readonly Plugin[] = [];
  let writes: number | undefined;
  async function tell(context: Context, verdict: Verdict): Promise<void> {
    for (const file of [...verdict.files, ...verdict.outputs]) context.addWatchFile(file);
    const hasWritten = writes !== undefined && writes !== verdict.writes;
    writes = verdict.writes;
    const report = follower.newReportOf(verdict);
    if (verdict.fails) context.error(verdict.report);
    if (report !== undefined) context.warn(report);
    if (hasWritten) await tellCompiler(context, plugins, verdict);
  }
  return {
    buildStart: {
      sequential: true,
      order: 'pre',
      async handler(options) {
        plugins = options.plugins;
        const verdict = await follower.startBuild();
        if (this.meta.watchMode) follower.startPolling();
        await tell(this, verdict);
      },
    },
    load: {
      order: 'pre',
      async handler(id) {
        const verdict = await follower.adopt(id);
        if (verdict) await tell(this, verdict);
      },
    },
    async buildEnd(error) {
      const reason = error ? undefined : await follower.endBuild();
      if (reason !== undefined) this.error(reason);
    },
    closeWatcher: () => follower.stopPolling(),
  };
}

/** @rollup/plugin-typescript compiles on a watcher of its own, and waits for that only if it is told of the change. */
async function tellCompiler(
  context: Context,
  plugins: readonly Plugin[],
  { outputs }: Verdict,
): Promise<void> {
  const hook = plugins.find(({ name }) => name === 'typescript')?.watchChange;
  if (typeof hook !== 'function') return;
  for (const output of outputs) await hook.call(context, output, { event: 'update' });
}
