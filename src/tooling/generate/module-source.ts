import { basename, dirname, relative, sep } from 'node:path';
import type { PlanNode } from '../../plan/plan-node.js';
import { isBareReference } from '../../specs/plain.js';
import { setterFor } from '../../specs/setters.js';
import { toValue } from '../../specs/values.js';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import { constantsOf, type ImportConstant } from '../code/constants.js';
import { functionHelper, TYPE_HELPERS } from '../code/helpers.js';
import type { Binding, Imports } from '../code/imports.js';
import { accessOf, blockOf, keyOf, listOf, MARK, stringOf } from '../code/syntax.js';
import type { Destination } from '../modules/destination.js';
import { placeholdersOf, type Wiring } from '../wiring.js';
import { rowOf } from './rows.js';

const SIGNATURE = 'createFactory(options?: FactoryOptions): ComponentFactory<Components>';

/** A section is a group of lines. An empty line separates two sections. */
type Sections = string[][];

/** A generated module holds the map as a table, with its classes imported and its components typed. */
export function moduleSource(
  wiring: Wiring,
  imports: Imports,
  facts: TypeFacts,
  destination: Destination,
): string {
  const { language, path } = destination;
  const map = relative(dirname(path), wiring.path).replaceAll(sep, '/');
  const constants = constantsOf(imports, language);
  const functions = new Set(language === 'declarations' ? [] : constants.map(({ helper }) => helper));
  const sections: Sections = [
    [`${MARK} from ${stringOf(map)}. Edit the map, not this file.`, '/* eslint-disable */'],
    [coreImport(destination), ...imports.groups.map((group) => imports.statementFor(group))],
    [...functions].sort().map((helper) => functionHelper(helper, language === 'typescript')),
    constants.map(({ statement }) => statement),
    ...(language === 'javascript' ? [] : typeSections(wiring, imports, facts, constants, language)),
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
    return `import { generatedFactory, type ComponentFactory, type FactoryOptions, type GeneratedWiring } from ${module};`;
  const names = '{ generatedFactory }';
  return format === 'esm' ? `import ${names} from ${module};` : `const ${names} = require(${module});`;
}

function typeSections(
  wiring: Wiring,
  imports: Imports,
  facts: TypeFacts,
  constants: readonly ImportConstant[],
  language: 'typescript' | 'declarations',
): Sections {
  const types = new ComponentTypes(wiring, imports, facts, language === 'typescript' ? 'module' : language);
  const calls = wiring.dependenciesFirst().flatMap((node) => types.callOf(node) ?? []);
  const helpers = new Set(constants.flatMap(({ typeHelper }) => typeHelper ?? []));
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
    .map((binding) => registrationOf(binding, isCommonJs));
  const nodes = [...wiring.nodes.values()];
  const rows = nodes.map((node) => rowOf(node, imports));
  const builders = nodes.flatMap((node) => builderOf(node) ?? []);
  const members = [
    `format: ${formatOf(wiring)}`,
    `map: ${stringOf(basename(wiring.path))}`,
    listOf('classes: {', classes, '}'),
    `// A short row is a name, a scope, a class and the components that it takes.\n${blockOf('components: [', rows, ']')}`,
    ...(builders.length > 0
      ? [`// For runtimes that forbid generating code.\n${blockOf('builders: {', builders, '}')}`]
      : []),
  ];
  return [
    [blockOf(`const wiring${isTyped ? ': GeneratedWiring' : ''} = {`, members, '};')],
    [
      `${isCommonJs ? '' : 'export '}function ${isTyped ? SIGNATURE : 'createFactory(options)'} {`,
      `  return generatedFactory${isTyped ? '<Components>' : ''}(wiring, options);`,
      '}',
    ],
    isCommonJs ? ['exports.createFactory = createFactory;'] : [],
  ];
}

function registrationOf(
  { name, local, access, specifier, exported, isValue }: Binding,
  isCommonJs: boolean,
): string {
  if (!isValue) return name === local ? name : `${name}: ${local}`;
  const isCopied = isCommonJs && access === 'direct' && exported !== 'default';
  return `get ${name}() { return ${isCopied ? `require(${stringOf(specifier)})${accessOf(exported)}` : local}; }`;
}

/**
 * A module has the lowest format that its map allows. A reader of format 1 knows no omitted value, and injects
 * `undefined` for a component that is switched off, where the module's types say that it is left out.
 */
function formatOf({ nodes, absences }: Wiring): number {
  const leavesOut = (node: PlanNode): boolean =>
    placeholdersOf(node).some(({ value }) => value.kind === 'omitted') ||
    node.links.edges.some(({ source }) => absences.skipsOff(source));
  return [...nodes.values()].some(leavesOut) ? 1.1 : 1;
}

/** Only a transient of a class that takes nothing but scalars and other components gets a member of `builders`. */
function builderOf({ name, spec }: PlanNode): string | undefined {
  const { kind, lifetime, args, properties, calls = [], init } = spec;
  const values = [...args, ...properties.values()].map(toValue);
  const isSimple =
    calls.length === 0 &&
    !init &&
    values.every((value) => value.kind === 'constant' || isBareReference(value));
  // TypeScript would give a member `constructor` the type that every object has for it.
  if (kind !== 'class' || lifetime !== 'transient' || !isSimple || name === 'constructor') return undefined;

  const parts = values.map((_, i) => `p${i + 1}`);
  const construction = `new C(${args.map((_, i) => `${parts[i]!}()`).join(', ')})`;
  const setters = [...properties.keys()].map((key, i) => {
    const setter = `it${accessOf(setterFor(key))}`;
    const call = `if (typeof ${setter} === "function") ${setter}(v); else assign(it, v, step);`;
    return `step++; v = ${parts[args.length + i]!}(); ${call}`;
  });
  const body =
    setters.length === 0
      ? `try { return ${construction}; } catch (e) { throw fail(e); }`
      : `let step = 0, v; try { const it = ${construction}; ${setters.join(' ')} return it; } catch (e) { throw fail(e, step); }`;
  const parameters = ['C', 'fail', ...parts, ...(setters.length > 0 ? ['assign'] : [])];
  return `${keyOf(name)}: (${parameters.join(', ')}) => () => { ${body} }`;
}
