// A shape describes a type by its declaration: what it is called, extends and implements. Autowiring goes by
// shapes, where the checker alone would go by structure. They are plain data, and the same from every compiler.

import type { SourceRange } from '../../errors/diagnostic.js';

/** A span of the probe stands for the smallest node that covers it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A type belongs to one program. Equal types are the same object. */
export interface Type {
  readonly flags: number;
}

/** An annotation is a piece of source that names types. It shows aliases that the types themselves have forgotten. */
export type Annotation = object;

export type CallKind = 'call' | 'construct';

/**
 * - `declared`: an instance of a class or an interface;
 * - `literal`, `function`: written out, as `{ db: Db }` and `() => Db`;
 * - `variable`: a type parameter;
 * - `top`: `any`, `unknown` or `object`, which say nothing;
 * - `unresolved`: a name from an import that fails;
 * - `uninferred`: a type argument of a component that neither its arguments nor its `as` give.
 */
export type ShapeForm =
  | 'declared'
  | 'literal'
  | 'function'
  | 'union'
  | 'intersection'
  | 'variable'
  | 'primitive'
  | 'nullish'
  | 'top'
  | 'unresolved'
  | 'uninferred'
  | 'other';

/** If a type contains itself, so does its shape. */
export interface TypeShape {
  readonly type: Type;
  /** This is set where type parameters have been replaced or are still open, so that `type` is not exact. */
  readonly isApproximate?: boolean;
  readonly form: ShapeForm;
  /** The type is an instance of this class or interface. */
  readonly named?: TypeReference | undefined;
  /** The type was written as this type alias. */
  readonly alias?: TypeReference | undefined;
  /** A `literal` or a `function` has its declaration here. All instances of a generic one share it. */
  readonly template?: object | undefined;
  /** A union or an intersection has members. The member of a variable is its constraint, if it has one. */
  readonly members: readonly TypeShape[];
}

export interface TypeReference {
  readonly origin: TypeOrigin;
  readonly args: readonly TypeShape[];
}

/** The origin of a type is the class, interface or type alias that declares it. */
export interface TypeOrigin {
  readonly name: string;
  /** The language itself declares built-in types, such as `Array` and `Promise`. */
  readonly isBuiltIn: boolean;
  readonly isClass: boolean;
  readonly isAbstract: boolean;
  readonly typeParameters: readonly TypeShape[];
  /** The bases are what it extends and implements, in terms of its own type parameters. */
  readonly bases: readonly TypeShape[];
  /** The bases are written here. */
  readonly heritage: readonly Annotation[];
  /** This file declares the type. */
  readonly path: string;
  /** The range covers the name in the declaration. */
  range(): SourceRange;
}

export interface Overload {
  readonly isPublic: boolean;
  readonly parameters: readonly ArgumentSlot[];
  /** Only an overload with type parameters has its result here. */
  readonly result: TypeShape | undefined;
}

/** A slot is a parameter, or a member of an object that a parameter takes. */
export interface ArgumentSlot {
  /** A destructured parameter has no name. */
  readonly name: string | undefined;
  readonly shape: TypeShape;
  /** A parameter with a default is optional too. */
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** This is set for a private or protected member. */
  readonly isHidden: boolean;
  /** A default is `empty` if it is `{}`, which only makes the members optional. */
  readonly fallback: 'none' | 'empty' | 'value';
  /** A destructured parameter gives these members a default. */
  readonly defaulted: readonly string[];
  readonly annotation: Annotation | undefined;
  /** If the annotation is a type parameter, one of these gives its type argument. */
  readonly surroundings?: readonly Annotation[];
  range(): SourceRange | undefined;
}

export interface ExportedClass {
  readonly exportName: string;
  /** This is the type of the class itself, whose overloads can be asked for. */
  readonly value: Type;
  readonly instance: TypeShape;
  readonly origin: TypeOrigin;
  /** A default export may have no class name. */
  readonly className: string | undefined;
  readonly hasPublicConstructor: boolean;
  /** This is set if the export is a constant that merely holds the class, or is a member of a namespace. */
  readonly isIndirect?: boolean;
  /** This file declares the class. */
  readonly path: string;
}

/** The names are the keys that lead to a member, or the one name of a function. */
export interface Derivation {
  readonly kind: 'member' | 'result';
  readonly names: readonly string[];
}

export interface MemberName {
  readonly name: string;
  readonly isOptional: boolean;
  readonly isMethod: boolean;
}

/** A map can name a type in this way. */
export interface TypeExport {
  /** The module is a package's, or else a file. */
  readonly module: { readonly specifier: string } | { readonly path: string };
  /** The name is `undefined` if the module does not export the type. */
  readonly name: string | undefined;
  /** This is set if the annotation names the type without type arguments, and so takes their defaults. */
  readonly isUsedBare: boolean;
  /** These functions and static methods of the module return the type. */
  makers(): string[];
  hasPublicConstructor(): boolean;
}

export interface Declarations {
  shapesOf(types: readonly Type[]): TypeShape[];
  overloadsOf(callees: readonly Type[], kind: CallKind): Overload[][];
  /** Lists the classes that the module of each import exports. */
  classesAt(specifiers: readonly Span[]): ExportedClass[][];
  /** Lists the classes that the value of a CommonJS module is, or holds. */
  classesIn(moduleValue: Type): ExportedClass[];
  /** Finds a module that exports a type. A package's type is looked for among the imports of the file of `usedAt`. */
  exportOf(origin: TypeOrigin, usedAt: Annotation | undefined): TypeExport;
  /** Finds where the type, the function's result or the constant that a span names has been declared. */
  annotationsAt(span: Span): Annotation[];
  /** Lists the alias that a type is written as in one of the annotations, then the alias that this stands for, and so on. */
  aliasesOf(shape: TypeShape, annotations: readonly Annotation[]): TypeOrigin[];
  /** Tells whether an annotation names this very type, and not only a type parameter that stands for it. */
  isNamedIn(shape: TypeShape, annotations: readonly Annotation[]): boolean;
  hasTypeArguments(annotation: Annotation): boolean;
  /** Tells whether an annotation takes its type from a member, as `Config['db']` does, or from the result of a function. */
  derivationOf(annotation: Annotation): Derivation | undefined;
  /** Gives the `T` of a `Pick<T, Keys>` or an `Omit<T, Keys>`, also behind an alias. */
  sourceOf(shape: TypeShape): TypeShape | undefined;
  /** Gives the elements of a tuple, as the parameters that they stand for in `rest`. Any other type has none. */
  elementsOf(rest: ArgumentSlot): ArgumentSlot[];
  /** This is cheaper than `membersOf`, as it reads no types. */
  memberNamesOf(object: TypeShape): readonly MemberName[];
  /** Lists what a function returns, once that is awaited, or what a class constructs. */
  productsOf(shape: TypeShape): TypeShape[];
  /** Lists the classes that stand after a `new` in the function or constant that a span names, or in its helpers. */
  classesMadeAt(span: Span): TypeOrigin[];
  mayBeNull(shape: TypeShape): boolean;
  isCallable(shape: TypeShape): boolean;
  membersOf(object: TypeShape): ArgumentSlot[];
  /** Gives the result type of a function, but only if the function takes no arguments. */
  resultOf(fn: TypeShape): TypeShape | undefined;
  isAssignable(source: TypeShape, target: TypeShape): boolean;
  nameOf(shape: TypeShape): string;
}
