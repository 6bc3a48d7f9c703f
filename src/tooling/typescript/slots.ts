import type ts from 'typescript';
import { has, type Backend } from './backend.js';
import type { ArgumentSlot, MemberName, TypeShape } from './declared.js';
import type { ShapeReader } from './shapes.js';
import { hasModifier, nameOf, rangeOfName } from './syntax-tree.js';

/** These are `NoTruncation` and `InTypeAlias`, which have the same numbers in every compiler. */
const SPELLED_OUT = 1 | (1 << 23);

/** Describes parameters, the members of objects, and the elements of tuples. */
export class SlotReader {
  readonly #properties = new Map<object, readonly ts.Symbol[]>();
  readonly #names = new Map<object, readonly MemberName[]>();

  constructor(
    private readonly backend: Backend,
    private readonly shapes: ShapeReader,
  ) {}

  propertiesOf({ type }: TypeShape): readonly ts.Symbol[] {
    if (!this.#properties.has(type))
      this.#properties.set(type, this.backend.checker.getPropertiesOfType(type as ts.Type));
    return this.#properties.get(type)!;
  }

  memberNamesOf(shape: TypeShape): readonly MemberName[] {
    const { Optional, Method } = this.backend.enums.SymbolFlags;
    if (!this.#names.has(shape.type)) {
      const names = this.propertiesOf(shape).map((each) => ({
        name: each.name,
        isOptional: has(each, Optional),
        isMethod: has(each, Method),
      }));
      this.#names.set(shape.type, names);
    }
    return this.#names.get(shape.type)!;
  }

  slotsOf(symbols: readonly ts.Symbol[]): ArgumentSlot[] {
    const backend = this.backend;
    const { SymbolFlags, SyntaxKind } = backend.enums;
    const shapes = this.shapes.shapesOf(backend.valueTypesOf(symbols));
    return symbols.map((symbol, i) => {
      const node = backend.declarationsOf(symbol)[0]?.node();
      const isParameter = node?.kind === SyntaxKind.Parameter && !has(symbol, SymbolFlags.Property);
      const parameter = isParameter ? (node as ts.ParameterDeclaration) : undefined;
      const isDestructured = parameter?.name !== undefined && parameter.name.kind !== SyntaxKind.Identifier;
      return {
        name: isDestructured ? undefined : symbol.name,
        shape: shapes[i]!,
        isOptional: parameter
          ? parameter.initializer !== undefined || backend.isOptional(parameter)
          : has(symbol, SymbolFlags.Optional),
        isRest: parameter?.dotDotDotToken !== undefined,
        isHidden:
          !isParameter &&
          node !== undefined &&
          (symbol.name.includes('#') ||
            hasModifier(node, SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword)),
        fallback: this.#fallbackOf(parameter?.initializer),
        defaulted: isDestructured ? defaultedIn(parameter.name) : [],
        annotation: (node as ts.ParameterDeclaration | undefined)?.type,
        range: () => node && rangeOfName(node),
      };
    });
  }

  elementsOf(rest: ArgumentSlot): ArgumentSlot[] {
    if (rest.shape.form !== 'other') return [];
    const elements = this.propertiesOf(rest.shape).filter(({ name }) => /^\d+$/.test(name));
    if (elements.length === 0) return [];
    // TypeScript 7.0 tells the labels of a tuple only in its text.
    const text = this.backend.checker.typeToString(rest.shape.type as ts.Type, undefined, SPELLED_OUT);
    const labels = labelsIn(text);
    const sources = this.#parametersBehind(rest.annotation as ts.TypeReferenceNode | undefined);
    return this.slotsOf(elements).map((slot, i) => ({
      ...slot,
      name: labels[i] ?? `${rest.name ?? ''}[${i}]`,
      annotation: sources[i]?.annotation ?? rest.annotation,
      fallback: sources[i]?.fallback ?? slot.fallback,
      range: () => rest.range(),
    }));
  }

  /** The aliases and defaults of a `ConstructorParameters<typeof Base>` are written in the constructor of `Base`. */
  #parametersBehind(annotation: ts.TypeReferenceNode | undefined): ArgumentSlot[] {
    const backend = this.backend;
    const { Call, Construct } = backend.enums.SignatureKind;
    const name = (annotation?.typeName as ts.Identifier | undefined)?.text;
    if (name !== 'ConstructorParameters' && name !== 'Parameters') return [];
    const callees = backend.typesAt([...(annotation!.typeArguments ?? [])]);
    const [signatures = []] = backend.signaturesOf(callees, name === 'Parameters' ? Call : Construct);
    return this.slotsOf(backend.parametersOf(signatures.slice(-1)).flat());
  }

  #fallbackOf(initializer: ts.Expression | undefined): ArgumentSlot['fallback'] {
    if (!initializer) return 'none';
    const isObject = initializer.kind === this.backend.enums.SyntaxKind.ObjectLiteralExpression;
    return isObject && (initializer as ts.ObjectLiteralExpression).properties.length === 0
      ? 'empty'
      : 'value';
  }
}

function defaultedIn(pattern: ts.BindingPattern): string[] {
  return ([...pattern.elements] as ts.BindingElement[])
    .filter(({ initializer }) => initializer !== undefined)
    .flatMap((element) => (element.propertyName as ts.Identifier | undefined)?.text ?? nameOf(element) ?? []);
}

/** Reads the label of each element in the text of a tuple, such as `[db: Db, log?: Log]`. */
function labelsIn(tuple: string): (string | undefined)[] {
  let elements = tuple.slice(tuple.indexOf('[') + 1, -1).replace(/"(?:[^"\\]|\\.)*"|=>/g, '');
  const innermost = /[[({<][^[\](){}<>]*[\])}>]/g;
  while (elements.search(innermost) >= 0) elements = elements.replace(innermost, '');
  return elements.split(',').map((element) => /^\s*([\p{ID_Continue}$]+)\??:/u.exec(element)?.[1]);
}
