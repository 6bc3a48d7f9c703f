import { baseOf } from '../../../classes/module-names.js';
import type { Advice } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import type { Tree } from '../../../maps/tree.js';
import type { Lifetime } from '../../../specs/spec-data.js';
import type { ArgumentSlot, TypeShape } from '../../typescript/declared.js';
import type { AnnotatedType } from '../aliases.js';
import type { Candidate } from '../candidates.js';
import { classNameOf, type DiscoveredClass } from '../classes.js';
import { argumentsKeyOf } from '../definitions.js';
import type { NearMisses } from '../near-misses.js';
import type { Outline } from '../outline.js';
import { coreOf } from '../relations.js';
import type { AutowireContext } from '../slots.js';
import type { NeededComponent, WiredCall } from '../wire-result.js';
import type { ComponentNames } from './component-names.js';
import {
  notationOf,
  UNKNOWN,
  writtenValueOf,
  type Notation,
  type WrittenKeys,
  type WrittenValue,
} from './notations.js';
import { typeNameIn, type TypeName } from './type-names.js';

const IN_PLACE = ', in place of any arguments that it has';
const NEEDS_ALIAS = 'where "as" names an alias of that type';

export interface AdviceContext extends AutowireContext {
  readonly nearMisses: NearMisses;
  readonly names: ComponentNames;
  readonly outline: Outline;
}

/** An answer gives a value to the slot at the end of a path. */
export interface Answer {
  readonly path: readonly ArgumentSlot[];
  readonly value: WrittenValue;
}

/** Spells lines for the map of one component. The text of each piece of advice starts with "write". */
export class Adviser {
  readonly notation: Notation;

  /** A component that autowiring does not call, as one that only has an `every`, has no `call`. */
  constructor(
    private readonly context: AdviceContext,
    private readonly component: NeededComponent,
    private readonly call?: WiredCall,
  ) {
    this.notation = notationOf(component.root.source);
  }

  /** One line has all the answers, so that it can be pasted once. */
  answer(answers: readonly Answer[]): Advice {
    const { parameters } = this.call!;
    const byName = new Map<string, WrittenValue>();
    for (const { path, value } of answers) {
      const [parameter, member] = path as [ArgumentSlot, ArgumentSlot?];
      const depth = member && this.call!.canName(parameter, member.name!) ? 2 : 1;
      const key = path[depth - 1]!.name;
      if (key === undefined) {
        const all = parameters.flatMap((each) => this.#withAnswers(each, answers));
        return this.withArguments(all, IN_PLACE);
      }
      const whole = byName.get(key) ?? this.valueAt(path.slice(0, depth));
      byName.set(key, withMember(whole, path.slice(depth), value));
    }
    return this.withArguments(Object.fromEntries(byName));
  }

  withArguments(args: WrittenValue, remark?: string): Advice {
    const { name, root, discovered } = this.component;
    if (discovered) return this.writeClass(name, discovered, { constructor: args });
    const key = argumentsKeyOf(root)!;
    const hasList = root.peek(key)?.value.kind === 'list';
    const how = remark ?? (hasList ? ', with its other arguments by name too' : '');
    return { text: `write in ${quote(name)}${how}:`, snippet: this.notation.keys({ [key]: args }) };
  }

  /** Says to write all the arguments out, which is the only way to rule an overload out. */
  withoutAutowiring(args: Tree = this.call!.tree): Advice {
    const { name, root, discovered } = this.component;
    const keys = {
      [discovered ? 'constructor' : argumentsKeyOf(root)!]: writtenValueOf(args),
      autowire: false,
    };
    if (discovered) return this.writeClass(name, discovered, keys);
    return { text: `write in ${quote(name)}${IN_PLACE}:`, snippet: this.notation.keys(keys) };
  }

  /** Gives what autowiring has put at the end of a path, as a map would write it. */
  valueAt([parameter, ...members]: readonly ArgumentSlot[]): WrittenValue {
    const { tree, parameters } = this.call!;
    const args = tree.kind === 'list' ? tree.items.slice(parameters.indexOf(parameter!)) : [];
    let value = parameter!.isRest ? args.map(writtenValueOf) : writtenValueOf(args[0]);
    for (const { name } of members) value = membersOf(value)[name!] ?? writtenValueOf(undefined);
    return value;
  }

  /** A discovered class keeps its lifetime when it is written, although that may be in a file with other defaults. */
  writeClass(name: string, discovered: DiscoveredClass, more: WrittenKeys = {}): Advice {
    const className = classNameOf(discovered, this.#map);
    return this.write(name, {
      className,
      ...this.#autowireKey,
      ...this.#scopeKey(discovered.lifetime),
      ...more,
    });
  }

  /** Says to write a component of this type, for a slot of this name. */
  missingComponent(slotName: string | undefined, type: AnnotatedType, lifetime?: Lifetime): Advice {
    const typeName = this.typeNameOf(type);
    const name = this.context.names.for(slotName, type.shape, typeName?.origin);
    const write = (keys: WrittenKeys, remark?: string): Advice =>
      this.write(name, { ...keys, ...this.#scopeKey(lifetime ?? this.#lifetimeOfNewPart) }, remark);
    if (!typeName) return write({ factory: UNKNOWN });
    const { text, origin, isGeneric, isExported } = typeName;
    if (isGeneric) return write({ as: UNKNOWN, className: UNKNOWN }, NEEDS_ALIAS);
    const maker = typeName.maker();
    const remark = isExported ? undefined : `and export ${origin.name}`;
    const isImplemented = coreOf(type.shape).named && (!origin.isClass || origin.isAbstract);
    if (!maker) return write({ as: text, [isImplemented ? 'className' : 'factory']: UNKNOWN }, remark);
    return write({ ...(!origin.isClass && { as: text }), ...maker, ...this.#autowireKey }, remark);
  }

  /** Says to write a class that discovery cannot make. With `as`, the component has exactly the type that is wanted. */
  unmadeClass(discovered: DiscoveredClass, as: string | undefined): Advice {
    const { origin, instance, obstacle } = discovered;
    const name = this.context.names.for(undefined, instance, origin);
    if (obstacle === 'export') return this.writeClass(name, discovered);
    if (obstacle === 'generic') {
      const advice = this.writeClass(name, discovered, { as: as ?? UNKNOWN });
      return as === undefined ? { ...advice, remark: NEEDS_ALIAS } : advice;
    }
    const maker = this.typeNameOf({ shape: instance, annotations: [] })?.maker() ?? { factory: UNKNOWN };
    return this.write(name, { ...(as !== undefined && { as }), ...maker, ...this.#autowireKey });
  }

  /** Says to let a written component be seen as its own type, which has to serve for its present `as` too. */
  declaration({ name, shape }: Candidate, own: TypeShape): Advice {
    if (this.context.outline.layersOf(name).length > 1)
      return {
        text: `let the parameter take ${this.textOf(shape)}, which the decorators of ${quote(name)} are. Or make each of them ${this.textOf(own)} too, and change its "as".`,
      };
    const as = this.context.relations.fits(own, shape)
      ? this.exactNameOf({ shape: own, annotations: [] })
      : undefined;
    if (as === undefined) return { text: `give ${quote(name)} an "as" that has both types.` };
    return { text: `write in ${quote(name)}, in place of its "as":`, snippet: this.notation.keys({ as }) };
  }

  /** Says to give a written component of a generic class the type that is wanted. */
  typeArguments({ name }: Candidate, type: AnnotatedType): Advice {
    const as = this.exactNameOf(type);
    const snippet = this.notation.keys({ as: as ?? UNKNOWN });
    return { text: `write in ${quote(name)}:`, snippet, remark: as === undefined ? NEEDS_ALIAS : undefined };
  }

  write(name: string, keys: WrittenKeys, remark?: string): Advice {
    return { text: 'write', snippet: this.notation.component(name, keys), remark };
  }

  textOf(shape: TypeShape): string {
    return this.context.declarations.nameOf(shape);
  }

  typeNameOf(type: AnnotatedType): TypeName | undefined {
    return typeNameIn(this.#map, type, this.context);
  }

  /** Gives the name of a type only if it says all of the type, and can be used as it is. */
  exactNameOf(type: AnnotatedType): string | undefined {
    const name = this.typeNameOf(type);
    return name?.isExported && !name.isGeneric ? name.text : undefined;
  }

  #withAnswers(parameter: ArgumentSlot, answers: readonly Answer[]): readonly WrittenValue[] {
    const whole = answers
      .filter(({ path }) => path[0] === parameter)
      .reduce((held, { path, value }) => withMember(held, path.slice(1), value), this.valueAt([parameter]));
    return parameter.isRest ? (whole as WrittenValue[]) : [whole];
  }

  get #map(): string {
    return baseOf(this.component.root.source.from);
  }

  get #usualLifetime(): Lifetime {
    return this.component.root.defaults.lifetime ?? 'transient';
  }

  /** A new component has the lifetime of the file's `defaults`, unless that would leave a scoped one in a longer-lived holder. */
  get #lifetimeOfNewPart(): Lifetime {
    const usual = this.#usualLifetime;
    return usual === 'scoped' ? (this.context.outline.lifetimeOf(this.component.name) ?? usual) : usual;
  }

  #scopeKey(scope: Lifetime): WrittenKeys {
    return scope === this.#usualLifetime ? {} : { scope };
  }

  get #autowireKey(): WrittenKeys {
    return this.component.root.defaults.autowire ? {} : { autowire: true };
  }
}

function membersOf(object: WrittenValue): WrittenKeys {
  return ((object as WrittenKeys).collection ?? {}) as WrittenKeys;
}

/** Copies an object with `value` at the end of a path of members. With no path, the value replaces the object. */
function withMember(
  object: WrittenValue,
  [member, ...rest]: readonly ArgumentSlot[],
  value: WrittenValue,
): WrittenValue {
  if (!member) return value;
  const members = membersOf(object);
  return { collection: { ...members, [member.name!]: withMember(members[member.name!] ?? {}, rest, value) } };
}
