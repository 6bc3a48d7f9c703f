// The files that a relative module name may mean. A map takes every spelling that some toolchain does.

import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const SCRIPT_EXTENSION = /(\.d\.[cm]?ts|\.[cm]?[jt]s|\.[jt]sx)$/;

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

export function isDeclaration(path: string): boolean {
  return /\.d\.[cm]?ts$/.test(path);
}

export function isInstalled(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path);
}

/** The name that a source file, or its declarations, has once it is compiled. */
export function compiledNameOf(path: string): string {
  return path.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
}

/** The source file that TypeScript takes `db.js` to mean. */
export function sourceNameOf(path: string): string {
  return path.replace(/\.([cm]?)js$/, '.$1ts');
}

/** The folders that hold `file`, nearest first. */
export function ancestorsOf(file: string): string[] {
  const folder = dirname(file);
  return folder === file ? [] : [folder, ...ancestorsOf(folder)];
}

/** The real path, as far as it exists. Imports are relative to where a module really is, so links are followed. */
export function withoutLinks(path: string): string {
  const missing: string[] = [];
  let existing = resolve(path);
  for (; !existsSync(existing) && dirname(existing) !== existing; existing = dirname(existing)) {
    missing.push(basename(existing));
  }
  return join(existsSync(existing) ? realpathSync(existing) : existing, missing.reverse().join('/'));
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(join(folder, sep));
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || isInside(folder, path);
}

/** Spells a path with the slashes of Unix, so that it is written and sorted in one way on every system. */
export function portable(path: string): string {
  return path.replaceAll(sep, '/');
}

/** The relative specifier that leads from a folder to a path. */
export function routeTo(folder: string, path: string): string {
  const route = portable(relative(folder, path));
  return route.startsWith('../') || isAbsolute(route) ? route : `./${route}`;
}

/** The paths that a relative specifier may mean: as written, or as the URL that `import` takes it for. */
export function pathsFor(specifier: string, from: string): string[] {
  const paths = specifier.startsWith('file:') ? [] : [resolve(from, '..', specifier)];
  try {
    if (/^file:|[%\\]/.test(specifier) && !/[#?]/.test(specifier))
      paths.push(resolve(fileURLToPath(new URL(specifier, pathToFileURL(from)))));
  } catch {
    // The specifier is not a URL, as when a folder's name has a % in it.
  }
  return [...new Set(paths)];
}

/** Each group holds the extensions that one module may have, in the order in which the compiler looks for them. */
const TWINS = [
  ['.ts', '.tsx', '.d.ts', '.js', '.jsx'],
  ['.mts', '.d.mts', '.mjs'],
  ['.cts', '.d.cts', '.cjs'],
];

/** The existing files of the module that `specifier` names: its source, declarations and JavaScript. */
export function filesOfModule(specifier: string, from: string): string[] {
  return [...eachFileOf(specifier, from)];
}

/** The file of a module as the compiler sees it: the source, if there is one. */
export function sourceOfModule(specifier: string, from: string): string | undefined {
  let declarations: string | undefined;
  for (const file of eachFileOf(specifier, from)) {
    if (!isDeclaration(file)) return file;
    declarations = file;
  }
  return declarations;
}

function* eachFileOf(specifier: string, from: string): Generator<string> {
  const namesFolder = /(^|[/\\])\.{0,2}$/.test(specifier);
  for (const twins of pathsFor(specifier, from).flatMap((path) => candidatesFor(path, namesFolder))) {
    const first = twins.findIndex(isFile);
    if (first < 0) continue;
    yield twins[first]!;
    return yield* twins.slice(first + 1).filter(isFile);
  }
}

function candidatesFor(path: string, namesFolder: boolean): string[][] {
  const twinsOf = (stem: string): string[][] => TWINS.map((twins) => twins.map((ending) => stem + ending));
  const indexes = twinsOf(join(path, 'index'));
  if (namesFolder) return indexes;
  if (!SCRIPT_EXTENSION.test(path)) return [...twinsOf(path), [path], ...indexes];
  return [...twinsOf(path.replace(SCRIPT_EXTENSION, '')).filter((twins) => twins.includes(path)), ...indexes];
}
