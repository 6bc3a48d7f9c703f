import { fault } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import type { AnyFunction, Class } from '../specs/wiring-types.js';
import { EXPORTS, type ClassLocator, type ExportLocator } from './class-locator.js';
import { filesOfModule, isDeclaration, isTypeScript, pathsFor } from './module-files.js';
import {
  importModule,
  pickExport,
  readerOf,
  requireModule,
  TYPESCRIPT_ADVICE,
  type ModuleExports,
} from './module-loading.js';
import { baseOf, isPath, packageNameOf, parseModuleName, type ModuleName } from './module-names.js';
import { resolvePackage, resolveRequire } from './packages.js';
import { isLoadable, PROGRAM_FORMAT } from './running-program.js';

/**
 * Finds `./db#MySqlDb`, `./db.js` (its default export), `pg#Pool` and `./db#Db.open`, as an import in the
 * map's file would. With it, a map can run any installed code.
 */
export class ModuleClassLocator implements ClassLocator {
  /** The exports are kept by map and specifier, because one module may hold a thousand classes. */
  readonly #loaded = new Map<string, ModuleExports>();

  /** Claims every name that is a path or has a `#`. Whether the module is there is for `includeClass` to say. */
  classExists(name: string, _from?: string): boolean {
    return parseModuleName(name) !== undefined;
  }

  includeClass(name: string, from?: string): Class & AnyFunction {
    const { specifier, members } = parse(name);
    const key = `${baseOf(from)}\0${specifier}`;
    let exports = this.#loaded.get(key);
    // A module that was still loading at the last look may have more exports by now.
    if (!exports || !(members[0] in exports)) {
      exports = requireModule(locate(name, baseOf(from)).path, baseOf(from), specifier, [members[0]]);
      this.#loaded.set(key, exports);
    }
    return pickExport(exports, { specifier, members }) as never;
  }

  async includeClassAsync(name: string, from?: string): Promise<Class & AnyFunction> {
    const { path, specifier, members } = locate(name, baseOf(from));
    return pickExport(await importModule(path, specifier), { specifier, members }) as never;
  }

  /** @internal */
  get [EXPORTS](): ExportLocator {
    return {
      includeClass(name, from) {
        const { path, specifier, members } = locate(name, baseOf(from));
        return readerOf(requireModule(path, baseOf(from), specifier, [members[0]]), { specifier, members });
      },
      async includeClassAsync(name, from) {
        const { path, specifier, members } = locate(name, baseOf(from));
        return readerOf(await importModule(path, specifier), { specifier, members });
      },
    };
  }
}

function parse(name: string): ModuleName {
  const parsed = parseModuleName(name);
  if (parsed) return parsed;
  throw fault('UNKNOWN_CLASS', advise(`${quote(name)} names no module.`, `Write it as "./file.js#${name}".`));
}

function locate(name: string, from: string): ModuleName & { path: string } {
  const parsed = parse(name);
  const { specifier } = parsed;
  const path = isPath(specifier)
    ? resolveFile(specifier, from)
    : resolvePackage(specifier, from, PROGRAM_FORMAT);
  if (path !== undefined) return { ...parsed, path };
  const reason = advise(`cannot find the module ${quote(specifier)}.`, adviceFor(specifier, from));
  throw fault('UNKNOWN_CLASS', reason);
}

/** The file as written if it can be loaded, or else the compiled one, or else the source. */
function resolveFile(specifier: string, from: string): string | undefined {
  const files = filesOfModule(specifier, from).filter((file) => !isDeclaration(file));
  // A folder's package.json, or a runner's own rules, may still lead somewhere.
  if (files.length === 0) return resolveRequire(specifier, from);
  const written = pathsFor(specifier, from).filter((path) => files.includes(path));
  const candidates = [...written, ...files.filter((file) => !isTypeScript(file)), ...files];
  return candidates.find(isLoadable) ?? written[0];
}

function adviceFor(specifier: string, from: string): string {
  const alias = 'alias from the paths of a tsconfig or a bundler works only through "crafty generate".';
  if (isPath(specifier)) {
    const hasSource = filesOfModule(specifier, from).some((file) => !isDeclaration(file));
    return hasSource ? TYPESCRIPT_ADVICE : 'A path is relative to the map.';
  }
  if (specifier.startsWith('#')) return `Do the imports of package.json lead to a file? An ${alias}`;
  if (packageNameOf(specifier) === undefined) return `An ${alias}`;
  return `Is the package installed, and does it export that path? An ${alias}`;
}
