// With every case linked at once, a cycle or a captive scope may run through cases that exclude each other.

import type { ComponentFactoryError } from '../errors/component-factory-error.js';
import { collectFaults, everyCase, fullPlanOf } from '../plan/collect-faults.js';
import type { SpecSource } from '../plan/spec-source.js';
import type { Choice } from '../specs/choice.js';
import { groupBy } from '../support/lists.js';
import { isOfRoute } from './diagnostics.js';

/** With more environments than this, any cases are assumed to be possible together. */
const MAX_ENVIRONMENTS = 64;

/** An environment has a text for each variable that several choices read. `undefined` means that it is not set. */
type VariableTexts = ReadonlyMap<string, string | undefined>;

/** Of the faults of all the cases together, this keeps those that some environment would really meet. */
export function possibleFaults(
  faults: readonly ComponentFactoryError[],
  source: SpecSource,
  choicesOf: () => readonly Choice[],
): readonly ComponentFactoryError[] {
  const environments = faults.some(isOfRoute) ? environmentsOf(choicesOf()) : [];
  if (environments.length <= 1) return faults;
  const possible = environments.flatMap((environment) => {
    const plan = fullPlanOf(source, (choice) => casesUnder(environment, choice));
    return collectFaults(plan, source.names(), () => []).filter(isOfRoute);
  });
  return [...faults.filter((each) => !isOfRoute(each)), ...possible];
}

function casesUnder(environment: VariableTexts, choice: Choice): unknown[] {
  if (!environment.has(choice.name)) return everyCase(choice);
  const key = environment.get(choice.name) ?? choice.fallback;
  return [key === undefined ? undefined : choice.cases.get(key)];
}

/** A route passes each choice once, so a variable that only one choice reads cannot contradict itself. */
function environmentsOf(choices: readonly Choice[]): VariableTexts[] {
  let environments: VariableTexts[] = [new Map()];
  for (const [name, readers] of groupBy(choices, (choice) => choice.name)) {
    if (readers.length === 1) continue;
    const texts = [...new Set(readers.flatMap(({ cases }) => [...cases.keys()])), undefined];
    if (environments.length * texts.length > MAX_ENVIRONMENTS) return [];
    environments = environments.flatMap((environment) =>
      texts.map((text) => new Map(environment).set(name, text)),
    );
  }
  return environments;
}
