// The tooling may ask a compiler these questions. Nothing outside this folder knows which version answers.
//
// Most questions take a list and give one. In TypeScript 7 each request crosses to another process, and a list can
// cross as one.

import type { Budget } from '../../errors/budget.js';
import type { CallKind, Declarations, Span, Type } from './declared.js';

export interface Compiler {
  readonly major: number;
  /** Lists the files that a tsconfig includes. */
  filesOf(tsconfig: string): string[];
  /**
   * Makes a program of two files that exist only in memory. The program is valid until the next `open`. An import
   * that leads to the path of one of the `standIns` gets that, whatever is on disk.
   */
  open(tsconfig: MemoryFile, probe: MemoryFile, budget: Budget, standIns?: readonly MemoryFile[]): Program;
  /** Files on disk may have changed since they were read. */
  forgetFiles(): void;
  close(): void;
}

export interface MemoryFile {
  readonly path: string;
  readonly text: string;
}

export interface CompilerMessage {
  readonly file: string | undefined;
  readonly start: number;
  readonly code: number;
  /** The text is shown to the user when the code is not known. It is never parsed. */
  readonly message: string;
}

export interface Program {
  readonly types: Types;
  readonly declarations: Declarations;
  /** Lists the type errors that start in a span of the probe. */
  readonly errorsIn: (span: Span) => CompilerMessage[];
  /** Lists the errors in a span that would keep the declarations of the probe from being emitted. */
  readonly declarationErrorsIn: (span: Span) => CompilerMessage[];
  /** An obstacle is an error in the tsconfig, or a syntax error in any file. No answer can be trusted while there is one. */
  obstacle(): string | undefined;
  sourceFiles(): readonly string[];
  /** Finds where an import's specifier leads. A module that is only declared has no file. */
  moduleAt(specifier: Span): { readonly file: string | undefined; readonly exports: string[] } | undefined;
  typesAt(spans: readonly Span[]): Type[];
  /** The expected type of a value is the type of the parameter, field or member that it is given to. */
  expectedTypesAt(spans: readonly Span[]): (Type | undefined)[];
  /** Counts the type parameters of the named type that have no default. */
  requiredTypeArgumentsAt(name: Span): number;
}

/** An export is a class without type parameters, a generic class or function, or anything else. */
export type Form = 'class' | 'generic' | 'other';

export interface Signature {
  readonly typeParameters: readonly Type[];
  readonly parameters: readonly SignatureParameter[];
}

export interface SignatureParameter {
  readonly type: Type;
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** The annotation of the parameter names these types. */
  readonly mentions: readonly Type[];
}

/** A field that is only declared is in the type of a new instance, but is absent from the instance. A method is no field. */
export type Presence = 'present' | 'absent' | 'method' | 'unknown';

export interface Types {
  nameOf(type: Type): string;
  isAny(type: Type): boolean;
  /** Only `any` and `unknown` take anything. */
  takesAnything(type: Type): boolean;
  isUnion(type: Type): boolean;
  /** A union or a list does not count as an object. */
  isObject(type: Type): boolean;
  /** Tells whether a type is, or has among its members, one particular string or number. */
  hasLiterals(type: Type): boolean;
  /** Lists the members of a union, or else the type itself. */
  alternativesOf(type: Type): readonly Type[];
  /** Tells whether each alternative of `actual` is exactly the text of a member of an enum in `expected`. */
  isEnumValue(actual: Type, expected: Type): boolean;
  /** Tells whether a type is, or may be, a thenable that is not a native promise. */
  isForeignThenable(type: Type): boolean;
  /** The widened type of `"info"` is `string`. */
  widened(type: Type): Type;
  withoutNullish(type: Type): Type;
  requiredMemberNamesOf(type: Type): string[];
  memberNamesOf(type: Type): string[];
  signaturesOf(type: Type, kind: CallKind): Signature[];
  formsOf(values: readonly Type[]): Form[];
  /** The type arguments `unknown` and `never` count as empty, because they say nothing. */
  hasEmptyArguments(instance: Type): boolean;
  argumentsOf(instance: Type): readonly Type[];
  /** Lists the type arguments of the alias that a type is named by. */
  aliasArgumentsOf(type: Type): readonly Type[];
  constraintOf(typeParameter: Type): Type | undefined;
  /** An incomplete type holds a name that the compiler could not resolve, and so fits what it should not. */
  incompleteAmong(types: readonly Type[]): Set<Type>;
  /** `definesFields` says whether the classes of a file are compiled so that every field is created. */
  presenceOf(instance: Type, field: string, definesFields: (file: string) => boolean): Presence;
}
