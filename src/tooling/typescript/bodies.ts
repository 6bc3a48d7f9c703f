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

/** Finds each `new` in a function or a constant, and in the project's functions and methods that it calls. */
export function constructionsIn(
  backend: Backend,
  declarations: readonly ts.Node[],
  depth: number = 0,
): ts.Node[] {
  const { CallExpression, Identifier, NewExpression, PropertyAccessExpression } = backend.enums.SyntaxKind;
  const own = declarations.filter((each) => !isInstalled(each.getSourceFile().fileName));
  const find = (wanted: ts.SyntaxKind): ts.Node[] =>
    own.flatMap((each) => findAll(each, ({ kind }) => kind === wanted));
  const callees = (depth < MAX_CALL_DEPTH ? (find(CallExpression) as ts.CallExpression[]) : [])
    .map(({ expression }) => expression)
    .filter(({ kind }) => kind === Identifier || kind === PropertyAccessExpression);
  const below =
    callees.length > 0 ? constructionsIn(backend, declarationsAt(backend, callees), depth + 1) : [];
  return [...find(NewExpression), ...below];
}

/**
 * Finds the type that a function gives its result, or a constant its value. Without one, these count: the type in `return pool as ReadPool`,
 * that of a variable or function whose value it passes on, and an expression such as `config.db` with the type of that member.
 */
export function assertedResultsOf(backend: Backend, declaration: ts.Node, depth: number = 0): ts.Node[] {
  const { ArrowFunction, AsExpression, AwaitExpression, Block, CallExpression } = backend.enums.SyntaxKind;
  const { FunctionExpression, Identifier, PropertyAccessExpression, ReturnStatement } =
    backend.enums.SyntaxKind;
  const { type, body, initializer } = declaration as Partial<
    ts.FunctionDeclaration & Pick<ts.VariableDeclaration, 'initializer'>
  >;
  if (type) return [type];
  if (depth > MAX_CALL_DEPTH || isInstalled(declaration.getSourceFile().fileName)) return [];
  const declaredFor = (name: ts.Node): ts.Node[] =>
    declarationsAt(backend, [name]).flatMap((each) => assertedResultsOf(backend, each, depth + 1));

  function inResult(result: ts.Node | undefined): ts.Node[] {
    if (!result) return [];
    switch (result.kind) {
      case AsExpression:
        return [(result as ts.AsExpression).type];
      case AwaitExpression:
      case CallExpression: {
        const { expression } = result as ts.CallExpression;
        const isMethod = result.kind === CallExpression && expression.kind === PropertyAccessExpression;
        return isMethod ? declaredFor(expression) : inResult(expression);
      }
      case ArrowFunction:
      case FunctionExpression:
        return assertedResultsOf(backend, result, depth);
      case Identifier:
        return declaredFor(result);
      case PropertyAccessExpression:
        return [result, ...declaredFor(result)];
      default:
        return [];
    }
  }
  if (body?.kind !== Block) return inResult(body ?? initializer);
  const returns = findAll(body, ({ kind }) => kind === ReturnStatement) as ts.ReturnStatement[];
  return returns.flatMap(({ expression }) => inResult(expression));
}

function declarationsAt(backend: Backend, names: readonly ts.Node[]): ts.Node[] {
  const symbols = backend.symbolsAt(names).filter((symbol) => symbol !== undefined);
  return [...new Set(targetsOf(backend, symbols).values())]
    .flatMap((symbol) => backend.declarationsOf(symbol))
    .filter(({ path }) => !isLibrary(path))
    .map((each) => each.node());
}
