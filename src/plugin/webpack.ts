import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { createWebpackPlugin } from 'unplugin';
import { Follower } from './follower.js';

/** The plugin uses this much of webpack's compiler. */
interface Compiler {
  readonly context: string;
  readonly watchMode: boolean;
  readonly webpack: { readonly WebpackError: new (message: string) => Error };
  readonly inputFileSystem: { purge?(files: readonly string[]): void } | null;
  readonly fileTimestamps: Map<string, unknown> | undefined;
  readonly hooks: {
    readonly beforeCompile: { tapPromise(name: string, run: () => Promise<void>): void };
    readonly thisCompilation: { tap(name: string, run: (compilation: Compilation) => void): void };
    readonly watchClose: { tap(name: string, run: () => void): void };
  };
}

interface Compilation {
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
  compiler.hooks.beforeCompile.tapPromise('crafty', async () => {
    const { outputs } = await follower.refresh();
    // The watcher has not yet seen a module that has just been written, so webpack would build with the old one.
    compiler.inputFileSystem?.purge?.([...outputs, ...outputs.map((output) => dirname(output))]);
    for (const output of outputs) compiler.fileTimestamps?.delete(output);
    if (compiler.watchMode) follower.startPolling();
  });
  compiler.hooks.thisCompilation.tap('crafty', (compilation) => {
    const { fails, report, files, outputs } = follower.latest!;
    for (const file of [...files, ...outputs])
      (existsSync(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
    if (report !== '')
      (fails ? compilation.errors : compilation.warnings).push(new compiler.webpack.WebpackError(report));
  });
  compiler.hooks.watchClose.tap('crafty', () => follower.stopPolling());
}
