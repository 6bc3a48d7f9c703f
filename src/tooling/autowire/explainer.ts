// The diagnostic of a failure says where it is, which components lead to it, what the candidates are, and what to write.

import {
  advise,
  formatLocation,
  type Diagnostic,
  type Explanation,
  type Wording,
} from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { errorAt, errorIn, notChecked, prefixed } from '../diagnostics.js';
import type { ArgumentSlot, Overload, TypeShape } from '../typescript/declared.js';
import { Adviser, typeNameOf } from './adviser.js';
import type { Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import { coreOf, isBuiltIn } from './relations.js';
import type { AutowireContext } from './slots.js';
import type { CallFailure, NeededComponent, SlotFailure, WireFailure } from './wire-result.js';

/** A search for a similar type compares it with every component, so a map with many faults gets only this many. */
const MAX_SEARCHES = 20;
const MAX_LISTED = 8;

export class Explainer {
  #searches = 0;

  constructor(
    private readonly context: AutowireContext,
    private readonly classes: readonly DiscoveredClass[],
  ) {}

  explain(component: NeededComponent, failures: readonly WireFailure[]): Diagnostic[] {
    const { source, at } = component.root;
    const adviser = new Adviser(component, failures, this.context.declarations);
    return failures.map((failure) => {
      const cause = 'path' in failure ? this.#ofSlot(component, failure) : this.#ofCall(failure);
      const reason = advise(prefixed(`${chainOf(component)}: `, cause), adviser.on(failure));
      const range = source.locate('given' in failure ? failure.given.at : at);
      const code = failure.kind === 'none' ? 'UNKNOWN_COMPONENT' : 'INVALID_MAP';
      return errorAt(code, reason, range, [component.name]);
    });
  }

  /** Explains an `{ every }` that finds nothing. */
  emptyList(component: NeededComponent, wanted: TypeShape): Explanation {
    const message = `${component.name}: no component is ${this.#nameOf(wanted)}.`;
    const nearMiss = this.#nearMiss(component, wanted);
    return advise(message, nearMiss, 'If the list may be empty, add optional: true.');
  }

  undecoratable(decorator: Definition, target: DiscoveredClass): Diagnostic {
    const adviser = new Adviser({ name: decorator.name, root: decorator }, [], this.context.declarations);
    const message = `${quote(target.name)} is discovered, and only a written component can be decorated.`;
    const reason = advise(message, { text: 'Write', snippet: adviser.componentFor(target.name, target) });
    const range = decorator.source.locate(decorator.peek('decorates')!.value.at);
    return errorIn(decorator, 'INVALID_MAP', reason, range);
  }

  /** Explains a class of another package, which none of that package's entries is known to export. */
  unexported(component: NeededComponent): Diagnostic {
    const { entry, origin } = component.discovered!;
    const message = `${chainOf(component)}: no discovered entry of ${quote(entry!.packageName)} exports this class.`;
    const advice = `Export it from one, and have "discover" include that file, or else exclude the class's file.`;
    return errorAt('UNKNOWN_CLASS', advise(message, advice), origin.range());
  }

  /** A class whose import fails is left out of each list that it was meant for. */
  unresolvedBase({ name, instance, origin }: DiscoveredClass): Diagnostic | undefined {
    if (!this.context.relations.ancestorsOf(instance).some(({ form }) => form === 'unresolved'))
      return undefined;
    const message = `what ${quote(name)} is a candidate for, as tsc cannot resolve what it extends or implements`;
    return notChecked(message, origin.range());
  }

  #ofCall(failure: CallFailure): Wording {
    switch (failure.kind) {
      case 'untyped': {
        const advice = 'Give its arguments, with autowire: false.';
        return advise('it cannot be autowired, as the compiler knows no way to call it.', advice);
      }
      case 'unknownName': {
        const { given, known } = failure;
        const all = `It has ${known.length > 0 ? listed(known.map(quote)) : 'none'}.`;
        return advise(`there is no parameter ${quote(given.key)}.`, didYouMean(given.key, known) ?? all);
      }
      case 'sharedName': {
        const advice = 'Give each of them whole, by its own name or in a list.';
        return advise(`several parameters have a member ${quote(failure.given.key)}.`, advice);
      }
      case 'overloads': {
        const overloads = listed(failure.overloads.map((overload) => this.#signatureOf(overload)));
        return advise(`several overloads can be wired: ${overloads}.`, 'An argument would tell them apart.');
      }
      case 'wrapped':
        return `what it wraps fits ${listed(failure.parameters.map((slot) => labelOf([slot])))}.`;
    }
  }

  #ofSlot(component: NeededComponent, { kind, path, wanted, option, rivals = [] }: SlotFailure): Wording {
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
        const hint = isNested
          ? `A ${option} is of components as they are, and makes no list or promise of them.`
          : this.#nearMiss(component, wanted);
        const needed = option === 'list' ? `a list of ${type}` : type;
        return advise(`${subject} needs ${needed}, and no component is one.`, hint);
      }
    }
  }

  /** Describes the components that would have been candidates, except for one thing. */
  #nearMiss({ name: holder }: NeededComponent, wanted: TypeShape): string | undefined {
    const { candidates, relations, declarations } = this.context;
    if (++this.#searches > MAX_SEARCHES) return undefined;
    const core = coreOf(wanted);
    const isDeclaredAs = ({ instance }: DiscoveredClass): boolean =>
      relations.fits({ ...instance, isApproximate: true }, wanted);
    const excluded = this.classes.filter((each) => each.exclusion !== undefined && isDeclaredAs(each));
    const concrete = excluded.filter(({ origin }) => !origin.isAbstract);
    if (concrete.length > 0)
      return `${listed(concrete.map((each) => `${each.name} (${formatLocation(each.origin.range())}) ${each.exclusion!}`))}.`;

    const others = (all: readonly Candidate[]): Candidate[] => all.filter(({ name }) => name !== holder);
    const related = others(candidates.related(wanted)).map((each) => {
      const base = relations
        .ancestorsOf(each.shape)
        .find(({ named }) => named && named.origin === core.named?.origin);
      return `${describe(each)} is ${base ? this.#nameOf(base) : declarations.nameOf(each.shape)}`;
    });
    if (related.length > 0) return `${listed(related)}.`;

    const hasMembers =
      core.form === 'function' || declarations.membersOf(core).some(({ isOptional }) => !isOptional);
    const alike = others(hasMembers && !wanted.isApproximate ? candidates.all : []).filter(
      ({ shape }) =>
        !['top', 'unresolved', 'nullish'].includes(shape.form) && declarations.isAssignable(shape, wanted),
    );
    if (alike.length === 0) return undefined;
    return `${listed(alike.map(describe))} ${alike.length > 1 ? 'look' : 'looks'} like one, but only "as" or "implements" makes it one.`;
  }

  #signatureOf({ parameters }: Overload): string {
    return `(${parameters.map(({ name = '{ ... }', shape }) => `${name}: ${this.#nameOf(shape)}`).join(', ')})`;
  }

  #nameOf(shape: TypeShape): string {
    return typeNameOf(shape, this.context.declarations);
  }
}

function chainOf(component: NeededComponent): string {
  const names: string[] = [];
  for (let each: NeededComponent | undefined = component; each; each = each.via)
    names.unshift(each.discovered?.className ?? each.name);
  const shown = names.length > MAX_LISTED ? [...names.slice(0, 3), '...', ...names.slice(-3)] : names;
  return shown.join(' -> ');
}

function labelOf(path: readonly ArgumentSlot[]): string {
  const [parameter, ...members] = path as [ArgumentSlot, ...ArgumentSlot[]];
  const whole =
    parameter.name === undefined ? 'the destructured parameter' : `parameter ${quote(parameter.name)}`;
  const subject =
    members.length > 0 ? `member ${quote(members.map(({ name }) => name).join('.'))} of ${whole}` : whole;
  const range = path.at(-1)!.range() ?? parameter.range();
  return range ? `${subject} (${formatLocation(range)})` : subject;
}

function describe({ name, discovered }: Candidate): string {
  return discovered ? `${quote(name)} (${formatLocation(discovered.origin.range())})` : quote(name);
}

function listed(items: readonly string[]): string {
  const shown =
    items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED), `${items.length - MAX_LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)!}` : shown.join('');
}
