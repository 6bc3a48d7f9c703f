import { existsSync, readdirSync, realpathSync, type Dirent } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** A folder that is missing, or cannot be read, has no entries. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Imports are relative to where a module really is, so links are followed. The file need not exist yet. */
export function realPathOf(path: string): string {
  const absolute = resolve(path);
  return existsSync(absolute)
    ? realpathSync(absolute)
    : join(realPathOf(dirname(absolute)), basename(absolute));
}
