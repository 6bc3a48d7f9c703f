import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { createWebpackPlugin } from 'unplugin';
import { Follower } from './follower.js';
import { merged, type Verdict } from './verdict.js';

/** The plugin uses this much of webpack's compiler. */
interface Compiler {
  readonly context: string;
  readonly watchMode: boolean;
  readonly options: { readonly cache?: false | { readonly type: string } };
  readonly webpack: { readonly WebpackError: new (message: string) => Error };
  readonly inputFileSystem: { purge?(files: readonly string[]): void } | null;
  readonly fileTimestamps: Map<string, unknown> | undefined;
  readonly hooks: {
    readonly beforeCompile: { tapPromise(name: string, run: () => Promise<void>): void };
    readonly normalModuleFactory: { tap(name: string, run: (factory: ModuleFactory) => void): void };
    readonly afterCompile: {
      tapPromise(name: string, run: (compilation: Compilation) => Promise<void>): void;
    };
    readonly failed: { tap(name: string, run: () => void): void };
    readonly watchClose: { tap(name: string, run: () => void): void };
  };
}

interface ModuleFactory {
  readonly hooks: {
    readonly afterResolve: {
      tapPromise(name: string, run: (data: { createData: { resource?: string } }) => Promise<void>): void;
    };
  };
}

interface Compilation {
  readonly compiler: unknown;
  readonly errors: Error[];
  readonly warnings: Error[];
  readonly fileDependencies: { add(file: string): void };
  readonly missingDependencies: { add(file: string): void };
}

/** Brings the modules of the settings in package.json up to date before each build. A fault fails the build. */
export default function crafty(): { apply(compiler: any): void } {
  return createWebpackPlugin(() => ({ name: 'crafty', webpack: tap }))(undefined) as ReturnType<
    typeof crafty
  >;
}

/** unplugin's `buildStart` runs while webpack is reading the modules already, which is too late. */
function tap(compiler: Compiler): void {
  const follower = new Follower();
  follower.root = compiler.context;
  /** These are the verdicts of the present build. */
  const verdicts: Verdict[] = [];
  // The watcher has not yet seen a module that has just been written, so webpack would build with the old one.
  function forget({ outputs }: Verdict): void {
    compiler.inputFileSystem?.purge?.([...outputs, ...outputs.map((output) => dirname(output))]);
    for (const output of outputs) compiler.fileTimestamps?.delete(output);
  }
  compiler.hooks.beforeCompile.tapPromise('crafty', async () => {
    // A child compiler starts in the middle of a build.
    if (verdicts.length > 0) return;
    const verdict = await follower.startBuild();
    verdicts.push(verdict);
    forget(verdict);
    if (compiler.watchMode) follower.startPolling();
  });
  compiler.hooks.normalModuleFactory.tap('crafty', ({ hooks }) =>
    hooks.afterResolve.tapPromise('crafty', async ({ createData: { resource = '' } }) => {
      // A cache on disk may have been compared with the file already.
      const { cache } = compiler.options;
      const verdict = await follower.adopt(resource, cache !== false && cache?.type === 'filesystem');
      if (!verdict) return;
      verdicts.push(verdict);
      forget(verdict);
    }),
  );
  compiler.hooks.afterCompile.tapPromise('crafty', async (compilation) => {
    // Another plugin's child compiler has these hooks too.
    if (compilation.compiler !== compiler) return;
    const { fails, report } = merged(verdicts.splice(0));
    const fault = fails ? report : await follower.endBuild();
    const { files, outputs } = follower.latest!;
    for (const file of [...files, ...outputs])
      (existsSync(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
    const { WebpackError } = compiler.webpack;
    if (fault !== undefined) compilation.errors.push(new WebpackError(fault));
    else if (report !== '') compilation.warnings.push(new WebpackError(report));
  });
  compiler.hooks.failed.tap('crafty', () => void verdicts.splice(0));
  compiler.hooks.watchClose.tap('crafty', () => follower.stopPolling());
}
