import type ts from 'typescript';
import { zip } from '../../support/lists.js';
import { has, type Backend } from './backend.js';
import type { Types } from './compiler.js';
import type { ArgumentSlot, CallKind, Declarations, Overload, Span, TypeShape } from './declared.js';
import { ExportReader } from './exported-classes.js';
import { ShapeReader } from './shapes.js';
import { hasModifier, rangeOfName } from './syntax-tree.js';

export function declarationsIn(
  backend: Backend,
  types: Types,
  nodesAt: (spans: readonly Span[]) => ts.Node[],
): Declarations {
  const { checker, enums } = backend;
  const { SignatureKind, SymbolFlags, SyntaxKind } = enums;
  const reader = new ShapeReader(backend);
  const constructors = new Map<ts.Type, readonly ts.Signature[]>();
  const nodeOf = (symbol: ts.Symbol): ts.Node | undefined => backend.declarationsOf(symbol)[0]?.node();

  /** Constructors are remembered: discovery asks for those of every class, and wiring asks for some of them again. */
  function constructorsOf(classes: readonly ts.Type[]): (readonly ts.Signature[])[] {
    const unknown = classes.filter((each) => !constructors.has(each));
    for (const [each, signatures] of zip(unknown, backend.signaturesOf(unknown, SignatureKind.Construct)))
      constructors.set(each, signatures);
    return classes.map((each) => constructors.get(each)!);
  }

  function isPublic(signature: ts.Signature): boolean {
    const node = backend.declarationOfSignature(signature);
    return !node || !hasModifier(node, SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword);
  }

  function slotsOf(symbols: readonly ts.Symbol[]): ArgumentSlot[] {
    const shapes = reader.shapesOf(backend.valueTypesOf(symbols));
    return symbols.map((symbol, i) => {
      const node = nodeOf(symbol);
      const parameter = node?.kind === SyntaxKind.Parameter ? (node as ts.ParameterDeclaration) : undefined;
      const isDestructured = parameter?.name !== undefined && parameter.name.kind !== SyntaxKind.Identifier;
      return {
        name: isDestructured ? undefined : symbol.name,
        shape: shapes[i]!,
        isOptional: parameter
          ? parameter.initializer !== undefined || backend.isOptional(parameter)
          : has(symbol, SymbolFlags.Optional),
        isRest: parameter?.dotDotDotToken !== undefined,
        range: () => node && rangeOfName(node),
      };
    });
  }

  function overloadsOf(callees: readonly ts.Type[], kind: CallKind): Overload[][] {
    const signatures =
      kind === 'call' ? backend.signaturesOf(callees, SignatureKind.Call) : constructorsOf(callees);
    const parameters = backend.parametersOf(signatures.flat());
    const slots = regrouped(slotsOf(parameters.flat()), parameters);
    const overloads = signatures.flat().map((signature, i): Overload => {
      const isGeneric = (signature.typeParameters ?? []).length > 0;
      const [result] = reader.shapesOf(isGeneric ? [checker.getReturnTypeOfSignature(signature)] : []);
      return { isPublic: isPublic(signature), parameters: slots[i]!, result };
    });
    return regrouped(overloads, signatures);
  }

  const exported = new ExportReader(backend, reader, (classes) =>
    constructorsOf(classes).map((signatures) => signatures.some(isPublic)),
  );
  const typeOf = (shape: TypeShape): ts.Type => shape.type as ts.Type;
  return {
    shapesOf: (all: readonly ts.Type[]) => reader.shapesOf(all),
    overloadsOf,
    classesAt: (specifiers) => exported.classesOf(backend.symbolsAt(nodesAt(specifiers))),
    classesIn: (value: ts.Type) => exported.classesIn(value),
    exportNameOf: (origin) => exported.nameOf(reader.symbolOf(origin)),
    membersOf: (object) => slotsOf(checker.getPropertiesOfType(typeOf(object))),
    resultOf(fn) {
      const [signature] = backend.signaturesOf([typeOf(fn)], SignatureKind.Call)[0]!;
      if (!signature || signature.parameters.length > 0) return undefined;
      return reader.shapesOf([checker.getReturnTypeOfSignature(signature)])[0];
    },
    isAssignable: (source, target) => checker.isTypeAssignableTo(typeOf(source), typeOf(target)),
    nameOf: (shape) => types.nameOf(typeOf(shape)),
  };
}

/** Splits `items` into groups that are as long as the groups of `like`. */
function regrouped<T>(items: readonly T[], like: readonly (readonly unknown[])[]): T[][] {
  let end = 0;
  return like.map(({ length }) => items.slice(end, (end += length)));
}
