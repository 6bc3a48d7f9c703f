// With every case linked at once, a cycle or a captive scope may run through cases that exclude each other.

import type { ComponentFactoryError } from '../errors/component-factory-error.js';
import { collectFaults, everyCase, fullPlanOf } from '../plan/collect-faults.js';
import type { SpecSource } from '../plan/spec-source.js';
import type { Choice } from '../specs/choice.js';

/** Past this many, all the cases are taken to go together. */
const MOST_ENVIRONMENTS = 64;

/** The text of each variable that several choices read. `undefined` is a variable that is not set. */
type Setting = ReadonlyMap<string, string | undefined>;

function isOfRoute({ code }: ComponentFactoryError): boolean {
  return code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY';
}

/** `faults` are those of all the cases together. The result has the ones that some environment would meet. */
export function possibleFaults(
  faults: readonly ComponentFactoryError[],
  source: SpecSource,
  choicesOf: () => readonly Choice[],
): readonly ComponentFactoryError[] {
  const settings = faults.some(isOfRoute) ? settingsOf(choicesOf()) : [];
  if (settings.length <= 1) return faults;
  const possible = settings.flatMap((setting) => {
    const plan = fullPlanOf(source, (choice) => casesUnder(setting, choice));
    return collectFaults(plan, source.names(), () => []).filter(isOfRoute);
  });
  return [...faults.filter((each) => !isOfRoute(each)), ...possible];
}

function casesUnder(setting: Setting, choice: Choice): unknown[] {
  if (!setting.has(choice.name)) return everyCase(choice);
  const key = setting.get(choice.name) ?? choice.fallback;
  return [key === undefined ? undefined : choice.cases.get(key)];
}

/** A route passes each choice once, so a variable that only one reads cannot contradict itself. */
function settingsOf(choices: readonly Choice[]): Setting[] {
  let settings: Setting[] = [new Map()];
  for (const name of new Set(choices.map((choice) => choice.name))) {
    const readers = choices.filter((choice) => choice.name === name);
    if (readers.length === 1) continue;
    const texts = [...new Set(readers.flatMap(({ cases }) => [...cases.keys()])), undefined];
    if (settings.length * texts.length > MOST_ENVIRONMENTS) return [];
    settings = settings.flatMap((setting) => texts.map((text) => new Map(setting).set(name, text)));
  }
  return settings;
}
