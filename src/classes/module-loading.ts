import { readFileSync } from 'node:fs';
import Module, { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { ComponentFactoryError, fault } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { describeThrown, didYouMean, quote } from '../errors/text.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import type { ReadExport } from './class-locator.js';
import { callableAt, hasMemberAt, valueAt } from './members.js';
import type { ModuleName } from './module-names.js';
import { declaredFormatOf } from './packages.js';
import { isNamespace, warnOfSecondCopy } from './running-program.js';

/** A module's exports by name, as an `import` would see them. */
export type ModuleExports = Record<string, unknown>;

const MAX_LISTED = 30;

/** Node throws these errors when an `import()` of the same file is under way. */
const RACE_CODES = ['ERR_REQUIRE_ESM_RACE_CONDITION', 'ERR_INTERNAL_ASSERTION', 'ERR_REQUIRE_ESM'];

export const TYPESCRIPT_ADVICE =
  'This runtime does not load TypeScript: use the compiled file, registerClasses or "crafty generate".';

/** `shown` is the module's name in messages. `wanted` are the exports that the caller could use. */
export function requireModule(
  path: string,
  from: string,
  shown: string,
  wanted: readonly string[],
): ModuleExports {
  const required = requireOrExplain(path, from, shown);
  const exports = exportsOf(required);
  if (isBuiltin(path)) return exports;
  const isMasked = !isNamespace(required) && masksItsExports(path);
  const namespace = isMasked ? namespaceOf(path) : undefined;
  // What `require` gives for a masked module is no namespace, and would wrongly look like a second copy.
  if (!isMasked || namespace) warnOfSecondCopy(path, namespace ?? required, shown);
  if (namespace) return withFallback(exportsOf(namespace), exports);
  if (isMasked && !wanted.some((name) => name in exports)) {
    const message = `this runtime can reach the named exports of ${quote(shown)} only by import.`;
    throw fault('ASYNC_REQUIRED', advise(message, 'Use createAsync.'));
  }
  return exports;
}

function requireOrExplain(path: string, from: string, shown: string): unknown {
  try {
    return createRequire(from)(path);
  } catch (cause) {
    const { code, message } = Object(cause) as { code?: string; message?: string };
    const awaits =
      code === 'ERR_REQUIRE_ASYNC_MODULE' ||
      /^(require\(\) async module|Top-level await)/i.test(String(message));
    const races = RACE_CODES.includes(code ?? '');
    if (!awaits && !races) throw failureOf(path, shown, cause);
    const why = awaits ? 'uses top-level await' : 'cannot be loaded synchronously just now';
    const reason = `the module ${quote(shown)} ${why}.`;
    const advice = [{ text: 'Use createAsync.' }];
    throw new ComponentFactoryError('ASYNC_REQUIRED', reason, { cause, advice });
  }
}

/** The answers of `masksItsExports` are kept by path, so that a module with many classes is read once. */
const masking = new Map<string, boolean>();

/** If an ES module has an export named "module.exports", `require` gives that export alone. */
function masksItsExports(path: string): boolean {
  if (!masking.has(path)) {
    const namesIt = /\bas\s*["']module\.exports["']/.test(readFileSync(path, 'utf8'));
    masking.set(path, namesIt && declaredFormatOf(path) !== 'cjs');
  }
  return masking.get(path)!;
}

/** Only another ES module can reach the masked exports synchronously, so this compiles one from a string. */
function namespaceOf(path: string): object | undefined {
  const bridge = new Module(`${path}.namespace.mjs`) as Module & {
    _compile(source: string, file: string, format: string): void;
  };
  try {
    bridge._compile(`export * as namespace from ${quote(pathToFileURL(path).href)};`, bridge.id, 'module');
    return (bridge.exports as { namespace: object }).namespace;
  } catch {
    return undefined; // Only Node can do that.
  }
}

function withFallback(exports: ModuleExports, fallback: ModuleExports): ModuleExports {
  const descriptors = [fallback, exports].map((each) => Object.getOwnPropertyDescriptors(each));
  return Object.create(null, { ...descriptors[0], ...descriptors[1] }) as ModuleExports;
}

export async function importModule(path: string, shown: string): Promise<ModuleExports> {
  try {
    const imported: unknown = await import(isBuiltin(path) ? path : pathToFileURL(path).href);
    if (!isBuiltin(path)) warnOfSecondCopy(path, imported, shown);
    return exportsOf(imported);
  } catch (cause) {
    throw failureOf(path, shown, cause);
  }
}

function failureOf(path: string, shown: string, cause: unknown): ComponentFactoryError {
  const advice = /\.[cm]?ts$/.test(path) && cause instanceof SyntaxError ? `. ${TYPESCRIPT_ADVICE}` : '';
  const reason = `loading the module ${quote(shown)} failed: ${describeThrown(cause).split('\n')[0]}${advice}`;
  return new ComponentFactoryError('CONSTRUCTION_FAILED', reason, { cause });
}

function exportsOf(loaded: unknown): ModuleExports {
  const holder = Object(loaded) as ModuleExports;
  const isEsm = isNamespace(loaded) || (Boolean(holder.__esModule) && typeof loaded !== 'function');
  // The default export of a CommonJS module is the whole of `module.exports`. Getters stay unread.
  const exports = Object.create(null) as ModuleExports;
  for (const key of typeof loaded === 'function' ? staticsOf(holder) : Object.keys(holder)) {
    if (key !== '__esModule' && key !== 'module.exports')
      Object.defineProperty(exports, key, { get: () => holder[key], enumerable: true, configurable: true });
  }
  return isEsm ? exports : Object.defineProperty(exports, 'default', { value: loaded, enumerable: true });
}

/** A class's static methods are not enumerable. */
function staticsOf(exported: object): string[] {
  const ofEveryFunction = ['length', 'name', 'prototype', 'arguments', 'caller'];
  return Object.getOwnPropertyNames(exported).filter((key) => !ofEveryFunction.includes(key));
}

/** The class or function at `members`, the first of which is an export. */
export function pickExport(exports: ModuleExports, { specifier, members }: ModuleName): AnyFunction {
  const [name, ...path] = members;
  const found = callableAt(exports[name], path);
  if (typeof found === 'function') return found as AnyFunction;
  const problem =
    name in exports && (name !== 'default' || path.length > 0)
      ? `${quote(members.join('.'))} of ${quote(specifier)} is not a class or function`
      : `${quote(specifier)} has no class or function exported as ${quote(name)}`;
  throw missingExport(problem, name, exports);
}

/** Reads the export at `members`, whatever its type. */
export function readerOf(exports: ModuleExports, { specifier, members }: ModuleName): ReadExport {
  const [name, ...path] = members;
  if (path.length === 0 ? name in exports : hasMemberAt(exports[name], path))
    return () => valueAt(exports[name], path);
  throw missingExport(`${quote(specifier)} has no export ${quote(members.join('.'))}`, name, exports);
}

function missingExport(problem: string, name: string, exports: ModuleExports): ComponentFactoryError {
  const names = Object.keys(exports);
  const listed = names.slice(0, MAX_LISTED).join(', ') + (names.length > MAX_LISTED ? ', ...' : '');
  const reason = advise(`${problem}.`, didYouMean(name, names), `It exports ${listed || 'nothing'}.`);
  return fault('UNKNOWN_CLASS', reason);
}
