// Types as their declarations describe them: what they are called, extend and implement. Autowiring goes by
// this, where the checker alone would go by structure. It is plain data, and the same from every compiler.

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

/** One type. A type that contains itself gives shapes that do. */
export interface Shape {
  /** The compiler's own. Equal types are the same object. */
  readonly type: object;
  /** Set where type parameters have been replaced, or are still open, so that `type` is not the whole truth. */
  readonly isApproximate?: boolean;
  readonly form: ShapeForm;
  /** Its class or interface. */
  readonly named?: Application | undefined;
  /** The type alias that it was written as. */
  readonly alias?: Application | undefined;
  /** For a `literal` or a `function`: its declaration, which all instances of a generic one share. */
  readonly template?: object | undefined;
  /** Those of a union or an intersection. For a variable, its constraint if it has one. */
  readonly members: readonly Shape[];
}

/** A declaration with its type arguments. */
export interface Application {
  readonly origin: Origin;
  readonly args: readonly Shape[];
}

/** A class, an interface or a type alias. */
export interface Origin {
  readonly name: string;
  /** Whether the language itself declares it, as it does `Array` and `Promise`. */
  readonly isBuiltIn: boolean;
  readonly isClass: boolean;
  readonly isAbstract: boolean;
  readonly typeParameters: readonly Shape[];
  /** What it extends and implements, in terms of its type parameters. */
  readonly bases: readonly Shape[];
  place(): Place;
}

/** A place in a source file. Lines and columns count from 1. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** One overload of a constructor or a function. */
export interface Overload {
  readonly isPublic: boolean;
  readonly parameters: readonly Slot[];
  /** Set if it has type parameters. */
  readonly result: Shape | undefined;
}

/** A parameter, or a member of an object. */
export interface Slot {
  /** A parameter that is destructured has none. */
  readonly name: string | undefined;
  readonly shape: Shape;
  /** Also for a parameter with a default. */
  readonly isOptional: boolean;
  readonly isRest: boolean;
  place(): Place | undefined;
}

export interface ExportedClass<Type> {
  readonly exportName: string;
  /** The class itself, whose overloads can be asked for. */
  readonly value: Type;
  readonly instance: Shape;
  /** `undefined` for a default export that has no name. */
  readonly className: string | undefined;
  readonly hasPublicConstructor: boolean;
  /** The file that declares it. */
  readonly path: string;
}

export interface Declarations<Type, Span> {
  shapesOf(types: readonly Type[]): Shape[];
  overloadsOf(callees: readonly Type[], kind: 'call' | 'construct'): Overload[][];
  /** The classes that each import's module exports. */
  classesAt(specifiers: readonly Span[]): ExportedClass<Type>[][];
  /** The classes that a CommonJS module's value is, and holds. */
  classesIn(moduleValue: Type): ExportedClass<Type>[];
  /** The name that the file which declares it exports it by, if it does. */
  exportNameOf(origin: Origin): string | undefined;
  membersOf(object: Shape): Slot[];
  /** What a function returns, if it takes no arguments. */
  resultOf(fn: Shape): Shape | undefined;
  isAssignable(source: Shape, target: Shape): boolean;
  nameOf(shape: Shape): string;
}
