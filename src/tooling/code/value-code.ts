import type { PlanNode } from '../../plan/plan-node.js';
import { aliasOf } from '../../specs/aliases.js';
import { indirectionOf, type ComponentReference } from '../../specs/component-reference.js';
import type { ExportedValue } from '../../specs/exported-value.js';
import { isBareReference } from '../../specs/plain.js';
import {
  isCollection,
  membersOf,
  namedValueOf,
  type Collection,
  type Value,
  type ValueMember,
  type ValueOfKind,
} from '../../specs/values.js';
import type { Wiring } from '../wiring.js';
import type { TypeHelper } from './helpers.js';
import type { Imports, ResolvedMention } from './imports.js';
import { scopeValuesOf } from './scope-values.js';
import { keyOf, listOf, nameOf, scalarOf, stringOf } from './syntax.js';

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

/**
 * A position says what becomes of a value that is not there. An `argument` is then `undefined`. A `member` of an
 * object or a `Map` has no key if it is omitted. An `item` of a list, or a setter, also skips an optional reference.
 */
export type Position = 'argument' | 'member' | 'item';

/** The code for a value needs to know this much about the components that it refers to. */
export interface ComponentTypeSource {
  /** In exact code a literal has its own type, such as `"info"`, and a list has the type of a tuple. */
  readonly isExact: boolean;
  readonly helpers: Set<TypeHelper>;
  typeOfName(name: string): string;
  /** Names the argument lists that a provider of the component takes, if they are to be checked. */
  overridesOf(name: string): string | undefined;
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

  /** Whether a value is left out of this position in every environment. */
  isLeftOut(value: Value, position: Position): boolean {
    if (position === 'argument') return false;
    return position === 'item' ? this.#isAbsent(value) : this.wiring.absences.isOmitted(value);
  }

  /** A value is absent if it is omitted, or is an optional reference to a component that the map does not define. */
  #isAbsent(value: Value): boolean {
    const { kind, source } = value;
    if (this.wiring.absences.isOmitted(value)) return true;
    return kind === 'reference' && source.options.optional === true && !this.wiring.map.has(source.name);
  }

  /** Writes the type that a value has when it is not left out of its position. */
  typeOf(value: Value, position: Position = 'argument', exact: boolean = this.components.isExact): string {
    switch (value.kind) {
      case 'reference':
        return this.#isAbsent(value) ? 'undefined' : this.#typeOfReference(value.source, position);
      case 'omitted':
        return 'undefined';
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
        return this.#typeOfChoice(value, position, exact);
      case 'tagged': {
        const collection = this.wiring.collectionOf(value.source);
        return collection ? this.typeOf(collection, position, exact) : 'any';
      }
      case 'list': {
        const present = this.#presentValuesOf(value, 'item');
        const items = present.map((item) => this.typeOfMember(item, 'item', exact));
        const isTuple = exact && !present.some((item) => this.wiring.absences.mayBeLeftOut(item, true));
        return isTuple ? `[${items.join(', ')}]` : `(${unionOf(items, 'unknown')})[]`;
      }
      case 'object': {
        const members = this.presentMembersOf(value, 'member').map((each) => this.#entryOf(each, exact));
        return `{ ${members.join('; ')} }`;
      }
      case 'map':
        return this.#typeOfMap(this.presentMembersOf(value, 'member'), exact);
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

  #entryOf({ key, value }: ValueMember, exact: boolean): string {
    const mark = this.wiring.absences.mayBeLeftOut(value, false) ? '?' : '';
    return `${nameOf(key)}${mark}: ${this.typeOfMember(value, 'member', exact)}`;
  }

  #typeOfReference(
    reference: ComponentReference,
    position: Position,
    target: string = this.#typeOfPresentTarget(reference),
  ): string {
    const { optional, provider, promise, withScope } = reference.options;
    let type = target;
    if (provider) {
      const overrides = this.components.overridesOf(reference.name);
      type = overrides ? `CheckedProvider<${overrides}, ${type}>` : `((...args: any[]) => ${type})`;
    }
    if (promise) type = `Promise<Awaited<${type}>>`;
    if (withScope) type = this.#typeOfScopeRunner(reference.name, type);
    const mayBeOmitted = this.wiring.absences.mayBeOmitted.has(reference.name);
    const mayBeUndefined = position !== 'item' && (optional || (mayBeOmitted && position === 'argument'));
    return mayBeUndefined ? `${type} | undefined` : type;
  }

  /** The type of a component that may be absent has an `undefined` for that, which a reference that skips it never gets. */
  #typeOfPresentTarget(reference: ComponentReference): string {
    const { name, options } = reference;
    const { absences } = this.wiring;
    const type = this.typeOfTarget(reference);
    const getsOff = absences.mayBeOff.has(name) && !absences.skipsOff(reference);
    if (!absences.mayBeAbsent(name) || getsOff || options.property) return type;
    const others = absences.outcomesOf(name).flatMap((outcome) => this.#undefinedIn(outcome) ?? []);
    return unionOf([`Exclude<${type}, undefined>`, ...others], 'never');
  }

  /** A case that is there may be `undefined` too. This writes a type that is `undefined` if so, and otherwise `never`. */
  #undefinedIn(value: Value): string | undefined {
    const { kind, source } = value;
    if (kind === 'env') return source.isOptional ? 'undefined' : undefined;
    if (kind === 'export') return `(${this.typeOf(value)} & undefined)`;
    if (kind !== 'reference') return undefined;
    const { name, options } = source;
    if (options.optional && !this.wiring.absences.mayBeAbsent(name)) return 'undefined';
    const isInstance = !options.property && this.#behind(name)?.spec.kind === 'class';
    return isInstance || indirectionOf(options) ? undefined : `(${this.typeOfTarget(source)} & undefined)`;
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
  #typeOfChoice(choice: ValueOfKind<'choice'>, position: Position, exact: boolean): string {
    const cases = this.#presentValuesOf(choice, position);
    const isUntyped = cases.every((each) => this.#typing(each) === 'untyped');
    const types = cases.map((each) =>
      isUntyped
        ? this.typeOf(each, position)
        : this.typeOfMember(each, position, exact || each.kind === 'constant'),
    );
    return unionOf(choice.source.isOptional ? [...types, 'undefined'] : types, 'never');
  }

  #typeOfMap(members: readonly ValueMember[], exact: boolean): string {
    const keys = members.map(({ key }) => stringOf(key));
    const types = members.map(({ value }) => this.typeOfMember(value, 'member', exact));
    return `Map<${exact ? unionOf(keys, 'any') : 'string'}, ${unionOf(types, exact ? 'any' : 'unknown')}>`;
  }

  /** One `any` makes a whole union `any`, and so would hide a wrong member beside it. A probe has `never` in its place. */
  typeOfMember(value: Value, position: Position, exact: boolean = this.components.isExact): string {
    if (!this.components.isExact || this.#typing(value) === 'typed')
      return this.typeOf(value, position, exact);
    if (value.kind !== 'reference' || this.#isAbsent(value))
      return `NotAny<${this.typeOf(value, position, exact)}>`;
    return this.#typeOfReference(
      value.source,
      position,
      `NotAny<${this.#typeOfPresentTarget(value.source)}>`,
    );
  }

  /**
   * A generic callee infers one type from a collection only if the members have one. So this writes a `Map`, or a
   * collection of providers or promises, as of the union of its components. Any other value has no such type.
   */
  uniformTypeOf(value: Value): string | undefined {
    const whole = this.#collectionBehind(value);
    if (!whole) return undefined;
    const members = this.presentMembersOf(whole, whole.kind === 'list' ? 'item' : 'member');
    const references = members.flatMap(({ value: { kind, source } }) => (kind === 'reference' ? source : []));
    const option = (['provider', 'promise'] as const).find(
      (key) => references.filter(({ options }) => options[key]).length === members.length,
    );
    if (members.length < 2 || !option) return whole.kind === 'map' ? this.typeOf(whole) : undefined;
    const targets = references.map((each) => this.#typeOfPresentTarget(each));
    const union = unionOf(
      this.components.isExact ? targets.map((type) => `NotAny<${type}>`) : targets,
      'never',
    );
    const overrides =
      option === 'provider' ? references.map(({ name }) => this.components.overridesOf(name)) : [];
    const provider = overrides.some(Boolean)
      ? `EachProvider<[${[...new Set(overrides.map((each) => each ?? 'any[]'))].join(', ')}], ${union}>`
      : `(...args: any[]) => ${union}`;
    const type = option === 'provider' ? provider : `Promise<Awaited<${union}>>`;
    if (whole.kind === 'list') return `(${type})[]`;
    const keys = unionOf(
      members.map(({ key }) => stringOf(key)),
      'never',
    );
    return whole.kind === 'map'
      ? `Map<${this.components.isExact ? keys : 'string'}, ${type}>`
      : `Record<${keys}, ${type}>`;
  }

  #collectionBehind(value: Value): Collection | undefined {
    if (value.kind === 'tagged') return this.wiring.collectionOf(value.source);
    if (!isBareReference(value)) return isCollection(value) ? value : undefined;
    const spec = this.#behind(value.source.name)?.spec;
    const named = spec && spec.as === undefined ? namedValueOf(spec) : undefined;
    return named && named.kind !== 'reference' ? this.#collectionBehind(named) : undefined;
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

  /** Lists the members of a collection, or the cases of a choice, without those that are always left out. */
  presentMembersOf(holder: Value, position: Position): ValueMember[] {
    return membersOf(holder).filter(({ value }) => !this.isLeftOut(value, position));
  }

  #presentValuesOf(holder: Value, position: Position): Value[] {
    return this.presentMembersOf(holder, position).map(({ value }) => value);
  }

  /** Writes an argument of a call. A named value is written out, but a named value inside that one is not. */
  argument(value: Value, position: Position = 'argument', isInNamedValue: boolean = false): string {
    const argument = (member: Value, its: Position): string => this.argument(member, its, isInNamedValue);
    switch (value.kind) {
      case 'constant':
        return scalarOf(value.source);
      case 'omitted':
        return 'undefined';
      case 'list': {
        const items = this.#presentValuesOf(value, 'item');
        if (items.filter(({ kind }) => kind !== 'constant').length > MAX_ARRAY_LITERAL)
          return this.#standIn(value, position);
        // In a probe, the members that have a type decide what a generic class is of.
        const hasTyped = this.components.isExact && items.some((item) => this.#typing(item) === 'typed');
        const codes = items.map((item) => {
          const typing = hasTyped ? this.#typing(item) : 'typed';
          if (typing === 'untyped') return 'anything as never';
          const isUnsure = typing === 'unsure' && this.isKnown(item);
          return isUnsure ? `anything as ${this.typeOfMember(item, 'item')}` : argument(item, 'item');
        });
        return listOf('[', codes, ']');
      }
      case 'object': {
        // Only a spread can write a key that may be missing.
        const codes = this.presentMembersOf(value, 'member').map(({ key, value: member }) =>
          this.wiring.absences.mayBeLeftOut(member, false)
            ? `...(${this.#standIn({ kind: 'object', source: { [key]: member.source } }, 'member')})`
            : `${keyOf(key)}: ${argument(member, 'member')}`,
        );
        return listOf('{', codes, '}');
      }
      case 'export':
        return this.#codeOfExport(value.source) ?? this.#standIn(value, position);
      case 'tagged': {
        const collection = this.wiring.collectionOf(value.source);
        return collection ? argument(collection, position) : this.#standIn(value, position);
      }
      case 'reference':
        return this.#referenceArgument(value, position, isInNamedValue);
      case 'env':
      case 'choice':
      case 'map':
        return this.#standIn(value, position);
    }
  }

  /** Writes an argument with its uniform type, if it has one. */
  uniformArgument(value: Value): string {
    const type = this.isKnown(value) ? this.uniformTypeOf(value) : undefined;
    if (type === undefined) return this.argument(value);
    this.components.helpers.add('anything');
    return `anything as ${type}`;
  }

  #referenceArgument(value: ValueOfKind<'reference'>, position: Position, isInNamedValue: boolean): string {
    const { name, options } = value.source;
    if (this.#isAbsent(value)) return 'undefined';
    if (indirectionOf(options) || options.property || this.wiring.absences.mayBeLeftOut(value, true))
      return this.#standIn(value, position);
    const spec = this.#behind(name)?.spec;
    const named = spec && !spec.as && !isInNamedValue ? namedValueOf(spec) : undefined;
    if (named) return this.argument(named, position, true);
    return this.#standIn(value, position, this.#hasUsableType(value.source));
  }

  /** Writes an expression that has the value's type, or `any` if that type is not known. */
  #standIn(value: Value, position: Position, isKnown: boolean = this.isKnown(value)): string {
    this.components.helpers.add('anything');
    return isKnown ? `anything as ${this.typeOf(value, position)}` : 'anything';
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
