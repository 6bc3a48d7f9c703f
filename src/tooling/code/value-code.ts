import type { PlanNode } from '../../plan/plan-node.js';
import type { Choice } from '../../specs/choice.js';
import { ComponentReference, indirectionOf } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { ExportedValue } from '../../specs/exported-value.js';
import { aliasOf, isChoice, isPlaceholder, isTagged } from '../../specs/values.js';
import { isObject } from '../../support/brand.js';
import { partsOf } from '../values.js';
import type { Wiring } from '../wiring.js';
import type { TypeHelper } from './helpers.js';
import type { Imports, Resolved } from './imports.js';
import { scopeValuesOf } from './scope-values.js';
import { listOf, nameOf, objectOf, scalarOf, stringOf } from './syntax.js';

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
  isFaulty(value: Resolved): boolean;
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
    if (value instanceof ComponentReference) return this.#typeOfReference(value, present);
    if (value instanceof EnvironmentValue) {
      const { type, fallback, isOptional } = value;
      return (
        ENVIRONMENT_TYPES[type] + (fallback === null ? ' | null' : '') + (isOptional ? ' | undefined' : '')
      );
    }
    if (value instanceof ExportedValue) {
      const code = this.#codeOfExport(value);
      return code === undefined ? 'any' : `typeof ${code}`;
    }
    if (isChoice(value)) return this.#typeOfChoice(value, present, exact);
    if (isTagged(value)) {
      const collection = this.#wiring.collectionOf(value);
      return collection ? this.typeOf(collection, present, exact) : 'any';
    }
    if (isObject(value)) return this.#typeOfCollection(value, exact);
    const isLiteral = value === null || (exact && (typeof value !== 'number' || isFinite(value)));
    return isLiteral ? scalarOf(value) : typeof value;
  }

  /** The type of a reference's component or, with `property`, of the member. `depth` stops short of its end. */
  typeOfTarget({ name, options }: ComponentReference, depth: number = Infinity): string {
    const keys = options.property?.split('.').slice(0, depth) ?? [];
    if (keys.length > 0) this.#components.helpers.add('MemberOf');
    return keys.reduce(
      (holder, key) => `MemberOf<${holder}, ${stringOf(key)}>`,
      this.#components.typeOfName(name),
    );
  }

  #typeOfReference(reference: ComponentReference, present: boolean): string {
    if (this.isAbsent(reference)) return 'undefined';
    const { optional, provider, promise, withScope } = reference.options;
    let type = this.typeOfTarget(reference);
    if (provider) type = `((...args: any[]) => ${type})`;
    if (promise) type = `Promise<Awaited<${type}>>`;
    if (withScope) type = this.#typeOfScopeRunner(reference.name, type);
    return optional && !present ? `${type} | undefined` : type;
  }

  #typeOfScopeRunner(name: string, instance: string): string {
    const { needed, optional, scoped } = scopeValuesOf(name, this.#wiring);
    const memberFor = (mark: string) => (key: string) =>
      `${nameOf(key)}${mark}: ${this.#components.typeOfName(key)}`;
    const values = `{ ${[...needed.map(memberFor('')), ...optional.map(memberFor('?'))].join('; ')} }`;
    if (this.#components.isExact)
      return `CheckedWithScope<${values}, ${instance}, ${unionOf(scoped.map(stringOf), 'never')}>`;
    this.#components.helpers.add('WithScope');
    return `WithScope<${values}, ${instance}>`;
  }

  /** Its scalars keep their literal types: to narrow a variable to a few texts is one of its uses. */
  #typeOfChoice({ cases, isOptional }: Choice, present: boolean, exact: boolean): string {
    const types = [...cases.values()]
      .filter((each) => !(present && this.isAbsent(each)))
      .map((each) => this.typeOf(each, present, exact || !isObject(each)));
    return unionOf(isOptional ? [...types, 'undefined'] : types, 'never');
  }

  #typeOfCollection(collection: object, exact: boolean): string {
    if (Array.isArray(collection)) {
      const items = collection
        .filter((item) => !this.isAbsent(item))
        .map((item) => this.typeOf(item, true, exact));
      return exact ? `[${items.join(', ')}]` : `(${unionOf(items, 'unknown')})[]`;
    }
    const members = partsOf(collection).map(([key, part]) => ({
      key,
      type: this.typeOf(part, false, exact),
    }));
    if (!(collection instanceof Map))
      return `{ ${members.map(({ key, type }) => `${nameOf(key)}: ${type}`).join('; ')} }`;
    const keys = exact
      ? unionOf(
          members.map(({ key }) => stringOf(key)),
          'any',
        )
      : 'string';
    return `Map<${keys}, ${unionOf(
      members.map(({ type }) => type),
      exact ? 'any' : 'unknown',
    )}>`;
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
    if (!isPlaceholder(value) && !(value instanceof Map))
      return objectOf(Object.entries(value).map(([key, member]) => [key, argument(member, false)]));
    if (this.isAbsent(value)) return 'undefined';

    const exported = value instanceof ExportedValue ? this.#codeOfExport(value) : undefined;
    if (exported !== undefined) return exported;
    const collection = isTagged(value) ? this.#wiring.collectionOf(value) : undefined;
    if (collection) return argument(collection, present);
    const isWhole =
      value instanceof ComponentReference && !indirectionOf(value.options) && !value.options.property;
    const setting = isWhole ? this.#behind(value.name)?.spec : undefined;
    if (setting?.kind === 'value' && !setting.as && !inSetting)
      return this.argument(setting.args[0], present, true);

    this.#components.helpers.add('anything');
    const isKnown = isWhole ? this.#hasUsableType(value) : this.isKnown(value);
    return isKnown ? `anything as ${this.typeOf(value, present)}` : 'anything';
  }

  /** Whether its type can be written in a call without that call's type depending on itself. */
  isKnown(value: unknown): boolean {
    if (value instanceof ComponentReference)
      return (
        this.#hasUsableType(value) || (!isDeferred(value) && this.#behind(value.name)?.spec.kind === 'value')
      );
    const whole = isTagged(value) ? this.#wiring.collectionOf(value) : value;
    return partsOf(whole).every(([, part]) => this.isKnown(part));
  }

  #codeOfExport(value: ExportedValue): string | undefined {
    const mention = this.#imports.mentionOfValue(value);
    return mention && !this.#components.isFaulty(mention) ? this.#imports.codeOf(mention) : undefined;
  }

  #hasUsableType(reference: ComponentReference): boolean {
    const node = this.#behind(reference.name);
    if (!node) return false;
    const { kind, as } = node.spec;
    if (as !== undefined) return this.#imports.mentionOf(node, 'as') !== undefined;
    if (kind !== 'method' && !this.#imports.mentionOf(node, 'target')) return false;
    // Through a reference that is not eager, the type of a call could depend on itself.
    const comesFromCall = kind === 'function' || kind === 'method' || this.#components.isInferred(node);
    return !comesFromCall || !isDeferred(reference);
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

function isDeferred({ options: { lazy, provider, withScope } }: ComponentReference): boolean {
  return Boolean(lazy || provider || withScope);
}

function unionOf(types: readonly string[], none: string): string {
  return types.length > 0 ? [...new Set(types)].join(' | ') : none;
}
