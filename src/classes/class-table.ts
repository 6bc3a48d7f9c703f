import { fault, wrap } from '../errors/component-factory-error.js';
import { quote, suggest } from '../errors/text.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import type { ClassLocator } from './class-locator.js';

/** Turns names into classes and functions: the registered ones first, then each locator's. */
export class ClassTable {
  readonly registered = new Map<string, unknown>();
  readonly locators = new Map<string, ClassLocator>();
  /** What the locators gave, by map file and name. */
  readonly located = new Map<string, unknown>();
  /** After `find` throws `ASYNC_REQUIRED`: loads that class, so that `find` has it next time. */
  loadMissing: (() => Promise<unknown>) | undefined;

  find(name: string, from: string | undefined): AnyFunction {
    this.loadMissing = undefined;
    const [first, ...members] = name.split('.');
    const found =
      this.#lookUp(name, from) ?? (first && members.length && memberOf(this.#lookUp(first, from), members));
    if (typeof found === 'function') return found as AnyFunction;
    const advice =
      suggest(name, this.registered.keys()) || ' Pass it to registerClasses, or add a class locator.';
    throw fault('UNKNOWN_CLASS', `unknown class or function ${quote(name)}.${advice}`);
  }

  #lookUp(name: string, from: string | undefined): unknown {
    const key = `${from}\0${name}`;
    const known = this.registered.get(name) ?? this.located.get(key);
    if (known) return known;
    const action = `loading ${quote(name)}`;
    for (const locator of this.locators.values()) {
      try {
        if (!locator.classExists(name, from)) continue;
        const found = locator.includeClass(name, from);
        this.located.set(key, found);
        return found;
      } catch (thrown) {
        const error = wrap(thrown, 'CONSTRUCTION_FAILED', action);
        if (error.code === 'ASYNC_REQUIRED' && locator.includeClassAsync) {
          this.loadMissing = async () => {
            try {
              this.located.set(key, (await locator.includeClassAsync!(name, from)) ?? {});
            } catch (cause) {
              throw wrap(cause, 'CONSTRUCTION_FAILED', action);
            }
          };
        }
        throw error;
      }
    }
    return undefined;
  }
}

/** Members that lead to the language's own machinery. `Db.constructor` would compile a map's text into code. */
export function isOffLimits(key: string): boolean {
  return /^(constructor|prototype|__\w+__)$/.test(key);
}

/** Follows a path such as `Db.open`. A function at its end keeps its `this`. */
export function memberOf(holder: unknown, keys: readonly string[]): unknown {
  let member = holder;
  for (const key of keys) {
    holder = member;
    member = isOffLimits(key) ? undefined : (holder as Record<string, unknown> | undefined)?.[key];
  }
  return typeof member === 'function' && keys.length ? member.bind(holder) : member;
}
