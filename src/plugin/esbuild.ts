import { createEsbuildPlugin, type UnpluginOptions } from 'unplugin';
import { Follower } from './follower.js';
import type { Verdict } from './verdict.js';

/** This looks like an absolute path, so that no other plugin takes it for a package and makes it external. */
const OWN_FILE = '/crafty-di/watched';

/** Brings the modules of the settings in package.json up to date before each build. A fault fails the build. */
export default function crafty(): { name: string; setup(build: any): void | Promise<void> } {
  const esbuild = esbuildHooks(new Follower());
  return createEsbuildPlugin(() => ({ name: 'crafty', esbuild }))(undefined);
}

function esbuildHooks(follower: Follower): NonNullable<UnpluginOptions['esbuild']> {
  return {
    setup(build) {
      follower.root = build.initialOptions.absWorkingDir ?? process.cwd();
      // To throw would lose the list of watched files.
      const messagesOf = (verdict: Verdict): Record<'errors' | 'warnings', { text: string }[]> => {
        const report = follower.newReportOf(verdict);
        const warnings = verdict.fails || report === undefined ? [] : [{ text: report }];
        return { errors: verdict.fails ? [{ text: verdict.report }] : [], warnings };
      };
      const watched = (): Record<'watchFiles' | 'watchDirs', string[]> => ({
        watchFiles: [...follower.latest!.files],
        watchDirs: [...follower.latest!.folders],
      });
      build.onStart(async () => {
        const verdict = await follower.startBuild();
        // tsup has a watcher of its own, which follows only the files in the bundle.
        if (build.initialOptions.define?.TSUP_FORMAT !== undefined) follower.startPolling();
        return messagesOf(verdict);
      });

      // Only a resolver or a loader can add to what esbuild watches, and any answer for a file keeps later plugins from it. So
      // the plugin has an empty file of its own.
      build.initialOptions.inject = [...(build.initialOptions.inject ?? []), OWN_FILE];
      build.onResolve({ filter: new RegExp(`^${OWN_FILE}$`) }, ({ path }) => ({
        path,
        namespace: 'crafty',
        sideEffects: false,
      }));
      build.onLoad({ filter: /^/, namespace: 'crafty' }, () => ({ contents: '', ...watched() }));
      build.onLoad({ filter: /^/, namespace: 'file' }, async ({ path }) => {
        const verdict = await follower.adopt(path);
        return verdict && { ...messagesOf(verdict), ...watched() };
      });
      build.onEnd(async ({ errors }) => {
        const text = errors.length > 0 ? undefined : await follower.endBuild();
        return text === undefined ? undefined : { errors: [{ text }] };
      });
    },
  };
}
