// To the checker, `type Primary = Db` is just `Db`. Which alias a programmer wrote is known only to the syntax tree.

import type ts from 'typescript';
import { has, targetsOf, type Backend, type Enums } from './backend.js';
import { assertedResultsOf, declarationsNamedBy } from './bodies.js';
import type { Derivation, TypeOrigin, TypeShape } from './declared.js';
import type { ShapeReader } from './shapes.js';
import { findAll } from './syntax-tree.js';

/** Aliases that stand for each other do not compile, but must not make a walk endless. */
const MAX_ALIASES = 20;

/** These types do not change where a value comes from. */
const TRANSPARENT =
  'Awaited NonNullable Readonly Required Partial Pick Omit Promise Array ReadonlyArray Iterable'.split(' ');

export class AliasReader {
  readonly #symbols = new Map<ts.Node, ts.Symbol | undefined>();

  constructor(
    private readonly backend: Backend,
    private readonly shapes: ShapeReader,
  ) {}

  /** `node` is `anything as Type`, or a part of it. For `typeof value`, the value's own declaration has the annotations. */
  annotationsOf(node: ts.Node): ts.Node[] {
    return [
      node,
      ...declarationsNamedBy(this.backend, node).flatMap((each) => assertedResultsOf(this.backend, each)),
    ];
  }

  aliasesOf(shape: TypeShape, annotations: readonly ts.Node[]): TypeOrigin[] {
    const chain: ts.Symbol[] = [];
    let alias = this.#writtenAlias(shape, annotations) ?? this.#ownAlias(shape);
    while (alias && chain.length < MAX_ALIASES) {
      chain.push(alias);
      const body = this.#bodyOf(alias);
      alias = body && this.#aliasNamedBy(body);
    }
    return chain.map((symbol) => this.shapes.originOf(symbol));
  }

  sourceOf(shape: TypeShape): TypeShape | undefined {
    const chain = this.aliasesOf(shape, []);
    const position = chain.findIndex(({ isBuiltIn, name }) => isBuiltIn && ['Pick', 'Omit'].includes(name));
    if (position <= 0) return position === 0 ? shape.alias!.args[0] : undefined;
    const body = this.#bodyOf(this.shapes.symbolOf(chain[position - 1]!)) as ts.TypeReferenceNode;
    return this.shapes.shapesOf(this.backend.typesAt([...(body.typeArguments ?? [])]))[0];
  }

  isNamedIn(shape: TypeShape, annotations: readonly ts.Node[]): boolean {
    const references = annotations.flatMap((each) =>
      findAll(each, (node) => this.#nameIn(node) !== undefined),
    );
    return this.backend.typesAt(references).includes(shape.type as ts.Type);
  }

  derivationOf(annotation: ts.Node | undefined, depth: number = 0): Derivation | undefined {
    if (!annotation || depth > MAX_ALIASES) return undefined;
    const { AsExpression, IndexedAccessType, TypeQuery, TypeReference } = this.backend.enums.SyntaxKind;
    const inner = (node: ts.Node | undefined): Derivation | undefined => this.derivationOf(node, depth + 1);
    if (annotation.kind === AsExpression) {
      const { type } = annotation as ts.AsExpression;
      return type.kind === TypeReference ? inner(type) : undefined;
    }
    const wrapped = wrappedIn(annotation, this.backend.enums);
    if (wrapped) return wrapped.map(inner).find(Boolean);
    if (annotation.kind === this.backend.enums.SyntaxKind.PropertyAccessExpression) {
      const { expression } = annotation as ts.PropertyAccessExpression;
      return { kind: 'member', names: [...(inner(expression)?.names ?? []), lastPartOf(annotation)!] };
    }
    if (annotation.kind === TypeQuery) {
      const names = partsOf((annotation as ts.TypeQueryNode).exprName).slice(1);
      return names.length > 0 ? { kind: 'member', names } : undefined;
    }
    if (annotation.kind === IndexedAccessType) {
      const key = keyIn(annotation as ts.IndexedAccessTypeNode);
      const holder = inner((annotation as ts.IndexedAccessTypeNode).objectType);
      const above = holder?.kind === 'member' ? holder.names : [];
      return key === undefined ? undefined : { kind: 'member', names: [...above, key] };
    }
    const outer = lastPartOf(this.#nameIn(annotation)) ?? '';
    const [argument] = (annotation as ts.TypeReferenceNode).typeArguments ?? [];
    if (TRANSPARENT.includes(outer)) return inner(argument);
    if (outer === 'ReturnType' && argument?.kind === TypeQuery) {
      const { exprName } = argument as ts.TypeQueryNode;
      return { kind: 'result', names: [this.#symbolOf(exprName)?.name ?? lastPartOf(exprName)!] };
    }
    const alias = this.#aliasNamedBy(annotation);
    return inner(alias && this.#bodyOf(alias));
  }

  #ownAlias({ alias }: TypeShape): ts.Symbol | undefined {
    return alias && this.shapes.symbolOf(alias.origin);
  }

  /** Nearly every name is that of the class or interface itself, and needs no question to the compiler. */
  #writtenAlias(shape: TypeShape, annotations: readonly ts.Node[]): ts.Symbol | undefined {
    const ownName = (shape.alias ?? shape.named)?.origin.name;
    const isOtherName = (node: ts.Node): boolean => (lastPartOf(this.#nameIn(node)) ?? ownName) !== ownName;
    const references = [
      ...annotations,
      ...annotations.flatMap((each) => [
        ...this.#membersNamedIn(each),
        ...this.#constraintsIn(each, isOtherName),
      ]),
    ]
      .flatMap((annotation) => findAll(annotation, isOtherName))
      .filter((reference) => {
        const alias = this.#aliasNamedBy(reference);
        return alias !== undefined && !this.shapes.originOf(alias).isBuiltIn;
      });
    const types = this.backend.typesAt(references);
    const written = references.find((_, i) => types[i] === shape.type);
    return written && this.#aliasNamedBy(written);
  }

  /** The alias of a `Deps['write']` is written in `Deps`. */
  #membersNamedIn(annotation: ts.Node): ts.Node[] {
    const backend = this.backend;
    const accesses = findAll(annotation, ({ kind }) => kind === backend.enums.SyntaxKind.IndexedAccessType);
    return (accesses as ts.IndexedAccessTypeNode[]).flatMap((access) => {
      const key = keyIn(access);
      const member =
        key === undefined
          ? undefined
          : backend.checker.getPropertyOfType(backend.typesAt([access.objectType])[0]!, key);
      return (member ? backend.declarationsOf(member) : []).flatMap(
        (each) => (each.node() as ts.PropertySignature).type ?? [],
      );
    });
  }

  /** The alias of a parameter of the type `T` is written in `T extends WriteDb`. */
  #constraintsIn(annotation: ts.Node, isName: (node: ts.Node) => boolean): ts.Node[] {
    const backend = this.backend;
    return findAll(annotation, isName)
      .flatMap((reference) => this.#symbolOf(this.#nameIn(reference)!) ?? [])
      .filter((symbol) => has(symbol, backend.enums.SymbolFlags.TypeParameter))
      .flatMap((symbol) => backend.declarationsOf(symbol))
      .flatMap((each) => (each.node() as ts.TypeParameterDeclaration).constraint ?? []);
  }

  #bodyOf(alias: ts.Symbol): ts.Node | undefined {
    if (this.shapes.originOf(alias).isBuiltIn) return undefined;
    const node = this.backend.declarationsOf(alias)[0]?.node();
    return (node as ts.TypeAliasDeclaration | undefined)?.type;
  }

  #aliasNamedBy(reference: ts.Node): ts.Symbol | undefined {
    const name = this.#nameIn(reference);
    const symbol = name && this.#symbolOf(name);
    return symbol && has(symbol, this.backend.enums.SymbolFlags.TypeAlias) ? symbol : undefined;
  }

  /** Gives the name in a reference to a type. Any other node has none. */
  #nameIn(node: ts.Node): ts.Node | undefined {
    const { TypeReference, ExpressionWithTypeArguments, ImportType } = this.backend.enums.SyntaxKind;
    if (node.kind === TypeReference) return (node as ts.TypeReferenceNode).typeName;
    if (node.kind === ImportType) return (node as ts.ImportTypeNode).qualifier;
    return node.kind === ExpressionWithTypeArguments
      ? (node as ts.ExpressionWithTypeArguments).expression
      : undefined;
  }

  #symbolOf(name: ts.Node): ts.Symbol | undefined {
    if (!this.#symbols.has(name)) {
      const [symbol] = this.backend.symbolsAt([name]);
      this.#symbols.set(name, symbol && targetsOf(this.backend, [symbol]).get(symbol));
    }
    return this.#symbols.get(name);
  }
}

/** A provider, a list or an optional type comes from where its members do, and a base class from its type arguments. */
function wrappedIn(node: ts.Node, { SyntaxKind }: Enums): readonly ts.Node[] | undefined {
  switch (node.kind) {
    case SyntaxKind.FunctionType:
    case SyntaxKind.ParenthesizedType:
    case SyntaxKind.TypeOperator:
      return [(node as ts.ParenthesizedTypeNode).type];
    case SyntaxKind.ArrayType:
      return [(node as ts.ArrayTypeNode).elementType];
    case SyntaxKind.UnionType:
      return [...(node as ts.UnionTypeNode).types];
    case SyntaxKind.ExpressionWithTypeArguments:
      return (node as ts.ExpressionWithTypeArguments).typeArguments?.length === 1
        ? [(node as ts.ExpressionWithTypeArguments).typeArguments![0]!]
        : undefined;
    default:
      return undefined;
  }
}

function keyIn({ indexType }: ts.IndexedAccessTypeNode): string | undefined {
  return ((indexType as Partial<ts.LiteralTypeNode>).literal as ts.StringLiteral | undefined)?.text;
}

function partsOf(name: ts.EntityName): string[] {
  const { left } = name as Partial<ts.QualifiedName>;
  return [...(left ? partsOf(left) : []), lastPartOf(name)!];
}

/** The last part of `pino.Logger` is `Logger`. */
function lastPartOf(name: ts.Node | undefined): string | undefined {
  const parts = name as Partial<ts.QualifiedName & Pick<ts.PropertyAccessExpression, 'name'>> | undefined;
  return ((parts?.right ?? parts?.name ?? name) as ts.Identifier | undefined)?.text;
}
