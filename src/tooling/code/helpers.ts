// Generated code may need these types and functions. A module gets only those that it uses.

import { reachableFrom } from '../../support/graph.js';

function overridesHelper(name: string, keyword: string): string {
  const lists = ['A1', 'A2', 'A3', 'A4', 'A5', 'A6'];
  const signatures = lists.map((list) => `${keyword}(...args: infer ${list}): any`).join('; ');
  return `type ${name}<F> = 0 extends 1 & F ? any[] : F extends { ${signatures} } ? ${lists.join(' | ')} : any[];`;
}

/** None of these leaves anything behind once it is compiled. */
const DECLARATIONS = [
  'type DefaultOf<M> = M extends Function ? M : M extends { default: infer D } ? D : M;',
  // The prototype of a generic class has `any` for each type parameter, where InstanceType has `unknown`.
  `type Instance<C> = C extends abstract new (...args: any) => infer T
  ? C extends { prototype: infer P } ? (unknown extends P ? T : P) : T
  : any;`,
  // A missing member is `any` here, because it is reported elsewhere.
  `type MemberOf<T, Key> = Key extends keyof NonNullable<T> ? NonNullable<T>[Key]
  : Key extends \`\${infer Index extends keyof NonNullable<T> & number}\` ? NonNullable<T>[Index] : any;`,
  // `keyof` lacks a private member. An index signature lets its key through, and the member then wins over the signature.
  `type ReachedMember<T, Key extends string> = 0 extends 1 & MemberOf<T, Key>
  ? (NonNullable<T> & { [key: string]: any })[Key] : MemberOf<T, Key>;`,
  // Which export holds a PEAR class cannot be known without loading its module.
  `type PearExport<M, Full, Last> = Full extends keyof M ? M[Full] : Last extends keyof M ? M[Last]
  : M extends { default: infer D } ? D : unknown;`,
  'type Result<F> = F extends () => infer R ? (R extends Promise<infer T> ? T : R) : any;',
  // A declaration file can hold no call, so this picks among the last four overloads as a call would.
  `type Returned<F, Args> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: any): infer R4;
} ? FirstFit<[[A1, R1], [A2, R2], [A3, R3]], Args, R4> : any;`,
  `type FirstFit<Overloads, Args, Last> = Overloads extends [[infer A, infer R], ...infer Rest]
  ? unknown extends R ? FirstFit<Rest, Args, Last> : Args extends A ? R : FirstFit<Rest, Args, Last>
  : Last;`,
  `type WithScope<Values, T> =
  <R>(values: Values, use: (instance: T) => R | PromiseLike<R>) => Promise<R>;`,

  // `CheckedWithScope` fits a parameter whose values are all scoped and include the needed ones. It also fits a
  // parameter that says nothing about the values.
  `type CheckedWithScope<Values, T, Scoped> =
  <Given>(values: Given & NeededValues<NotInferred<Given>, Values, Scoped>, use: (instance: T) => any) => Promise<any>;`,
  `type NeededValues<Given, Values, Scoped> = string extends keyof Given ? unknown : unknown extends Given ? unknown
  : object extends Required<Given> ? unknown : keyof Given extends Scoped ? Values : never;`,

  // A provider is called either with no arguments, or with those of one of the last six overloads of its maker.
  // `never[]` stands for no arguments: from `[]` the compiler would infer `undefined`.
  'type CheckedProvider<Overrides extends any[], T> = (...args: never[] | WithSurplus<Overrides>) => T;',
  'type EachProvider<All extends any[][], T> = { [Position in keyof All]: CheckedProvider<All[Position], T> }[number];',
  'type WithSurplus<Args> = Args extends any[] ? (number extends Args["length"] ? Args : [...Args, ...any[]]) : never;',
  overridesHelper('NewOverrides', 'new '),
  overridesHelper('CallOverrides', ''),
  // A generic maker is not known to need one particular object.
  'type LooseEach<Args extends any[]> = Extract<{ [Position in keyof Args]: AnyObjectFor<Args[Position]> }, any[]>;',
  'type AnyObjectFor<T> = T extends object ? object : T;',

  // `mapOf` takes its type arguments only from its place, so each member is checked by itself.
  'declare function mapOf<K = any, V = any>(entries: [NotInferred<K>, NotInferred<V>][]): Map<K, V>;',
  'type NotInferred<T> = [T][T extends any ? 0 : never];',
  // An enum need not be exported, so `enumMember` takes that from its place too. Any other text stays what it is.
  `declare function enumMember<const Text, Place = never>(text: Text): [Place] extends [never] ? never
  : Text extends \`\${Extract<Place, string>}\` ? MemberWith<Place, NotInferred<Text>> : NotInferred<Text>;`,
  'type MemberWith<Enum, Text> = Enum extends string ? (`${Enum}` extends Text ? Enum : never) : never;',
  // `never` fits anywhere, as `any` does, but leaves the other members of a union as they are.
  'type NotAny<T> = 0 extends 1 & T ? never : T;',

  // Each test is `false` only if every value of the type is bad, so `any` passes, and so does a union that may be good.
  'type Unless<T, Bad> = 0 extends 1 & T ? true : [T] extends [never] ? true : [T] extends [Bad] ? false : true;',
  'type NoPromise<T> = Unless<T, Promise<unknown>>;',
  'type NoThenable<T> = Unless<T, PromiseLike<unknown>>;',
  'type NoPrimitive<T> = Unless<T, string | number | boolean | bigint | symbol | null>;',

  'declare const anything: any;',
];

/** The key is the name that each declares. */
export const DECLARED_HELPERS: ReadonlyMap<string, string> = new Map(
  DECLARATIONS.map((text) => [/^(?:type|declare \w+) (\w+)/.exec(text)![1]!, text]),
);

/** Outside its strings, generated code has a map's text only as a key, or as a member after a dot. */
const STRING_OR_NAME = /"(?:[^"\\]|\\.)*"|\/\/.*|(?<![\w$.])[\w$]+(?![\w$]|\??:)/g;

/** Declares the helpers that some code uses, and those that these use in turn. `noUnusedLocals` forbids any other. */
export function helpersFor(code: string): string[] {
  const helpersIn = (text: string): string[] =>
    (text.match(STRING_OR_NAME) ?? []).filter((name) => DECLARED_HELPERS.has(name));
  const used = reachableFrom(helpersIn(code), (name) => helpersIn(DECLARED_HELPERS.get(name)!));
  return [...DECLARED_HELPERS].flatMap(([name, text]) => (used.has(name) ? text : []));
}

const FUNCTION_HELPERS = {
  defaultOf: {
    parameters: ['exported'],
    result: 'typeof exported !== "function" && exported?.__esModule ? exported.default : exported',
  },
  exportOf: {
    parameters: ['namespace', 'name'],
    result: 'name in namespace ? namespace[name] : namespace.default[name]',
  },
  pearExport: {
    parameters: ['found', 'full', 'last'],
    result:
      'found[full] ?? found[last] ?? found.default?.[full] ?? found.default?.[last] ?? found.default ?? found',
  },
} as const;

export type FunctionHelper = keyof typeof FUNCTION_HELPERS;

export function functionHelper(name: FunctionHelper, isTyped: boolean): string {
  const { parameters, result } = FUNCTION_HELPERS[name];
  const annotation = isTyped ? ': any' : '';
  const list = parameters.map((parameter) => parameter + annotation).join(', ');
  return `function ${name}(${list})${annotation} {\n  return ${result};\n}`;
}
