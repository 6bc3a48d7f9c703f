// A tsconfig is read as tsc reads it, with no TypeScript installed.

import { readFileSync } from 'node:fs';
import { parseTsconfig, type TsConfigResult } from 'get-tsconfig';

export type Config = TsConfigResult['config'];

/** `files` gets the path of the tsconfig and of each file that it extends, even if one cannot be read. */
export function readTsconfig(path: string, files: Set<string>): Config {
  const config = parseTsconfig(path, new NormalisingCache(files));
  // In a tsconfig, `null` unsets what a base has set.
  for (const holder of [config, config.compilerOptions ?? {}] as Record<string, unknown>[])
    for (const key of Object.keys(holder)) if (holder[key] === null) delete holder[key];
  return config;
}

/**
 * tsc takes a backslash for a slash on every system, and get-tsconfig does not. It has no hook for reading a file but its
 * cache, whose keys are such as "readFileSync:/a/base.json:utf8".
 */
class NormalisingCache extends Map<string, string> {
  constructor(private readonly files: Set<string>) {
    super();
  }

  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    if (file === undefined) return super.get(key);
    this.files.add(file);
    return readFileSync(file, 'utf8').replaceAll('\\\\', '/');
  }
}
