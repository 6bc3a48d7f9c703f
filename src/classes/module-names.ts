import { isAbsolute, resolve } from 'node:path';

/** `./db.js#Db.open` is the module `./db.js` and the members `Db` and `open`. */
export interface ModuleName {
  readonly specifier: string;
  /** The export, and then the path inside it. */
  readonly members: readonly [string, ...string[]];
}

export function isPath(specifier: string): boolean {
  return /^(\.\.?([/\\]|$)|file:)/.test(specifier) || isAbsolute(specifier);
}

/** Gives `undefined` for a bare name, which is neither a path nor has a `#`. */
export function parseModuleName(name: string): ModuleName | undefined {
  // A `#` that has a slash after it belongs to a folder, and one at the start to a package's `imports`.
  const [, specifier = name, members] = /^(.+)#([^#/\\]*)$/s.exec(name) ?? [];
  if (members === undefined && !isPath(name) && !name.includes('#')) return undefined;
  return { specifier, members: (members ?? 'default').split('.') as [string] };
}

/** `@acme/mail` for `@acme/mail/smtp`, and `undefined` for what no package could be called, such as `@/db`. */
export function packageNameOf(specifier: string): string | undefined {
  return /^(@[\w-][\w.-]*\/)?[\w-][\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** A map that is not a file resolves names from the working directory. */
export function baseOf(from: string | undefined): string {
  return resolve(from ?? 'map');
}
