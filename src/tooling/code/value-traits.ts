import type { PlanNode } from '../../plan/plan-node.js';
import { aliasOf } from '../../specs/aliases.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import { isBareReference } from '../../specs/plain.js';
import {
  isCollection,
  membersOf,
  namedValueOf,
  type Collection,
  type Value,
  type ValueMember,
} from '../../specs/values.js';
import type { Wiring } from '../wiring.js';

/**
 * A position says what becomes of a value that is not there. An `argument` is then `undefined`. A `member` of an
 * object or a `Map` has no key if it is omitted. An `item` of a list, or a setter, also skips an optional reference.
 */
export type Position = 'argument' | 'member' | 'item';

/** Tells what the map alone shows of a value. The code for the value depends on that. */
export class ValueTraits {
  constructor(private readonly wiring: Wiring) {}

  /** Whether a value is left out of this position in every environment. */
  isLeftOut(value: Value, position: Position): boolean {
    if (position === 'argument') return false;
    return position === 'item' ? this.isAbsent(value) : this.wiring.absences.isOmitted(value);
  }

  /** A value is absent if it is omitted, or is an optional reference to a component that the map does not define. */
  isAbsent(value: Value): boolean {
    const { kind, source } = value;
    if (this.wiring.absences.isOmitted(value)) return true;
    return kind === 'reference' && source.options.optional === true && !this.wiring.map.has(source.name);
  }

  /** Lists the members of a collection, or the cases of a choice, without those that are always left out. */
  presentMembersOf(holder: Value, position: Position): ValueMember[] {
    return membersOf(holder).filter(({ value }) => !this.isLeftOut(value, position));
  }

  presentValuesOf(holder: Value, position: Position): Value[] {
    return this.presentMembersOf(holder, position).map(({ value }) => value);
  }

  /** Tells as much as the map alone shows. A value is `unsure` if only the compiler knows whether it is `any`. */
  typing({ kind, source }: Value): 'typed' | 'untyped' | 'unsure' {
    if (kind === 'env') return source.type === 'json' ? 'untyped' : 'typed';
    if (kind === 'export' || kind === 'choice') return 'unsure';
    if (kind !== 'reference') return 'typed';
    const spec = this.behind(source.name)?.spec;
    if (this.mayLeadBack(source)) return 'typed';
    if (!spec || source.options.property) return 'unsure';
    if (spec.as !== undefined || spec.kind === 'class') return 'typed';
    if (spec.kind === 'provided') return spec.target === undefined ? 'untyped' : 'typed';
    const named = namedValueOf(spec);
    return named && named.kind !== 'reference' ? this.typing(named) : 'unsure';
  }

  collectionBehind(value: Value): Collection | undefined {
    if (value.kind === 'tagged') return this.wiring.collectionOf(value.source);
    if (!isBareReference(value)) return isCollection(value) ? value : undefined;
    const spec = this.behind(value.source.name)?.spec;
    const named = spec && spec.as === undefined ? namedValueOf(spec) : undefined;
    return named && named.kind !== 'reference' ? this.collectionBehind(named) : undefined;
  }

  /** Through a reference that is not eager, the type of a call could depend on itself. */
  mayLeadBack({ name, options: { lazy, provider, withScope } }: ComponentReference): boolean {
    return Boolean(lazy || provider || withScope) && this.wiring.isInCycle(name);
  }

  /** Finds the component at the end of any aliases, or the first one on the way that declares its type. */
  behind(name: string): PlanNode | undefined {
    return this.wiring.aliasChainOf(name).find(({ spec }) => spec.as !== undefined || !aliasOf(spec));
  }
}
