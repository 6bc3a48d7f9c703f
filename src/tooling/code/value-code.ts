import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentReference } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { aliasOf } from '../../specs/values.js';
import { isObject } from '../../support/brand.js';
import type { Wiring } from '../wiring.js';
import type { TypeHelper } from './helpers.js';
import type { Imports } from './imports.js';
import { listOf, nameOf, objectOf, scalarOf } from './syntax.js';

const ENVIRONMENT_TYPES = {
  string: 'string',
  int: 'number',
  float: 'number',
  bool: 'boolean',
  null: 'null',
  json: 'any',
} as const;

/** What the code for a value needs to know of the components that it refers to. */
export interface Components {
  /** Whether a literal has its own type, as `"info"`, and a list that of a tuple. */
  readonly isExact: boolean;
  readonly helpers: Set<TypeHelper>;
  typeOfName(name: string): string;
  /** Whether its class is generic, and gets its type arguments from a call. */
  isInferred(node: PlanNode): boolean;
}

/** Writes a value of a map as a TypeScript type, or as an argument of a call. */
export class ValueCode {
  readonly #wiring: Wiring;
  readonly #imports: Imports;
  readonly #components: Components;

  constructor(wiring: Wiring, imports: Imports, components: Components) {
    this.#wiring = wiring;
    this.#imports = imports;
    this.#components = components;
  }

  /** Whether the value is an optional reference to a component that the map does not define. */
  isAbsent(value: unknown): boolean {
    return (
      value instanceof ComponentReference &&
      value.options.optional === true &&
      !this.#wiring.defines(value.name)
    );
  }

  /** `present` is for a list or a setter, which never get the `undefined` of an optional reference. */
  typeOf(value: unknown, present: boolean = false, exact: boolean = this.#components.isExact): string {
    if (value instanceof ComponentReference) {
      if (this.isAbsent(value)) return 'undefined';
      const target = this.#components.typeOfName(value.name);
      const type = value.options.provider ? `((...args: any[]) => ${target})` : target;
      return value.options.optional && !present ? `${type} | undefined` : type;
    }
    if (value instanceof EnvironmentValue)
      return ENVIRONMENT_TYPES[value.type] + (value.fallback === null ? ' | null' : '');
    if (Array.isArray(value)) {
      const items = value
        .filter((item) => !this.isAbsent(item))
        .map((item) => this.typeOf(item, true, exact));
      return exact ? `[${items.join(', ')}]` : `(${[...new Set(items)].join(' | ') || 'unknown'})[]`;
    }
    if (isObject(value)) {
      return `{ ${Object.entries(value)
        .map(([key, member]) => `${nameOf(key)}: ${this.typeOf(member, false, exact)}`)
        .join('; ')} }`;
    }
    const isLiteral = value === null || (exact && (typeof value !== 'number' || isFinite(value)));
    return isLiteral ? scalarOf(value) : typeof value;
  }

  /** An argument of a call. A setting is written out, but no setting inside that one. */
  argument(value: unknown, present: boolean = false, inSetting: boolean = false): string {
    const argument = (member: unknown, inList: boolean): string => this.argument(member, inList, inSetting);
    if (Array.isArray(value))
      return listOf(
        '[',
        value.filter((item) => !this.isAbsent(item)).map((item) => argument(item, true)),
        ']',
      );
    if (!isObject(value)) return scalarOf(value);
    if (!(value instanceof ComponentReference || value instanceof EnvironmentValue)) {
      return objectOf(Object.entries(value).map(([key, member]) => [key, argument(member, false)]));
    }
    if (this.isAbsent(value)) return 'undefined';
    const isDeferred = value instanceof ComponentReference && (value.options.lazy || value.options.provider);
    const setting = value instanceof ComponentReference ? this.#behind(value.name)?.spec : undefined;
    if (setting?.kind === 'value' && !setting.as && !isDeferred && !inSetting) {
      return this.argument(setting.args[0], present, true);
    }
    this.#components.helpers.add('anything');
    const isKnown = value instanceof EnvironmentValue || this.#hasUsableType(value);
    return isKnown ? `anything as ${this.typeOf(value, present)}` : 'anything';
  }

  /** Whether its type can be written in a call without that call's type depending on itself. */
  isKnown(value: unknown): boolean {
    if (value instanceof ComponentReference) {
      const isEager = !value.options.lazy && !value.options.provider;
      return this.#hasUsableType(value) || (isEager && this.#behind(value.name)?.spec.kind === 'value');
    }
    const isContainer = typeof value === 'object' && value !== null && !(value instanceof EnvironmentValue);
    return !isContainer || Object.values(value).every((member) => this.isKnown(member));
  }

  #hasUsableType({ name, options }: ComponentReference): boolean {
    const node = this.#behind(name);
    if (!node) return false;
    const { kind, as } = node.spec;
    if (as !== undefined) return this.#imports.mentionOf(node, 'as') !== undefined;
    if (kind !== 'method' && !this.#imports.mentionOf(node, 'target')) return false;
    // Through a lazy or provider reference, the type of a call could depend on itself.
    const comesFromCall = kind === 'function' || kind === 'method' || this.#components.isInferred(node);
    return !comesFromCall || !(options.lazy || options.provider);
  }

  /** The component at the end of any aliases, or the first on the way that declares its type. */
  #behind(name: string): PlanNode | undefined {
    const passed = new Set<PlanNode>();
    for (let node = this.#wiring.nodes.get(name); node && !passed.has(node);) {
      const alias = aliasOf(node.spec);
      if (!alias || node.spec.as !== undefined) return node;
      passed.add(node);
      node = this.#wiring.nodes.get(alias.name);
    }
    return undefined;
  }
}
