import { statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolveAsRequired, resolvePackage } from './package-resolution.js';

/** `./db.js#Db.open` is the module `./db.js` and the members `Db` and `open`. */
export interface ModuleName {
  readonly specifier: string;
  /** The export, and then the path inside it. */
  readonly members: readonly [string, ...string[]];
}

export function isPath(specifier: string): boolean {
  return /^(\.\.?[/\\]|file:)/.test(specifier) || isAbsolute(specifier);
}

/** `undefined` for a bare name, which is neither a path nor has a `#`. */
export function parseModuleName(name: string): ModuleName | undefined {
  // A `#` that has a slash after it belongs to a folder, and one at the start to a package's `imports`.
  const [, specifier = name, members] = /^(.+)#([^#/\\]*)$/s.exec(name) ?? [];
  if (members === undefined && !isPath(name) && !name.includes('#')) return undefined;
  return { specifier, members: (members ?? 'default').split('.') as [string] };
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A map that is not a file resolves names from the working directory. */
export function baseOf(from: string | undefined): string {
  return resolve(from ?? 'map');
}

/** The paths that a relative specifier may mean: as written, or as the URL that `import` takes it for. */
export function pathsFor(specifier: string, from: string): string[] {
  const paths = specifier.startsWith('file:') ? [] : [resolve(from, '..', specifier)];
  try {
    if (!/[#?]/.test(specifier)) paths.push(fileURLToPath(new URL(specifier, pathToFileURL(from))));
  } catch {
    // Not a URL, as with a stray % in a folder's name.
  }
  return paths;
}

/** The file, or built-in module, that an `import` in `from` would load. */
export function resolveModule(specifier: string, from: string): string | undefined {
  if (isBuiltin(specifier)) return specifier;
  if (!isPath(specifier)) {
    const path = resolvePackage(specifier, from);
    return path && (isBuiltin(path) || isFile(path)) ? path : undefined;
  }
  // Runtimes that load TypeScript know that `./db.js` means `db.ts`.
  return (
    pathsFor(specifier, from).find(isFile) ??
    (/\.[cm]?js$/.test(specifier) ? resolveAsRequired(specifier, from) : undefined)
  );
}

/** The source file that TypeScript takes `db.js` to mean. */
export function typeScriptTwinOf(path: string): string {
  return path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
}
