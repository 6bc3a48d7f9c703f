import type { ComponentReference, ReferenceOptions } from './component-reference.js';
import type { EnvironmentValue } from './environment-value.js';

export type Class<T = any> = new (...args: any[]) => T;
export type AnyFunction = (...args: any[]) => any;

/** The components of a factory that was given no type parameter: every string is a name. */
export type AnyComponents = Record<string, any>;
/** Any string for an untyped factory, and nothing for a typed one. */
export type UntypedName<Components> = string extends keyof Components ? string : never;

/**
 * What follows an `UntypedName`. No call of a typed factory has that many arguments, so the compiler leaves
 * the untyped overload out of its error, and lists the valid names. For that list, signatures also spell out
 * `keyof Components & string`: of an alias, an error shows only the name.
 */
export type UntypedRest<Components, Rest> = string extends keyof Components ? Rest : [never, never, never];

/** A `T`, or an object with its public members: only the class itself could have the private ones. */
export type Double<T> = T | PublicMembers<T>;

type PublicMembers<T> = T extends AnyFunction | Class
  ? never
  : T extends object
    ? object & Pick<T, keyof T>
    : never;

/** What may be written where a `T` is needed: a `T`, a placeholder for one, or plain data that holds placeholders. */
export type Wired<T> = T | ComponentReference<T> | EnvironmentValue<T> | WiredMembers<T>;

type WiredMembers<T> = T extends AnyFunction
  ? never
  : T extends readonly (infer Item)[]
    ? Item[] extends T
      ? readonly (Wired<Item> | ComponentReference<Item | undefined>)[]
      : WiredEach<T>
    : T extends object
      ? // Mapping a type drops its private members, and any look-alike would then pass for the class.
        { [Key in keyof T]: T[Key] } extends T
        ? WiredEach<T>
        : never
      : never;

export type WiredEach<T> = { readonly [Key in keyof T]: Wired<T[Key]> };

/** `Parameters` sees only the last overload. These see the last four. */
export type ArgumentsOf<F> = F extends {
  (...args: infer A): unknown;
  (...args: infer B): unknown;
  (...args: infer C): unknown;
  (...args: infer D): unknown;
}
  ? Declared<A, D> | Declared<B, D> | Declared<C, D> | D
  : never;

export type ConstructorArgumentsOf<F> = F extends {
  new (...args: infer A): unknown;
  new (...args: infer B): unknown;
  new (...args: infer C): unknown;
  new (...args: infer D): unknown;
}
  ? Declared<A, D> | Declared<B, D> | Declared<C, D> | D
  : never;

/** Overloads that do not exist are inferred as `unknown[]`, which would accept anything. */
type Declared<Args, Last> = unknown[] extends Args ? Last : Args;

/** The `prototype` of a generic class has `any` for each type parameter, where `InstanceType` has `unknown`. */
export type InstanceOf<K extends Class> = K extends { prototype: infer P }
  ? unknown extends P
    ? InstanceType<K>
    : P
  : InstanceType<K>;

/** Only a native promise is awaited, so `Awaited` would be wrong for other objects with a `then`. */
export type ResultOf<F> = 0 extends 1 & F ? any : F extends (...args: any[]) => infer R ? Settled<R> : never;

/** A library's promise may have every member of a native one. It has its own tag, and its own type after `then`. */
type Settled<R> =
  R extends Promise<infer T>
    ? 'Promise' extends R[typeof Symbol.toStringTag]
      ? T
      : Promise<any> extends ReturnType<R['then']>
        ? T
        : R
    : R;

type Setters<T> = {
  [
    Key in keyof T as Key extends `set${infer Name}`
      ? Name extends Capitalize<Name>
        ? T[Key] extends AnyFunction
          ? Uncapitalize<Name> | Name
          : never
        : never
      : never
  ]: ArgumentsOf<T[Key]>[0 & keyof ArgumentsOf<T[Key]>];
};

/** What each property of a `T` takes: the parameter of its setter, or else the type of its field. */
type Settable<T> = Setters<T> & Omit<T, keyof Setters<T>>;

export type Properties<T> = unknown extends T
  ? Readonly<Record<string, unknown>>
  : {
      readonly [Key in keyof Settable<T>]?:
        Wired<Settable<T>[Key]> | ComponentReference<Settable<T>[Key] | undefined>;
    } & ([keyof T] extends [never] ? Record<string, never> : unknown);

/** The methods of a `T` that can be called with no arguments. */
export type HookName<T> = unknown extends T
  ? string
  : { [Key in keyof T]-?: T[Key] extends (() => unknown) | undefined ? Key : never }[keyof T] & string;

export type MethodName<T> = unknown extends T
  ? string
  : { [Key in keyof T]-?: NonNullable<T[Key]> extends AnyFunction ? Key : never }[keyof T] & string;

/** What follows the method in `addCall`: its arguments, which may be left out if it needs none. */
export type CallArguments<T, Method> = unknown extends T
  ? [args?: readonly unknown[] | null]
  : ArgumentList<ArgumentsOf<T[Method & keyof T]>>;

type ArgumentList<Args> = [] extends Args ? [args?: WiredEach<Args> | null] : [args: WiredEach<Args>];

/** Stands for a `T` among a spec's arguments and properties. */
export type Injection<T> = { readonly '~injects': () => T };

/** The values that a scope is opened with. */
export type ScopeValues<Components> =
  Partial<Components> | { [Name in keyof Components]?: Double<Components[Name]> };

/** What a reference to a `T` injects under these options. */
export type Injected<T, Options extends ReferenceOptions, Components = AnyComponents> =
  | Delivered<
      Options extends { property: infer Path extends string } ? MemberAt<T, Path> : T,
      Options,
      Components
    >
  | ('optional' extends keyof Options ? (true extends Options['optional'] ? undefined : never) : never);

type Delivered<T, Options, Components> = Options extends { provider: true }
  ? (...args: any[]) => T
  : Options extends { promise: true }
    ? Promise<Awaited<T>>
    : Options extends { withScope: true }
      ? <R>(values: ScopeValues<Components>, use: (instance: T) => R | PromiseLike<R>) => Promise<R>
      : T;

/** A missing member is `unknown`, which fits no typed place. */
type MemberAt<T, Path extends string> = 0 extends 1 & T
  ? any
  : Path extends `${infer Key}.${infer Rest}`
    ? MemberAt<MemberAt<T, Key>, Rest>
    : NonNullable<T> extends infer Holder
      ? Path extends keyof Holder
        ? Holder[Path]
        : Holder extends readonly (infer Item)[]
          ? Path extends `${number}`
            ? Item
            : unknown
          : unknown
      : never;

/** A value with its placeholders replaced by what they inject. */
export type Resolved<T> = T extends { readonly '~injects': () => infer Target }
  ? Target
  : T extends AnyFunction
    ? T
    : { [Key in keyof T]: T[Key] } extends T
      ? { [Key in keyof T]: Resolved<T[Key]> }
      : T;

/** A case keeps its literals, but a list in it is no more read-only than one that is written anywhere else. */
export type ResolvedCase<T> = T extends readonly unknown[]
  ? { -readonly [Key in keyof T]: ResolvedCase<T[Key]> }
  : Resolved<T>;

export interface EnvironmentTypes {
  string: string;
  str: string;
  int: number;
  integer: number;
  float: number;
  bool: boolean;
  boolean: boolean;
  null: null;
  json: any;
}
