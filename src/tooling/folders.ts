import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';

/** A folder that is missing, or cannot be read, has no entries. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Lists the files in a folder and below it, but for those behind a link, in a dot folder or in `node_modules`. */
export function filesBelow(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return entry.isFile() ? path : [];
    return entry.name.startsWith('.') || entry.name === 'node_modules' ? [] : filesBelow(path);
  });
}
