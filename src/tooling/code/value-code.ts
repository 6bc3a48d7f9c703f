import type { PlanNode } from '../../plan/plan-node.js';
import { indirectionOf, type ComponentReference } from '../../specs/component-reference.js';
import type { ExportedValue } from '../../specs/exported-value.js';
import { type Value, type ValueMember, type ValueOfKind } from '../../specs/values.js';
import type { Wiring } from '../wiring.js';
import type { Imports, ResolvedMention } from './imports.js';
import { scopeValuesOf } from './scope-values.js';
import { nameOf, scalarOf, stringOf } from './syntax.js';
import { ValueTraits, type Position } from './value-traits.js';

const ENVIRONMENT_TYPES = {
  string: 'string',
  int: 'number',
  float: 'number',
  bool: 'boolean',
  null: 'null',
  json: 'any',
} as const;

/** The code for a value needs to know this much about the components that it refers to. */
export interface ComponentTypeSource {
  /** In exact code a literal has its own type, such as `"info"`, and a list has the type of a tuple. */
  readonly isExact: boolean;
  /** Writes an expression of a type. */
  standIn(type: string): string;
  typeOfName(name: string): string;
  /** Names the type of a member, or `any` if the holder has no such member. */
  typeOfKey(holder: string, key: string): string;
  /** Names the argument lists that a provider of the component takes, if they are to be checked. */
  overridesOf(name: string): string | undefined;
  isFaulty(value: ResolvedMention): boolean;
  /** A component is inferred if its class is generic, and gets its type arguments from a call. */
  isInferred(node: PlanNode): boolean;
}

/** Writes a value of a map as a TypeScript type. */
export class ValueCode {
  readonly traits: ValueTraits;

  constructor(
    private readonly wiring: Wiring,
    private readonly imports: Imports,
    private readonly components: ComponentTypeSource,
  ) {
    this.traits = new ValueTraits(wiring);
  }

  /** Writes the type that a value has when it is not left out of its position. */
  typeOf(value: Value, position: Position = 'argument', exact: boolean = this.components.isExact): string {
    switch (value.kind) {
      case 'reference':
        return this.traits.isAbsent(value) ? 'undefined' : this.#typeOfReference(value.source, position);
      case 'omitted':
        return 'undefined';
      case 'env': {
        const { type, fallback, isOptional } = value.source;
        return (
          ENVIRONMENT_TYPES[type] + (fallback === null ? ' | null' : '') + (isOptional ? ' | undefined' : '')
        );
      }
      case 'export': {
        const code = this.codeOfExport(value.source);
        return code === undefined ? 'any' : `typeof ${code}`;
      }
      case 'choice':
        return this.#typeOfChoice(value, position, exact);
      case 'tagged': {
        const collection = this.wiring.collectionOf(value.source);
        return collection ? this.typeOf(collection, position, exact) : 'any';
      }
      case 'list': {
        const present = this.traits.presentValuesOf(value, 'item');
        const items = present.map((item) => this.typeOfMember(item, 'item', exact));
        const isTuple = exact && !present.some((item) => this.wiring.absences.mayBeLeftOut(item, true));
        return isTuple ? `[${items.join(', ')}]` : `(${unionOf(items, 'unknown')})[]`;
      }
      case 'object': {
        const members = this.traits
          .presentMembersOf(value, 'member')
          .map((each) => this.#entryOf(each, exact));
        return `{ ${members.join('; ')} }`;
      }
      case 'map':
        return this.#typeOfMap(this.traits.presentMembersOf(value, 'member'), exact);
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
    const whole = this.components.typeOfName(name);
    return keys.reduce((holder, key) => this.components.typeOfKey(holder, key), whole);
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
    const isInstance = !options.property && this.traits.behind(name)?.spec.kind === 'class';
    return isInstance || indirectionOf(options) ? undefined : `(${this.typeOfTarget(source)} & undefined)`;
  }

  #typeOfScopeRunner(name: string, instance: string): string {
    const { needed, optional, scoped } = scopeValuesOf(name, this.wiring);
    const memberFor = (mark: string) => (key: string) =>
      `${nameOf(key)}${mark}: ${this.components.typeOfName(key)}`;
    const values = `{ ${[...needed.map(memberFor('')), ...optional.map(memberFor('?'))].join('; ')} }`;
    if (this.components.isExact)
      return `CheckedWithScope<${values}, ${instance}, ${unionOf(scoped.map(stringOf), 'never')}>`;
    return `WithScope<${values}, ${instance}>`;
  }

  /** The scalars of a choice keep their literal types, because a choice is also used to narrow a variable to a few texts. */
  #typeOfChoice(choice: ValueOfKind<'choice'>, position: Position, exact: boolean): string {
    const cases = this.traits.presentValuesOf(choice, position);
    const isUntyped = cases.every((each) => this.traits.typing(each) === 'untyped');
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
    if (!this.components.isExact || this.traits.typing(value) === 'typed')
      return this.typeOf(value, position, exact);
    if (value.kind !== 'reference' || this.traits.isAbsent(value))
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
    const whole = this.traits.collectionBehind(value);
    if (!whole) return undefined;
    const members = this.traits.presentMembersOf(whole, whole.kind === 'list' ? 'item' : 'member');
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

  codeOfExport(value: ExportedValue): string | undefined {
    const mention = this.imports.mentionOfValue(value);
    return mention && !this.components.isFaulty(mention) ? this.imports.codeOf(mention) : undefined;
  }
}

function unionOf(types: readonly string[], none: string): string {
  return types.length > 0 ? [...new Set(types)].join(' | ') : none;
}
