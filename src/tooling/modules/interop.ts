// Toolchains disagree on what a CommonJS module exports. A generated module has to get what `loadFactory` does.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isDeclaration, isFile, isInstalled, isTypeScript } from '../../classes/module-files.js';
import { resolvePackage, type ModuleFormat } from '../../classes/packages.js';
import { formatOfFile, type Destination } from './destination.js';
import type { Module } from './resolution.js';

/**
 * A value is taken from its module in one of these ways:
 * - `direct`: by an ordinary import;
 * - `default`: the import may give all of `module.exports`, with the real default export inside;
 * - `required`: the same, where only `require` reaches `module.exports`;
 * - `member`: as a member of `module.exports`, since Node may not see the name.
 */
export type Access = 'direct' | 'default' | 'required' | 'member';

export function accessFor(module: Module, name: string, destination: Destination): Access {
  const { format, language, project } = destination;
  if (name === 'default' && format === 'cjs') {
    if (language === 'javascript') return 'required';
    const isOwnSource = module.kind === 'file' && isTypeScript(module.path);
    return project.hasInterop || isOwnSource ? 'direct' : 'required';
  }
  // How a name is reached changes nothing about its type.
  if (name !== 'default' && (destination.isProbe || language === 'declarations')) return 'direct';
  const file = format === 'esm' ? fileOf(module) : undefined;
  if (file === undefined || formatOf(file, destination) === 'esm') return 'direct';
  if (name === 'default') return 'default';
  // A workspace's own package is left out, because the generated text would depend on whether it has been built.
  const isFixed = !isTypeScript(file) && (module.kind === 'file' || isInstalled(file));
  return isFixed && !assignsPlainly(file, name) ? 'member' : 'direct';
}

function fileOf(module: Module): string | undefined {
  if (!('path' in module)) return undefined;
  const loaded = module.kind === 'package' ? resolvePackage(module.specifier, module.from, 'esm') : undefined;
  const file = loaded ?? module.path;
  return !isBuiltin(file) && isFile(file) ? file : undefined;
}

function formatOf(file: string, { project, projects }: Destination): ModuleFormat {
  if (isInstalled(file) || isDeclaration(file) || !isTypeScript(file)) return formatOfFile(file);
  return formatOfFile(file, projects.holderOf(file) ?? project);
}

/** Node finds the names of a CommonJS module by scanning its text. It never misses this form. */
function assignsPlainly(file: string, name: string): boolean {
  const text = readFileSync(file, 'utf8');
  return text.includes(`exports.${name} =`) || text.includes(`defineProperty(exports, "${name}"`);
}
