import { wrap } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { ComponentSpec } from '../specs/component-spec.js';
import type { ComponentFactory } from './component-factory.js';
import type { FinderIndex } from './registry.js';

/** A source of specs, asked for each name that is needed and has no spec yet. */
export interface SpecFinder {
  /** The spec for `name`, or `null` to let the next finder try. */
  findSpecFor(name: string, factory: ComponentFactory): ComponentSpec | null;
  /** Every name that this finder knows. Tags, `validate` and suggestions need it. */
  componentNames?(): Iterable<string>;
}

export interface IndexedFinder extends SpecFinder {
  readonly '~index'?: FinderIndex | undefined;
}

export function namesOf(finder: SpecFinder, key: string): string[] {
  try {
    return [...(finder.componentNames?.() ?? [])];
  } catch (thrown) {
    throw wrap(thrown, 'INVALID_MAP', `componentNames() of the spec finder ${quote(key)}`);
  }
}
