// A component may have no value. What refers to it can then be left out, as an undefined component can.

import { isForwarding } from '../specs/aliases.js';
import type { ComponentReference } from '../specs/component-reference.js';
import { namedValueOf } from '../specs/values.js';
import { MAX_CHAIN } from '../support/limits.js';
import type { Absence, ChosenSpec } from './lookup.js';

/** Whether a component that is this reference is off when its target is. */
export function followsOff(reference: ComponentReference): boolean {
  return reference.options.optional === true || isForwarding(reference);
}

/** Tells which components of one plan have no value. It looks at each name once. */
export class Absences {
  readonly #known = new Map<string, Absence | undefined>();

  /** `find` gives `null` for a name that nothing defines, and `undefined` for a component that need not be looked into. */
  constructor(private readonly find: (name: string) => ChosenSpec | null | undefined) {}

  of(start: string): Absence | undefined {
    const passed: [name: string, reference: ComponentReference][] = [];
    let name = start;
    while (!this.#known.has(name) && passed.length < MAX_CHAIN) {
      const component = this.find(name);
      const value = component ? namedValueOf(component.spec) : undefined;
      // Only a choice has another spec than its registration.
      const isUnset = value && value.source === undefined && component!.spec !== component!.registration.spec;
      const isOff = isUnset || (value?.kind === 'reference' && this.#isDangling(value.source));
      this.#known.set(name, value?.kind === 'omitted' ? 'omitted' : isOff ? 'off' : undefined);
      if (isOff || value?.kind !== 'reference') break;
      passed.push([name, value.source]);
      name = value.source.name;
    }
    let absence = this.#known.get(name);
    for (const [holder, reference] of passed.reverse()) {
      if (absence === 'off' && !followsOff(reference)) absence = undefined;
      this.#known.set(holder, absence);
    }
    return absence;
  }

  #isDangling({ name, options }: ComponentReference): boolean {
    return options.optional === true && this.find(name) === null;
  }
}
