import { checkArgument, checkName } from '../errors/component-factory-error.js';
import type { SourceRange } from '../errors/diagnostic.js';
import { brand, isOffLimits } from '../support/brand.js';
import { handedOut } from './handed-out.js';

export interface ReferenceOptions {
  /** Inject `undefined` when no such component is defined. A list leaves it out; a setter is not called. */
  readonly optional?: boolean | undefined;
  /** Inject a proxy that builds the component at first use. */
  readonly lazy?: boolean | undefined;
  /** Inject a function that creates the component. Its arguments, if any, replace the constructor's. */
  readonly provider?: boolean | undefined;
  /** `false` for a new instance and `true` for the one shared instance, whatever the component's scope. */
  readonly shared?: boolean | undefined;
  /** Inject this member of the component, as in `retry.delay`. A missing one is an error. */
  readonly property?: string | undefined;
  /** Inject the promise that `createAsync` would give, so that the holder need not wait for it. */
  readonly promise?: boolean | undefined;
  /** Inject `(values, use) => Promise`, which builds the component in a scope of its own, for as long as `use` takes. */
  readonly withScope?: boolean | undefined;
}

export const REFERENCE_FLAGS = ['optional', 'lazy', 'provider', 'shared', 'promise', 'withScope'] as const;

/** The options that inject something else in place of the instance. They exclude each other. */
const INDIRECTIONS = ['lazy', 'provider', 'promise', 'withScope'] as const;

export type Indirection = (typeof INDIRECTIONS)[number];

export function indirectionOf(options: ReferenceOptions): Indirection | undefined {
  return INDIRECTIONS.find((key) => options[key]);
}

/** Says what was expected, if the options of a reference do not go together. */
export function conflictIn(options: ReferenceOptions): string | undefined {
  const [first, second] = INDIRECTIONS.filter((key) => options[key]);
  if (second) return `${first} or ${second}, not both`;
  const keys = options.property?.split('.') ?? [];
  if (keys.includes('')) return 'names joined by dots for property, as in retry.delay';
  const forbidden = keys.find(isOffLimits);
  return forbidden && `a property that does not lead through ${forbidden}`;
}

/** Stands for another component among a spec's arguments and properties. `T` is what gets injected. */
export class ComponentReference<T = any> {
  /** For the type checker only. */
  declare readonly '~injects': () => T;
  /** @internal */
  declare readonly name: string;
  /** @internal */
  declare readonly options: ReferenceOptions;
  /** @internal */
  declare readonly location?: SourceRange;

  constructor(name: string, options?: ReferenceOptions) {
    checkName(name);
    handedOut(this);
    this.name = name;
    this.options = options === undefined ? {} : { ...options };
    if (options === undefined) return;
    const { property, ...flags } = this.options;
    checkFlags(flags, REFERENCE_FLAGS);
    checkArgument(property == null || typeof property === 'string', 'the name of a member for property');
    const conflict = conflictIn(this.options);
    checkArgument(conflict === undefined, conflict!);
  }

  getComponentName(): string {
    return this.name;
  }

  static {
    brand(this, 'reference');
  }
}

/** Makes a reference whose options are known to be valid, and that the program does not get to see. */
export function ownReference(name: string, options: ReferenceOptions = {}): ComponentReference {
  return Object.assign(Object.create(ComponentReference.prototype) as ComponentReference, { name, options });
}

export function checkFlags(flags: object, known: readonly string[]): void {
  for (const [key, value] of Object.entries(flags)) {
    const isFlag = typeof value === 'boolean' || value == null;
    const expected = `boolean options out of ${known.join(', ')}, and not ${key}: ${typeof value}`;
    checkArgument(known.includes(key) && isFlag, expected);
  }
}
