// A failure of autowiring as a problem: where, by which way, among what, and what to write.

import { relative } from 'node:path';
import { emptyRangeAt, type SourceRange } from '../../errors/diagnostic.js';
import { quote, suggest } from '../../errors/text.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { placeOf, type Gap, type Problem } from '../problems.js';
import type { Overload, Place, Shape, Slot } from '../typescript/declared.js';
import { Advice } from './advice.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import type { CallFailure, Failure, Reached, SlotFailure } from './outcome.js';
import { coreOf, isBuiltIn } from './relations.js';
import type { Knowledge } from './slots.js';

/** Each search for a look-alike compares a type with every component, so a map that is all faults gets only so many. */
const MOST_SEARCHES = 20;
const MOST_LISTED = 8;

export function locationOf({ path, line, column }: Place): SourceRange {
  return emptyRangeAt({ file: relative('.', path), line, column });
}

export class Explainer {
  readonly #knowledge: Knowledge;
  readonly #classes: readonly DiscoveredClass[];
  #searches = 0;

  constructor(knowledge: Knowledge, classes: readonly DiscoveredClass[]) {
    this.#knowledge = knowledge;
    this.#classes = classes;
  }

  /** One for each failure of a component. */
  problemsOf(reached: Reached, failures: readonly Failure[]): Problem[] {
    const { source, at } = reached.root;
    const advice = this.#adviceOn(reached, failures);
    return failures.map((failure) => {
      const sentence = 'path' in failure ? this.#ofSlot(reached, failure) : this.#ofCall(failure);
      return {
        code: failure.kind === 'none' ? 'UNKNOWN_COMPONENT' : 'INVALID_MAP',
        message: `${chainOf(reached)}: ${sentence} ${advice.on(failure)}`.trimEnd(),
        path: [reached.name],
        location: source.locate('given' in failure ? failure.given.at : at),
      };
    });
  }

  /** For an `{ every }` that finds nothing. */
  emptiness(reached: Reached, wanted: Shape): string {
    const hint = this.#nearMiss(reached, wanted);
    return `no component is ${this.#nameOf(wanted)}.${hint ? ` ${hint}` : ''} If the list may be empty, add optional: true.`;
  }

  undecoratable(decorator: Definition, target: DiscoveredClass): Problem {
    const { name, source } = decorator;
    const advice = this.#adviceOn({ name, root: decorator, via: undefined, discovered: undefined }, []);
    return {
      code: 'INVALID_MAP',
      message: `${name}: ${quote(target.name)} is discovered, and only a written component can be decorated. Write ${advice.componentFor(target.name, target)}`,
      path: [name],
      location: source.locate(decorator.peek('decorates')!.value.at),
    };
  }

  /** For a class of another package, which none of that package's entries is known to export. */
  unexported(reached: Reached): Problem {
    const { entry, instance } = reached.discovered!;
    return {
      code: 'UNKNOWN_CLASS',
      message: `${chainOf(reached)}: no discovered entry of ${quote(entry!.packageName)} exports this class. Export it from one, and have "discover" include that file, or else exclude the class's file.`,
      location: locationOf(instance.named!.origin.place()),
    };
  }

  /** A class whose import fails is left out of each list that it was meant for. */
  gapIn({ name, instance }: DiscoveredClass): Gap | undefined {
    if (!this.#knowledge.relations.ancestorsOf(instance).some(({ form }) => form === 'unresolved'))
      return undefined;
    return {
      message: `what ${quote(name)} is a candidate for, as tsc cannot resolve what it extends or implements`,
      location: locationOf(instance.named!.origin.place()),
    };
  }

  #adviceOn(reached: Reached, failures: readonly Failure[]): Advice {
    return new Advice(reached, failures, {
      ...this.#knowledge.oracle,
      nameOf: (shape) => this.#nameOf(shape),
    });
  }

  #ofCall(failure: CallFailure): string {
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
        return `several overloads can be wired: ${listed(overloads)}. An argument would tell them apart.`;
      }
      case 'wrapped':
        return `what it wraps fits ${listed(failure.parameters.map((slot) => labelOf([slot])))}.`;
    }
  }

  #ofSlot(reached: Reached, { kind, path, wanted, option, rivals = [] }: SlotFailure): string {
    const subject = labelOf(path);
    const type = this.#nameOf(wanted);
    switch (kind) {
      case 'unresolved':
        return `${subject} has a type that tsc cannot resolve.`;
      case 'primitive':
        return `${subject} is ${option ? `a ${option} of ${type}` : type}, which is never guessed.`;
      case 'several':
        return `${subject} needs ${type}, and has ${rivals.length} candidates: ${listed(rivals.map(describe))}.`;
      case 'none': {
        const isNested = option && isBuiltIn(coreOf(wanted).named, 'Promise', 'Array', 'ReadonlyArray');
        const hint = isNested ? nestingHint(option) : this.#nearMiss(reached, wanted);
        return `${subject} needs ${option === 'list' ? `a list of ${type}` : type}, and no component is one.${hint ? ` ${hint}` : ''}`;
      }
    }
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

function nestingHint(option: string): string {
  return `A ${option} is of components as they are, and makes no list or promise of them.`;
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
  return placeOf(locationOf(place));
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
