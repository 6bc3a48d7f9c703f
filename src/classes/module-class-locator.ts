import { fault } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { AnyFunction, Class } from '../specs/wiring-types.js';
import type { ClassLocator } from './class-locator.js';
import { importModule, pickExport, requireModule, TYPESCRIPT_ADVICE } from './module-loading.js';
import {
  baseOf,
  isFile,
  isPath,
  parseModuleName,
  pathsFor,
  resolveModule,
  typeScriptTwinOf,
  type ModuleName,
} from './module-names.js';

/**
 * Finds `./db.js#MySqlDb`, `./db.js` (its default export), `pg#Pool` and `./db.js#Db.open`, as an `import` in
 * the map's file would. With it, a map can run any installed code.
 */
export class ModuleClassLocator implements ClassLocator {
  /** Claims every name that is a path or has a `#`. Whether the module is there is for `includeClass` to say. */
  classExists(name: string, _from?: string): boolean {
    return !!parseModuleName(name);
  }

  includeClass(name: string, from?: string): Class & AnyFunction {
    const { path, specifier, members } = locate(name, from);
    return pickExport(requireModule(path, baseOf(from), specifier), members, specifier) as never;
  }

  async includeClassAsync(name: string, from?: string): Promise<Class & AnyFunction> {
    const { path, specifier, members } = locate(name, from);
    return pickExport(await importModule(path, specifier), members, specifier) as never;
  }
}

function locate(name: string, from: string | undefined): ModuleName & { path: string } {
  const parsed = parseModuleName(name);
  if (!parsed)
    throw fault('UNKNOWN_CLASS', `${quote(name)} names no module. Write it as "./file.js#${name}".`);
  const { specifier } = parsed;
  const path = resolveModule(specifier, baseOf(from));
  if (path) return { ...parsed, path };
  const [file] = isPath(specifier) ? pathsFor(specifier, baseOf(from)) : [];
  const advice = !file
    ? 'Is the package installed, and does it export that path?'
    : isFile(typeScriptTwinOf(file))
      ? TYPESCRIPT_ADVICE
      : 'A path is relative to the map, and includes its extension.';
  throw fault('UNKNOWN_CLASS', `cannot find the module ${quote(specifier)}. ${advice}`);
}
