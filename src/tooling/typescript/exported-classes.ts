import type ts from 'typescript';
import { zip } from '../../support/lists.js';
import { has, targetsOf, type Backend } from './backend.js';
import type { ExportedClass } from './declared.js';
import type { ShapeReader } from './shapes.js';
import { isClass, nameOf } from './syntax-tree.js';

type ClassDescription = Omit<ExportedClass, 'exportName'>;

/** Tells of each class whether it has a public constructor. */
type Constructible = (classes: readonly ts.Type[]) => boolean[];

/** Finds the classes among what modules export. */
export class ExportReader {
  constructor(
    private readonly backend: Backend,
    private readonly shapes: ShapeReader,
    private readonly areConstructible: Constructible,
  ) {}

  classesOf(modules: readonly (ts.Symbol | undefined)[]): ExportedClass[][] {
    const found = modules.filter((module) => module !== undefined);
    const exportsByModule = zip(found, this.backend.exportsOf(found));
    const targets = targetsOf(this.backend, [...exportsByModule.values()].flat());
    const symbols = [...new Set(targets.values())];
    const classes = new Map([...this.#describe(symbols), ...this.#describeHeld(symbols)]);
    return modules.map((module) =>
      ((module && exportsByModule.get(module)) ?? []).flatMap((symbol) => {
        const target = targets.get(symbol)!;
        const described = classes.get(target);
        return described
          ? { ...described, exportName: symbol.name }
          : [...this.#classesInNamespace(target, symbol.name), ...this.#classesInObject(target, symbol.name)];
      }),
    );
  }

  #classesInNamespace(symbol: ts.Symbol, name: string): ExportedClass[] {
    const backend = this.backend;
    const { SymbolFlags, SyntaxKind } = backend.enums;
    if (!has(symbol, SymbolFlags.ValueModule)) return [];
    if (backend.declarationsOf(symbol)[0]?.node().kind !== SyntaxKind.ModuleDeclaration) return [];
    return this.classesOf([symbol])[0]!.map((each) => ({
      ...each,
      exportName: `${name}.${each.exportName}`,
      isIndirect: true,
    }));
  }

  /** Finds the classes in a constant such as `{ Smtp, Ses }`, which may be frozen. */
  #classesInObject(symbol: ts.Symbol, name: string): ExportedClass[] {
    const { Identifier, ObjectLiteralExpression } = this.backend.enums.SyntaxKind;
    const value = this.#valueNodeOf(symbol);
    const object = (value as ts.CallExpression | undefined)?.arguments?.[0] ?? value;
    if (object?.kind !== ObjectLiteralExpression) return [];
    const members = [
      ...(object as ts.ObjectLiteralExpression).properties,
    ] as Partial<ts.PropertyAssignment>[];
    const values = members.map(({ initializer, name }) => initializer ?? name);
    if (!values.some((each) => each?.kind === Identifier && /^\p{Lu}/u.test((each as ts.Identifier).text)))
      return [];
    return this.classesIn(this.backend.valueTypesOf([symbol])[0]!).map((each) => ({
      ...each,
      exportName: `${name}.${each.exportName}`,
      isIndirect: true,
    }));
  }

  /** Gives the expression of a constant, or of an `export default`. */
  #valueNodeOf(symbol: ts.Symbol): ts.Node | undefined {
    const { SymbolFlags, SyntaxKind } = this.backend.enums;
    if (!has(symbol, SymbolFlags.Variable) && symbol.name !== 'default') return undefined;
    const node = this.backend.declarationsOf(symbol)[0]?.node();
    return node?.kind === SyntaxKind.ExportAssignment
      ? (node as ts.ExportAssignment).expression
      : (node as ts.VariableDeclaration | undefined)?.initializer;
  }

  /** The type of a constant is asked for only if its text looks like that of a class, as `export const A = traced(B)` does. */
  #describeHeld(symbols: readonly ts.Symbol[]): Map<ts.Symbol, ClassDescription> {
    const backend = this.backend;
    const { SyntaxKind } = backend.enums;
    const looksLikeClass = (node: ts.Node | undefined): boolean => {
      if (node?.kind === SyntaxKind.CallExpression) {
        const { expression, arguments: args } = node as ts.CallExpression;
        return expression.kind === SyntaxKind.Identifier || args.some(looksLikeClass);
      }
      return node?.kind === SyntaxKind.Identifier && /^\p{Lu}/u.test((node as ts.Identifier).text);
    };
    const holders = symbols
      .filter(({ name }) => name === 'default' || /^\p{Lu}/u.test(name))
      .filter((symbol) => looksLikeClass(this.#valueNodeOf(symbol)));
    const values = backend.valueTypesOf(holders);
    const held = backend.symbolsOf(values);
    const classes = this.#describe(held.filter((symbol) => symbol !== undefined));
    const { Construct } = backend.enums.SignatureKind;
    const constructors = backend.signaturesOf(values, Construct);
    return new Map(
      holders.flatMap((holder, i) => {
        // An instance has the symbol of its class too, and no constructor.
        const [signature] = constructors[i]!;
        const own = held[i] && classes.get(held[i]);
        const isNamed = own !== undefined && own.value === values[i] && own.className !== undefined;
        const described = isNamed ? own : signature && this.#describeMixin(holder, values[i]!, signature);
        return described ? [[holder, { ...described, isIndirect: true }] as const] : [];
      }),
    );
  }

  /** The class that a function has made has no declaration but that of the constant. */
  #describeMixin(holder: ts.Symbol, value: ts.Type, constructor: ts.Signature): ClassDescription {
    const [instance] = this.shapes.shapesOf([this.backend.checker.getReturnTypeOfSignature(constructor)]);
    const origin = this.shapes.originOf(holder);
    const [hasPublicConstructor] = this.areConstructible([value]) as [boolean];
    return {
      value,
      instance: instance!,
      origin,
      className: holder.name === 'default' ? undefined : holder.name,
      hasPublicConstructor,
      path: origin.path,
    };
  }

  /** Compilers disagree on which assignments count as exports, but they agree on the type of the whole module. */
  classesIn(moduleValue: ts.Type): ExportedClass[] {
    const backend = this.backend;
    const members = backend.checker.getPropertiesOfType(moduleValue);
    const values = [moduleValue, ...backend.valueTypesOf(members)];
    const names = ['default', ...members.map(({ name }) => name)];
    const symbols = backend.symbolsOf(values);
    const classes = this.#describe(symbols.filter((symbol) => symbol !== undefined));
    // An instance has the symbol of its class too, and cannot be constructed.
    const signatures = backend.signaturesOf(values, backend.enums.SignatureKind.Construct);
    return symbols.flatMap((symbol, i) => {
      const described = symbol && signatures[i]!.length > 0 ? classes.get(symbol) : undefined;
      return described ? { ...described, exportName: names[i]! } : [];
    });
  }

  /** Describes those of the symbols that are classes. */
  #describe(symbols: readonly ts.Symbol[]): Map<ts.Symbol, ClassDescription> {
    const backend = this.backend;
    const { Class, Variable, Property } = backend.enums.SymbolFlags;
    const possible = symbols.filter((symbol) => has(symbol, Class | Variable | Property));
    backend.prefetch(possible);
    const classes = possible.filter((symbol) => this.#classNodeOf(symbol));
    const values = backend.valueTypesOf(classes);
    const ownSymbols = backend.symbolsOf(values).map((symbol, i) => symbol ?? classes[i]!);
    const instances = this.shapes.shapesOf(backend.declaredTypesOf(ownSymbols));
    const areConstructible = this.areConstructible(values);
    const described = new Map<ts.Symbol, ClassDescription>();
    for (const [i, symbol] of classes.entries()) {
      const instance = instances[i]!;
      if (!instance.named) continue;
      const node = this.#classNodeOf(symbol)!;
      described.set(symbol, {
        value: values[i]!,
        instance,
        origin: instance.named.origin,
        className: has(symbol, Class) ? nameOf(node) : symbol.name,
        hasPublicConstructor: areConstructible[i]!,
        path: node.getSourceFile().fileName,
      });
    }
    return described;
  }

  /** `export const A = class {}` counts, and a constant that merely holds a class does not. */
  #classNodeOf(symbol: ts.Symbol): ts.Node | undefined {
    return this.backend
      .declarationsOf(symbol)
      .map((declaration) => declaration.node())
      .map((node) => (node as ts.VariableDeclaration).initializer ?? node)
      .find((node) => isClass(node, this.backend.enums));
  }
}
