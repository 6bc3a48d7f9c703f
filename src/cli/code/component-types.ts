import { aliasOf } from '../../container/plan/plan.js';
import type { PlanNode } from '../../container/plan/plan-node.js';
import { ComponentReference } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import type { Wiring } from '../wiring.js';
import type { Imports } from './imports.js';
import { accessOf, blockOf, listOf, nameOf, objectOf, scalarOf, stringOf } from './syntax.js';

export const HELPERS = {
  // The prototype of a generic class has `any` for each type parameter, where InstanceType has `unknown`.
  Instance: `type Instance<C> = C extends abstract new (...args: any) => infer T
  ? C extends { prototype: infer P } ? (unknown extends P ? T : P) : T
  : any;`,
  Result: 'type Result<F> = F extends () => infer R ? (R extends Promise<infer T> ? T : R) : any;',
  anything: 'declare const anything: any;',
} as const;

const ENVIRONMENT_TYPES = {
  string: 'string',
  int: 'number',
  float: 'number',
  bool: 'boolean',
  null: 'null',
  json: 'any',
} as const;

/** Writes the TypeScript type of each component of a map, for both `check` and `generate`. */
export class ComponentTypes {
  /** The helpers that the code written so far needs. */
  readonly helpers = new Set<keyof typeof HELPERS>();
  /**
   * A function that is never called, for each function component. The type of a real call is right for
   * overloads and generics, where `ReturnType` is not.
   */
  readonly calls: string[] = [];
  readonly declaration: string;
  readonly #wiring: Wiring;
  readonly #imports: Imports;
  readonly #exact: boolean;

  /** With `exact`, the setting `info` has the type `"info"`, and what has no known type fits anywhere. */
  constructor(wiring: Wiring, imports: Imports, exact: boolean) {
    this.#wiring = wiring;
    this.#imports = imports;
    this.#exact = exact;
    const types = new Map(wiring.dependenciesFirst().map((node) => [node, this.#typeOfComponent(node)]));
    const members = [...(exact ? types.keys() : wiring.nodes.values())].map(
      (node) => `${nameOf(node.name)}: ${types.get(node)!}`,
    );
    this.declaration = blockOf('export type Components = {', members, '};', ';');
  }

  /** Whether the value is an optional reference to a component that the map does not define. */
  isAbsent(value: unknown): boolean {
    return (
      value instanceof ComponentReference && !!value.options.optional && !this.#wiring.defines(value.name)
    );
  }

  typeOfName(name: string): string {
    return this.#wiring.nodes.has(name) ? `Components[${stringOf(name)}]` : 'any';
  }

  /** `present` is for a list or a setter, which never get the `undefined` of an optional reference. */
  typeOf(value: unknown, present: boolean = false): string {
    if (value instanceof ComponentReference) {
      if (this.isAbsent(value)) return 'undefined';
      const target = this.typeOfName(value.name);
      const type = value.options.provider ? `((...args: any[]) => ${target})` : target;
      return value.options.optional && !present ? `${type} | undefined` : type;
    }
    if (value instanceof EnvironmentValue)
      return ENVIRONMENT_TYPES[value.type] + (value.fallback === null ? ' | null' : '');
    if (Array.isArray(value)) {
      const items = value.filter((item) => !this.isAbsent(item)).map((item) => this.typeOf(item, true));
      return this.#exact ? `[${items.join(', ')}]` : `(${[...new Set(items)].join(' | ') || 'unknown'})[]`;
    }
    if (value && typeof value === 'object') {
      return `{ ${Object.entries(value)
        .map(([key, member]) => `${nameOf(key)}: ${this.typeOf(member)}`)
        .join('; ')} }`;
    }
    const isLiteral = value === null || (this.#exact && (typeof value !== 'number' || isFinite(value)));
    return isLiteral ? scalarOf(value) : typeof value;
  }

  #typeOfComponent(node: PlanNode): string {
    const { kind, args, receiver, target } = node.entry.data;
    if (kind === 'value') return this.typeOf(args[0]);
    const callee = receiver
      ? `(${this.#argument(receiver, true)})${accessOf(target as string)}`
      : this.#imports.expressionOf(node);
    if (!callee) return this.#exact ? 'any' : 'unknown';
    if (kind === 'provided' && !this.#imports.bindingOf(node)!.source.isPear) return callee;
    if (kind === 'class' || kind === 'provided') {
      this.helpers.add('Instance');
      return `Instance<typeof ${callee}>`;
    }
    const call = this.#imports.identifiers.claim(`call ${node.name}`);
    this.calls.push(
      `const ${call} = () => ${listOf(
        `${callee}(`,
        args.map((arg) => this.#argument(arg)),
        ')',
      )};`,
    );
    this.helpers.add('Result');
    return `Result<typeof ${call}>`;
  }

  /** An argument of one of `calls`. A setting is written out, but no setting inside that one. */
  #argument(value: unknown, present: boolean = false, inSetting: boolean = false): string {
    const argument = (member: unknown, inList: boolean): string => this.#argument(member, inList, inSetting);
    if (Array.isArray(value))
      return listOf(
        '[',
        value.filter((item) => !this.isAbsent(item)).map((item) => argument(item, true)),
        ']',
      );
    if (!value || typeof value !== 'object') return scalarOf(value);
    if (!(value instanceof ComponentReference || value instanceof EnvironmentValue)) {
      return objectOf(Object.entries(value).map(([key, member]) => [key, argument(member, false)]));
    }
    if (this.isAbsent(value)) return 'undefined';
    let known = true;
    if (value instanceof ComponentReference) {
      const node = this.#behind(value.name);
      const kind = node?.entry.data.kind;
      // Through a lazy or provider reference, the type of a call could depend on itself.
      const isDeferred = value.options.provider || (value.options.lazy && kind !== 'class');
      if (kind === 'value' && !isDeferred && !inSetting)
        return this.#argument(node!.entry.data.args[0], present, true);
      known = !!node && !isDeferred && (kind === 'method' || !!this.#imports.bindingOf(node));
    }
    this.helpers.add('anything');
    return known ? `anything as ${this.typeOf(value, present)}` : 'anything';
  }

  /** The component at the end of any aliases. */
  #behind(name: string): PlanNode | undefined {
    const passed = new Set<PlanNode>();
    for (let node = this.#wiring.nodes.get(name); node && !passed.has(node);) {
      const alias = aliasOf(node.entry.data);
      if (!alias) return node;
      passed.add(node);
      node = this.#wiring.nodes.get(alias.name);
    }
    return undefined;
  }
}
