import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadResolver } from '../support/lazy-packages.js';
import { ancestorsOf, isFile } from './module-files.js';
import { packageNameOf } from './module-names.js';

export type ModuleFormat = 'esm' | 'cjs';

/** A folder with a package.json, and the fields of it that decide how its modules are found and loaded. */
export interface Package {
  /** The folder, with symbolic links resolved. */
  readonly folder: string;
  readonly name?: string | undefined;
  readonly type?: string | undefined;
  readonly exports?: unknown;
}

/** The package that a file, which need not exist, belongs to. */
export function packageAround(file: string): Package | undefined {
  const folder = ancestorsOf(file).find((ancestor) => isFile(join(ancestor, 'package.json')));
  return folder === undefined ? undefined : packageIn(folder);
}

/** The package that a specifier leads into from the file `from`: that file's own, or an installed one. */
export function packageOf(specifier: string, from: string): Package | undefined {
  const name = packageNameOf(specifier);
  if (name === undefined) return undefined;
  const own = packageAround(from);
  if (own?.name === name && own.exports != null) return own;
  const folder = installedFolderOf(name, from);
  if (folder !== undefined) return packageIn(folder);
  return own?.name === name ? own : undefined;
}

export function installedFolderOf(name: string, from: string): string | undefined {
  return ancestorsOf(from)
    .map((ancestor) => join(ancestor, 'node_modules', name))
    .find((folder) => existsSync(folder));
}

function packageIn(folder: string): Package {
  try {
    const text = readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\ufeff/, '');
    const { name, type, exports } = JSON.parse(text) as Partial<Package>;
    return { folder: realpathSync(folder), name, type, exports };
  } catch {
    // A folder in node_modules needs no package.json, and a malformed one is reported when a module is loaded.
    return { folder: realpathSync(folder) };
  }
}

/** The format that a file's extension or package declares, if either does. */
export function declaredFormatOf(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/.test(file)) return 'esm';
  if (/\.c[jt]s$/.test(file)) return 'cjs';
  const type = packageAround(file)?.type;
  if (type === 'module') return 'esm';
  return type === 'commonjs' ? 'cjs' : undefined;
}

/**
 * The file, or built-in module, that a package's or a `#private` name stands for in `from`. A package with
 * two builds gives the one that a program in `format` gets, and a package with one gives that.
 */
export function resolvePackage(specifier: string, from: string, format: ModuleFormat): string | undefined {
  if (isBuiltin(specifier)) return specifier;
  const resolvers = format === 'cjs' ? [resolveRequire, resolveImport] : [resolveImport, resolveRequire];
  for (const resolver of [...resolvers, resolveInOwnPackage]) {
    const path = resolver(specifier, from);
    if (path !== undefined) return path;
  }
  return undefined;
}

export function resolveRequire(specifier: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** Node 20 cannot say, synchronously, what an `import` in some other file would load. */
function resolveImport(specifier: string, from: string): string | undefined {
  const options = { from: pathToFileURL(from), conditions: importConditions(), cache: false, try: true };
  const url = loadResolver().resolveModuleURL(specifier, options) as string | undefined;
  if (url?.startsWith('file:')) return fileURLToPath(url);
  return url !== undefined && isBuiltin(url) ? url : undefined;
}

/** Node lets a package use its own name only if it has `exports`, but a shipped map always uses that name. */
function resolveInOwnPackage(specifier: string, from: string): string | undefined {
  const name = packageNameOf(specifier);
  const own = packageAround(from);
  if (name === undefined || own?.name !== name || own.exports != null) return undefined;
  return resolveRequire(join(own.folder, specifier.slice(name.length)), from);
}

function importConditions(): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const added = [...flags.matchAll(/(?:^| )(?:--conditions|-C)[= ](\S+)/g)].map((match) => match[1]!);
  const runtimes = ['bun', 'deno'].filter((runtime) => runtime in process.versions);
  return ['node', 'node-addons', 'import', 'module-sync', ...runtimes, ...added];
}
