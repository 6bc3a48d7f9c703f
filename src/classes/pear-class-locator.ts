import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { fault } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { pathOf, type FileUrl } from '../paths.js';
import type { AnyFunction, Class } from '../specs/wiring-types.js';
import type { ClassLocator } from './class-locator.js';
import { importModule, pickExport, requireModule, type Exports } from './module-loading.js';
import { isFile } from './module-names.js';

/** Finds `Engines_FiatEngine` in `dir/Engines/FiatEngine.js`, by PEAR's naming convention. */
export class PearClassLocator implements ClassLocator {
  readonly #dir: string;

  constructor(dir: string | FileUrl) {
    this.#dir = resolve(pathOf(dir));
  }

  classExists(name: string): boolean {
    return !!findPearFile(this.#dir, name, loadsTypeScript(this.#dir));
  }

  includeClass(name: string): Class & AnyFunction {
    const file = this.#fileOf(name);
    const shown = relative(this.#dir, file);
    return pick(requireModule(file, file, shown), name, shown);
  }

  async includeClassAsync(name: string): Promise<Class & AnyFunction> {
    const file = this.#fileOf(name);
    const shown = relative(this.#dir, file);
    return pick(await importModule(file, shown), name, shown);
  }

  #fileOf(name: string): string {
    const file = findPearFile(this.#dir, name, loadsTypeScript(this.#dir));
    if (!file) throw fault('UNKNOWN_CLASS', `no file for the class ${quote(name)} is in ${quote(this.#dir)}`);
    return file;
  }
}

/** The file of a class. Neither the name nor a link on the way can lead out of `dir`. */
export function findPearFile(dir: string, name: string, withTypeScript: boolean): string | undefined {
  const parts = name.split('_');
  if (!parts.every((part) => /^[\p{L}\p{M}\p{N}$-]+$/u.test(part))) return undefined;
  return ['.js', '.mjs', '.cjs', ...(withTypeScript ? ['.ts'] : [])]
    .map((extension) => join(dir, ...parts) + extension)
    .find((file) => isFile(file) && realpathSync(file).startsWith(join(realpathSync(dir), sep)));
}

/** The exports that may hold a class, best first. */
export function pearExportsOf(name: string): [string, string, string] {
  return [name, name.slice(name.lastIndexOf('_') + 1), 'default'];
}

function pick(exports: Exports, name: string, shown: string): Class & AnyFunction {
  const found = pearExportsOf(name).find((candidate) => typeof exports[candidate] === 'function');
  return pickExport(exports, [found ?? name], shown) as never;
}

function loadsTypeScript(dir: string): boolean {
  const { features, versions } = process as { features: { typescript?: unknown }; versions: object };
  return (
    !!features.typescript ||
    'bun' in versions ||
    'deno' in versions ||
    '.ts' in createRequire(join(dir, 'map')).extensions
  );
}
