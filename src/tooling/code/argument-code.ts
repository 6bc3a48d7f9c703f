import { indirectionOf, type ComponentReference } from '../../specs/component-reference.js';
import { membersOf, namedValueOf, type Value, type ValueOfKind } from '../../specs/values.js';
import type { Wiring } from '../wiring.js';
import type { Imports } from './imports.js';
import { keyOf, listOf, scalarOf } from './syntax.js';
import type { ComponentTypeSource, ValueCode } from './value-code.js';
import type { Position, ValueTraits } from './value-traits.js';

/** The compiler compares every two members of an array literal, and refuses one with more types than this. */
export const MAX_ARRAY_LITERAL = 1000;

/** Writes a value of a map as an argument of a call, from which the compiler infers the type of a component. */
export class ArgumentCode {
  private readonly traits: ValueTraits;

  constructor(
    private readonly wiring: Wiring,
    private readonly imports: Imports,
    private readonly components: ComponentTypeSource,
    private readonly types: ValueCode,
  ) {
    this.traits = types.traits;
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
        const items = this.traits.presentValuesOf(value, 'item');
        if (items.filter(({ kind }) => kind !== 'constant').length > MAX_ARRAY_LITERAL)
          return this.#standIn(value, position);
        // In a probe, the members that have a type decide what a generic class is of.
        const hasTyped =
          this.components.isExact && items.some((item) => this.traits.typing(item) === 'typed');
        const codes = items.map((item) => {
          const typing = hasTyped ? this.traits.typing(item) : 'typed';
          if (typing === 'untyped') return 'anything as never';
          const isUnsure = typing === 'unsure' && this.isKnown(item);
          return isUnsure ? `anything as ${this.types.typeOfMember(item, 'item')}` : argument(item, 'item');
        });
        return listOf('[', codes, ']');
      }
      case 'object': {
        // Only a spread can write a key that may be missing.
        const codes = this.traits
          .presentMembersOf(value, 'member')
          .map(({ key, value: member }) =>
            this.wiring.absences.mayBeLeftOut(member, false)
              ? `...(${this.#standIn({ kind: 'object', source: { [key]: member.source } }, 'member')})`
              : `${keyOf(key)}: ${argument(member, 'member')}`,
          );
        return listOf('{', codes, '}');
      }
      case 'export':
        return this.types.codeOfExport(value.source) ?? this.#standIn(value, position);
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
    const type = this.isKnown(value) ? this.types.uniformTypeOf(value) : undefined;
    if (type === undefined) return this.argument(value);
    return `anything as ${type}`;
  }

  #referenceArgument(value: ValueOfKind<'reference'>, position: Position, isInNamedValue: boolean): string {
    const { name, options } = value.source;
    if (this.traits.isAbsent(value)) return 'undefined';
    if (indirectionOf(options) || options.property || this.wiring.absences.mayBeLeftOut(value, true))
      return this.#standIn(value, position);
    const spec = this.traits.behind(name)?.spec;
    const named = spec && !spec.as && !isInNamedValue ? namedValueOf(spec) : undefined;
    if (named) return this.argument(named, position, true);
    return this.#standIn(value, position, this.#hasUsableType(value.source));
  }

  /** Writes an expression that has the value's type, or `any` if that type is not known. */
  #standIn(value: Value, position: Position, isKnown: boolean = this.isKnown(value)): string {
    return isKnown ? this.components.standIn(this.types.typeOf(value, position)) : 'anything';
  }

  /** The type of a value is known if it can be written in a call without the call's type depending on itself. */
  isKnown(value: Value): boolean {
    if (value.kind === 'reference') {
      const { source } = value;
      if (this.#hasUsableType(source)) return true;
      return !this.traits.mayLeadBack(source) && this.traits.behind(source.name)?.spec.kind === 'value';
    }
    const whole = value.kind === 'tagged' ? this.wiring.collectionOf(value.source) : value;
    return !whole || membersOf(whole).every((member) => this.isKnown(member.value));
  }

  #hasUsableType(reference: ComponentReference): boolean {
    const node = this.traits.behind(reference.name);
    if (!node) return false;
    const { kind, as } = node.spec;
    if (as !== undefined) return this.imports.mentionOf(node, 'as') !== undefined;
    if (kind !== 'method' && !this.imports.mentionOf(node, 'target')) return false;
    const comesFromCall = kind === 'function' || kind === 'method' || this.components.isInferred(node);
    return !comesFromCall || !this.traits.mayLeadBack(reference);
  }
}
