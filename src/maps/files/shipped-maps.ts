// A map that a package ships names its modules by relative paths. The program reaches them through the
// package's name, as its own imports do, and so gets the same copy and the same build of each.

import { compiledNameOf, filesOfModule, isInside, isTypeScript } from '../../classes/module-files.js';
import { isPath, parseModuleName } from '../../classes/module-names.js';
import { subpathOf } from '../../classes/package-exports.js';
import { resolvePackage, type Package } from '../../classes/packages.js';
import { PROGRAM_FORMAT } from '../../classes/running-program.js';
import { advise } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PublicName, Source } from '../tree.js';
import type { TextSource } from './text-source.js';

export interface OwningPackage {
  /** The name that the package is installed under. */
  readonly name: string;
  readonly package: Package;
}

/** Where a source file may be compiled to. Only the commands, which read tsconfig files, can tell. */
export type CompiledPaths = (source: string) => string[];

export function shippedSource(
  source: TextSource,
  owner: OwningPackage,
  compiledPathsOf: CompiledPaths,
): Source {
  function publicNameOf(written: string): PublicName {
    const named = parseModuleName(written);
    const files = named ? filesBehind(named.specifier, source.from!) : [];
    // A module that is missing, or that is not the package's own, keeps its name as in any other map.
    if (!named || !files[0] || !isInside(owner.package.folder, files[0])) return { name: written };

    const scripts = files.filter((file) => !isTypeScript(file));
    const compiled = files.filter(isTypeScript).flatMap(compiledPathsOf).map(compiledNameOf);
    const subpath = subpathOf(owner.package, [...scripts, ...compiled, ...files]);
    const members = named.members.join('.');
    if (subpath !== undefined) return { name: `${owner.name}${subpath}#${members}` };
    const wanted = `${owner.name}#${members === 'default' ? 'Export' : members}`;
    const message = `the exports of ${quote(owner.name)} do not include ${quote(named.specifier)}.`;
    return { refusal: advise(message, `Write ${quote(wanted)}, and export it from the package.`) };
  }

  return { from: source.from, budget: source.budget, locate: (at) => source.locate(at), publicNameOf };
}

function filesBehind(specifier: string, from: string): string[] {
  if (isPath(specifier)) return filesOfModule(specifier, from);
  const file = specifier.startsWith('#') ? resolvePackage(specifier, from, PROGRAM_FORMAT) : undefined;
  return file === undefined ? [] : [file];
}
