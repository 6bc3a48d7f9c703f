import { resolve } from 'node:path';
import { baseOf, isPath } from '../../classes/module-names.js';
import { packageAround, packageOf } from '../../classes/packages.js';
import type { Advice } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import { decoratedBy } from '../../maps/passes/decoration.js';
import type { Declarations, TypeOrigin, TypeShape } from '../typescript/declared.js';
import { classNameOf, moduleNameOf, type DiscoveredClass } from './classes.js';
import { argumentsKeyOf } from './definitions.js';
import { notationOf, type Argument, type Notation, type WrittenValue } from './notations.js';
import { coreOf, isBuiltIn } from './relations.js';
import type { NeededComponent, SlotFailure, WireFailure } from './wire-result.js';

const UNKNOWN = '...';

/** Says what to write in the map where the autowiring of one component has failed. */
export class Adviser {
  readonly #component: NeededComponent;
  readonly #notation: Notation;
  readonly #declarations: Declarations;
  /** An argument mends each of these failures. One line gives all the arguments, so that it can be pasted once. */
  readonly #arguments = new Map<WireFailure, Argument>();

  constructor(component: NeededComponent, failures: readonly WireFailure[], declarations: Declarations) {
    this.#component = component;
    this.#notation = notationOf(component.root.source);
    this.#declarations = declarations;
    for (const failure of failures) {
      const argument = this.#argumentFor(failure);
      if (argument) this.#arguments.set(failure, argument);
    }
  }

  on(failure: WireFailure): string | Advice | undefined {
    if (this.#arguments.has(failure)) return this.#lineOfArguments();
    if (!('path' in failure)) return undefined;
    if (failure.kind === 'unresolved') return 'Mend its import.';
    if (failure.option && isBuiltIn(failure.wanted.named, 'Promise'))
      return 'Take a promise of the component, or the component itself.';
    if (failure.kind === 'none') return { text: 'Write', ...this.#missingComponent(failure) };
    const discovered = failure.rivals?.[0]?.discovered;
    if (!discovered) return `Give ${quote(nameOf(failure))} whole, as a collection.`;
    const name = discovered.className?.replace(/^./u, (first) => first.toLowerCase()) ?? nameOf(failure);
    return { text: 'Write the one to use, as in', snippet: this.componentFor(name, discovered) };
  }

  componentFor(name: string, discovered: DiscoveredClass, args?: string): string {
    const className = classNameOf(discovered, this.#map);
    return this.#notation.component(name, { className, ...this.#autowireKey }, args);
  }

  #argumentFor(failure: WireFailure): Argument | undefined {
    if (failure.kind === 'wrapped') {
      const componentRef = decoratedBy(this.#component.root) ?? UNKNOWN;
      return { name: failure.parameters[0]!.name ?? UNKNOWN, value: { componentRef } };
    }
    if (failure.kind === 'overloads') {
      const name = failure.overloads.flatMap(({ parameters }) => parameters).find((each) => each.name)?.name;
      return { name: name ?? UNKNOWN, value: { componentRef: UNKNOWN } };
    }
    // A member of a member has no name of its own in a map.
    if (!('path' in failure) || failure.path.length > 2) return undefined;

    const { kind, option, wanted, rivals = [] } = failure;
    const name = nameOf(failure);
    const isIndirect = option === 'provider' || option === 'promise';
    const referTo = (componentRef: string): Argument => ({
      name,
      value: { componentRef, ...(isIndirect && { [option]: true }) },
    });
    const written = rivals.find(({ discovered, aliases }) => !discovered || aliases.length > 0);
    if (written) return referTo(written.name);
    const value = kind === 'none' && !option ? this.#valueFor(wanted) : undefined;
    if (kind !== 'primitive') return value && { name, value };
    if (isIndirect) return referTo(UNKNOWN);
    return option
      ? { name, value: { value: UNKNOWN }, isInList: true }
      : { name, value: settingFor(name, typeNameOf(wanted, this.#declarations)) };
  }

  #lineOfArguments(): Advice {
    const { name, root, discovered } = this.#component;
    const key = discovered ? 'constructor' : argumentsKeyOf(root)!;
    const snippet = this.#notation.arguments(key, [...this.#arguments.values()]);
    if (discovered) return { text: 'Write', snippet: this.componentFor(name, discovered, snippet) };
    const hasList = root.peek(key)?.value.kind === 'list';
    const remark = hasList ? ', with its other arguments by name too' : '';
    return { text: `Write in ${quote(name)}${remark}:`, snippet };
  }

  #missingComponent(failure: SlotFailure): Omit<Advice, 'text'> {
    const name = nameOf(failure);
    const { named, alias } = coreOf(failure.wanted);
    const origin = ((named?.args.length ?? 0) > 0 ? (alias ?? named) : (named ?? alias))?.origin;
    const write = (keys: WrittenValue, remark?: string): Omit<Advice, 'text'> => ({
      snippet: this.#notation.component(name, keys),
      remark,
    });
    if (!origin || origin.isBuiltIn) return write({ factory: UNKNOWN });
    if (origin.typeParameters.length > 0)
      return write({ as: UNKNOWN, className: UNKNOWN }, 'where "as" names an alias of that type');
    const type = this.#moduleNameOf(origin);
    const isMade = origin.isClass && !origin.isAbstract;
    const keys: WrittenValue = isMade
      ? { className: type, ...this.#autowireKey }
      : { as: type, [named ? 'className' : 'factory']: UNKNOWN };
    // A package may declare a class, and still want it to be made by a function.
    if (!isPath(type)) return write(keys, isMade ? 'or a factory that makes one' : undefined);
    const isExported = this.#declarations.exportNameOf(origin) !== undefined;
    return write(keys, isExported ? undefined : `and export ${origin.name}`);
  }

  /** Suggests a value for a parameter that takes a class itself, or that takes components by their names. */
  #valueFor(wanted: TypeShape): WrittenValue | undefined {
    const { named, alias } = coreOf(wanted);
    if (typeNameOf(wanted, this.#declarations).startsWith('typeof ')) return { export: UNKNOWN };
    const isMap = isBuiltIn(named, 'Map', 'ReadonlyMap');
    const member = (isMap ? named : isBuiltIn(alias, 'Record') ? alias : undefined)?.args[1]?.named;
    if (!member || member.origin.isBuiltIn) return undefined;
    const every = member.args.length > 0 ? UNKNOWN : this.#moduleNameOf(member.origin);
    return { every, type: isMap ? 'map' : 'object' };
  }

  /** A type is named through its package, if the map can import that package. */
  #moduleNameOf(origin: TypeOrigin): string {
    const path = resolve(origin.range().file);
    const { name, folder } = packageAround(path) ?? {};
    const isImported =
      name !== undefined &&
      folder !== packageAround(this.#map)?.folder &&
      packageOf(name, this.#map)?.folder === folder;
    return isImported
      ? `${name.replace(/^@types\//, '')}#${origin.name}`
      : moduleNameOf(path, this.#declarations.exportNameOf(origin) ?? origin.name, this.#map);
  }

  get #map(): string {
    return baseOf(this.#component.root.source.from);
  }

  get #autowireKey(): WrittenValue {
    return this.#component.root.defaults.autowire ? {} : { autowire: true };
  }
}

/** The compiler's name for a type that has had its parameters replaced would still show those parameters. */
export function typeNameOf(shape: TypeShape, declarations: Declarations): string {
  const core = coreOf(shape);
  const reference = core.alias ?? core.named;
  if (!core.isApproximate || !reference || isBuiltIn(core.named, 'Array')) return declarations.nameOf(core);
  return `${reference.origin.name}<${reference.args.map((arg) => typeNameOf(arg, declarations)).join(', ')}>`;
}

/** A map gives an argument by the name of the parameter, or by the name of a member of the parameter. */
function nameOf({ path: [parameter, member] }: SlotFailure): string {
  return (member ?? parameter)?.name ?? UNKNOWN;
}

/** Suggests the value that a map most likely gives for a primitive. */
function settingFor(name: string, type: string): WrittenValue {
  const env = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase();
  if (type === 'number' || type === 'boolean') return { env, type: type === 'number' ? 'int' : 'bool' };
  return type === 'string' ? { env } : { value: UNKNOWN };
}
