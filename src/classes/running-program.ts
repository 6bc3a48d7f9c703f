// What the locators need to know of the running program.

import { createRequire } from 'node:module';
import { quote } from '../errors/text.js';
import { isInstalled, isTypeScript, SCRIPT_EXTENSION } from './module-files.js';
import { declaredFormatOf, resolveRequire, type ModuleFormat } from './packages.js';

/** The build sets this constant. */
declare const IS_COMMONJS_BUILD: boolean;

/** A program gets the build of this package that has its own format. */
export const PROGRAM_FORMAT: ModuleFormat = IS_COMMONJS_BUILD ? 'cjs' : 'esm';

/** Whether `require` can load this file, which may be TypeScript. */
export function isLoadable(file: string): boolean {
  if (!isTypeScript(file)) return true;
  // jest has no hook to see, but its resolver finds what it can load.
  return (
    runsTypeScriptItself() ||
    hasRequireHook(file) ||
    resolveRequire(file.replace(SCRIPT_EXTENSION, ''), file) === file
  );
}

function runsTypeScriptItself(): boolean {
  const { features, versions } = process as { features: { typescript?: unknown }; versions: object };
  return Boolean(features.typescript) || 'bun' in versions || 'deno' in versions;
}

/** Whether a runner such as tsx or ts-node has taught `require` to load TypeScript. */
function hasRequireHook(file: string): boolean {
  return '.ts' in createRequire(file).extensions;
}

export function isNamespace(loaded: unknown): boolean {
  return (Object(loaded) as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Module';
}

let hasWarned = false;

/** Warns, once for the process, if what a locator loaded may not be the module that the program imports. */
export function warnOfSecondCopy(file: string, loaded: unknown, shown: string): void {
  const cause = hasWarned || isInstalled(file) ? undefined : causeOfSecondCopy(file, loaded);
  if (cause === undefined) return;
  hasWarned = true;
  process.emitWarning(
    `crafty-di may have loaded a second copy of ${quote(shown)}, as ${cause}. Its classes would then fail ` +
      'instanceof, and miss mocks. Use a module from "crafty generate", or registerClasses.',
    { code: 'CRAFTY_SECOND_COPY' },
  );
}

function causeOfSecondCopy(file: string, loaded: unknown): string | undefined {
  if ('__vitest_worker__' in globalThis) return 'vitest keeps the modules that it imports to itself';
  const isCompiledOnRequire = (): boolean => hasRequireHook(file) && declaredFormatOf(file) === 'esm';
  if (PROGRAM_FORMAT === 'esm' && !isNamespace(loaded) && isCompiledOnRequire()) {
    return 'this runner compiles an ES module once for import and once for require';
  }
  const startsAsJavaScript = /\.[cm]?js$/.test(process.argv[1] ?? '');
  if (isTypeScript(file) && startsAsJavaScript && runsTypeScriptItself() && !hasRequireHook(file)) {
    return 'the program is JavaScript, and the map leads to a TypeScript source';
  }
  return undefined;
}
