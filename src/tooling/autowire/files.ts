// The globs under `discover` are turned into the source files that they mean.

import { closeSync, openSync, readSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { isDeclaration, isFile, SCRIPT_EXTENSION, sourceOfModule } from '../../classes/module-files.js';
import { baseOf } from '../../classes/module-names.js';
import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { Discover } from '../../maps/definitions/definition.js';
import { sortedBy } from '../../support/lists.js';
import { MARK } from '../code/syntax.js';
import { errorAt } from '../diagnostics.js';

export interface DiscoveredFile {
  readonly path: string;
  readonly discover: Discover;
  /** This glob excludes the file. */
  readonly excludedBy: string | undefined;
}

export interface DiscoveredFiles {
  /** The files are sorted by path. */
  readonly files: readonly DiscoveredFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** The list is outdated if the globs would now match other files. */
  isOutdated(): boolean;
}

/** A glob is split into its first folder and the rest, because tinyglobby misses files when a pattern leaves its folder. */
interface Search {
  readonly folder: string;
  readonly pattern: string;
}

const IGNORED = ['**/node_modules/**'];

export function discoverFiles(all: readonly Discover[]): DiscoveredFiles {
  const files = new Map<string, DiscoveredFile>();
  const diagnostics: Diagnostic[] = [];
  const found = new Map<Search, string>();
  for (const discover of all) {
    const home = dirname(baseOf(discover.source.from));
    const included = discover.globs.filter(({ text }) => !text.startsWith('!'));
    const searches = included.map(({ text }) => searchFor(text, home));
    const exclusions = exclusionsOf(discover, home, searches);
    for (const [i, { text, at }] of included.entries()) {
      const matches = matchesOf(searches[i]!);
      found.set(searches[i]!, matches.join());
      if (matches.length === 0) {
        const reason = advise(
          `the glob ${quote(text)} matches no source file.`,
          'It is relative to the map.',
        );
        diagnostics.push(errorAt('INVALID_MAP', reason, discover.source.locate(at)));
      }
      for (const match of matches) {
        const path = moduleFileOf(match);
        const excludedBy = exclusions.get(match);
        // If several maps discover a file, the last one wins, as it does for the name of a component.
        if (path !== undefined && (excludedBy === undefined || !files.has(path)))
          files.set(path, { path, discover, excludedBy });
      }
    }
  }
  return {
    files: sortedBy([...files.values()], ({ path }) => [path]),
    diagnostics,
    isOutdated: () => [...found].some(([search, matches]) => matchesOf(search).join() !== matches),
  };
}

/** Finds the glob that excludes each file. A glob that starts with `**` applies wherever the including globs lead. */
function exclusionsOf({ globs }: Discover, home: string, included: readonly Search[]): Map<string, string> {
  const exclusions = new Map<string, string>();
  for (const { text } of globs.filter((glob) => glob.text.startsWith('!'))) {
    const glob = text.slice(1);
    const folders = glob.startsWith('**') ? new Set(included.map(({ folder }) => folder)) : [home];
    for (const folder of folders)
      for (const path of matchesOf(searchFor(glob, folder))) exclusions.set(path, text);
  }
  return exclusions;
}

function searchFor(glob: string, home: string): Search {
  const segments = (glob.includes('/') ? glob : glob.replaceAll('\\', '/')).split('/');
  const firstDynamic = segments.findIndex((segment) => isDynamicPattern(segment));
  if (firstDynamic >= 0)
    return {
      folder: resolve(home, segments.slice(0, firstDynamic).join('/')),
      pattern: segments.slice(firstDynamic).join('/'),
    };
  const path = resolve(home, segments.join('/'));
  return isFile(path)
    ? { folder: dirname(path), pattern: segments.at(-1)! }
    : { folder: path, pattern: '**' };
}

function matchesOf({ folder, pattern }: Search): string[] {
  return globSync(pattern, { cwd: folder, ignore: IGNORED, absolute: true })
    .filter((path) => SCRIPT_EXTENSION.test(path))
    .map((path) => resolve(path))
    .sort();
}

/** A module counts once, whichever of its forms match. Declarations alone hold no class to construct. */
function moduleFileOf(match: string): string | undefined {
  const path = /(?<!\.d)\.[cm]?ts$/.test(match) ? match : sourceOfModule(match, match);
  return path === undefined || isDeclaration(path) || isGenerated(path) ? undefined : path;
}

/** A generated module is not discovered: it may be stale, and its errors must not keep it from being generated again. */
function isGenerated(path: string): boolean {
  const start = Buffer.alloc(MARK.length + 3);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start);
    return start.includes(MARK);
  } finally {
    closeSync(descriptor);
  }
}
