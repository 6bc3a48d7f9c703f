import { basename, dirname, relative } from 'node:path';
import { portable } from '../../classes/module-files.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { isBareReference } from '../../specs/plain.js';
import { setterFor } from '../../specs/setters.js';
import { toValue } from '../../specs/values.js';
import { ComponentTypes } from '../code/component-types.js';
import type { TypeFacts } from '../code/type-facts.js';
import { constantOf } from '../code/constants.js';
import { functionHelper, helpersFor } from '../code/helpers.js';
import type { Imports } from '../code/imports.js';
import { CORE, CORE_TYPES, SIGNATURE } from '../code/module-types.js';
import { accessOf, blockOf, keyOf, stringOf } from '../code/syntax.js';
import { headerFor } from '../generated-files.js';
import type { Destination } from '../modules/destination.js';
import { placeholdersOf, type Wiring } from '../wiring.js';
import { callSections, withAdvice, type CheckedCalls } from './calls.js';
import { classMembers, importStatementsOf } from './classes.js';
import { rowOf } from './rows.js';

/** One file of a generated module is written from this. */
export interface ModuleDraft {
  readonly wiring: Wiring;
  readonly imports: Imports;
  readonly facts: TypeFacts;
  readonly destination: Destination;
  /** Only a compiler can tell how the calls are to be written. Without one, a module has none. */
  readonly checked: CheckedCalls | undefined;
  /** This is set if the program's classes import the module that imports them. */
  readonly isInCycle: boolean;
}

/** A section is a group of lines. An empty line separates two sections. */
type Sections = string[][];

/** A generated module holds the map as a table, with its classes imported and its components typed. */
export function moduleSource(draft: ModuleDraft): string {
  const { wiring, destination } = draft;
  const { language, path } = destination;
  const map = portable(relative(dirname(path), wiring.path));
  const [types, calls] = language === 'javascript' ? [[], []] : typeSections(draft);
  const sections: Sections = [
    [
      headerFor(map),
      '/* eslint-disable */',
      '// biome-ignore-all format lint assist: generated',
      '// dprint-ignore-file',
    ],
    [coreImport(destination), ...importStatementsOf(draft)],
    ...types,
    ...(language === 'declarations'
      ? [
          [`export declare function ${SIGNATURE};`],
          ['// Without this, the helpers above would be exported too.', 'export {};'],
        ]
      : codeSections(draft)),
    ...calls,
  ];
  return sections.flatMap((section) => (section.length > 0 ? `${section.join('\n')}\n` : [])).join('\n');
}

function coreImport({ language, format }: Destination): string {
  if (language === 'declarations') return CORE_TYPES;
  if (language === 'typescript')
    return `import { generatedFactory, type ComponentFactory, type FactoryOptions, type GeneratedWiring } from ${CORE};`;
  const names = '{ generatedFactory }';
  return format === 'esm' ? `import ${names} from ${CORE};` : `const ${names} = require(${CORE});`;
}

function typeSections({
  wiring,
  imports,
  facts,
  destination,
  checked,
}: ModuleDraft): [types: Sections, calls: Sections] {
  const isTypeScript = destination.language === 'typescript';
  const types = new ComponentTypes(wiring, imports, facts, isTypeScript ? 'module' : 'declarations');
  const typing = wiring.dependenciesFirst().flatMap((node) => types.callOf(node) ?? []);
  const shown = [
    imports.bindings.flatMap((binding) => constantOf(binding)?.declaration ?? []),
    typing.length > 0
      ? ['// Never called: they only give components their types.', ...typing.map(withAdvice)]
      : [],
    [types.declaration],
  ];
  const calls = isTypeScript && checked ? callSections(wiring, imports, facts, checked, types) : [];
  return [[helpersFor([...shown, ...calls].flat().join('\n')), ...shown], calls];
}

function codeSections(draft: ModuleDraft): Sections {
  const {
    wiring,
    imports,
    destination: { language, format },
    isInCycle,
  } = draft;
  const isTyped = language === 'typescript';
  const isCommonJs = !isTyped && format === 'cjs';
  const helpers = new Set(imports.bindings.flatMap((binding) => constantOf(binding)?.helper ?? []));
  const nodes = [...wiring.nodes.values()];
  const rows = nodes.map((node) => rowOf(node, imports));
  const builders = nodes.flatMap((node) => builderOf(node) ?? []);
  const members = [
    `format: ${formatOf(wiring)}`,
    `map: ${stringOf(basename(wiring.path))}`,
    ...classMembers(draft),
    `// A short row is a name, a scope, a class and the components that it takes.\n${blockOf('components: [', rows, ']')}`,
    ...(builders.length > 0
      ? [`// For runtimes that forbid generating code.\n${blockOf('builders: {', builders, '}')}`]
      : []),
  ];
  const table = blockOf(`const wiring${isTyped ? ': GeneratedWiring' : ''} = {`, members, '};');
  return [
    [...helpers].sort().map((helper) => functionHelper(helper, isTyped)),
    // In a cycle of imports, the function may be called before the statements of this module have run.
    isInCycle ? [] : [table],
    [
      `${isCommonJs ? '' : 'export '}function ${isTyped ? SIGNATURE : 'createFactory(options)'} {`,
      ...(isInCycle ? [table.replace(/^/gm, '  ')] : []),
      `  return generatedFactory${isTyped ? '<Components>' : ''}(wiring, options);`,
      '}',
    ],
    isCommonJs ? ['exports.createFactory = createFactory;'] : [],
  ];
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
