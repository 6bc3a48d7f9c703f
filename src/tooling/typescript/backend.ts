// What an adapter supplies. The checkers and syntax trees of all families have the shapes that TypeScript 6
// declares, as far as they are used here. The rest of this interface is where they differ.

import type ts from 'typescript';
import type { CompilerMessage } from './compiler.js';

export type Checker = Pick<
  ts.TypeChecker,
  | 'getAliasedSymbol'
  | 'getApparentType'
  | 'getBaseConstraintOfType'
  | 'getBaseTypeOfLiteralType'
  | 'getExportsOfModule'
  | 'getNonNullableType'
  | 'getPropertiesOfType'
  | 'getPropertyOfType'
  | 'getReturnTypeOfSignature'
  | 'getSymbolAtLocation'
  | 'getTypeArguments'
  | 'getTypeOfSymbol'
  | 'isArrayLikeType'
  | 'isTypeAssignableTo'
  | 'typeToString'
>;

/** Their numbers differ from version to version. */
export type Enums = Pick<
  typeof ts,
  'ObjectFlags' | 'SignatureKind' | 'SymbolFlags' | 'SyntaxKind' | 'TypeFlags'
>;

/** In TypeScript 7, `node` fetches the tree of the whole file. */
export interface Declaration {
  readonly path: string;
  node(): ts.Node;
}

export interface Backend {
  readonly checker: Checker;
  readonly enums: Enums;
  probe(): ts.SourceFile;
  typeErrors(): CompilerMessage[];
  declarationErrors(): CompilerMessage[];
  /** The errors of the tsconfig's text, and then those of syntax. */
  syntaxErrors(): CompilerMessage[];
  /** The errors of the options together, many of which are only the probe's doing. */
  optionErrors(): CompilerMessage[];
  sourceFiles(): readonly string[];

  typesAt(nodes: readonly ts.Node[]): ts.Type[];
  contextualTypesAt(nodes: readonly ts.Node[]): (ts.Type | undefined)[];
  symbolsOf(types: readonly ts.Type[]): (ts.Symbol | undefined)[];
  signaturesOf(types: readonly ts.Type[], kind: ts.SignatureKind): (readonly ts.Signature[])[];
  aliasSymbolsOf(types: readonly ts.Type[]): (ts.Symbol | undefined)[];
  symbolsAt(nodes: readonly ts.Node[]): (ts.Symbol | undefined)[];
  exportsOf(modules: readonly ts.Symbol[]): (readonly ts.Symbol[])[];
  /** What each import or re-export stands for. */
  aliasedOf(aliases: readonly ts.Symbol[]): ts.Symbol[];
  /** For a class, that of its instances. */
  declaredTypesOf(symbols: readonly ts.Symbol[]): ts.Type[];
  /** For a class, that of the class itself. */
  valueTypesOf(symbols: readonly ts.Symbol[]): ts.Type[];
  parametersOf(signatures: readonly ts.Signature[]): (readonly ts.Symbol[])[];
  declarationOfSignature(signature: ts.Signature): ts.Node | undefined;
  /** What a class names after `@implements` in its JSDoc, unless its tree has that among the heritage clauses. */
  implementedInJsDoc(node: ts.Node): ts.Node[];
  /** Says that the trees which declare these symbols will be needed, so that they can be fetched together. */
  prefetch(symbols: readonly ts.Symbol[]): void;
  declarationsOf(symbol: ts.Symbol): Declaration[];
  /** The members of a union or an intersection. */
  constituentsOf(type: ts.Type): readonly ts.Type[];
  aliasArgumentsOf(type: ts.Type): readonly ts.Type[];
  isOptional(parameter: ts.ParameterDeclaration): boolean;
}

/** Whether a type or a symbol has any of these flags. */
export function has({ flags }: { readonly flags: number }, wanted: number): boolean {
  return (flags & wanted) !== 0;
}

/** Whether a file is one of the compiler's own, which declare the language. */
export function isLibrary(path: string): boolean {
  return /(^|\/)lib\.[\w.]+\.d\.ts$/.test(path);
}
