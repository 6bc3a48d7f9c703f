import {
  checkArgument,
  combineFaults,
  type ComponentFactoryError,
} from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import type { ComponentSpec } from '../../specs/component-spec.js';
import type { SpecFinder } from '../../factory/spec-finder.js';
import { specFrom } from '../definitions/definition.js';
import { readObject } from '../readers/object-reader.js';
import { mapFault, type Source } from '../tree.js';

const IN_CODE: Source = { locate: () => undefined };

/** Finds specs in a plain object: the one that stands under `components` in a YAML or JSON map. */
export class ObjectSpecFinder implements SpecFinder {
  readonly #definitions = new Map<string, unknown>();

  constructor(components: object) {
    checkArgument(
      typeof components === 'object' && components !== null && !(Symbol.iterator in components),
      'an object of components by name',
    );
    for (const [key, definition] of Object.entries(components)) {
      const name = key.trim();
      if (!name) throw mapFault(IN_CODE, 0, 'a component needs a name');
      if (this.#definitions.has(name))
        throw mapFault(IN_CODE, 0, `component ${quote(name)} is defined twice`);
      this.#definitions.set(name, definition);
    }
  }

  findSpecFor(name: string): ComponentSpec | null {
    if (!this.#definitions.has(name)) return null;
    let value;
    try {
      value = readObject(this.#definitions.get(name), IN_CODE, 0);
    } catch (error) {
      throw combineFaults([error as ComponentFactoryError]);
    }
    return specFrom({ name, member: { key: name, at: 0, value }, source: IN_CODE });
  }

  componentNames(): Iterable<string> {
    return this.#definitions.keys();
  }
}
