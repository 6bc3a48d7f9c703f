// Types as their declarations describe them: what they are called, extend and implement. Autowiring goes by
// this, where the checker alone would go by structure. It is plain data, and the same from every compiler.

import type { SourceRange } from '../../errors/diagnostic.js';

/** A stretch of the probe. It stands for the smallest node that covers it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A type of one program. Equal types are the same object. */
export interface Type {
  readonly flags: number;
}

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

/** One type. A type that contains itself gives shapes that do. */
export interface TypeShape {
  readonly type: Type;
  /** Set where type parameters have been replaced, or are still open, so that `type` is not the whole truth. */
  readonly isApproximate?: boolean;
  readonly form: ShapeForm;
  /** Its class or interface. */
  readonly named?: TypeReference | undefined;
  /** The type alias that it was written as. */
  readonly alias?: TypeReference | undefined;
  /** For a `literal` or a `function`: its declaration, which all instances of a generic one share. */
  readonly template?: object | undefined;
  /** Those of a union or an intersection. For a variable, its constraint if it has one. */
  readonly members: readonly TypeShape[];
}

/** A declaration with its type arguments. */
export interface TypeReference {
  readonly origin: TypeOrigin;
  readonly args: readonly TypeShape[];
}

/** A class, an interface or a type alias. */
export interface TypeOrigin {
  readonly name: string;
  /** Whether the language itself declares it, as it does `Array` and `Promise`. */
  readonly isBuiltIn: boolean;
  readonly isClass: boolean;
  readonly isAbstract: boolean;
  readonly typeParameters: readonly TypeShape[];
  /** What it extends and implements, in terms of its type parameters. */
  readonly bases: readonly TypeShape[];
  /** The range of its name. */
  range(): SourceRange;
}

/** One overload of a constructor or a function. */
export interface Overload {
  readonly isPublic: boolean;
  readonly parameters: readonly ArgumentSlot[];
  /** Set if it has type parameters. */
  readonly result: TypeShape | undefined;
}

/** A parameter, or a member of an object. */
export interface ArgumentSlot {
  /** A parameter that is destructured has none. */
  readonly name: string | undefined;
  readonly shape: TypeShape;
  /** Also for a parameter with a default. */
  readonly isOptional: boolean;
  readonly isRest: boolean;
  range(): SourceRange | undefined;
}

export interface ExportedClass {
  readonly exportName: string;
  /** The class itself, whose overloads can be asked for. */
  readonly value: Type;
  readonly instance: TypeShape;
  readonly origin: TypeOrigin;
  /** `undefined` for a default export that has no name. */
  readonly className: string | undefined;
  readonly hasPublicConstructor: boolean;
  /** The file that declares it. */
  readonly path: string;
}

export interface Declarations {
  shapesOf(types: readonly Type[]): TypeShape[];
  overloadsOf(callees: readonly Type[], kind: CallKind): Overload[][];
  /** The classes that each import's module exports. */
  classesAt(specifiers: readonly Span[]): ExportedClass[][];
  /** The classes that a CommonJS module's value is, and holds. */
  classesIn(moduleValue: Type): ExportedClass[];
  /** The name that the file which declares it exports it by, if it does. */
  exportNameOf(origin: TypeOrigin): string | undefined;
  membersOf(object: TypeShape): ArgumentSlot[];
  /** What a function returns, if it takes no arguments. */
  resultOf(fn: TypeShape): TypeShape | undefined;
  isAssignable(source: TypeShape, target: TypeShape): boolean;
  nameOf(shape: TypeShape): string;
}
