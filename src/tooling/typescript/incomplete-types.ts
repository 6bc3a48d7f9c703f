// After a failed import, the compiler takes each name from it for a type that anything fits, and goes on.

import type ts from 'typescript';
import { isInstalled } from '../../classes/module-files.js';
import { reachableFrom } from '../../support/graph.js';
import { addTo } from '../../support/lists.js';
import { has, isLibrary, type Backend, type Declaration, type Enums } from './backend.js';
import { extendedBy, isClass, typeNamesIn } from './syntax-tree.js';

export function isUnresolved(type: ts.Type, { TypeFlags }: Enums): boolean {
  const { intrinsicName } = type as { intrinsicName?: string };
  return has(type, TypeFlags.Any) && (intrinsicName === 'error' || intrinsicName === 'unresolved');
}

/** Walks all the types one level at a time, so that each level is a few batches of questions. */
export function incompleteAmong(backend: Backend, types: readonly ts.Type[]): Set<ts.Type> {
  const holders = new Map<ts.Type, ts.Type[]>();
  const seen = new Set(types);
  for (let level = [...seen]; level.length > 0;) {
    const parts = partsOf(backend, level);
    for (const [holder, part] of parts) addTo(holders, part, holder);
    level = [...new Set(parts.map(([, part]) => part))].filter((part) => !seen.has(part));
    for (const part of level) seen.add(part);
  }
  const unresolved = [...seen].filter((type) => isUnresolved(type, backend.enums));
  return reachableFrom(unresolved, (type) => holders.get(type) ?? []);
}

function partsOf(backend: Backend, types: readonly ts.Type[]): [holder: ts.Type, part: ts.Type][] {
  const { enums } = backend;
  const objects = types.filter((type) => has(type, enums.TypeFlags.Object));
  const symbols = backend.symbolsOf(objects);
  backend.prefetch(symbols.filter((symbol) => symbol !== undefined));
  const written = symbols.flatMap((symbol, i) => {
    const declarations = symbol ? backend.declarationsOf(symbol) : [];
    return declarations
      .flatMap((each) => namesIn(each, enums))
      .map((node) => ({ holder: objects[i]!, node }));
  });
  const named = backend.typesAt(written.map(({ node }) => node));
  return [
    ...written.map(({ holder }, i): [ts.Type, ts.Type] => [holder, named[i]!]),
    ...types.flatMap((type) => operandsOf(backend, type).map((part): [ts.Type, ts.Type] => [type, part])),
  ];
}

function operandsOf(backend: Backend, type: ts.Type): readonly ts.Type[] {
  const { TypeFlags } = backend.enums;
  if (has(type, TypeFlags.Union | TypeFlags.Intersection)) return backend.constituentsOf(type);
  if (!has(type, TypeFlags.Object)) return [];
  return [...typeArgumentsOf(backend, type), ...backend.aliasArgumentsOf(type)];
}

export function typeArgumentsOf({ checker, enums }: Backend, type: ts.Type): readonly ts.Type[] {
  const { Reference, Class, Interface } = enums.ObjectFlags;
  const objectFlags = has(type, enums.TypeFlags.Object) ? (type as ts.ObjectType).objectFlags : 0;
  const isInstantiated = (objectFlags & (Reference | Class | Interface)) === Reference.valueOf();
  return isInstantiated ? checker.getTypeArguments(type as ts.TypeReference) : [];
}

/**
 * Lists the names in a declaration that decide what fits it. A value of a class's type is that class, so only the
 * bases of a class count. The same goes for a package's types, whose members lead to thousands of types that
 * nobody passes.
 */
function namesIn(declaration: Declaration, enums: Enums): ts.Node[] {
  if (isLibrary(declaration.path)) return [];
  const node = declaration.node();
  if (isClass(node, enums) || isInstalled(declaration.path)) return extendedBy(node, enums);
  const { InterfaceDeclaration, TypeLiteral, FunctionType, ConstructorType, MappedType } = enums.SyntaxKind;
  const shapes = [InterfaceDeclaration, TypeLiteral, FunctionType, ConstructorType, MappedType];
  return shapes.includes(node.kind) ? [...extendedBy(node, enums), ...typeNamesIn(node, enums)] : [];
}
