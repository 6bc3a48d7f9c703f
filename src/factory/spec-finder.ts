import type { ComponentSpec } from '../specs/component-spec.js';
import type { PlainSpec } from '../specs/plain.js';
import type { Tags } from '../specs/tags.js';
import type { ComponentFactory } from './component-factory.js';

/** A source of specs, asked for each name that is needed and has no spec yet. */
export interface SpecFinder {
  /** The spec for `name`, or `null` to let the next finder try. */
  findSpecFor(name: string, factory: ComponentFactory): ComponentSpec | null;
  /** Every name that this finder knows. Tags, `validate` and suggestions need it. */
  componentNames?(): Iterable<string>;
}

/** What our own finders can tell about a name without making its spec. */
export interface FinderIndex {
  /** A subclass may give other specs than its map says, so its index counts only for a spec that is faulty. */
  readonly isOverridden?: boolean;
  has(name: string): boolean;
  tagsOf(name: string): Tags | undefined;
  /** Only a finder that cannot fail to make a spec has this. */
  plainOf?(name: string): PlainSpec | undefined;
}

export interface IndexedFinder extends SpecFinder {
  readonly '~index'?: FinderIndex | undefined;
}
