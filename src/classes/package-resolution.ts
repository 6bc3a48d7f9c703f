// Node 20 cannot say, synchronously, what an `import` in some other file would load: `require.resolve` takes
// a package's CommonJS build, or fails if it has none. So `exports` and `imports` are followed here.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

interface Manifest {
  readonly name?: string;
  readonly exports?: unknown;
  readonly imports?: unknown;
}

/** The path that a package specifier, or a `#private` one, stands for in the file `from`. */
export function resolvePackage(specifier: string, from: string): string | undefined {
  const folders = ancestorsOf(from);
  const ownFolder = folders.find((folder) => existsSync(join(folder, 'package.json')));
  const own = ownFolder ? manifestIn(ownFolder) : {};
  if (specifier.startsWith('#')) {
    const target = lookUp(own.imports, specifier);
    if (!target || target.startsWith('#')) return undefined;
    return target.startsWith('./') ? join(ownFolder!, target) : resolvePackage(target, from);
  }

  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const folder =
    own.name === name && own.exports
      ? ownFolder
      : folders
          .map((ancestor) => join(ancestor, 'node_modules', name))
          .find((candidate) => existsSync(candidate));
  const { exports } = folder ? manifestIn(folder) : {};
  if (exports == null) return resolveAsRequired(specifier, from);
  const hasSubpaths = Object.keys(exports).some((key) => key.startsWith('.'));
  const target = lookUp(hasSubpaths ? exports : { '.': exports }, '.' + specifier.slice(name.length));
  return target?.startsWith('./') && !target.split('/').includes('..') ? join(folder!, target) : undefined;
}

export function resolveAsRequired(specifier: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    return undefined;
  }
}

export function ancestorsOf(file: string): string[] {
  const folder = dirname(file);
  return folder === file ? [] : [folder, ...ancestorsOf(folder)];
}

function manifestIn(folder: string): Manifest {
  const file = join(folder, 'package.json');
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, '')) as Manifest) : {};
}

/** An exact key wins. Among patterns, the longest prefix does, and then the longest key. */
function lookUp(table: unknown, subpath: string): string | null | undefined {
  const targets = new Map(Object.entries(table ?? {}));
  if (targets.has(subpath)) return choose(targets.get(subpath));
  const patterns = [...targets.keys()].filter((key) => key.includes('*'));
  for (const key of patterns.sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)) {
    const [prefix, suffix] = key.split('*') as [string, string];
    if (subpath.length < key.length || !subpath.startsWith(prefix) || !subpath.endsWith(suffix)) continue;
    return choose(targets.get(key))?.replaceAll('*', () =>
      subpath.slice(prefix.length, subpath.length - suffix.length),
    );
  }
  return undefined;
}

/** `null` is a package's way of hiding a path, and ends the search. */
function choose(target: unknown): string | null | undefined {
  if (typeof target !== 'object' || !target) return target as string | null;
  for (const [condition, choice] of Object.entries(target)) {
    const chosen = Array.isArray(target) || conditions().includes(condition) ? choose(choice) : undefined;
    if (chosen !== undefined) return chosen;
  }
  return undefined;
}

function conditions(): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const added = [...flags.matchAll(/(?:^| )(?:--conditions|-C)[= ](\S+)/g)].map((match) => match[1]!);
  const runtimes = ['bun', 'deno'].filter((runtime) => runtime in process.versions);
  return ['node', 'node-addons', 'import', 'module-sync', 'default', ...runtimes, ...added];
}
