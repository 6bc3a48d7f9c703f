// The diagnostic of a failure says where it is, which components lead to it, what the candidates are, and what to write.

import {
  advise,
  formatLocation,
  type Advice,
  type Diagnostic,
  type Wording,
} from '../../../errors/diagnostic.js';
import { didYouMean, quote } from '../../../errors/text.js';
import type { Definition } from '../../../maps/definitions/definition.js';
import { groupBy } from '../../../support/lists.js';
import { errorAt, errorIn, notChecked, prefixed } from '../../diagnostics.js';
import type { Overload, TypeShape } from '../../typescript/declared.js';
import type { Candidate } from '../candidates.js';
import type { DiscoveredClass } from '../classes.js';
import type { CollectedList } from '../every.js';
import { coreOf, isBuiltIn } from '../relations.js';
import type {
  CallFailure,
  NeededComponent,
  SlotFailure,
  WiredComponent,
  WireFailure,
} from '../wire-result.js';
import { Adviser, type AdviceContext } from './adviser.js';
import { Remedies, type Remedy } from './remedies.js';
import { chainOf, describe, labelOf, listed, otherPlacesOf, sentenceOf, typeTextOf } from './wording.js';

/** A search for a similar type compares it with every component, so a map with many faults gets only this many. */
const MAX_SEARCHES = 20;

interface Failed {
  readonly component: NeededComponent;
  readonly failure: WireFailure;
  readonly remedy: Remedy;
}

export class Explainer {
  #searches = 0;

  constructor(
    private readonly context: AdviceContext,
    private readonly classes: readonly DiscoveredClass[],
  ) {}

  /** Gives one error for each decision that the map lacks, with the failure that it is about. */
  explain(wired: readonly WiredComponent[]): Map<Diagnostic, WireFailure> {
    const remedies = new Remedies(this.context, wired);
    const all = wired.flatMap((each) =>
      [...remedies.of(each)].map(([failure, remedy]): Failed => ({
        component: each.component,
        failure,
        remedy,
      })),
    );
    const errors = new Map<Diagnostic, WireFailure>();
    for (const [first, ...others] of groupBy(all, (each) => each.remedy.decision ?? each).values()) {
      const { component, failure, remedy } = first!;
      const { source, at } = component.root;
      const cause = 'path' in failure ? this.#ofSlot(component, failure, remedy) : this.#ofCall(failure);
      const places = others.map((each) => ({
        component: each.component,
        path: (each.failure as SlotFailure).path,
      }));
      const reason = advise(
        prefixed(`${chainOf(component)}: `, cause),
        otherPlacesOf(places),
        remedy.advice(),
      );
      const range = source.locate('given' in failure ? failure.given.at : at);
      const code = failure.kind === 'none' ? 'UNKNOWN_COMPONENT' : 'INVALID_MAP';
      errors.set(errorAt(code, reason, range, [component.name]), failure);
    }
    return errors;
  }

  /** Explains an `{ every }` that finds nothing. */
  emptyList({ component, every, wanted }: CollectedList): Diagnostic {
    const exceptions = every.except.length > 0 ? ', but for those that are excepted' : '';
    const message = `${component.name}: no component is ${this.#nameOf(wanted.shape)}${exceptions}.`;
    const nearMiss = exceptions ? undefined : this.#nearMiss(component, wanted.shape);
    const reason = advise(message, nearMiss, 'If the list may be empty, add optional: true.');
    return errorAt('INVALID_MAP', reason, component.root.source.locate(every.at), [component.name]);
  }

  undecoratable(decorator: Definition, target: DiscoveredClass): Diagnostic {
    const adviser = new Adviser(this.context, { name: decorator.name, root: decorator });
    const message = `${quote(target.name)} is discovered, and only a written component can be decorated.`;
    const advice: Advice = sentenceOf(adviser.writeClass(target.name, target));
    const range = decorator.source.locate(decorator.peek('decorates')!.value.at);
    return errorIn(decorator, 'INVALID_MAP', advise(message, advice), range);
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
      case 'tuple':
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
        return `what it wraps fits ${listed(failure.places.map((path) => labelOf(path)))}.`;
    }
  }

  #ofSlot(
    component: NeededComponent,
    { kind, path, wanted, option, rivals = [] }: SlotFailure,
    remedy: Remedy,
  ): Wording {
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
          : (remedy.hint ?? this.#nearMiss(component, wanted));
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
    return typeTextOf(shape, this.context.declarations);
  }
}
