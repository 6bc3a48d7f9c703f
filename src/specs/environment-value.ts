import {
  checkArgument,
  checkName,
  fault,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import type { SourceRange } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { brand, isObject } from '../support/brand.js';
import { convert, VALUE_TYPES, type ValueType } from './value-types.js';

/** The values are `any`, so that an object whose type is an interface fits too. */
export type Environment = Readonly<Record<string, any>>;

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
  declare readonly isOptional: boolean;
  /** @internal */
  declare readonly location?: SourceRange;

  /** @internal */
  constructor(name: string, typeName: string = 'string', fallback?: unknown, isOptional: boolean = false) {
    checkName(name);
    const type = VALUE_TYPES.get(String(typeName).toLowerCase());
    checkArgument(type !== undefined, `a type out of ${[...VALUE_TYPES.keys()].join(', ')}`);
    const text = fallback == null || typeof fallback === 'string' ? fallback : JSON.stringify(fallback);
    checkArgument(text == null || convert(text, type) !== undefined, `a default of type ${type}`);
    Object.assign(this, { name, type, fallback: text, isOptional });
  }

  static {
    brand(this, 'env');
  }
}

/** What the variable holds, if it is set. */
export function variableIn(env: Environment | undefined, name: string): NonNullable<unknown> | undefined {
  const variables = env ?? (globalThis as { process?: { env: Environment } }).process?.env ?? {};
  // What every object inherits, such as `constructor`, is no variable.
  if (name in Object.prototype && !Object.hasOwn(variables, name)) return undefined;
  return (variables[name] as unknown) ?? undefined;
}

/** The variable's text is a secret: it goes into no message. */
export function readEnvironment(
  { name, type, fallback, isOptional, location }: EnvironmentValue,
  env?: Environment,
): unknown {
  const found = variableIn(env, name);
  if (found == null && isOptional) return undefined;
  if (found == null && fallback === undefined) throw invalid('is not set and has no default');
  if (found == null && fallback === null) return null;
  const text = found == null ? fallback! : textOf(found, type);
  const value = text === undefined ? undefined : convert(text, type);
  if (value === undefined) throw invalid(`is not of type ${type}`);
  return value;

  function invalid(problem: string): ComponentFactoryError {
    return fault('INVALID_ENV', `environment variable ${quote(name)} ${problem}`, location);
  }
}

/** The `env` option may hold more than text, as a test's literal or a worker's bindings do. */
function textOf(found: unknown, type: ValueType): string | undefined {
  if (!isObject(found)) return String(found);
  try {
    return type === 'json' ? JSON.stringify(found) : undefined;
  } catch {
    return undefined; // It contains itself.
  }
}
