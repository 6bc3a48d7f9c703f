import { fileURLToPath } from 'node:url';
import { checkArgument } from '../errors/component-factory-error.js';

/** A `URL`, described by its shape so that these types need neither Node's nor the DOM's. */
export interface FileUrl {
  readonly href: string;
}

export function pathOf(file: string | FileUrl): string {
  const href = typeof file === 'string' ? file : file?.href;
  const isUrl = typeof href === 'string' && href.startsWith('file:');
  checkArgument(isUrl || (typeof file === 'string' && file !== ''), 'a path or a file URL');
  return isUrl ? fileURLToPath(href) : href;
}
