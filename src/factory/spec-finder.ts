import type { ComponentFactory } from './component-factory.js';
import type { ComponentSpec } from '../specs/component-spec.js';
import type { Plain } from '../specs/plain.js';
import type { Tags } from '../specs/tags.js';

/** A source of specs, asked for each name that is needed and has no spec yet. */
export interface SpecFinder {
  /** The spec for `name`, or `null` to let the next finder try. */
  findSpecFor(name: string, factory: ComponentFactory): ComponentSpec | null;
  /** Every name that this finder knows. Tags, `validate` and suggestions need it. */
  componentNames?(): Iterable<string>;
}

/** What our own finders can do besides. Any other has to make all its specs to show their tags. */
export interface OwnFinder {
  '~tagsOf'?(name: string): Tags | undefined;
  /** Whether it has the name, and cannot fail to make its spec. */
  '~has'?(name: string): boolean;
  '~plainOf'?(name: string): Plain | undefined;
}
