// Advice has to name a type so that the map can import it, and say how an instance is made.

import type ts from 'typescript';
import { isInstalled } from '../../classes/module-files.js';
import { isPath } from '../../classes/module-names.js';
import { has, targetsOf, type Backend } from './backend.js';
import type { TypeExport } from './declared.js';
import { findAll, hasModifier, nameOf } from './syntax-tree.js';

export class TypeExports {
  readonly #exports = new Map<ts.Symbol, ReadonlyMap<ts.Symbol, ts.Symbol>>();

  constructor(
    private readonly backend: Backend,
    private readonly areConstructible: (classes: readonly ts.Type[]) => boolean[],
  ) {}

  find(type: ts.Symbol, usedAt: ts.Node | undefined): TypeExport {
    const node = this.backend.declarationsOf(type)[0]!.node();
    const file = node.getSourceFile();
    const own = nameOf(node) ?? type.name;
    const isUsedBare =
      usedAt !== undefined && findAll(usedAt, (each) => this.#isBareUseOf(type, each)).length > 0;
    const exportFrom = (module: TypeExport['module'], symbol?: ts.Symbol, name?: string): TypeExport => ({
      module,
      name,
      isUsedBare,
      makers: () => this.#makersOf(type, name, symbol),
      hasPublicConstructor: () => this.areConstructible(this.backend.valueTypesOf([type]))[0]!,
    });

    const specifiers = [
      ...(usedAt && isInstalled(file.fileName) ? this.#packageImportsIn(usedAt.getSourceFile()) : []),
      ...this.#ambientModulesAround(node),
    ];
    for (const [i, module] of this.backend.symbolsAt(specifiers).entries()) {
      const name = module && this.#nameIn(module, type, own);
      if (name) return exportFrom({ specifier: specifiers[i]!.text }, module, name);
    }

    // A global type, or a part of a CommonJS module's value, is assumed to be exported under its own name.
    const path = file.fileName;
    const [module] = this.backend.symbolsAt([file]);
    const whole = /\b(?:module\.exports|export)\s*=\s*(?:class\s+)?([\w$]*)/.exec(file.text);
    if (whole) return exportFrom({ path }, module, whole[1] === own ? 'default' : own);
    return exportFrom({ path }, module, module ? this.#nameIn(module, type, own) : own);
  }

  #isBareUseOf(type: ts.Symbol, node: ts.Node): boolean {
    const { kind, typeName, typeArguments } = node as ts.TypeReferenceNode;
    if (kind !== this.backend.enums.SyntaxKind.TypeReference || typeArguments) return false;
    const [symbol] = this.backend.symbolsAt([typeName]);
    return symbol !== undefined && targetsOf(this.backend, [symbol]).get(symbol) === type;
  }

  #packageImportsIn({ statements }: ts.SourceFile): ts.StringLiteral[] {
    return [...statements]
      .flatMap(
        (each) => ((each as ts.ImportDeclaration).moduleSpecifier as ts.StringLiteral | undefined) ?? [],
      )
      .filter(({ text }) => !isPath(text));
  }

  /** Node's types stand in blocks such as `declare module "events"`. */
  #ambientModulesAround(node: ts.Node): ts.StringLiteral[] {
    const { ModuleDeclaration, SourceFile, StringLiteral } = this.backend.enums.SyntaxKind;
    for (let each = node; each.kind !== SourceFile; each = each.parent) {
      const name = each.kind === ModuleDeclaration ? (each as ts.ModuleDeclaration).name : undefined;
      if (name?.kind === StringLiteral) return [name];
    }
    return [];
  }

  #exportsOf(module: ts.Symbol): ReadonlyMap<ts.Symbol, ts.Symbol> {
    if (!this.#exports.has(module))
      this.#exports.set(module, targetsOf(this.backend, this.backend.exportsOf([module])[0]!));
    return this.#exports.get(module)!;
  }

  #nameIn(module: ts.Symbol, type: ts.Symbol, own: string): string | undefined {
    const names = [...this.#exportsOf(module)].filter(([, each]) => each === type).map(([{ name }]) => name);
    return names.includes(own) ? own : names.sort()[0];
  }

  /** The names are spelled as after the `#` in a map, and are sorted with static methods first. */
  #makersOf(type: ts.Symbol, typeName: string | undefined, module: ts.Symbol | undefined): string[] {
    const backend = this.backend;
    const { SymbolFlags, SyntaxKind } = backend.enums;
    const isPublic = (member: ts.Symbol): boolean =>
      backend
        .declarationsOf(member)
        .every(({ node }) => !hasModifier(node(), SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword));
    const statics =
      typeName !== undefined && has(type, SymbolFlags.Class)
        ? backend.checker.getPropertiesOfType(backend.valueTypesOf([type])[0]!).filter(isPublic)
        : [];
    const functions = [...(module ? this.#exportsOf(module) : [])].filter(([, target]) =>
      has(target, SymbolFlags.Function | SymbolFlags.Variable),
    );
    const makersAmong = (named: (readonly [string, ts.Symbol])[]): string[] => {
      const values = backend.valueTypesOf(named.map(([, symbol]) => symbol));
      const signatures = backend.signaturesOf(values, backend.enums.SignatureKind.Call);
      return named
        .filter((_, i) => signatures[i]!.some((signature) => this.#returns(signature, type)))
        .map(([name]) => name)
        .sort();
    };
    return [
      ...makersAmong(statics.map((member) => [`${typeName!}.${member.name}`, member])),
      ...makersAmong(functions.map(([{ name }, target]) => [name, target])),
    ];
  }

  #returns(signature: ts.Signature, type: ts.Symbol): boolean {
    const backend = this.backend;
    const result = backend.checker.getReturnTypeOfSignature(signature);
    const isPromise = backend.symbolsOf([result])[0]?.name === 'Promise';
    const made = isPromise ? backend.checker.getTypeArguments(result as ts.TypeReference) : [result];
    return [...backend.symbolsOf(made), ...backend.aliasSymbolsOf(made)].includes(type);
  }
}
