import type ts from 'typescript';
import { isTypeScript } from '../../classes/module-files.js';
import { zip } from '../../support/lists.js';
import { has, type Backend, type Declaration } from './backend.js';
import type { Form, Signature, SignatureParameter, Types } from './compiler.js';
import type { CallKind } from './declared.js';
import { presenceOf } from './fields.js';
import { isForeignThenable } from './heritage.js';
import { incompleteAmong, typeArgumentsOf } from './incomplete-types.js';
import { typeNamesIn } from './syntax-tree.js';

export function typesOf(backend: Backend): Types {
  const { checker, enums } = backend;
  const { SignatureKind, SymbolFlags, TypeFlags } = enums;

  const alternativesOf = (type: ts.Type): readonly ts.Type[] =>
    has(type, TypeFlags.Union) ? backend.constituentsOf(type) : [type];

  // The compiler makes up names for symbols and #private members.
  const membersOf = (type: ts.Type): ts.Symbol[] =>
    checker
      .getPropertiesOfType(checker.getApparentType(type))
      .filter(({ name }) => !/^(#|__[@#]|\ufffd)/.test(name));

  function parameterOf(symbol: ts.Symbol): SignatureParameter {
    const node = backend.declarationsOf(symbol)[0]?.node() as ts.ParameterDeclaration | undefined;
    const type = checker.getTypeOfSymbol(symbol);
    if (node?.kind !== enums.SyntaxKind.Parameter)
      return { type, isOptional: false, isRest: false, mentions: [] };
    return {
      type,
      isOptional: backend.isOptional(node),
      isRest: node.dotDotDotToken !== undefined,
      mentions: node.type ? backend.typesAt(typeNamesIn(node.type, enums)) : [],
    };
  }

  function signaturesOf(type: ts.Type, kind: CallKind): Signature[] {
    const signatureKind = kind === 'call' ? SignatureKind.Call : SignatureKind.Construct;
    return backend.signaturesOf([type], signatureKind)[0]!.map((signature) => ({
      typeParameters: signature.getTypeParameters() ?? [],
      parameters: signature.getParameters().map(parameterOf),
    }));
  }

  function formsOf(values: readonly ts.Type[]): Form[] {
    const symbols = backend.symbolsOf(values);
    backend.prefetch(symbols.filter((symbol) => symbol !== undefined));
    const isPlainClass = (symbol: ts.Symbol | undefined): boolean =>
      symbol !== undefined &&
      has(symbol, SymbolFlags.Class) &&
      backend.declarationsOf(symbol).every((each) => !hasTypeParameters(each));
    const others = values.filter((_, i) => !isPlainClass(symbols[i]));
    const constructors = zip(others, backend.signaturesOf(others, SignatureKind.Construct));
    const calls = zip(others, backend.signaturesOf(others, SignatureKind.Call));
    return values.map((type) => {
      const signatures = constructors.get(type)?.length === 0 ? calls.get(type) : constructors.get(type);
      const isGeneric = signatures?.some(({ typeParameters = [] }) => typeParameters.length > 0);
      return isGeneric === undefined ? 'class' : isGeneric ? 'generic' : 'other';
    });
  }

  return {
    // A module's own type is named by its absolute path.
    nameOf: (type: ts.Type) =>
      checker.typeToString(type).replace(/import\("[^"]*\/([^"/]*)"/g, 'import("$1"'),
    isAny: (type) => has(type, TypeFlags.Any),
    takesAnything: (type) => has(type, TypeFlags.Any | TypeFlags.Unknown),
    isUnion: (type) => has(type, TypeFlags.Union),
    isObject: (type: ts.Type) => has(type, TypeFlags.Object) && !checker.isArrayLikeType(type),
    hasLiterals: (type: ts.Type) =>
      alternativesOf(type).some((member) =>
        has(member, TypeFlags.StringLiteral | TypeFlags.NumberLiteral | TypeFlags.TemplateLiteral),
      ),
    alternativesOf,
    isEnumValue: (actual: ts.Type, expected: ts.Type) =>
      alternativesOf(actual).every(
        (text) =>
          has(text, TypeFlags.StringLiteral) &&
          !has(text, TypeFlags.EnumLiteral) &&
          alternativesOf(expected).some(
            (member) =>
              has(member, TypeFlags.EnumLiteral) &&
              (member as ts.LiteralType).value === (text as ts.LiteralType).value,
          ),
      ),
    isForeignThenable: (type: ts.Type) =>
      alternativesOf(type).some((each) => isForeignThenable(backend, each)),
    widened: (type: ts.Type) => checker.getBaseTypeOfLiteralType(type),
    withoutNullish: (type: ts.Type) => checker.getNonNullableType(type),
    memberNamesOf: (type: ts.Type) => membersOf(type).map(({ name }) => name),
    requiredMemberNamesOf: (type: ts.Type) =>
      membersOf(type).flatMap((member) => (has(member, SymbolFlags.Optional) ? [] : member.name)),
    signaturesOf,
    formsOf,
    hasEmptyArguments: (instance: ts.Type) =>
      typeArgumentsOf(backend, instance).some((argument) =>
        has(argument, TypeFlags.Unknown | TypeFlags.Never),
      ),
    argumentsOf: (instance: ts.Type) => typeArgumentsOf(backend, instance),
    aliasArgumentsOf: (type: ts.Type) => backend.aliasArgumentsOf(type),
    constraintOf: (typeParameter: ts.Type) => checker.getBaseConstraintOfType(typeParameter),
    incompleteAmong: (types: readonly ts.Type[]) => incompleteAmong(backend, types),
    presenceOf: (instance: ts.Type, field, definesFields) =>
      presenceOf(backend, instance, field, definesFields),
  };
}

/** JSDoc can declare type parameters that no tree shows, so a class in JavaScript is assumed to have some. */
function hasTypeParameters(declaration: Declaration): boolean {
  if (!isTypeScript(declaration.path)) return true;
  return (declaration.node() as ts.ClassDeclaration).typeParameters !== undefined;
}
