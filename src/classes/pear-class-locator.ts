import { realpathSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { fault } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { AnyFunction, Class } from '../specs/wiring-types.js';
import type { ClassLocator } from './class-locator.js';
import { isFile } from './module-files.js';
import { importModule, pickExport, requireModule, type ModuleExports } from './module-loading.js';
import { pathOf, type FileUrl } from './paths.js';
import { isLoadable } from './running-program.js';

/** Finds `Engines_FiatEngine` in `dir/Engines/FiatEngine.js`, by PEAR's naming convention. */
export class PearClassLocator implements ClassLocator {
  readonly #dir: string;

  constructor(dir: string | FileUrl) {
    this.#dir = resolve(pathOf(dir));
  }

  classExists(name: string): boolean {
    return findPearFile(this.#dir, name, isLoadable) !== undefined;
  }

  includeClass(name: string): Class & AnyFunction {
    const file = this.#fileOf(name);
    const shown = relative(this.#dir, file);
    return pick(requireModule(file, file, shown, pearExportsOf(name)), name, shown);
  }

  async includeClassAsync(name: string): Promise<Class & AnyFunction> {
    const file = this.#fileOf(name);
    const shown = relative(this.#dir, file);
    return pick(await importModule(file, shown), name, shown);
  }

  #fileOf(name: string): string {
    const file = findPearFile(this.#dir, name, isLoadable);
    if (!file) throw fault('UNKNOWN_CLASS', `no file for the class ${quote(name)} is in ${quote(this.#dir)}`);
    return file;
  }
}

/** The file of a class. Neither the name nor a link on the way can lead out of `dir`. */
export function findPearFile(
  dir: string,
  name: string,
  accepts: (file: string) => boolean = () => true,
): string | undefined {
  const parts = name.split('_');
  if (!parts.every((part) => /^[\p{L}\p{M}\p{N}$-]+$/u.test(part))) return undefined;
  return ['.js', '.mjs', '.cjs', '.ts']
    .map((extension) => join(dir, ...parts) + extension)
    .find(
      (file) => isFile(file) && accepts(file) && realpathSync(file).startsWith(join(realpathSync(dir), sep)),
    );
}

/** The exports that may hold a class, best first. */
export function pearExportsOf(name: string): [string, string, string] {
  return [name, name.slice(name.lastIndexOf('_') + 1), 'default'];
}

function pick(exports: ModuleExports, name: string, shown: string): Class & AnyFunction {
  const found = pearExportsOf(name).find((candidate) => typeof exports[candidate] === 'function');
  return pickExport(exports, { specifier: shown, members: [found ?? name] }) as never;
}
