// Advice names a type, and what makes one, so that the map can import them.

import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { isInstalled } from '../../../classes/module-files.js';
import { packageAround, packageOf } from '../../../classes/packages.js';
import type { TypeOrigin } from '../../typescript/declared.js';
import type { AnnotatedType } from '../aliases.js';
import { moduleNameOf } from '../../modules/spelling.js';
import { coreOf } from '../relations.js';
import type { AutowireContext } from '../slots.js';
import { isOfNode } from '../type-kinds.js';

export interface TypeName {
  readonly origin: TypeOrigin;
  /** The text is what stands after `as` or `every`. */
  readonly text: string;
  readonly isExported: boolean;
  /** This is set if the name leaves out type arguments that the type has. */
  readonly isGeneric: boolean;
  /** Gives the key and the name by which a component makes this very type, if the module tells. */
  maker(): { readonly className: string } | { readonly factory: string } | undefined;
}

/** A type without a name, or one that only the language or a global declaration has, cannot be named in a map. */
export function typeNameIn(map: string, type: AnnotatedType, context: AutowireContext): TypeName | undefined {
  const { named } = coreOf(type.shape);
  const origin = context.aliases.aliasOf(type) ?? named?.origin;
  if (!origin || origin.isBuiltIn) return undefined;
  const found = context.declarations.exportOf(origin, type.annotations[0]);
  if (isOfNode(origin) && 'path' in found.module) return undefined;
  const spell = spellingFor(found.module, map);
  const text = spell(found.name ?? origin.name);
  const own = [named, coreOf(type.shape).alias].find((reference) => reference?.origin === origin);
  return {
    origin,
    text,
    isExported: found.name !== undefined,
    isGeneric: (own?.args.length ?? 0) > 0 && !found.isUsedBare,
    maker() {
      const isConstructed = origin.isClass && !origin.isAbstract && found.hasPublicConstructor();
      if (isConstructed && !isInstalled(origin.path)) return { className: text };
      // A package may declare a class that it does not export at run time, and have a function to make it.
      const makers = origin.isClass || isInstalled(origin.path) ? found.makers() : [];
      const usual = makers.find((name) => name === `create${origin.name}` || name === 'default');
      const factory = usual ?? (isConstructed ? undefined : makers[0]);
      if (factory !== undefined) return { factory: spell(factory) };
      return isConstructed ? { className: text } : undefined;
    },
  };
}

/** A file is named through its package, if the map can import that package. */
function spellingFor(
  module: { specifier: string } | { path: string },
  map: string,
): (name: string) => string {
  if ('specifier' in module) {
    const { specifier } = module;
    const prefix = isBuiltin(specifier) && !specifier.startsWith('node:') ? 'node:' : '';
    return (name) => `${prefix}${specifier}#${name}`;
  }
  const path = resolve(module.path);
  const { name: owner, folder } = packageAround(path) ?? {};
  const isImported =
    owner !== undefined && folder !== packageAround(map)?.folder && packageOf(owner, map)?.folder === folder;
  if (!isImported) return (name) => moduleNameOf(path, name, map);
  const specifier = owner.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '');
  return (name) => `${specifier}#${name}`;
}
