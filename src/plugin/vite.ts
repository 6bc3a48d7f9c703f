import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { createVitePlugin, type UnpluginOptions } from 'unplugin';
import { portable, SCRIPT_EXTENSION } from '../classes/module-files.js';
import { Follower } from './follower.js';
import { rollupHooks } from './rollup-hooks.js';
import type { Verdict } from './verdict.js';
import { ViteCache } from './vite-cache.js';
import { vitestHooks } from './vitest.js';

type Hooks = NonNullable<UnpluginOptions['vite']>;

/**
 * Keeps the modules of the settings in package.json up to date, for Vite and for vitest. A fault fails the build or the
 * test run, and the development server shows it in the overlay.
 */
export default function crafty(): { name: string }[] {
  return createVitePlugin<undefined, true>(() => [
    { name: 'crafty:build', vite: { ...buildHooks(new Follower()), config: () => forWorkers } },
    { name: 'crafty:serve', enforce: 'pre', vite: serverHooks(new Follower()) },
  ])() as { name: string }[];
}

/** Vite bundles a Web Worker with plugins of its own. */
const forWorkers = { worker: { plugins: () => [{ ...buildHooks(new Follower()), name: 'crafty:worker' }] } };

function buildHooks(follower: Follower): Hooks {
  return {
    ...(rollupHooks(follower) as Hooks),
    apply: 'build',
    configResolved: ({ root }) => void (follower.root = root),
  };
}

/** Each change drops the modules from the server's cache, and a request for one waits until it is fresh. */
function serverHooks(follower: Follower): Hooks {
  let cache: ViteCache | undefined;
  let tell = (verdict: Verdict): void => void verdict;
  const catchUp = (verdict: Verdict): void => {
    cache?.catchUpWith(verdict);
    tell(verdict);
  };
  return {
    ...vitestHooks(follower, catchUp),
    apply: 'serve',
    async configureServer({ config, environments, middlewares, watcher }) {
      tell = (verdict) => {
        const report = follower.newReportOf(verdict);
        if (report !== undefined) config.logger[verdict.fails ? 'error' : 'warn'](report);
      };
      follower.root = config.root;
      const verdict = await follower.startBuild();
      // vitest turns the watcher off for a single run, whose projects may load the module without this plugin. And without
      // settings, it is not known which modules to refuse.
      const isWatching = config.server.watch !== null;
      if (verdict.fails && (!isWatching || verdict.outputs.length === 0)) throw new Error(verdict.report);
      tell(verdict);
      cache = new ViteCache(environments, verdict);
      middlewares.use(({ url = '' }, _response, next) => {
        if (cache!.mayNeedModule(url))
          follower
            .refresh()
            .then(catchUp)
            .then(() => next(), next);
        else next();
      });
      if (!isWatching) return;
      watcher.add([...verdict.outputs]);
      // Once a file has been deleted, vitest ignores it and what it imports until the next run. A change of an importer starts one.
      watcher.on('add', (file) => {
        const modules = Object.values(environments).flatMap(({ moduleGraph }) =>
          follower.isModule(file) ? [...(moduleGraph.getModulesByFile(portable(file)) ?? [])] : [],
        );
        for (const importer of modules.flatMap(({ importers }) => [...importers]))
          if (importer.file) watcher.emit('change', importer.file);
      });
      follower.startPolling(catchUp);
    },
    // vitest skips `hotUpdate`. Vite waits for this hook before it tells the browser of the change.
    async watchChange(id) {
      if (!follower.latest || (!SCRIPT_EXTENSION.test(id) && !follower.latest.files.includes(resolve(id))))
        return;
      cache?.noteChangeOf(resolve(id));
      tell(await follower.refresh());
    },
    // A module that a fault has kept from being written is loaded all the same, so that the fault is shown.
    resolveId(specifier, importer) {
      if (!follower.latest?.fails || importer === undefined) return undefined;
      const stem = resolve(dirname(importer), specifier).replace(SCRIPT_EXTENSION, '');
      const output = follower.latest.outputs.find((each) => each.replace(SCRIPT_EXTENSION, '') === stem);
      return output === undefined || existsSync(output) ? undefined : portable(output);
    },
    async load(id) {
      const verdict = await (follower.isModule(id) ? follower.refresh() : follower.adopt(id));
      if (verdict) tell(verdict);
      if (verdict?.fails) this.error({ message: verdict.report, stack: '' });
    },
    buildEnd: () => follower.stopPolling(),
  };
}
