// The type of a function may say less than its body does.

import type ts from 'typescript';
import { isInstalled } from '../../classes/module-files.js';
import { isLibrary, targetsOf, type Backend } from './backend.js';
import { findAll } from './syntax-tree.js';

/** A function that makes something through a longer chain of helpers is not followed further. */
const MAX_CALL_DEPTH = 2;

/** Finds the declarations of the function or the constant that a `typeof value` in the probe names. */
export function declarationsNamedBy(backend: Backend, node: ts.Node): ts.Node[] {
  const { SignatureKind, SyntaxKind } = backend.enums;
  const [query] = findAll(node, ({ kind }) => kind === SyntaxKind.TypeQuery) as ts.TypeQueryNode[];
  const [signatures] = backend.signaturesOf(backend.typesAt([node]), SignatureKind.Call);
  return [
    ...declarationsAt(backend, query ? [query.exprName] : []),
    ...signatures!.flatMap((signature) => backend.declarationOfSignature(signature) ?? []),
  ];
}

/** Finds each `new` in a function or a constant, and in the project's functions that it calls. */
export function constructionsIn(
  backend: Backend,
  declarations: readonly ts.Node[],
  depth: number = 0,
): ts.Node[] {
  const { CallExpression, Identifier, NewExpression } = backend.enums.SyntaxKind;
  const own = declarations.filter((each) => !isInstalled(each.getSourceFile().fileName));
  const find = (wanted: ts.SyntaxKind): ts.Node[] =>
    own.flatMap((each) => findAll(each, ({ kind }) => kind === wanted));
  const callees = (depth < MAX_CALL_DEPTH ? (find(CallExpression) as ts.CallExpression[]) : [])
    .map(({ expression }) => expression)
    .filter(({ kind }) => kind === Identifier);
  const below =
    callees.length > 0 ? constructionsIn(backend, declarationsAt(backend, callees), depth + 1) : [];
  return [...find(NewExpression), ...below];
}

/** Finds the types that a function or constant gives to its result, as in `return pool as ReadPool`. */
export function assertedResultsOf(backend: Backend, declaration: ts.Node): ts.Node[] {
  const { AsExpression, Block, Identifier, ReturnStatement } = backend.enums.SyntaxKind;
  const { body, initializer } = declaration as Partial<
    ts.FunctionDeclaration & Pick<ts.VariableDeclaration, 'initializer'>
  >;
  const returns =
    body?.kind === Block
      ? (findAll(body, ({ kind }) => kind === ReturnStatement) as ts.ReturnStatement[])
      : undefined;
  const results = returns?.map(({ expression }) => expression) ?? [body ?? initializer];
  const ofKind = (wanted: ts.SyntaxKind): ts.Node[] =>
    results.filter((each) => each?.kind === wanted) as ts.Node[];
  const typed = [...ofKind(AsExpression), ...declarationsAt(backend, ofKind(Identifier))];
  return typed.flatMap((each) => (each as ts.VariableDeclaration).type ?? []);
}

function declarationsAt(backend: Backend, names: readonly ts.Node[]): ts.Node[] {
  const symbols = backend.symbolsAt(names).filter((symbol) => symbol !== undefined);
  return [...new Set(targetsOf(backend, symbols).values())]
    .flatMap((symbol) => backend.declarationsOf(symbol))
    .filter(({ path }) => !isLibrary(path))
    .map((each) => each.node());
}
