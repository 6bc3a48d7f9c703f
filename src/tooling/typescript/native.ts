// The adapters of TypeScript 7 share this code. That compiler runs in a process of its own.

import { statSync } from 'node:fs';
import type ts from 'typescript';
import type * as Api from 'typescript-7/sync';
import type * as Ast from 'typescript-7/ast';
import { isTypeScript } from '../../classes/module-files.js';
import type { Budget } from '../../errors/budget.js';
import { TOOLING_COST, tooManySources } from '../costs.js';
import { isLibrary, type Backend, type Checker, type Enums } from './backend.js';
import type { CompilerMessage } from './compiler.js';

/** Imports an entry point of the project's own `typescript` package. */
export type Loader = (subpath: string) => Promise<unknown>;

/** Makes one call of a method for each of `calls`, in as few requests as the version allows. */
export type Batch = <Args extends unknown[], Result>(
  calls: readonly [receiver: object, method: (...args: Args) => Result, ...args: Args][],
) => Result[];

/** While a batch of trees is decoded, it takes many times the memory that the trees keep. */
const TREES_PER_BATCH = 50;

export function enumsOf(api: unknown, ast: unknown): Enums {
  const { ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = api as Enums;
  return { ObjectFlags, SignatureKind, SymbolFlags, TypeFlags, SyntaxKind: (ast as Enums).SyntaxKind };
}

/** TypeScript 7 turns `@implements` into a clause only on a class declaration. */
function implementedByExpression(node: ts.Node, { SyntaxKind }: Enums): ts.Node[] {
  if (node.kind !== SyntaxKind.ClassExpression || isTypeScript(node.getSourceFile().fileName)) return [];
  const {
    BinaryExpression,
    ExpressionStatement,
    VariableDeclaration,
    VariableDeclarationList,
    VariableStatement,
  } = SyntaxKind;
  const holders = [
    BinaryExpression,
    ExpressionStatement,
    VariableDeclaration,
    VariableDeclarationList,
    VariableStatement,
  ];
  const comments: Ast.JSDoc[] = [];
  for (let holder = node; holder === node || holders.includes(holder.kind); holder = holder.parent)
    comments.push(...((holder as unknown as Ast.Node).jsDoc ?? []));
  return comments
    .flatMap(({ tags }) => [...(tags ?? [])])
    .filter(({ tagName }) => tagName.text === 'implements')
    .map((tag) => (tag as Ast.JSDocImplementsTag).className as unknown as ts.Node);
}

export function nativeBackend(
  project: Api.Project,
  probePath: string,
  enums: Enums,
  batch: Batch,
  budget: Budget,
): Backend {
  const { checker, program } = project;
  const fetched = new Set<string>();
  const native = (types: readonly ts.Type[]): Api.Type[] => types as unknown as Api.Type[];

  const backend = {
    checker: checker as unknown as Checker,
    enums,
    probe: () => program.getSourceFile(probePath),
    typeErrors: () => program.getSemanticDiagnostics(probePath).map(convert),
    declarationErrors: () => program.getDeclarationDiagnostics(probePath).map(convert),
    syntaxErrors: () =>
      [...program.getConfigFileParsingDiagnostics(), ...program.getSyntacticDiagnostics()].map(convert),
    optionErrors: () => program.getProgramDiagnostics().map(convert),
    sourceFiles: () => program.getSourceFileNames(),

    typesAt: (nodes: Ast.Node[]) => (nodes.length > 0 ? checker.getTypeAtLocation(nodes) : []),
    contextualTypesAt: (nodes: Ast.Expression[]) =>
      batch(nodes.map((node) => [checker, checker.getContextualType, node] as const)),
    symbolsOf: (types: ts.Type[]) => batch(native(types).map((type) => [type, type.getSymbol] as const)),
    signaturesOf: (types: ts.Type[], kind: Api.SignatureKind) =>
      batch(native(types).map((type) => [checker, checker.getSignaturesOfType, type, kind] as const)),
    aliasSymbolsOf: (types: ts.Type[]) =>
      batch(native(types).map((type) => [type, type.getAliasSymbol] as const)),
    symbolsAt: (nodes: Ast.Node[]) => (nodes.length > 0 ? checker.getSymbolAtLocation(nodes) : []),
    exportsOf: (modules: Api.Symbol[]) =>
      batch(modules.map((module) => [checker, checker.getExportsOfModule, module] as const)),
    aliasedOf: (aliases: Api.Symbol[]) =>
      batch(aliases.map((alias) => [checker, checker.getAliasedSymbol, alias] as const)),
    declaredTypesOf: (symbols: Api.Symbol[]) =>
      batch(symbols.map((symbol) => [checker, checker.getDeclaredTypeOfSymbol, symbol] as const)),
    valueTypesOf: (symbols: Api.Symbol[]) => (symbols.length > 0 ? checker.getTypeOfSymbol(symbols) : []),
    parametersOf: (signatures: Api.Signature[]) =>
      batch(signatures.map((signature) => [signature, signature.getParameters] as const)),
    declarationOfSignature: (signature: Api.Signature) => signature.declaration?.resolve(project),
    implementedInJsDoc: (node: ts.Node) => implementedByExpression(node, enums),
    prefetch(symbols: Api.Symbol[]) {
      const handles = new Map(
        symbols.flatMap(({ declarations }) => declarations).map((handle) => [handle.path, handle]),
      );
      const wanted = [...handles.values()].filter(({ path }) => !fetched.has(path) && !isLibrary(path));
      for (const { path } of wanted) {
        fetched.add(path);
        const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
        const cost = TOOLING_COST.sourceFile + size * TOOLING_COST.codeCharacter;
        if (!budget.spendFor(path, cost)) throw tooManySources();
      }
      while (wanted.length > 0)
        batch(wanted.splice(0, TREES_PER_BATCH).map((handle) => [handle, handle.resolve, project] as const));
    },
    declarationsOf: ({ declarations }: Api.Symbol) =>
      declarations.map((handle) => ({ path: handle.path, node: () => handle.resolve(project) })),
    constituentsOf: (type: Api.UnionType) => type.getTypes(),
    aliasArgumentsOf: (type: Api.Type) => type.getAliasTypeArguments(),
    // In these trees, a parameter that JSDoc makes optional has a question token too.
    isOptional: ({ questionToken, initializer }: Ast.ParameterDeclaration) =>
      Boolean(questionToken ?? initializer),
  } satisfies Record<keyof Backend, unknown>;
  return backend as unknown as Backend;
}

function convert({ fileName, pos, code, text }: Api.Diagnostic): CompilerMessage {
  return { file: fileName, start: pos, code, message: text };
}
