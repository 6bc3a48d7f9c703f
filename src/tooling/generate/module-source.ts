import { basename, dirname, relative, sep } from 'node:path';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import { functionHelper, TYPE_HELPERS, type TypeHelper } from '../code/helpers.js';
import type { Imports } from '../code/imports.js';
import { listOf, MARK, stringOf } from '../code/syntax.js';
import type { Destination } from '../modules/destination.js';
import type { Wiring } from '../wiring.js';
import { componentsCode } from './definitions.js';

const SIGNATURE = 'createFactory(options?: FactoryOptions): ComponentFactory<Components>';

/** Groups of lines, with an empty line between each two. */
type Sections = string[][];

/** A module that holds the map as an object, with its classes imported and its components typed. */
export function moduleSource(
  wiring: Wiring,
  imports: Imports,
  facts: TypeFacts,
  destination: Destination,
): string {
  const { language, path } = destination;
  const map = relative(dirname(path), wiring.path).replaceAll(sep, '/');
  const { lines, functions, types: typeHelpers } = imports.constants;
  const sections: Sections = [
    [`${MARK} from ${stringOf(map)}. Edit the map, not this file.`, '/* eslint-disable */'],
    [coreImport(destination), ...imports.groups.map((group) => imports.statementFor(group))],
    [...functions].sort().map((helper) => functionHelper(helper, language === 'typescript')),
    lines,
    ...(language === 'javascript' ? [] : typeSections(wiring, imports, facts, typeHelpers, language)),
    ...(language === 'declarations'
      ? [
          [`export declare function ${SIGNATURE};`],
          ['// Without this, the helpers above would be exported too.', 'export {};'],
        ]
      : codeSections(wiring, imports, destination)),
  ];
  return sections.flatMap((section) => (section.length > 0 ? `${section.join('\n')}\n` : [])).join('\n');
}

function coreImport({ language, format }: Destination): string {
  const module = '"crafty-di/core"';
  if (language === 'declarations') return `import type { ComponentFactory, FactoryOptions } from ${module};`;
  if (language === 'typescript')
    return `import { ComponentFactory, ObjectSpecFinder, type FactoryOptions } from ${module};`;
  const names = '{ ComponentFactory, ObjectSpecFinder }';
  return format === 'esm' ? `import ${names} from ${module};` : `const ${names} = require(${module});`;
}

function typeSections(
  wiring: Wiring,
  imports: Imports,
  facts: TypeFacts,
  helpers: ReadonlySet<TypeHelper>,
  language: 'typescript' | 'declarations',
): Sections {
  const types = new ComponentTypes(wiring, imports, facts, language === 'typescript' ? 'module' : language);
  const { calls } = types;
  return [
    [...helpers, ...types.helpers].sort().map((helper) => TYPE_HELPERS[helper]),
    calls.length > 0 ? ['// Never called: they only give components their types.', ...calls] : [],
    [types.declaration],
  ];
}

function codeSections(wiring: Wiring, imports: Imports, { language, format }: Destination): Sections {
  const isTyped = language === 'typescript';
  const isCommonJs = !isTyped && format === 'cjs';
  const classes = imports.bindings
    .filter(({ isType }) => !isType)
    .map(({ name, local }) => (name === local ? name : `${name}: ${local}`));
  return [
    [listOf('const classes = {', classes, '};')],
    // Without `as const`, TypeScript merges the members of a list, and trips over any key named constructor.
    [componentsCode(wiring, imports, 'const components = {', isTyped ? '} as const;' : '};')],
    [
      `${isCommonJs ? '' : 'export '}function ${isTyped ? SIGNATURE : 'createFactory(options)'} {`,
      `  return new ComponentFactory${isTyped ? '<Components>' : ''}(options)`,
      '    .registerClasses(classes)',
      `    .registerSpecFinder(${stringOf(basename(wiring.path))}, new ObjectSpecFinder(components));`,
      '}',
    ],
    isCommonJs ? ['exports.createFactory = createFactory;'] : [],
  ];
}
