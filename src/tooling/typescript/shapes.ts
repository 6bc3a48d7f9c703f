import type ts from 'typescript';
import { zip } from '../../support/lists.js';
import { has, isLibrary, type Backend, type Enums } from './backend.js';
import type { ShapeForm, TypeOrigin, TypeShape } from './declared.js';
import { isUnresolved } from './incomplete-types.js';
import { hasModifier, heritageOf, isClass, nameOf, rangeOfName } from './syntax-tree.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Lists and promises are recognised by name. Reading their declarations would fetch the largest library files. */
const WITHOUT_BASES = new Set(['Array', 'ReadonlyArray', 'Iterable', 'Promise', 'PromiseLike']);

/** Describes types, and all that they mention and derive from. Each level of that is a few batches of questions. */
export class ShapeReader {
  readonly #shapes = new Map<ts.Type, Mutable<TypeShape>>();
  readonly #origins = new Map<ts.Symbol, Mutable<TypeOrigin>>();
  readonly #symbols = new Map<TypeOrigin, ts.Symbol>();
  #unread: ts.Type[] = [];

  constructor(private readonly backend: Backend) {}

  shapesOf(types: readonly ts.Type[]): TypeShape[] {
    const shapes = types.map(this.#shapeFor);
    while (this.#unread.length > 0) {
      const level = this.#unread;
      this.#unread = [];
      this.#read(level);
    }
    return shapes;
  }

  symbolOf(origin: TypeOrigin): ts.Symbol {
    return this.#symbols.get(origin)!;
  }

  /** A new shape is filled in later, when its level is read. */
  readonly #shapeFor = (type: ts.Type): TypeShape => {
    if (!this.#shapes.has(type)) {
      const form = formOf(type, this.backend.enums);
      this.#shapes.set(type, { type, form, members: [] });
      if (form === 'other' || form === 'union' || form === 'intersection' || form === 'variable')
        this.#unread.push(type);
    }
    return this.#shapes.get(type)!;
  };

  #read(types: readonly ts.Type[]): void {
    const backend = this.backend;
    const symbols = backend.symbolsOf(types);
    const aliases = backend.aliasSymbolsOf(types);
    const named = types.map((type, i) => (isInstance(type, backend.enums) ? symbols[i] : undefined));
    const unread = [...zip(named, types)].flatMap(([symbol, type]) =>
      symbol && !this.#origins.has(symbol) ? [[symbol, type] as const] : [],
    );
    this.#readOrigins(new Map(unread));

    for (const [i, type] of types.entries()) {
      const shape = this.#shapes.get(type)!;
      const [symbol, alias] = [named[i], aliases[i]];
      if (alias)
        shape.alias = {
          origin: this.originOf(alias),
          args: backend.aliasArgumentsOf(type).map(this.#shapeFor),
        };
      if (symbol) this.#readInstance(shape, type, this.originOf(symbol));
      else this.#readUnnamed(shape, type, symbols[i]);
    }
  }

  #readInstance(shape: Mutable<TypeShape>, type: ts.Type, origin: TypeOrigin): void {
    const { length } = origin.typeParameters;
    // The type of `this` may follow the arguments.
    const args =
      length > 0 ? this.backend.checker.getTypeArguments(type as ts.TypeReference).slice(0, length) : [];
    shape.form = 'declared';
    shape.named = { origin, args: args.map(this.#shapeFor) };
  }

  #readUnnamed(shape: Mutable<TypeShape>, type: ts.Type, symbol: ts.Symbol | undefined): void {
    const backend = this.backend;
    const { SyntaxKind } = backend.enums;
    if (shape.form === 'union' || shape.form === 'intersection') {
      shape.members = backend.constituentsOf(type).map(this.#shapeFor);
    } else if (shape.form === 'variable') {
      const constraint = backend.checker.getBaseConstraintOfType(type);
      shape.members = constraint && constraint !== type ? [this.#shapeFor(constraint)] : [];
    } else {
      const [declaration] = symbol ? backend.declarationsOf(symbol) : [];
      const kind = declaration && !isLibrary(declaration.path) ? declaration.node().kind : undefined;
      const { TypeLiteral, JSDocTypeLiteral, ObjectLiteralExpression } = SyntaxKind;
      const literals = [TypeLiteral, JSDocTypeLiteral, ObjectLiteralExpression];
      if (kind === SyntaxKind.FunctionType || kind === SyntaxKind.JSDocSignature) shape.form = 'function';
      if (kind !== undefined && literals.includes(kind)) shape.form = 'literal';
      if (shape.form !== 'other') shape.template = symbol;
    }
  }

  /** Only classes and interfaces are read. An alias has neither bases nor parameters that matter. */
  #readOrigins(instances: ReadonlyMap<ts.Symbol, ts.Type>): void {
    const backend = this.backend;
    const { enums } = backend;
    const symbols = [...instances.keys()];
    // Most instances are the very type that was declared, and so need no question.
    const applied = symbols.filter((symbol) => !isAsDeclared(instances.get(symbol)!, enums));
    const declared = new Map([...instances, ...zip(applied, backend.declaredTypesOf(applied))]);
    backend.prefetch(symbols);
    const heritage: { origin: Mutable<TypeOrigin>; node: ts.Node }[] = [];
    for (const symbol of symbols) {
      const origin = this.originOf(symbol);
      const type = declared.get(symbol) as ts.InterfaceType;
      const { length } = type.typeParameters ?? [];
      if (length > 0)
        origin.typeParameters = backend.checker
          .getTypeArguments(type as ts.GenericType)
          .slice(0, length)
          .map(this.#shapeFor);
      if (origin.isBuiltIn && WITHOUT_BASES.has(origin.name)) continue;
      for (const node of backend.declarationsOf(symbol).map((declaration) => declaration.node())) {
        const isOfClass = isClass(node, enums);
        if (isOfClass) origin.name = nameOf(node) ?? origin.name;
        origin.isAbstract ||= isOfClass && hasModifier(node, enums.SyntaxKind.AbstractKeyword);
        for (const base of [...heritageOf(node), ...(isOfClass ? backend.implementedInJsDoc(node) : [])])
          heritage.push({ origin, node: base });
      }
    }
    const bases = backend.typesAt(heritage.map(({ node }) => node));
    for (const [i, { origin, node }] of heritage.entries()) {
      origin.bases = [...origin.bases, this.#shapeFor(bases[i]!)];
      origin.heritage = [...origin.heritage, node];
    }
  }

  originOf(symbol: ts.Symbol): Mutable<TypeOrigin> {
    if (!this.#origins.has(symbol)) {
      const declarations = this.backend.declarationsOf(symbol);
      this.#origins.set(symbol, {
        name: symbol.name,
        isBuiltIn: declarations.some(({ path }) => isLibrary(path)),
        isClass: has(symbol, this.backend.enums.SymbolFlags.Class),
        isAbstract: false,
        typeParameters: [],
        bases: [],
        heritage: [],
        path: declarations[0]?.path ?? '',
        range: () => rangeOfName(declarations[0]!.node()),
      });
      this.#symbols.set(this.#origins.get(symbol)!, symbol);
    }
    return this.#origins.get(symbol)!;
  }
}

/** The flags tell only part of the form. An object is `other` until it has been read. */
function formOf(type: ts.Type, enums: Enums): ShapeForm {
  const { TypeFlags } = enums;
  if (isUnresolved(type, enums)) return 'unresolved';
  if (has(type, TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive)) return 'top';
  if (has(type, TypeFlags.Undefined | TypeFlags.Null | TypeFlags.Void | TypeFlags.Never)) return 'nullish';
  const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, EnumLike } = TypeFlags;
  if (has(type, StringLike | NumberLike | BooleanLike | BigIntLike | ESSymbolLike | EnumLike))
    return 'primitive';
  if (has(type, TypeFlags.Union)) return 'union';
  if (has(type, TypeFlags.Intersection)) return 'intersection';
  return has(type, TypeFlags.TypeParameter) ? 'variable' : 'other';
}

/** A class itself has the same symbol as its instances. */
function isInstance(type: ts.Type, { TypeFlags, ObjectFlags }: Enums): boolean {
  const flags = has(type, TypeFlags.Object) ? (type as ts.ObjectType).objectFlags : 0;
  return has({ flags }, ObjectFlags.Class | ObjectFlags.Interface | ObjectFlags.Reference);
}

function isAsDeclared(instance: ts.Type, { ObjectFlags }: Enums): boolean {
  return has({ flags: (instance as ts.ObjectType).objectFlags }, ObjectFlags.Class | ObjectFlags.Interface);
}
