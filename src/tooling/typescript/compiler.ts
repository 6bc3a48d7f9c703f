// What the tooling may ask of a compiler. Nothing outside this folder knows which version answers.
//
// Most questions take a list and give one. In TypeScript 7 each request crosses to another process, and a
// list can cross as one.

import type { Budget } from '../../errors/budget.js';
import type { CallKind, Declarations, Span, Type } from './declared.js';

export interface Compiler {
  readonly major: number;
  /** The files that a tsconfig includes. */
  filesOf(tsconfig: string): string[];
  /** A program made of two files that exist only in memory. It is good until the next `open`. */
  open(tsconfig: MemoryFile, probe: MemoryFile, budget: Budget): Program;
  /** Files on disk may have changed since they were read. */
  forgetFiles(): void;
  close(): void;
}

export interface MemoryFile {
  readonly path: string;
  readonly text: string;
}

/** An error as the compiler reports it. */
export interface CompilerMessage {
  readonly file: string | undefined;
  readonly start: number;
  readonly code: number;
  /** To be passed on when the code is not known. It is never parsed. */
  readonly message: string;
}

export interface Program {
  readonly types: Types;
  readonly declarations: Declarations;
  /** The type errors that start in a span of the probe. */
  readonly errorsIn: (span: Span) => CompilerMessage[];
  /** The errors in a span that would keep the declarations of the probe from being emitted. */
  readonly declarationErrorsIn: (span: Span) => CompilerMessage[];
  /** An error in the tsconfig, or of syntax in any file. No verdict can be trusted while there is one. */
  obstacle(): string | undefined;
  sourceFiles(): readonly string[];
  /** Where an import's specifier leads. A module that is only declared has no file. */
  moduleAt(specifier: Span): { readonly file: string | undefined; readonly exports: string[] } | undefined;
  typesAt(spans: readonly Span[]): Type[];
  /** The type that the place of each value asks for: that of a parameter, a field or a member. */
  expectedTypesAt(spans: readonly Span[]): (Type | undefined)[];
  /** How many type arguments the type of this name cannot do without. */
  requiredTypeArgumentsAt(name: Span): number;
}

/** What an export is to `new`: a class with or without type parameters, or anything else. */
export type Form = 'class' | 'generic' | 'other';

export interface Signature {
  readonly typeParameters: readonly Type[];
  readonly parameters: readonly SignatureParameter[];
}

export interface SignatureParameter {
  readonly type: Type;
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** The named types in its annotation. */
  readonly mentions: readonly Type[];
}

/** Whether a new instance has a field. A field that is only declared is in its type, but not on it. */
export type Presence = 'present' | 'absent' | 'unknown';

export interface Types {
  nameOf(type: Type): string;
  isAny(type: Type): boolean;
  /** Whether it is `any` or `unknown`. */
  takesAnything(type: Type): boolean;
  isUnion(type: Type): boolean;
  /** Whether it is one object type, and no list. */
  isObject(type: Type): boolean;
  /** Whether it is, or has among its members, one particular string or number. */
  hasLiterals(type: Type): boolean;
  /** The members of a union, or else the type itself. */
  alternativesOf(type: Type): readonly Type[];
  /** Whether `actual` is the very text that a member of an enum in `expected` has. */
  isEnumValue(actual: Type, expected: Type): boolean;
  /** Whether it is, or may be, a thenable that is no native promise. */
  isForeignThenable(type: Type): boolean;
  /** `string` for `"info"`. */
  widened(type: Type): Type;
  withoutNullish(type: Type): Type;
  requiredMemberNamesOf(type: Type): string[];
  memberNamesOf(type: Type): string[];
  signaturesOf(type: Type, kind: CallKind): Signature[];
  formsOf(values: readonly Type[]): Form[];
  /** The type arguments of an instance that say nothing: `unknown` and `never`. */
  hasEmptyArguments(instance: Type): boolean;
  argumentsOf(instance: Type): readonly Type[];
  /** The type arguments of the alias that a type is named by. */
  aliasArgumentsOf(type: Type): readonly Type[];
  constraintOf(typeParameter: Type): Type | undefined;
  /** Those that hold a name which the compiler could not resolve, and so fit what they should not. */
  incompleteAmong(types: readonly Type[]): Set<Type>;
  /** `definesFields` says whether the classes of a file are compiled so that every field is created. */
  presenceOf(instance: Type, field: string, definesFields: (file: string) => boolean): Presence;
}
