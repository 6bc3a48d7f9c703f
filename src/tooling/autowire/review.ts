// A review says what is wrong with the last round, and what is uncertain. It needs that round's program to be open.

import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import { notChecked } from '../diagnostics.js';
import type { TypeShape } from '../typescript/declared.js';
import { Adviser } from './advice/adviser.js';
import { ComponentNames } from './advice/component-names.js';
import { Explainer } from './advice/explainer.js';
import { chainOf, describe, labelOf, listed, sentenceOf } from './advice/wording.js';
import { isWritten } from './candidates.js';
import { isEmptyByMistake } from './every.js';
import { NearMisses } from './near-misses.js';
import { Replacements } from './replacements.js';
import type { Round } from './round.js';
import type { WarningContext } from './warnings/doubt.js';
import { warningsOfLifetimes } from './warnings/lifetimes.js';
import { Outline } from './outline.js';
import type { MadeProvider } from './warnings/providers.js';
import { warningsOfTestFiles } from './warnings/test-files.js';
import { warningOfEvery, warningsOfCalls } from './warnings/warnings.js';
import type { Decision } from './wire-result.js';

export class Review {
  readonly #context: WarningContext;
  readonly #explainer: Explainer;

  constructor(private readonly round: Round) {
    const { context, wiring, inventory, classes, definitions, wired } = round;
    const slots = wired.flatMap(({ call }): [string | undefined, TypeShape][] => [
      ...call.decisions.map(({ path, requirements, shape }): [string | undefined, TypeShape] => [
        path.at(-1)!.name,
        requirements.at(-1)?.shape ?? shape,
      ]),
      ...call.failures.flatMap((each): [string | undefined, TypeShape][] =>
        'path' in each ? [[each.path.at(-1)!.name, each.wanted]] : [],
      ),
    ]);
    const outline = new Outline(context, wiring, definitions);
    this.#context = {
      ...context,
      nearMisses: new NearMisses(context, wiring, inventory, classes, outline),
      names: new ComponentNames([...wiring.map.names(), ...classes.map(({ name }) => name)], slots),
      outline,
      inventory,
      replacements: new Replacements(context, wiring, inventory),
    };
    this.#explainer = new Explainer(this.#context, classes);
  }

  /** The `uncallable` errors only say that a class, a function or the owner of a method is unknown, which linking may have said already. */
  errors(): { errors: Diagnostic[]; uncallable: Set<Diagnostic> } {
    const { errors, wired, lists, undecoratable } = this.round;
    const explainer = this.#explainer;
    const failures = [...explainer.explain(wired)];
    const unexported = wired.filter(
      ({ component: { discovered } }) => discovered?.entry && !discovered.entry.specifier,
    );
    return {
      errors: errors.concat(
        [...undecoratable].map(([decorator, target]) => explainer.undecoratable(decorator, target)),
        lists.filter(isEmptyByMistake).map((list) => explainer.emptyList(list)),
        unexported.map(({ component }) => explainer.unexported(component)),
        failures.map(([error]) => error),
      ),
      uncallable: new Set(failures.filter(([, { kind }]) => kind === 'untyped').map(([error]) => error)),
    };
  }

  unchecked(): Diagnostic[] {
    const offered = this.round.classes.filter(({ exclusion }) => exclusion === undefined);
    return offered.flatMap((each) => this.#explainer.unresolvedBase(each) ?? []).concat(this.#untyped());
  }

  /** A component without a type is no candidate. If nothing uses it, something else may have been taken in its place. */
  #untyped(): Diagnostic[] {
    const { context, wiring, wired, lists } = this.round;
    const isOpen = ({ outcome, chosen, requirements }: Decision): boolean =>
      requirements.length > 0 && (outcome !== 'component' || !isWritten(chosen[0]!));
    if (lists.length === 0 && !wired.some(({ call }) => call.decisions.some(isOpen))) return [];
    return context.candidates.all.flatMap((candidate) => {
      const { name, shape } = candidate;
      const spec = wiring.nodes.get(name)?.spec;
      const isUntyped =
        shape.form === 'top' && spec !== undefined && spec.kind !== 'value' && spec.kind !== 'class';
      if (!isUntyped || !this.#context.outline.isUnused(candidate)) return [];
      const reason = advise(
        `what ${quote(name)} is a candidate for, as it has no type.`,
        'Declare one with "as"',
      );
      return notChecked(reason, spec.origin?.name);
    });
  }

  warnings(): Diagnostic[] {
    const { wired, lists } = this.round;
    const components = wired.map(({ component }) => component);
    return warningsOfCalls(this.#context, wired, this.round.wiring.budget).concat(
      lists.flatMap((list) => (isEmptyByMistake(list) ? [] : (warningOfEvery(this.#context, list) ?? []))),
      warningsOfLifetimes(this.#context, components),
      warningsOfTestFiles(this.#context, components),
    );
  }

  providers(): MadeProvider[] {
    return this.round.wired.flatMap(({ component, call }) =>
      call.decisions
        .filter(({ chosen, requirements }) => chosen.length > 0 && requirements[0]!.option === 'provider')
        .map(({ path, chosen }) => {
          const adviser = new Adviser(this.#context, component, call);
          const keep = adviser.answer([{ path, value: adviser.valueAt(path) }]);
          return {
            component,
            targets: chosen.map(({ name }) => name),
            subject: `${chainOf(component)}: ${labelOf(path)} gets a provider of ${listed(chosen.map(describe))}`,
            keep: sentenceOf(keep, 'If the program creates that first'),
          };
        }),
    );
  }
}
