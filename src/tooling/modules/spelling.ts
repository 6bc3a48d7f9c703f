import { dirname, resolve } from 'node:path';
import {
  compiledNameOf,
  filesOfModule,
  isDeclaration,
  isInstalled,
  isTypeScript,
  routeTo,
  SCRIPT_EXTENSION,
} from '../../classes/module-files.js';
import { isPath, packageNameOf } from '../../classes/module-names.js';
import { subpathOf } from '../../classes/package-exports.js';
import { packageAround, packageOf } from '../../classes/packages.js';
import { aliasedFile } from '../projects/projects.js';
import { endingIn, type Destination } from './destination.js';
import type { Module, NamedModule } from './resolution.js';

/** Spells the import of a module for the destination. The result is `undefined` for a package that it cannot reach. */
export function specifierOf(module: Module, destination: Destination): string | undefined {
  const { specifier } = module;
  switch (module.kind) {
    case 'file':
      return specifierOfFile(module.path, specifier, destination);
    case 'builtin':
    case 'declared':
    case 'unverified':
      return isPath(specifier)
        ? routeTo(dirname(destination.path), resolve(module.from, '..', specifier))
        : specifier;
    default:
      if (meansTheSame(module, destination)) {
        return module.kind === 'package' ? packageSpecifier(module, destination) : specifier;
      }
      // A path into a package manager's store would not outlive the next install.
      if (module.kind === 'package' && isInstalled(module.from)) return undefined;
      return specifierOfFile(module.path, specifier, destination);
  }
}

function meansTheSame({ kind, specifier, from, project }: NamedModule, destination: Destination): boolean {
  if (kind === 'private') return packageAround(from)?.folder === packageAround(destination.path)?.folder;
  if (kind === 'alias') {
    return (
      project === destination.project ||
      aliasedFile(project!, specifier) === aliasedFile(destination.project, specifier)
    );
  }
  const [there, here] = [from, destination.path].map((file) => packageOf(specifier, file));
  return there === undefined || there.folder === here?.folder;
}

/** A package with no `exports` and no build is reached by the names of its sources, like the project's own. */
function packageSpecifier({ specifier, from }: NamedModule, destination: Destination): string {
  if (!isTypeScript(specifier) || packageOf(specifier, from)?.exports != null) return specifier;
  return withEnding(specifier, specifier, destination);
}

function specifierOfFile(path: string, written: string, destination: Destination): string {
  const throughPackage = isInstalled(path) ? specifierThroughPackage(path, destination) : undefined;
  if (throughPackage !== undefined) return throughPackage;
  const compiler = destination.importsOutput ? destination.projects.holderOf(path) : undefined;
  const hasOutput =
    compiler?.emits && (destination.language === 'javascript' || compiler.options.declaration);
  const target = hasOutput ? compiler.compiledPathOf(path) : path;
  return withEnding(routeTo(dirname(destination.path), target), written, destination);
}

function specifierThroughPackage(path: string, destination: Destination): string | undefined {
  const name = packageNameOf(path.replaceAll('\\', '/').split('/node_modules/').at(-1)!);
  const named = name === undefined ? undefined : packageOf(name, destination.path);
  if (!named || !path.startsWith(named.folder)) return undefined;
  const subpath = subpathOf(named, [compiledNameOf(path), ...filesOfModule(path, path)]);
  return subpath === undefined ? undefined : name + subpath;
}

function withEnding(route: string, written: string, { ending, project }: Destination): string {
  if (!isTypeScript(route)) return route;
  const wanted = ending ?? (endingIn(written) === 'compiled' ? 'compiled' : 'source');
  if (wanted === 'source' && !isDeclaration(route)) return route;
  if (wanted === 'none' && /\.tsx?$/.test(route)) return route.replace(/(\.d)?\.tsx?$/, '');
  const keepsJsx = route.endsWith('.tsx') && project.options.jsx === 'preserve';
  return compiledNameOf(route) + (keepsJsx ? 'x' : '');
}

/** Spells the name of a file's export as a map would write it. */
export function moduleNameOf(path: string, exportName: string, map: string): string {
  const route = routeTo(dirname(map), path).replace(SCRIPT_EXTENSION, (ending) =>
    /^\.[cm]/.test(ending) ? ending : '',
  );
  return exportName === 'default' ? route : `${route}#${exportName}`;
}
