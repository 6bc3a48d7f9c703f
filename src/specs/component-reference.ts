import { brand } from '../support/brand.js';
import { checkArgument, checkName, type MapLocation } from '../errors/component-factory-error.js';

export interface ReferenceOptions {
  /** Inject `undefined` when no such component is defined. A list leaves it out; a setter is not called. */
  readonly optional?: boolean | undefined;
  /** Inject a proxy that builds the component at first use. */
  readonly lazy?: boolean | undefined;
  /** Inject a function that creates the component. Its arguments, if any, replace the constructor's. */
  readonly provider?: boolean | undefined;
  /** `false` for a new instance and `true` for the one shared instance, whatever the component's scope. */
  readonly shared?: boolean | undefined;
}

export const REFERENCE_OPTIONS = ['optional', 'lazy', 'provider', 'shared'] as const;

/** Stands for another component among a spec's arguments and properties. `T` is what gets injected. */
export class ComponentReference<T = any> {
  /** For the type checker only. */
  declare readonly '~injects': () => T;
  /** @internal */
  declare readonly name: string;
  /** @internal */
  declare readonly options: ReferenceOptions;
  /** @internal */
  declare readonly location?: MapLocation;

  constructor(name: string, options?: ReferenceOptions) {
    checkName(name);
    this.name = name;
    this.options = { ...options };
    if (options === undefined) return;
    const known: readonly string[] = REFERENCE_OPTIONS;
    for (const [key, value] of Object.entries(this.options)) {
      const isFlag = typeof value === 'boolean' || value == null;
      checkArgument(known.includes(key) && isFlag, `boolean options out of ${known.join(', ')}`);
    }
    checkArgument(!(this.options.lazy && this.options.provider), 'lazy or provider, not both');
  }

  getComponentName(): string {
    return this.name;
  }

  static {
    brand(this, 'reference');
  }
}
