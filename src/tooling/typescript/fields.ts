// The factory assigns a field only if the new instance has it. A type cannot say that, but its class can.

import type ts from 'typescript';
import { isDeclaration } from '../../classes/module-files.js';
import { has, type Backend, type Declaration, type Enums } from './backend.js';
import type { Presence } from './compiler.js';
import { symbolsWithBases } from './heritage.js';
import { findAll, hasModifier, isClass, nameOf } from './syntax-tree.js';

export function presenceOf(
  backend: Backend,
  instance: ts.Type,
  field: string,
  definesFields: (file: string) => boolean,
): Presence {
  const { checker, enums } = backend;
  const member = checker.getPropertyOfType(checker.getApparentType(instance), field);
  // Only an index signature allows this field.
  if (!member) return 'unknown';
  if (has(member, enums.SymbolFlags.Method)) return declaredByClass(backend, member) ? 'method' : 'unknown';
  if (has(member, enums.SymbolFlags.Accessor)) return 'present';

  const classes = classesOf(backend, instance);
  const presences = classes.map((node) => presenceIn(node, field, enums, definesFields));
  if (presences.includes('present')) return 'present';
  // If there is no code to read, the type has to be trusted.
  if (!declaredByClass(backend, member))
    return has(member, enums.SymbolFlags.Optional) ? 'unknown' : 'present';
  return presences.includes('unknown') || classes.length === 0 ? 'unknown' : 'absent';
}

/** Tells whether a member is declared in a class whose source code can be read. */
function declaredByClass(backend: Backend, member: ts.Symbol): boolean {
  const { SyntaxKind } = backend.enums;
  const inClass = [SyntaxKind.PropertyDeclaration, SyntaxKind.MethodDeclaration, SyntaxKind.BinaryExpression];
  return backend
    .declarationsOf(member)
    .some((declaration) => !isDeclaration(declaration.path) && inClass.includes(declaration.node().kind));
}

/** Lists the class of an instance and its bases, including those of mixins. */
function classesOf(backend: Backend, instance: ts.Type): ts.ClassLikeDeclaration[] {
  const { enums } = backend;
  const isSource = ({ path, node }: Declaration): boolean => !isDeclaration(path) && isClass(node(), enums);
  return symbolsWithBases(backend, instance, isSource)
    .flatMap((symbol) => backend.declarationsOf(symbol).filter(isSource))
    .map(({ node }) => node() as ts.ClassLikeDeclaration);
}

function presenceIn(
  node: ts.ClassLikeDeclaration,
  field: string,
  enums: Enums,
  definesFields: (file: string) => boolean,
): Presence {
  const { SyntaxKind } = enums;
  const members = [...node.members];
  const constructors = members.filter(
    ({ kind }) => kind === SyntaxKind.Constructor,
  ) as ts.ConstructorDeclaration[];
  const parameters = constructors.flatMap((constructor) => [...constructor.parameters]);
  if (parameters.some((each) => nameOf(each) === field && isParameterProperty(each, enums))) return 'present';

  const declared = members.find(
    (member) =>
      member.kind === SyntaxKind.PropertyDeclaration &&
      nameOf(member) === field &&
      !hasModifier(member, SyntaxKind.StaticKeyword, SyntaxKind.DeclareKeyword, SyntaxKind.AbstractKeyword),
  ) as ts.PropertyDeclaration | undefined;
  if (declared && (declared.initializer || definesFields(node.getSourceFile().fileName))) return 'present';

  const statements = constructors.flatMap(({ body }) => [...(body?.statements ?? [])]);
  if (statements.some((statement) => fieldAssignedBy(statement, enums) === field)) return 'present';
  // A decorator may add an accessor, and so may whatever else the constructor does with `this`.
  if (declared && hasModifier(declared, SyntaxKind.Decorator)) return 'unknown';
  return statements.some((statement) => mayCreate(statement, field, enums)) ? 'unknown' : 'absent';
}

/** For the statement `this.label = …`, the result is `label`. */
function fieldAssignedBy(statement: ts.Statement, { SyntaxKind }: Enums): string | undefined {
  if (statement.kind !== SyntaxKind.ExpressionStatement) return undefined;
  const { kind, operatorToken, left } = (statement as ts.ExpressionStatement)
    .expression as ts.BinaryExpression;
  if (kind !== SyntaxKind.BinaryExpression || operatorToken.kind !== SyntaxKind.EqualsToken) return undefined;
  if (left.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
  const { expression, name } = left as ts.PropertyAccessExpression;
  return expression.kind === SyntaxKind.ThisKeyword ? name.text : undefined;
}

/** A statement may create the field if it does more with `this` than to read or assign other fields. */
function mayCreate(statement: ts.Statement, field: string, { SyntaxKind }: Enums): boolean {
  return findAll(statement, ({ kind }) => kind === SyntaxKind.ThisKeyword).some(({ parent }) => {
    if (parent.kind !== SyntaxKind.PropertyAccessExpression || nameOf(parent) === field) return true;
    const call = parent.parent as ts.CallExpression;
    return call.kind === SyntaxKind.CallExpression && call.expression === parent;
  });
}

function isParameterProperty(parameter: ts.ParameterDeclaration, { SyntaxKind }: Enums): boolean {
  const { PublicKeyword, ProtectedKeyword, PrivateKeyword, ReadonlyKeyword, OverrideKeyword } = SyntaxKind;
  const modifiers = [PublicKeyword, ProtectedKeyword, PrivateKeyword, ReadonlyKeyword, OverrideKeyword];
  return hasModifier(parameter, ...modifiers);
}
