import { createEsbuildPlugin, type UnpluginOptions } from 'unplugin';
import { Follower } from './follower.js';
import type { Verdict } from './verdict.js';

/** Brings the modules of the settings in package.json up to date before each build. A fault fails the build. */
export default function crafty(): { name: string; setup(build: any): void | Promise<void> } {
  return createEsbuildPlugin(() => ({ name: 'crafty', esbuild: esbuildHooks(new Follower()) }))(undefined);
}

function esbuildHooks(follower: Follower): NonNullable<UnpluginOptions['esbuild']> {
  return {
    setup(build) {
      follower.root = build.initialOptions.absWorkingDir ?? process.cwd();
      let isWatched = false;
      // To throw would lose the list of watched files.
      const messagesOf = (verdict: Verdict): Record<'errors' | 'warnings', { text: string }[]> => {
        const report = follower.newReportOf(verdict);
        const warnings = verdict.fails || report === undefined ? [] : [{ text: report }];
        return { errors: verdict.fails ? [{ text: verdict.report }] : [], warnings };
      };
      build.onStart(async () => {
        isWatched = false;
        return messagesOf(await follower.refresh());
      });
      // Only a resolver or a loader can add to what esbuild watches. This one leaves the loading to others.
      build.onLoad({ filter: /^/ }, async ({ path }) => {
        const verdict = await follower.adopt(path);
        if (isWatched && !verdict) return undefined;
        isWatched = true;
        const { files, folders } = follower.latest!;
        return { ...(verdict && messagesOf(verdict)), watchFiles: [...files], watchDirs: [...folders] };
      });
    },
  };
}
