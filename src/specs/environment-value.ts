import { brand } from '../support/brand.js';
import { checkArgument, checkName, fault, type MapLocation } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { convert, VALUE_TYPES, type ValueType } from './value-types.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Stands for an environment variable, which is read each time its value is needed. */
export class EnvironmentValue<T = any> {
  /** For the type checker only. */
  declare readonly '~injects': () => T;
  /** @internal */
  declare readonly name: string;
  /** @internal */
  declare readonly type: ValueType;
  /** @internal The default as text, so that it is read exactly as the variable would be. */
  declare readonly fallback: string | null | undefined;
  /** @internal */
  declare readonly location?: MapLocation;

  /** @internal */
  constructor(name: string, typeName: string = 'string', fallback?: unknown) {
    checkName(name);
    const type = VALUE_TYPES.get(String(typeName).toLowerCase());
    checkArgument(type, `a type out of ${[...VALUE_TYPES.keys()].join(', ')}`);
    const text = fallback == null || typeof fallback === 'string' ? fallback : JSON.stringify(fallback);
    checkArgument(text == null || convert(text, type) !== undefined, `a default of type ${type}`);
    Object.assign(this, { name, type, fallback: text });
  }

  static {
    brand(this, 'env');
  }
}

/** The variable's text is a secret: it goes into no message. */
export function readEnvironment(
  { name, type, fallback, location }: EnvironmentValue,
  env?: Environment,
): unknown {
  const found = (env ?? (globalThis as { process?: { env: Environment } }).process?.env)?.[name];
  const text = typeof found === 'string' ? found : fallback;
  const value = text == null ? text : convert(text, type);
  if (value !== undefined) return value;
  const problem = text === undefined ? 'is not set and has no default' : `is not of type ${type}`;
  throw fault('INVALID_ENV', `environment variable ${quote(name)} ${problem}`, location);
}
