import { checkArgument, checkName, fault } from '../errors/component-factory-error.js';
import { advise, type SourceRange } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { brand } from '../support/brand.js';
import { variableIn, type Environment } from './environment-value.js';

/** Stands for one of several values: the one whose key is the text of an environment variable. */
export class Choice {
  declare readonly location?: SourceRange;

  constructor(
    /** The name of the variable. */
    readonly name: string,
    readonly cases: ReadonlyMap<string, unknown>,
    /** The key for when the variable is not set. */
    readonly fallback: string | undefined,
    readonly isOptional: boolean,
  ) {
    checkName(name);
    checkArgument(cases.size > 0, 'at least one case');
    checkArgument(fallback === undefined || cases.has(fallback), `a default out of ${keysOf(cases)}`);
  }

  static {
    brand(this, 'choice');
  }
}

export function keysOf(cases: ReadonlyMap<string, unknown>): string {
  return [...cases.keys()].map(quote).join(', ');
}

/** Makes the choices of one factory. It remembers the first text of each variable, so that all its choices agree. */
export class Chooser {
  readonly #env: Environment | undefined;
  readonly #texts: Map<string, string | undefined>;

  constructor(env: Environment | undefined, texts: Iterable<[string, string | undefined]> = []) {
    this.#env = env;
    this.#texts = new Map(texts);
  }

  /** A copy agrees with the choices so far. What it chooses later does not bind the factory. */
  copy(): Chooser {
    return new Chooser(this.#env, this.#texts);
  }

  #read(name: string): string | undefined {
    const found = variableIn(this.#env, name) as string | number | boolean | undefined;
    return found === undefined ? undefined : String(found);
  }

  /** The variable's text is a secret: it goes into no message. */
  choose({ name, cases, fallback, isOptional, location }: Choice): unknown {
    const text = this.#texts.has(name) ? this.#texts.get(name) : this.#read(name);
    const key = text ?? fallback;
    if (key === undefined ? !isOptional : !cases.has(key)) {
      const problem = key === undefined ? 'is not set and has no default' : 'is none of its cases';
      const message = `environment variable ${quote(name)} ${problem}.`;
      throw fault('INVALID_ENV', advise(message, `Set it to one of ${keysOf(cases)}.`), location);
    }
    this.#texts.set(name, text);
    return key === undefined ? undefined : cases.get(key);
  }
}
