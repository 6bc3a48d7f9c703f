import { checkArgument, checkName } from '../errors/component-factory-error.js';
import type { SourceRange } from '../errors/diagnostic.js';
import { brand } from '../support/brand.js';
import { checkFlags, conflictIn } from './component-reference.js';

export interface TagOptions {
  /** A higher one comes earlier among the components with the tag. The default is 0. */
  readonly priority?: number | undefined;
  /** Its key in a `Map` or an object of the components with the tag. The default is its name. */
  readonly key?: string | undefined;
}

/** The tags of one component, by name. */
export type Tags = ReadonlyMap<string, TagOptions>;

export interface TaggedOptions {
  /** Inject a `Map` or a plain object in place of a list. */
  readonly type?: 'map' | 'object' | undefined;
  /** Each member is a proxy that builds its component at first use. */
  readonly lazy?: boolean | undefined;
  /** Each member is a function that creates its component. */
  readonly provider?: boolean | undefined;
  /** With this, `crafty check` reports no fault if nothing has the tag. */
  readonly optional?: boolean | undefined;
}

export const TAGGED_FLAGS = ['optional', 'lazy', 'provider'] as const;

/** Stands for all the components that have a tag. */
export class TaggedComponents {
  declare readonly tag: string;
  declare readonly options: TaggedOptions;
  declare readonly location?: SourceRange;

  constructor(tag: string, options?: TaggedOptions) {
    checkName(tag);
    const { type, ...flags } = options ?? {};
    checkArgument(type == null || type === 'map' || type === 'object', 'map or object for type');
    checkFlags(flags, TAGGED_FLAGS);
    const conflict = conflictIn(flags);
    checkArgument(conflict === undefined, conflict!);
    this.tag = tag;
    this.options = { ...options };
  }

  static {
    brand(this, 'tagged');
  }
}

export function checkedTagOptions(options: TagOptions | undefined): TagOptions {
  const { priority, key, ...others } = options ?? {};
  checkArgument(Object.keys(others).length === 0, 'options out of priority, key');
  checkArgument(priority === undefined || Number.isFinite(priority), 'a number for priority');
  if (key !== undefined) checkName(key);
  return { ...options };
}
