import { readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { COST, overBudget, type Budget } from '../../errors/budget.js';
import { ComponentFactoryError, fault } from '../../errors/component-factory-error.js';
import { advise, emptyRangeAt, type SourceRange } from '../../errors/diagnostic.js';
import { describeThrown, quote } from '../../errors/text.js';
import { MAX_FILE_BYTES } from '../../support/limits.js';
import { decode } from './decoding.js';
import { TextSource } from './text-source.js';

export type Format = 'xml' | 'yaml' | 'json';

const FORMATS: Record<string, Format> = { '.xml': 'xml', '.yml': 'yaml', '.yaml': 'yaml', '.json': 'json' };

export function formatOf(file: string): Format | undefined {
  return FORMATS[extname(file).toLowerCase()];
}

export function unknownFormat(file: string): string {
  return `cannot tell the format of ${quote(file)}: a map's name ends in ${Object.keys(FORMATS).join(', ')}`;
}

/** `file` is the name in messages, and `importedAt` the line that asked for it. */
export function realPathOf(path: string, file: string, importedAt?: SourceRange): string {
  return reading(file, importedAt, () => realpathSync(path));
}

export function sourceOfFile(
  realPath: string,
  file: string,
  budget: Budget,
  importedAt?: SourceRange,
): TextSource {
  const bytes = reading(file, importedAt, () => {
    const stats = statSync(realPath);
    // A device or a pipe has no size, and may never end.
    if (!stats.isFile()) throw fault('INVALID_MAP', `the map ${quote(file)} is not a file`, importedAt);
    checkSize(stats.size, file, budget);
    return readFileSync(realPath);
  });
  return new TextSource(decode(bytes, file), file, realPath, budget);
}

export function sourceOfText(text: string, file: string | undefined, budget: Budget): TextSource {
  const name = file ?? '<string>';
  checkSize(Buffer.byteLength(text), name, budget);
  return new TextSource(text, name, file && resolve(file), budget);
}

function checkSize(size: number, file: string, budget: Budget): void {
  const start = emptyRangeAt({ file, line: 1, column: 1 });
  if (size > MAX_FILE_BYTES) {
    const message = `the map is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`;
    throw fault('LIMIT_EXCEEDED', advise(message, 'Split it with imports.'), start);
  }
  if (!budget.spend(size * COST.character)) throw overBudget(start);
}

function reading<T>(file: string, location: SourceRange | undefined, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof ComponentFactoryError) throw cause;
    const missing = ['ENOENT', 'ENOTDIR'].includes((cause as { code: string }).code);
    const problem = missing ? 'does not exist' : `cannot be read: ${describeThrown(cause)}`;
    const reason = `the map file ${quote(file)} ${problem}`;
    throw new ComponentFactoryError('INVALID_MAP', reason, { location, cause });
  }
}
