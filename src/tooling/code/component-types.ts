import type { PlanNode } from '../../plan/plan-node.js';
import { toValue } from '../../specs/values.js';
import { forEachStrongComponent, reachableFrom } from '../../support/graph.js';
import { groupBy } from '../../support/lists.js';
import { charge, TOOLING_COST } from '../costs.js';
import { forwardedBy, type Wiring } from '../wiring.js';
import { ArgumentCode } from './argument-code.js';
import type { Imports, ResolvedMention } from './imports.js';
import { accessOf, blockOf, listOf, nameOf, stringOf } from './syntax.js';
import type { TypeFacts } from './type-facts.js';
import { ValueCode, type ComponentTypeSource } from './value-code.js';

/**
 * In a `probe`, the setting `info` has the type `"info"`, and what has no known type fits anywhere. The `calls` of a
 * module have the same types, with a variable for each component. A file of `declarations` can hold no call.
 */
export type Purpose = 'probe' | 'calls' | 'module' | 'declarations';

interface TypeCode {
  readonly node: PlanNode;
  /** Other components see this type. It is the `as`, if there is one. */
  readonly type: string;
  /** The component really has this type. For a component with `as`, only a probe needs it. */
  readonly own: string;
  /**
   * This function is never called. The type of a real call is right for overloads and generics, where `ReturnType`
   * is not.
   */
  readonly call: string | undefined;
  /** The code uses the types of these components. */
  readonly uses: ReadonlySet<string>;
}

/** Writes the TypeScript type of each component of a map, for both `check` and `generate`. */
export class ComponentTypes implements ComponentTypeSource {
  readonly values: ValueCode;
  readonly arguments: ArgumentCode;
  /** The entries are by name, with dependencies first. */
  readonly #entries = new Map<string, TypeCode>();
  #used = new Set<string>();
  /** The calls use these components as what they really are, and not only as their `as`. */
  readonly #withOwnVariable = new Set<PlanNode>();

  /** With the purpose `calls`, `shown` are the types that the same module exports. */
  constructor(
    private readonly wiring: Wiring,
    private readonly imports: Imports,
    private readonly facts: TypeFacts,
    private readonly purpose: Purpose,
    private readonly shown?: ComponentTypes,
  ) {
    this.values = new ValueCode(wiring, imports, this);
    this.arguments = new ArgumentCode(wiring, imports, this, this.values);
    let length = 0;
    for (const node of wiring.dependenciesFirst()) {
      const [code, uses] = this.trackUses(() => this.#codeOf(node));
      this.#entries.set(node.name, { node, ...code, uses });
      length += code.own.length + (code.call?.length ?? 0);
      charge(wiring.budget, 'the types', length * TOOLING_COST.codeCharacter + this.#entries.size);
    }
  }

  /** Runs `write`, and also returns the components whose types it used. */
  trackUses<T>(write: () => T): [T, Set<string>] {
    const used = (this.#used = new Set());
    const result = write();
    this.#used = new Set();
    return [result, used];
  }

  get isExact(): boolean {
    return this.purpose === 'probe' || this.purpose === 'calls';
  }

  /** Declares `type Components` in the order of the map. */
  get declaration(): string {
    const names = [...this.wiring.nodes.keys()];
    return this.#declarationOf(names.map((name) => this.#entries.get(name)!));
  }

  /** Declares the calls and `type Components` for these components, and for those that their types use. */
  declarationsFor(names: Iterable<string>): string {
    const needed = reachableFrom(names, (name) => this.#entries.get(name)!.uses);
    const entries = [...this.#entries.values()].filter(
      ({ node }) => needed.has(node.name) && this.#inlineTypeOf(node) === undefined,
    );
    return [...entries.flatMap(({ call }) => call ?? []), this.#declarationOf(entries)].join('\n');
  }

  /** Declares a variable for each of these components, and for those that their types use. */
  variablesFor(names: Iterable<string>): string[] {
    const needed = reachableFrom(names, (name) => this.#entries.get(name)!.uses);
    return [...this.#entries.values()]
      .filter(({ node }) => needed.has(node.name))
      .flatMap(({ node, type, own, call }) => [
        ...(call ? ['// @ts-ignore: only the type of this call is needed.', call.replace(/\n */g, ' ')] : []),
        ...(this.#withOwnVariable.has(node)
          ? [`declare const ${this.imports.identifierOf(node, 'own')}: ${own};`]
          : []),
        `declare const ${this.imports.identifierOf(node, '')}: ${type};`,
      ]);
  }

  standIn(type: string): string {
    const variable = this.purpose === 'calls' ? /^typeof ([\w$.]+)$/.exec(type)?.[1] : undefined;
    return variable ?? `anything as ${type}`;
  }

  /** Gives each component a number, which stays the same as long as all the code behind its type does. */
  versions(known: Map<string, number>): Map<string, number> {
    const versions = new Map<string, number>();
    const usedBy = ({ uses }: TypeCode): TypeCode[] => [...uses].map((name) => this.#entries.get(name)!);
    forEachStrongComponent([...this.#entries.values()], usedBy, (group) => {
      const code = group.map(({ node, type, own, call, uses }) => {
        const exports = this.imports.mentionsOf(node).map((mention) => this.imports.keyOf(mention));
        return [type, own, call, exports, [...uses].map((name) => versions.get(name))].join('\n');
      });
      const key = code.join('\n');
      if (!known.has(key)) known.set(key, known.size);
      for (const { node } of group) versions.set(node.name, known.get(key)!);
    });
    return versions;
  }

  typeOfName(name: string): string {
    const node = this.wiring.nodes.get(name);
    if (!node) return 'any';
    this.#used.add(name);
    if (this.purpose === 'calls') return `typeof ${this.imports.identifierOf(node, '')}`;
    const holder = this.wiring.isUndecorated(name) ? 'Undecorated' : 'Components';
    return this.#inlineTypeOf(node) ?? `${holder}[${stringOf(name)}]`;
  }

  typeOfKey(holder: string, key: string): string {
    const helper = this.isExact && this.facts.typesPrivateMembers ? 'ReachedMember' : 'MemberOf';
    return `${helper}<${holder}, ${stringOf(key)}>`;
  }

  /** Names the type that the call of a component returns, before a promise is awaited. */
  returnTypeOf(node: PlanNode): string | undefined {
    this.#used.add(node.name);
    const hasCall = this.#entries.get(node.name)?.call !== undefined;
    return hasCall ? `ReturnType<typeof ${this.#callIdentifierOf(node)}>` : undefined;
  }

  callOf(node: PlanNode): string | undefined {
    return this.#entries.get(node.name)!.call;
  }

  /** A component has its own type before `as` narrows it. */
  ownTypeOf(node: PlanNode): string {
    const { type, own } = this.#entries.get(node.name)!;
    const seen = this.typeOfName(node.name);
    if (own === type) return seen;
    if (this.purpose !== 'calls') return own;
    this.#withOwnVariable.add(node);
    return `typeof ${this.imports.identifierOf(node, 'own')}`;
  }

  /** Names the type that the `as` of a component declares. */
  declaredTypeOf(node: PlanNode): string | undefined {
    const mention = this.imports.mentionOf(node, 'as');
    return mention ? this.#namedType(mention) : node.spec.as && this.#unknownType;
  }

  #codeOf(node: PlanNode): Pick<TypeCode, 'type' | 'own' | 'call'> {
    const declared = this.declaredTypeOf(node);
    if (declared && !this.isExact) return { type: declared, own: declared, call: undefined };
    const { own, call } = this.#ownCodeOf(node, declared);
    return { type: declared ?? own, own, call };
  }

  get #unknownType(): string {
    return this.isExact ? 'any' : 'unknown';
  }

  #namedType(mention: ResolvedMention): string {
    const code = this.imports.codeOf(mention);
    if (mention.source.isPear) return `Instance<typeof ${code}>`;
    const fact = this.facts.exports?.get(mention);
    const count = fact?.kind === 'type' ? fact.requiredArguments : 0;
    return count === 0 ? code : `${code}<${Array(count).fill('any').join(', ')}>`;
  }

  #ownCodeOf(node: PlanNode, declared: string | undefined): { own: string; call?: string } {
    const { kind, target } = node.spec;
    const args = node.spec.args.map(toValue);
    const receiver = node.spec.receiver && toValue(node.spec.receiver);
    if (kind === 'value') return { own: this.values.typeOf(args[0]!) };
    const mention = this.imports.mentionOf(node, 'target');
    if (!mention && !receiver) return { own: this.#unknownType };
    if (kind === 'provided') return { own: this.#namedType(mention!) };
    const maker = mention && this.imports.codeOf(mention);
    const plain = this.#plainTypeOf(node);
    if (plain !== undefined) return { own: plain };
    if (kind === 'class' && !this.isInferred(node)) return { own: `Instance<typeof ${maker!}>` };
    if (this.#isAsShown(node)) return { own: this.shown!.typeOfName(node.name) };

    if (!this.#mayCall(node)) {
      const callee = receiver
        ? `NonNullable<${this.typeOfKey(this.values.typeOf(receiver), target as string)}>`
        : `typeof ${maker!}`;
      const given = args.map((arg) =>
        this.arguments.isKnown(arg) ? this.values.typeOf(arg, 'argument', true) : 'any',
      );
      const returned = `Returned<${callee}, [${given.join(', ')}]>`;
      return { own: this.#resultOf(node, `() => ${returned}`) };
    }

    const identifier = this.#callIdentifierOf(node);
    const callee = receiver
      ? `(${this.arguments.argument(receiver, 'item')})${accessOf(target as string)}`
      : maker!;
    const codes = args.map((arg) =>
      this.facts.uniform?.has(node) ? this.arguments.uniformArgument(arg) : this.arguments.argument(arg),
    );
    const list = listOf(`${kind === 'class' ? 'new ' : ''}${callee}(`, codes, ')');
    // `satisfies` lends the call its type arguments, and leaves it its own type.
    const promise = node.spec.isAsync ? 'PromiseLike' : 'Promise';
    const context = kind === 'class' ? declared : `${declared} | ${promise}<${declared}>`;
    return {
      own: this.#resultOf(node, `typeof ${identifier}`),
      call: `const ${identifier} = () => ${declared ? `${list} satisfies ${context!}` : list};`,
    };
  }

  /** Names the type of the component, given the type of a function that makes the call. */
  #resultOf(node: PlanNode, caller: string): string {
    if (node.spec.kind === 'class' || this.facts.unawaited?.has(node)) return `ReturnType<${caller}>`;
    return node.spec.isAsync ? `Awaited<ReturnType<${caller}>>` : `Result<${caller}>`;
  }

  /** A program should not ask for what a decorator wraps, so such components are declared in a type of their own. */
  #declarationOf(entries: readonly TypeCode[]): string {
    const groups = groupBy(entries, ({ node }) => this.wiring.isUndecorated(node.name));
    const declare = (name: string, group: readonly TypeCode[] = []): string => {
      const members = group.map(({ node, type }) => `${nameOf(node.name)}: ${type}`);
      return blockOf(`export type ${name} = {`, members, '};', ';');
    };
    const components = declare('Components', groups.get(false));
    return groups.has(true) ? `${components}\n${declare('Undecorated', groups.get(true))}` : components;
  }

  /** Most components are of a plain class. A probe names that class directly, which halves the compiler's work on it. */
  #plainTypeOf(node: PlanNode): string | undefined {
    const mention = this.imports.mentionOf(node, 'target');
    if (!this.isExact || node.spec.kind !== 'class' || !mention) return undefined;
    const fact = this.facts.exports?.get(mention);
    if (fact?.kind !== 'value' || fact.form !== 'class') return undefined;
    const code = this.imports.codeOf(mention);
    if (this.purpose === 'probe') return `typeof ${code}.prototype`;
    // A module outlives the class as it is now. Once that is generic, its prototype would fit any type arguments.
    const isImported = this.imports.bindingOf(mention).access === 'direct';
    return fact.isAlsoType && isImported ? code : `InstanceType<typeof ${code}>`;
  }

  /** Tells whether the type of a component is written as just the name of its class. */
  hasBareType(node: PlanNode): boolean {
    const mention = this.imports.mentionOf(node, 'target');
    return mention !== undefined && this.#plainTypeOf(node) === this.imports.codeOf(mention);
  }

  /** A probe refers to some components by this type, and not by their member of `Components`. */
  #inlineTypeOf(node: PlanNode): string | undefined {
    return node.spec.as === undefined ? this.#plainTypeOf(node) : undefined;
  }

  /** The arguments of a provider replace those of the constructor or function that makes its component. */
  overridesOf(name: string): string | undefined {
    if (!this.isExact) return undefined;
    // An alias passes the arguments on, and a choice passes them to each of its cases.
    const targetsOf = (node: PlanNode): PlanNode[] =>
      forwardedBy(node).flatMap((each) => this.wiring.nodes.get(each) ?? []);
    const reached = [...reachableFrom([this.wiring.nodes.get(name) ?? []].flat(), targetsOf)];
    const makers = reached.filter((node) => forwardedBy(node).length === 0);
    const overrides = [...new Set(makers.flatMap((node) => this.#ownOverridesOf(node, name) ?? []))];
    return overrides.length > 1 ? overrides.map((each) => `WithSurplus<${each}>`).join(' & ') : overrides[0];
  }

  #ownOverridesOf(node: PlanNode, name: string): string | undefined {
    if (node.spec.kind === 'value' || node.spec.kind === 'provided') return 'never[]';
    const { kind, receiver, target } = node.spec;
    if (receiver && !this.wiring.isInCycle(name))
      return `CallOverrides<NonNullable<${this.typeOfKey(this.typeOfName(receiver.name), target as string)}>>`;
    const mention = this.imports.mentionOf(node, 'target');
    const fact = mention && this.facts.exports?.get(mention);
    if (fact?.kind !== 'value') return undefined;
    const overrides = `${kind === 'class' ? 'NewOverrides' : 'CallOverrides'}<typeof ${this.imports.codeOf(mention!)}>`;
    return fact.form === 'generic' ? `LooseEach<${overrides}>` : overrides;
  }

  isFaulty(value: ResolvedMention): boolean {
    return this.facts.exports?.get(value)?.kind === 'faulty';
  }

  isInferred(node: PlanNode): boolean {
    return this.#mayCall(node) && this.facts.inferred?.has(node) === true;
  }

  #mayCall(node: PlanNode): boolean {
    return this.isExact || (this.purpose === 'module' && !this.facts.withoutCall?.has(node));
  }

  /** The result of a function that is not generic does not depend on how exactly its arguments are typed. */
  #isAsShown(node: PlanNode): boolean {
    const mention = this.imports.mentionOf(node, 'target');
    const fact = mention && this.facts.exports?.get(mention);
    return this.shown?.callOf(node) !== undefined && fact?.kind === 'value' && fact.form === 'other';
  }

  #callIdentifierOf(node: PlanNode): string {
    return this.imports.identifierOf(node, this.purpose === 'calls' ? 'make' : 'call');
  }
}
