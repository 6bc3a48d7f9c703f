import { createEsbuildPlugin, type UnpluginOptions } from 'unplugin';
import { Follower } from './follower.js';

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
      build.onStart(async () => {
        const verdict = await follower.refresh();
        const report = follower.newReportOf(verdict);
        isWatched = false;
        if (verdict.fails) return { errors: [{ text: verdict.report }] };
        return { warnings: report === undefined ? [] : [{ text: report }] };
      });
      // Only a resolver or a loader can add to what esbuild watches. This one resolves nothing.
      build.onResolve({ filter: /^/ }, () => {
        if (isWatched) return undefined;
        isWatched = true;
        const { files, folders } = follower.latest!;
        return { watchFiles: [...files], watchDirs: [...folders] };
      });
    },
  };
}
