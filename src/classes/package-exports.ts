// A package's `exports`, read backwards: from a file to the name that others import it by.

import { compiledNameOf, routeTo } from './module-files.js';
import type { Package } from './packages.js';

/**
 * What follows the package's name in an import of a module: `/smtp`, or nothing for the main one. `files` are
 * the forms of that module, best first. `undefined` if the package exports none of them.
 */
export function subpathOf({ folder, exports }: Package, files: readonly string[]): string | undefined {
  if (exports == null) return routeTo(folder, files[0]!).slice(1);
  const hasSubpaths = Object.keys(exports).some((key) => key.startsWith('.'));
  const table = new Map(Object.entries(hasSubpaths ? exports : { '.': exports }));
  const keys = [...table.keys()].sort(byPrecedence);
  const routes = [...files, ...files.map(compiledNameOf)].map((file) => routeTo(folder, file));

  for (const key of keys) {
    for (const route of routes) {
      for (const target of targetsIn(table.get(key))) {
        const wildcard = wildcardIn(route, target);
        if (wildcard === undefined) continue;
        const subpath = key.replace('*', () => wildcard);
        // A more specific key may hide that subpath, or lead it elsewhere.
        if (keys.find((other) => wildcardIn(subpath, other) !== undefined) === key) return subpath.slice(1);
      }
    }
  }
  return undefined;
}

/** Orders the keys as Node does: exact keys first, and then patterns by the length of their prefix and of the whole. */
function byPrecedence(a: string, b: string): number {
  if (!a.includes('*') || !b.includes('*')) return Number(a.includes('*')) - Number(b.includes('*'));
  return a.indexOf('*') === b.indexOf('*') ? b.length - a.length : b.indexOf('*') - a.indexOf('*');
}

/** The paths that an entry of `exports` has under any condition. */
function targetsIn(entry: unknown): string[] {
  if (typeof entry === 'string') return [entry];
  return typeof entry === 'object' && entry !== null ? Object.values(entry).flatMap(targetsIn) : [];
}

/** What the `*` of `pattern` stands for in `path`: nothing if it has none, and `undefined` if they differ. */
function wildcardIn(path: string, pattern: string): string | undefined {
  const [prefix = '', suffix] = pattern.split('*');
  if (suffix === undefined) return path === pattern ? '' : undefined;
  const matches = path.length >= pattern.length && path.startsWith(prefix) && path.endsWith(suffix);
  return matches ? path.slice(prefix.length, path.length - suffix.length) : undefined;
}
