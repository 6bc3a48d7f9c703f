// Each adapter supplies a backend. The checkers and syntax trees of all versions have the shapes that TypeScript 6
// declares, as far as they are used here. The rest of the interface covers what differs between the versions.

import type ts from 'typescript';
import { zip } from '../../support/lists.js';
import type { CompilerMessage } from './compiler.js';

export type Checker = Pick<
  ts.TypeChecker,
  | 'getApparentType'
  | 'getBaseConstraintOfType'
  | 'getBaseTypeOfLiteralType'
  | 'getNonNullableType'
  | 'getPropertiesOfType'
  | 'getPropertyOfType'
  | 'getReturnTypeOfSignature'
  | 'getTypeArguments'
  | 'getTypeOfSymbol'
  | 'isArrayLikeType'
  | 'isTypeAssignableTo'
  | 'typeToString'
>;

/** The enums come from the compiler, because their numbers differ from version to version. */
export type Enums = Pick<
  typeof ts,
  'ObjectFlags' | 'SignatureKind' | 'SymbolFlags' | 'SyntaxKind' | 'TypeFlags'
>;

/** In TypeScript 7, `node` fetches the tree of the whole file. */
export interface Declaration {
  readonly path: string;
  readonly node: () => ts.Node;
}

export interface Backend {
  readonly checker: Checker;
  readonly enums: Enums;
  probe(): ts.SourceFile;
  typeErrors(): CompilerMessage[];
  declarationErrors(): CompilerMessage[];
  /** The errors in the text of the tsconfig come first, and then the syntax errors of the sources. */
  syntaxErrors(): CompilerMessage[];
  /** The options may conflict with each other, often only because the probe sets some of them. */
  optionErrors(): CompilerMessage[];
  sourceFiles(): readonly string[];

  typesAt(nodes: readonly ts.Node[]): ts.Type[];
  contextualTypesAt(nodes: readonly ts.Node[]): (ts.Type | undefined)[];
  symbolsOf(types: readonly ts.Type[]): (ts.Symbol | undefined)[];
  signaturesOf(types: readonly ts.Type[], kind: ts.SignatureKind): (readonly ts.Signature[])[];
  aliasSymbolsOf(types: readonly ts.Type[]): (ts.Symbol | undefined)[];
  symbolsAt(nodes: readonly ts.Node[]): (ts.Symbol | undefined)[];
  exportsOf(modules: readonly ts.Symbol[]): (readonly ts.Symbol[])[];
  /** Finds what each import or re-export stands for. */
  aliasedOf(aliases: readonly ts.Symbol[]): ts.Symbol[];
  /** The declared type of a class is the type of its instances. */
  declaredTypesOf(symbols: readonly ts.Symbol[]): ts.Type[];
  /** The value type of a class is the type of the class itself. */
  valueTypesOf(symbols: readonly ts.Symbol[]): ts.Type[];
  parametersOf(signatures: readonly ts.Signature[]): (readonly ts.Symbol[])[];
  declarationOfSignature(signature: ts.Signature): ts.Node | undefined;
  /** Finds what a class names after `@implements` in its JSDoc, unless its tree has that among the heritage clauses. */
  implementedInJsDoc(node: ts.Node): ts.Node[];
  /** Says that the trees which declare these symbols will be needed, so that they can be fetched together. */
  prefetch(symbols: readonly ts.Symbol[]): void;
  declarationsOf(symbol: ts.Symbol): Declaration[];
  /** The constituents are the members of a union or an intersection. */
  constituentsOf(type: ts.Type): readonly ts.Type[];
  aliasArgumentsOf(type: ts.Type): readonly ts.Type[];
  isOptional(parameter: ts.ParameterDeclaration): boolean;
}

/** Tells whether a type or a symbol has any of these flags. */
export function has({ flags }: { readonly flags: number }, wanted: number): boolean {
  return (flags & wanted) !== 0;
}

/** Finds what each symbol stands for. That is the symbol itself, unless it is an import or a re-export. */
export function targetsOf(backend: Backend, symbols: readonly ts.Symbol[]): Map<ts.Symbol, ts.Symbol> {
  const aliases = symbols.filter((symbol) => has(symbol, backend.enums.SymbolFlags.Alias));
  return new Map([...zip(symbols, symbols), ...zip(aliases, backend.aliasedOf(aliases))]);
}

/** A library is one of the compiler's own files, which declare the language. */
export function isLibrary(path: string): boolean {
  return /(^|\/)lib\.[\w.]+\.d\.ts$/.test(path);
}
