import {
  checkArgument,
  combineFaults,
  type ComponentFactoryError,
} from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import { toValue } from '../../specs/values.js';
import type { Definition } from '../definitions/definition.js';
import { readObject } from '../readers/object-reader.js';
import { mapFault, type Member, type Source } from '../tree.js';
import { MapSpecFinder } from './map-spec-finder.js';

const IN_CODE: Source = { locate: () => undefined };
const NO_DEFAULTS = {};

/** Finds specs in a plain object: the one that stands under `components` in a YAML or JSON map. */
export class ObjectSpecFinder extends MapSpecFinder {
  constructor(components: object) {
    super(definitionsIn(components));
  }
}

function definitionsIn(components: object): Map<string, Definition> {
  const isRecord = typeof components === 'object' && components !== null && !(Symbol.iterator in components);
  checkArgument(isRecord, 'an object of components by name');
  const definitions = new Map<string, Definition>();
  for (const [key, written] of Object.entries(components)) {
    const name = key.trim();
    if (!name) throw mapFault(IN_CODE, 0, 'a component needs a name');
    if (definitions.has(name)) throw mapFault(IN_CODE, 0, `component ${quote(name)} is defined twice`);
    definitions.set(name, new ObjectDefinition(name, written));
  }
  return definitions;
}

class ObjectDefinition implements Definition {
  readonly source = IN_CODE;
  readonly at = 0;
  readonly defaults = NO_DEFAULTS;

  constructor(
    readonly name: string,
    private readonly written: unknown,
  ) {}

  read(): Member {
    try {
      return { key: this.name, at: 0, value: readObject(this.written, IN_CODE, 0) };
    } catch (error) {
      throw combineFaults([error as ComponentFactoryError]);
    }
  }

  peek(key: string): Member | undefined {
    const { kind, source: written } = toValue(this.written);
    if (kind !== 'object' || written[key] === undefined) return undefined;
    try {
      return { key, at: 0, value: readObject(written[key], IN_CODE, 0) };
    } catch {
      return undefined; // `read` reports it.
    }
  }
}
