import type { PlanNode } from '../../plan/plan-node.js';
import { aliasOf } from '../../specs/aliases.js';
import { indirectionOf, type ComponentReference } from '../../specs/component-reference.js';
import type { ExportedValue } from '../../specs/exported-value.js';
import {
  membersOf,
  namedValueOf,
  type Value,
  type ValueMember,
  type ValueOfKind,
} from '../../specs/values.js';
import type { Wiring } from '../wiring.js';
import type { TypeHelper } from './helpers.js';
import type { Imports, ResolvedMention } from './imports.js';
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

/** The compiler compares every two members of an array literal, and refuses one with more types than this. */
export const MAX_ARRAY_LITERAL = 1000;

/** The code for a value needs to know this much about the components that it refers to. */
export interface ComponentTypeSource {
  /** In exact code a literal has its own type, such as `"info"`, and a list has the type of a tuple. */
  readonly isExact: boolean;
  readonly helpers: Set<TypeHelper>;
  typeOfName(name: string): string;
  isFaulty(value: ResolvedMention): boolean;
  /** A component is inferred if its class is generic, and gets its type arguments from a call. */
  isInferred(node: PlanNode): boolean;
}

/** Writes a value of a map as a TypeScript type, or as an argument of a call. */
export class ValueCode {
  constructor(
    private readonly wiring: Wiring,
    private readonly imports: Imports,
    private readonly components: ComponentTypeSource,
  ) {}

  /** A value is absent if it is an optional reference to a component that the map does not define. */
  isAbsent({ kind, source }: Value): boolean {
    return kind === 'reference' && source.options.optional === true && !this.wiring.map.has(source.name);
  }

  /** `present` is for a list or a setter, which never get the `undefined` of an optional reference. */
  typeOf(value: Value, present: boolean = false, exact: boolean = this.components.isExact): string {
    switch (value.kind) {
      case 'reference':
        return this.isAbsent(value) ? 'undefined' : this.#typeOfReference(value.source, present);
      case 'env': {
        const { type, fallback, isOptional } = value.source;
        return (
          ENVIRONMENT_TYPES[type] + (fallback === null ? ' | null' : '') + (isOptional ? ' | undefined' : '')
        );
      }
      case 'export': {
        const code = this.#codeOfExport(value.source);
        return code === undefined ? 'any' : `typeof ${code}`;
      }
      case 'choice':
        return this.#typeOfChoice(value, present, exact);
      case 'tagged': {
        const collection = this.wiring.collectionOf(value.source);
        return collection ? this.typeOf(collection, present, exact) : 'any';
      }
      case 'list': {
        const items = this.#presentMembersOf(value).map((item) => this.typeOfMember(item, true, exact));
        return exact ? `[${items.join(', ')}]` : `(${unionOf(items, 'unknown')})[]`;
      }
      case 'object': {
        const members = membersOf(value).map(
          (each) => `${nameOf(each.key)}: ${this.typeOfMember(each.value, false, exact)}`,
        );
        return `{ ${members.join('; ')} }`;
      }
      case 'map':
        return this.#typeOfMap(membersOf(value), exact);
      case 'constant': {
        const { source } = value;
        const isLiteral = source === null || (exact && (typeof source !== 'number' || isFinite(source)));
        return isLiteral ? scalarOf(source) : typeof source;
      }
    }
  }

  /** Names the type of a reference's component or, with `property`, of the member. At most `depth` keys are followed. */
  typeOfTarget({ name, options }: ComponentReference, depth: number = Infinity): string {
    const keys = options.property?.split('.').slice(0, depth) ?? [];
    if (keys.length > 0) this.components.helpers.add('MemberOf');
    const whole = this.components.typeOfName(name);
    return keys.reduce((holder, key) => `MemberOf<${holder}, ${stringOf(key)}>`, whole);
  }

  #typeOfReference(reference: ComponentReference, present: boolean): string {
    const { optional, provider, promise, withScope } = reference.options;
    let type = this.typeOfTarget(reference);
    if (provider) type = `((...args: any[]) => ${type})`;
    if (promise) type = `Promise<Awaited<${type}>>`;
    if (withScope) type = this.#typeOfScopeRunner(reference.name, type);
    return optional && !present ? `${type} | undefined` : type;
  }

  #typeOfScopeRunner(name: string, instance: string): string {
    const { needed, optional, scoped } = scopeValuesOf(name, this.wiring);
    const memberFor = (mark: string) => (key: string) =>
      `${nameOf(key)}${mark}: ${this.components.typeOfName(key)}`;
    const values = `{ ${[...needed.map(memberFor('')), ...optional.map(memberFor('?'))].join('; ')} }`;
    if (this.components.isExact)
      return `CheckedWithScope<${values}, ${instance}, ${unionOf(scoped.map(stringOf), 'never')}>`;
    this.components.helpers.add('WithScope');
    return `WithScope<${values}, ${instance}>`;
  }

  /** The scalars of a choice keep their literal types, because a choice is also used to narrow a variable to a few texts. */
  #typeOfChoice(choice: ValueOfKind<'choice'>, present: boolean, exact: boolean): string {
    const cases = present ? this.#presentMembersOf(choice) : membersOf(choice).map(({ value }) => value);
    const isUntyped = cases.every((each) => this.#typing(each) === 'untyped');
    const types = cases.map((each) =>
      isUntyped ? this.typeOf(each) : this.typeOfMember(each, present, exact || each.kind === 'constant'),
    );
    return unionOf(choice.source.isOptional ? [...types, 'undefined'] : types, 'never');
  }

  #typeOfMap(members: readonly ValueMember[], exact: boolean): string {
    const keys = members.map(({ key }) => stringOf(key));
    const types = members.map(({ value }) => this.typeOfMember(value, false, exact));
    return `Map<${exact ? unionOf(keys, 'any') : 'string'}, ${unionOf(types, exact ? 'any' : 'unknown')}>`;
  }

  /** One `any` makes a whole union `any`, and so would hide a wrong member beside it. A probe has `never` in its place. */
  typeOfMember(value: Value, present: boolean, exact: boolean = this.components.isExact): string {
    const type = this.typeOf(value, present, exact);
    return this.components.isExact && this.#typing(value) !== 'typed' ? `NotAny<${type}>` : type;
  }

  /** Tells as much as the map alone shows. A value is `unsure` if only the compiler knows whether it is `any`. */
  #typing({ kind, source }: Value): 'typed' | 'untyped' | 'unsure' {
    if (kind === 'env') return source.type === 'json' ? 'untyped' : 'typed';
    if (kind === 'export' || kind === 'choice') return 'unsure';
    if (kind !== 'reference') return 'typed';
    const spec = this.#behind(source.name)?.spec;
    if (this.#mayLeadBack(source)) return 'typed';
    if (!spec || source.options.property) return 'unsure';
    if (spec.as !== undefined || spec.kind === 'class') return 'typed';
    if (spec.kind === 'provided') return spec.target === undefined ? 'untyped' : 'typed';
    const named = namedValueOf(spec);
    return named && named.kind !== 'reference' ? this.#typing(named) : 'unsure';
  }

  #presentMembersOf(holder: Value): Value[] {
    return membersOf(holder).flatMap(({ value }) => (this.isAbsent(value) ? [] : value));
  }

  /** Writes an argument of a call. A named value is written out, but a named value inside that one is not. */
  argument(value: Value, present: boolean = false, isInNamedValue: boolean = false): string {
    const argument = (member: Value, inList: boolean): string =>
      this.argument(member, inList, isInNamedValue);
    switch (value.kind) {
      case 'constant':
        return scalarOf(value.source);
      case 'list': {
        const items = this.#presentMembersOf(value);
        if (items.filter(({ kind }) => kind !== 'constant').length > MAX_ARRAY_LITERAL)
          return this.#standIn(value, present);
        // In a probe, the members that have a type decide what a generic class is of.
        const isUntyped = (item: Value): boolean => this.#typing(item) === 'untyped';
        const skipsUntyped = this.components.isExact && !items.every(isUntyped);
        const codes = items.map((item) =>
          skipsUntyped && isUntyped(item) ? 'anything as never' : argument(item, true),
        );
        return listOf('[', codes, ']');
      }
      case 'object':
        return objectOf(membersOf(value).map((member) => [member.key, argument(member.value, false)]));
      case 'export':
        return this.#codeOfExport(value.source) ?? this.#standIn(value, present);
      case 'tagged': {
        const collection = this.wiring.collectionOf(value.source);
        return collection ? argument(collection, present) : this.#standIn(value, present);
      }
      case 'reference':
        return this.#referenceArgument(value, present, isInNamedValue);
      case 'env':
      case 'choice':
      case 'map':
        return this.#standIn(value, present);
    }
  }

  #referenceArgument(value: ValueOfKind<'reference'>, present: boolean, isInNamedValue: boolean): string {
    const { name, options } = value.source;
    if (this.isAbsent(value)) return 'undefined';
    if (indirectionOf(options) || options.property) return this.#standIn(value, present);
    const spec = this.#behind(name)?.spec;
    const named = spec && !spec.as && !isInNamedValue ? namedValueOf(spec) : undefined;
    if (named) return this.argument(named, present, true);
    return this.#standIn(value, present, this.#hasUsableType(value.source));
  }

  /** Writes an expression that has the value's type, or `any` if that type is not known. */
  #standIn(value: Value, present: boolean, isKnown: boolean = this.isKnown(value)): string {
    this.components.helpers.add('anything');
    return isKnown ? `anything as ${this.typeOf(value, present)}` : 'anything';
  }

  /** The type of a value is known if it can be written in a call without the call's type depending on itself. */
  isKnown(value: Value): boolean {
    if (value.kind === 'reference') {
      const { source } = value;
      if (this.#hasUsableType(source)) return true;
      return !this.#mayLeadBack(source) && this.#behind(source.name)?.spec.kind === 'value';
    }
    const whole = value.kind === 'tagged' ? this.wiring.collectionOf(value.source) : value;
    return !whole || membersOf(whole).every((member) => this.isKnown(member.value));
  }

  #codeOfExport(value: ExportedValue): string | undefined {
    const mention = this.imports.mentionOfValue(value);
    return mention && !this.components.isFaulty(mention) ? this.imports.codeOf(mention) : undefined;
  }

  #hasUsableType(reference: ComponentReference): boolean {
    const node = this.#behind(reference.name);
    if (!node) return false;
    const { kind, as } = node.spec;
    if (as !== undefined) return this.imports.mentionOf(node, 'as') !== undefined;
    if (kind !== 'method' && !this.imports.mentionOf(node, 'target')) return false;
    const comesFromCall = kind === 'function' || kind === 'method' || this.components.isInferred(node);
    return !comesFromCall || !this.#mayLeadBack(reference);
  }

  /** Through a reference that is not eager, the type of a call could depend on itself. */
  #mayLeadBack({ name, options: { lazy, provider, withScope } }: ComponentReference): boolean {
    return Boolean(lazy || provider || withScope) && this.wiring.isInCycle(name);
  }

  /** Finds the component at the end of any aliases, or the first one on the way that declares its type. */
  #behind(name: string): PlanNode | undefined {
    return this.wiring.aliasChainOf(name).find(({ spec }) => spec.as !== undefined || !aliasOf(spec));
  }
}

function unionOf(types: readonly string[], none: string): string {
  return types.length > 0 ? [...new Set(types)].join(' | ') : none;
}
