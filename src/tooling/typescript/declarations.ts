import type ts from 'typescript';
import { zip } from '../../support/lists.js';
import { AliasReader } from './aliases.js';
import { has, type Backend } from './backend.js';
import { constructionsIn, declarationsNamedBy } from './bodies.js';
import type { Types } from './compiler.js';
import type { CallKind, Declarations, Overload, Span, TypeShape } from './declared.js';
import { ExportReader } from './exported-classes.js';
import { ShapeReader } from './shapes.js';
import { SlotReader } from './slots.js';
import { hasModifier } from './syntax-tree.js';
import { TypeExports } from './type-exports.js';

export function declarationsIn(
  backend: Backend,
  types: Types,
  nodesAt: (spans: readonly Span[]) => ts.Node[],
): Declarations {
  const { checker, enums } = backend;
  const { SignatureKind, SyntaxKind } = enums;
  const reader = new ShapeReader(backend);
  const constructors = new Map<ts.Type, readonly ts.Signature[]>();
  const slots = new SlotReader(backend, reader);
  const aliases = new AliasReader(backend, reader);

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

  function overloadsOf(callees: readonly ts.Type[], kind: CallKind): Overload[][] {
    const signatures =
      kind === 'call' ? backend.signaturesOf(callees, SignatureKind.Call) : constructorsOf(callees);
    const parameters = backend.parametersOf(signatures.flat());
    const grouped = regrouped(slots.slotsOf(parameters.flat()), parameters);
    const overloads = signatures.flat().map((signature, i): Overload => {
      const isGeneric = (signature.typeParameters ?? []).length > 0;
      const [result] = reader.shapesOf(isGeneric ? [checker.getReturnTypeOfSignature(signature)] : []);
      return { isPublic: isPublic(signature), parameters: grouped[i]!, result };
    });
    return regrouped(overloads, signatures);
  }

  const areConstructible = (classes: readonly ts.Type[]): boolean[] =>
    constructorsOf(classes).map((signatures) => signatures.some(isPublic));
  const exported = new ExportReader(backend, reader, areConstructible);
  const typeExports = new TypeExports(backend, areConstructible);
  const typeOf = (shape: TypeShape): ts.Type => shape.type as ts.Type;
  return {
    shapesOf: (all: readonly ts.Type[]) => reader.shapesOf(all),
    overloadsOf,
    classesAt: (specifiers) => exported.classesOf(backend.symbolsAt(nodesAt(specifiers))),
    classesIn: (value: ts.Type) => exported.classesIn(value),
    exportOf: (origin, usedAt) => typeExports.find(reader.symbolOf(origin), usedAt as ts.Node | undefined),
    annotationsAt: (span) => aliases.annotationsOf(nodesAt([span])[0]!),
    aliasesOf: (shape, annotations) => aliases.aliasesOf(shape, annotations as ts.Node[]),
    isNamedIn: (shape, annotations) => aliases.isNamedIn(shape, annotations as ts.Node[]),
    hasTypeArguments: (annotation) => (annotation as ts.NodeWithTypeArguments).typeArguments !== undefined,
    derivationOf: (annotation) => aliases.derivationOf(annotation as ts.Node),
    sourceOf: (shape) => aliases.sourceOf(shape),
    elementsOf: (rest) => slots.elementsOf(rest),
    membersOf: (object) => slots.slotsOf(slots.propertiesOf(object)),
    memberNamesOf: (object) => slots.memberNamesOf(object),
    productsOf(shape) {
      const signatures = [SignatureKind.Call, SignatureKind.Construct].flatMap(
        (kind) => backend.signaturesOf([typeOf(shape)], kind)[0]!,
      );
      return reader
        .shapesOf(signatures.map((signature) => checker.getReturnTypeOfSignature(signature)))
        .map((result) => (result.named?.origin.name === 'Promise' ? result.named.args[0]! : result));
    },
    classesMadeAt(span) {
      const calls = constructionsIn(backend, declarationsNamedBy(backend, nodesAt([span])[0]!));
      return reader.shapesOf(backend.typesAt(calls)).flatMap(({ named }) => named?.origin ?? []);
    },
    mayBeNull: ({ members }) => members.some(({ type }) => has(type, enums.TypeFlags.Null)),
    isCallable: (shape) => backend.signaturesOf([typeOf(shape)], SignatureKind.Call)[0]!.length > 0,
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
