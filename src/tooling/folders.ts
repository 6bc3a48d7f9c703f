import { readdirSync, type Dirent } from 'node:fs';

/** A folder that is missing, or cannot be read, has no entries. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
