// What to write in a map where autowiring has failed.

import { baseOf } from '../../classes/module-names.js';
import { packageAround, packageOf } from '../../classes/packages.js';
import { quote } from '../../errors/text.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import type { Origin, Shape } from '../typescript/declared.js';
import { classNameOf, moduleNameOf, type DiscoveredClass } from './classes.js';
import { argumentsKeyOf } from './definitions.js';
import type { Oracle } from './inventory.js';
import { notationOf, type Argument, type Notation, type WrittenValue } from './notations.js';
import type { Failure, Reached, SlotFailure } from './outcome.js';
import { coreOf, isBuiltIn } from './relations.js';

const UNKNOWN = '...';

type Naming = Pick<Oracle, 'nameOf' | 'exportNameOf'>;

/** Advises on the failures of one component. */
export class Advice {
  readonly #reached: Reached;
  readonly #notation: Notation;
  readonly #types: Naming;
  /** The failures that an argument mends. One line gives them all, so that it can be pasted once. */
  readonly #arguments = new Map<Failure, Argument>();

  constructor(reached: Reached, failures: readonly Failure[], types: Naming) {
    this.#reached = reached;
    this.#notation = notationOf(reached.root.source);
    this.#types = types;
    for (const failure of failures) {
      const argument = this.#argumentFor(failure);
      if (argument) this.#arguments.set(failure, argument);
    }
  }

  /** For a failure of a parameter, or of the choice of an overload or of a decorator's parameter. */
  on(failure: Failure): string {
    if (this.#arguments.has(failure)) return this.#lineOfArguments();
    if (!('path' in failure)) return '';
    if (failure.kind === 'unresolved') return 'Mend its import.';
    if (failure.option && isBuiltIn(failure.wanted.named, 'Promise'))
      return 'Take a promise of the component, or the component itself.';
    if (failure.kind === 'none') return `Write ${this.#missingComponent(failure)}`;
    const discovered = failure.rivals?.[0]?.discovered;
    if (!discovered) return `Give ${quote(nameOf(failure))} whole, as a collection.`;
    const name = discovered.className?.replace(/^./u, (first) => first.toLowerCase()) ?? nameOf(failure);
    return `Write the one to use, as in ${this.componentFor(name, discovered)}`;
  }

  componentFor(name: string, discovered: DiscoveredClass, args?: string): string {
    const className = classNameOf(discovered, this.#map);
    return this.#notation.component(name, { className, ...this.#autowireKey }, args);
  }

  #argumentFor(failure: Failure): Argument | undefined {
    if (failure.kind === 'wrapped') {
      const { root } = this.#reached;
      const componentRef = new FieldReader(root.source).name(root.peek('decorates')) ?? UNKNOWN;
      return { name: failure.parameters[0]!.name ?? UNKNOWN, value: { componentRef } };
    }
    if (failure.kind === 'overloads') {
      const name = failure.overloads.flatMap(({ parameters }) => parameters).find((each) => each.name)?.name;
      return { name: name ?? UNKNOWN, value: { componentRef: UNKNOWN } };
    }
    // Deeper members have no name of their own in a map.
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
      : { name, value: settingFor(name, this.#types.nameOf(wanted)) };
  }

  #lineOfArguments(): string {
    const { name, root, discovered } = this.#reached;
    const key = discovered ? 'constructor' : argumentsKeyOf(root)!;
    const text = this.#notation.arguments(key, [...this.#arguments.values()]);
    if (discovered) return `Write ${this.componentFor(name, discovered, text)}`;
    const hasList = root.peek(key)?.value.kind === 'list';
    return `Write in ${quote(name)}${hasList ? ', with its other arguments by name too' : ''}: ${text}`;
  }

  #missingComponent(failure: SlotFailure): string {
    const name = nameOf(failure);
    const { named, alias } = coreOf(failure.wanted);
    const origin = ((named?.args.length ?? 0) > 0 ? (alias ?? named) : (named ?? alias))?.origin;
    if (!origin || origin.isBuiltIn) return this.#notation.component(name, { factory: UNKNOWN });
    if (origin.typeParameters.length > 0)
      return `${this.#notation.component(name, { as: UNKNOWN, className: UNKNOWN })}, where "as" names an alias of that type`;
    const type = this.#typeNameOf(origin);
    const isMade = origin.isClass && !origin.isAbstract;
    const line = this.#notation.component(
      name,
      isMade
        ? { className: type, ...this.#autowireKey }
        : { as: type, [named ? 'className' : 'factory']: UNKNOWN },
    );
    if (type.startsWith('.'))
      return this.#types.exportNameOf(origin) === undefined ? `${line}, and export ${origin.name}` : line;
    // A package may declare a class, and still want it to be made by a function.
    return isMade ? `${line}, or a factory that makes one` : line;
  }

  /** What a map gives for a class itself, or for components by their names. */
  #valueFor(wanted: Shape): WrittenValue | undefined {
    const { named, alias } = coreOf(wanted);
    if (this.#types.nameOf(wanted).startsWith('typeof ')) return { export: UNKNOWN };
    const isMap = isBuiltIn(named, 'Map', 'ReadonlyMap');
    const member = (isMap ? named : isBuiltIn(alias, 'Record') ? alias : undefined)?.args[1]?.named;
    if (!member || member.origin.isBuiltIn) return undefined;
    const every = member.args.length > 0 ? UNKNOWN : this.#typeNameOf(member.origin);
    return { every, type: isMap ? 'map' : 'object' };
  }

  /** Through its package's name, if the map can reach it so. */
  #typeNameOf(origin: Origin): string {
    const { path } = origin.place();
    const { name, folder } = packageAround(path) ?? {};
    const isImported =
      name !== undefined &&
      folder !== packageAround(this.#map)?.folder &&
      packageOf(name, this.#map)?.folder === folder;
    return isImported
      ? `${name.replace(/^@types\//, '')}#${origin.name}`
      : moduleNameOf(path, this.#types.exportNameOf(origin) ?? origin.name, this.#map);
  }

  get #map(): string {
    return baseOf(this.#reached.root.source.from);
  }

  get #autowireKey(): WrittenValue {
    return this.#reached.root.defaults.autowire ? {} : { autowire: true };
  }
}

/** The name that a map gives it by: that of the parameter, or of a member of one. */
function nameOf({ path: [parameter, member] }: SlotFailure): string {
  return (member ?? parameter)?.name ?? UNKNOWN;
}

/** What a map most likely gives for a primitive. */
function settingFor(name: string, type: string): WrittenValue {
  const env = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase();
  if (type === 'number' || type === 'boolean') return { env, type: type === 'number' ? 'int' : 'bool' };
  return type === 'string' ? { env } : { value: UNKNOWN };
}
