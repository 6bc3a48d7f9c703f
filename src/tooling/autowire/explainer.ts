// A failure of autowiring as a problem: where, by which way, among what, and what to write.

import { relative } from 'node:path';
import { isInstalled } from '../../classes/module-files.js';
import { baseOf, packageNameOf } from '../../classes/module-names.js';
import type { MapLocation } from '../../errors/component-factory-error.js';
import { quote, suggest } from '../../errors/text.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import type { Problem } from '../problems.js';
import type { Origin, Overload, Place, Shape, Slot } from '../typescript/declared.js';
import { notationOf, type Notation, type Value } from './advice.js';
import type { Candidate } from './candidates.js';
import { moduleNameOf, type DiscoveredClass } from './classes.js';
import { argumentsKeyOf } from './notation.js';
import type { CallFailure, Failure, SlotFailure } from './outcome.js';
import { coreOf, isBuiltIn } from './relations.js';
import type { Knowledge } from './slots.js';

/** Each search for a look-alike compares a type with every component, so a map that is all faults gets only so many. */
const MOST_SEARCHES = 20;
const MOST_LISTED = 8;

/** A component, and how the map leads to it. */
export interface Reached {
  readonly name: string;
  /** The written component at the start of the way. */
  readonly root: Definition;
  readonly via: Reached | undefined;
  readonly discovered: DiscoveredClass | undefined;
}

export function locationOf({ path, line, column }: Place): MapLocation {
  return { file: relative('.', path), line, column };
}

export class Explainer {
  readonly #knowledge: Knowledge;
  readonly #classes: readonly DiscoveredClass[];
  readonly #mayDiscover: boolean;
  #searches = 0;

  constructor(knowledge: Knowledge, classes: readonly DiscoveredClass[], mayDiscover: boolean) {
    this.#knowledge = knowledge;
    this.#classes = classes;
    this.#mayDiscover = mayDiscover;
  }

  problemOf(reached: Reached, failure: Failure): Problem {
    const { source, at } = reached.root;
    const sentence = 'path' in failure ? this.#ofSlot(reached, failure) : this.#ofCall(reached, failure);
    return {
      code: failure.kind === 'none' ? 'UNKNOWN_COMPONENT' : 'INVALID_MAP',
      message: `${chainOf(reached)}: ${sentence}`,
      location: source.locate('given' in failure ? failure.given.at : at),
    };
  }

  /** For an `{ every }` that finds nothing. */
  emptiness(reached: Reached, wanted: Shape): string {
    const hint = this.#nearMiss(reached, wanted);
    return `no component is ${this.#nameOf(wanted)}.${hint ? ` ${hint}` : ''} If the list may be empty, add optional: true.`;
  }

  #ofCall(reached: Reached, failure: CallFailure): string {
    switch (failure.kind) {
      case 'untyped':
        return 'it cannot be autowired, as the compiler knows no way to call it. Give its arguments, with autowire: false.';
      case 'unknownName': {
        const { given, known } = failure;
        const all = known.length > 0 ? ` It has ${listed(known.map(quote))}.` : ' It has none.';
        return `there is no parameter ${quote(given.key)}.${suggest(given.key, known) || all}`;
      }
      case 'sharedName':
        return `several parameters have a member ${quote(failure.given.key)}. Give each of them whole, by its own name or in a list.`;
      case 'overloads': {
        const overloads = failure.overloads.map((overload) => this.#signatureOf(overload));
        const first = failure.overloads
          .flatMap(({ parameters }) => parameters)
          .find(({ name }) => name !== undefined);
        const line = this.#lineFor(reached, first?.name ?? 'name', { componentRef: '...' }, false);
        return `several overloads can be wired: ${listed(overloads)}. Choose one by giving an argument. ${line}`;
      }
      case 'wrapped': {
        const [first] = failure.parameters as [Slot];
        const value = { componentRef: decoratedNameOf(reached.root) };
        return `what it wraps fits ${listed(failure.parameters.map((slot) => labelOf([slot])))}. ${this.#lineFor(reached, first.name ?? 'name', value, false)}`;
      }
    }
  }

  #ofSlot(reached: Reached, { kind, path, wanted, option, rivals = [] }: SlotFailure): string {
    const subject = labelOf(path);
    const type = this.#nameOf(wanted);
    // Deeper members have no name of their own in a map.
    const name = (path[1] ?? path[0]!).name ?? 'name';
    const give = (value: Value): string =>
      path.length > 2
        ? `Give ${quote(name)} whole, as a collection.`
        : this.#lineFor(reached, name, value, option === 'list');
    const referTo = (componentRef: string): string =>
      give({ componentRef, ...(option && option !== 'list' && { [option]: true }) });

    if (kind === 'unresolved') return `${subject} has a type that tsc cannot resolve. Mend its import.`;
    if (kind === 'primitive') {
      const what = option ? `${option === 'list' ? 'a list' : `a ${option}`} of ${type}` : type;
      const value =
        option === 'provider' || option === 'promise' ? undefined : settingFor(name, type, option);
      return `${subject} is ${what}, which is never guessed. ${value ? give(value) : referTo('...')}`;
    }
    if (kind === 'several') {
      const [first] = rivals as [Candidate];
      const everywhere =
        first.discovered && first.aliases.length === 0
          ? `Write the one to use, as in ${this.#componentFor(reached, lowerFirst(first.discovered.className ?? name), first.discovered)}`
          : referTo(first.name);
      return `${subject} needs ${type}, and has ${rivals.length} candidates: ${listed(rivals.map(describe))}. ${everywhere}`;
    }
    const hint = this.#nearMiss(reached, wanted);
    const need = option === 'list' ? `a list of ${type}` : type;
    return `${subject} needs ${need}, and no component is one.${hint ? ` ${hint}` : ''} Write ${this.#missingComponent(reached, name, wanted)}`;
  }

  /** A sentence on what would have been a candidate, but for one thing. */
  #nearMiss({ name: holder }: Reached, wanted: Shape): string | undefined {
    const { candidates, relations, oracle } = this.#knowledge;
    if (++this.#searches > MOST_SEARCHES) return undefined;
    const core = coreOf(wanted);
    const isDeclaredAs = ({ instance }: DiscoveredClass): boolean =>
      relations.fits({ ...instance, isApproximate: true }, wanted);
    const excluded = this.#classes.filter((each) => each.exclusion !== undefined && isDeclaredAs(each));
    const concrete = excluded.filter(({ instance }) => !instance.named!.origin.isAbstract);
    if (concrete.length > 0)
      return `${listed(concrete.map((each) => `${each.name} (${placeText(each.instance.named!.origin.place())}) ${each.exclusion!}`))}.`;

    const others = (all: readonly Candidate[]): Candidate[] => all.filter(({ name }) => name !== holder);
    const related = others(candidates.related(wanted)).map((each) => {
      const base = relations
        .ancestorsOf(each.shape)
        .find(({ named }) => named && named.origin === core.named?.origin);
      return `${describe(each)} is ${base ? this.#nameOf(base) : oracle.nameOf(each.shape)}`;
    });
    if (related.length > 0) return `${listed(related)}.`;

    const hasMembers =
      core.form === 'function' || oracle.membersOf(core).some(({ isOptional }) => !isOptional);
    const alike = others(hasMembers && !wanted.isApproximate ? candidates.all : []).filter(
      ({ shape }) =>
        !['top', 'unresolved', 'nullish'].includes(shape.form) && oracle.isAssignable(shape, wanted),
    );
    if (alike.length === 0) return undefined;
    return `${listed(alike.map(describe))} ${alike.length > 1 ? 'look' : 'looks'} like one, but only "as" or "implements" makes it one.`;
  }

  #missingComponent(reached: Reached, name: string, wanted: Shape): string {
    const core = coreOf(wanted);
    const origin = (
      (core.named?.args.length ?? 0) > 0 ? (core.alias ?? core.named) : (core.named ?? core.alias)
    )?.origin;
    const notation = this.#notationFor(reached);
    if (!origin || origin.isBuiltIn) return notation.component(name, { factory: '...' });
    if (origin.typeParameters.length > 0)
      return `${notation.component(name, { as: '...', className: '...' })}, where "as" names an alias of that type`;
    const type = typeNameOf(origin, reached.root);
    if (!origin.isClass || origin.isAbstract)
      return notation.component(name, { as: type, [core.named ? 'className' : 'factory']: '...' });
    const line = notation.component(name, { className: type, ...autowireKeyFor(reached.root) });
    const isKnown = this.#classes.some(({ instance }) => instance.named!.origin === origin);
    return this.#mayDiscover && !isKnown ? `${line}, as discover does not lead to that class` : line;
  }

  #lineFor(reached: Reached, name: string, value: Value, isInList: boolean): string {
    const { root, discovered } = reached;
    const key = discovered ? 'constructor' : argumentsKeyOf(root)!;
    const argument = this.#notationFor(reached).argument(key, name, value, isInList);
    if (discovered) return `Write ${this.#componentFor(reached, reached.name, discovered, argument)}`;
    const hasList = root.peek(key)?.value.kind === 'list';
    return `Write in ${quote(root.name)}${hasList ? ', with its other arguments by name too' : ''}: ${argument}`;
  }

  #componentFor(
    reached: Reached,
    name: string,
    { file, exportName }: DiscoveredClass,
    argument?: string,
  ): string {
    const className = moduleNameOf(file.path, exportName, baseOf(reached.root.source.from));
    return this.#notationFor(reached).component(
      name,
      { className, ...autowireKeyFor(reached.root) },
      argument,
    );
  }

  #notationFor({ root }: Reached): Notation {
    return notationOf(root.source);
  }

  #signatureOf({ parameters }: Overload): string {
    return `(${parameters.map(({ name = '{ ... }', shape }) => `${name}: ${this.#nameOf(shape)}`).join(', ')})`;
  }

  /** The compiler's name for a type that has had its parameters replaced would still show those. */
  #nameOf(shape: Shape): string {
    const core = coreOf(shape);
    const application = core.alias ?? core.named;
    if (!core.isApproximate || !application || isBuiltIn(core.named, 'Array'))
      return this.#knowledge.oracle.nameOf(core);
    return `${application.origin.name}<${application.args.map((arg) => this.#nameOf(arg)).join(', ')}>`;
  }
}

/** What a map most likely gives for a primitive. */
function settingFor(name: string, type: string, option: 'list' | undefined): Value {
  const env = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase();
  if (!option && type === 'string') return { env };
  if (!option && (type === 'number' || type === 'boolean'))
    return { env, type: type === 'number' ? 'int' : 'bool' };
  return { value: '...' };
}

function chainOf(reached: Reached): string {
  const names: string[] = [];
  for (let each: Reached | undefined = reached; each; each = each.via)
    names.unshift(each.discovered?.className ?? each.name);
  return (names.length > MOST_LISTED ? [...names.slice(0, 3), '...', ...names.slice(-3)] : names).join(
    ' -> ',
  );
}

function labelOf(path: readonly Slot[]): string {
  const [parameter, ...members] = path as [Slot, ...Slot[]];
  const whole =
    parameter.name === undefined ? 'the destructured parameter' : `parameter ${quote(parameter.name)}`;
  const subject =
    members.length > 0 ? `member ${quote(members.map(({ name }) => name).join('.'))} of ${whole}` : whole;
  const place = path.at(-1)!.place() ?? parameter.place();
  return place ? `${subject} (${placeText(place)})` : subject;
}

function placeText(place: Place): string {
  const { file, line, column } = locationOf(place);
  return `${file}:${line}:${column}`;
}

function describe({ name, discovered }: Candidate): string {
  return discovered
    ? `${quote(name)} (${placeText(discovered.instance.named!.origin.place())})`
    : quote(name);
}

function listed(items: readonly string[]): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED), `${items.length - MOST_LISTED} more`]
      : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)!}` : shown.join('');
}

/** As the map of `definition` would name it. */
function typeNameOf(origin: Origin, { source }: Definition): string {
  const { path } = origin.place();
  const installed = isInstalled(path)
    ? packageNameOf(path.split(/[/\\]node_modules[/\\]/).at(-1)!)
    : undefined;
  if (installed === undefined) return moduleNameOf(path, origin.name, baseOf(source.from));
  return `${installed.replace(/^@types\//, '')}#${origin.name}`;
}

function autowireKeyFor({ defaults }: Definition): Value {
  return defaults.autowire ? {} : { autowire: true };
}

function decoratedNameOf(definition: Definition): string {
  return new FieldReader(definition.source).name(definition.peek('decorates')) ?? '...';
}

function lowerFirst(name: string): string {
  return name.replace(/^./u, (first) => first.toLowerCase());
}
