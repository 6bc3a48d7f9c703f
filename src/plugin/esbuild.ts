import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createEsbuildPlugin, type UnpluginOptions } from 'unplugin';
import { Follower } from './follower.js';
import type { Verdict } from './verdict.js';

/** This looks like an absolute path and has no package's name, so that no other plugin makes it external. */
const OWN_FILE = '/inputs-of-the-wiring';

/** Brings the modules of the settings in package.json up to date before each build. A fault fails the build. */
export default function crafty(): { name: string; setup(build: any): void | Promise<void> } {
  if (/[\\/]tsup(-node)?([\\/]|$)/.test(process.argv[1] ?? '')) generateAtOnce();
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
      const seen = new Set<string>();
      build.onStart(async () => {
        seen.clear();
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
        seen.add(path);
        const verdict = await follower.adopt(path);
        return verdict && { ...messagesOf(verdict), ...watched() };
      });

      // An earlier plugin may have loaded a module, which then shows only among the inputs.
      build.initialOptions.metafile = true;
      build.onEnd(async ({ errors, metafile }) => {
        if (errors.length > 0) return undefined;
        const warnings: { text: string }[] = [];
        // esbuild has written its output by now. If that may have replaced the sources, it has to stay.
        const { write, outfile, outdir, allowOverwrite } = build.initialOptions;
        const hasWritten = write !== false && (outfile ?? outdir) !== undefined && !allowOverwrite;
        const fail = (text: string): { errors: { text: string }[] } => {
          const written = hasWritten ? Object.keys(metafile?.outputs ?? {}) : [];
          for (const file of written) rmSync(resolve(follower.root, file), { force: true });
          return { errors: [{ text }] };
        };
        const inputs = Object.keys(metafile?.inputs ?? {}).map((input) => resolve(follower.root, input));
        for (const input of inputs.filter((each) => !seen.has(each))) {
          const verdict = await follower.adopt(input, true);
          if (verdict?.fails) return fail(verdict.report);
          if (verdict) warnings.push(...messagesOf(verdict).warnings);
        }
        const text = await follower.endBuild();
        return text === undefined ? { warnings } : fail(text);
      });
    },
  };
}

/** tsup's declarations are made beside the build, and read the module before any hook has run. A fault is left to the build. */
function generateAtOnce(): void {
  const cli = fileURLToPath(new URL('./cli.js', import.meta.url));
  spawnSync(process.execPath, [cli, 'generate'], { stdio: 'ignore' });
}
