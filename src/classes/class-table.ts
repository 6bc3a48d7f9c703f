import { fault, wrap } from '../errors/component-factory-error.js';
import { quote, suggest } from '../errors/text.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import type { ClassLocator } from './class-locator.js';

/** Turns names into classes and functions: the registered ones first, then each locator's. */
export class ClassTable {
  readonly registered = new Map<string, unknown>();
  readonly #locators = new Map<string, ClassLocator>();
  /** What the locators gave, by map file and name. */
  readonly #located = new Map<string, unknown>();
  #pendingLoad: (() => Promise<void>) | undefined;

  setLocator(key: string, locator: ClassLocator): void {
    if (this.#locators.has(key)) this.#located.clear();
    this.#locators.set(key, locator);
  }

  find(name: string, from: string | undefined): AnyFunction {
    this.#pendingLoad = undefined;
    const found = this.#lookUp(name, from) ?? this.#lookUpMember(name, from);
    if (typeof found === 'function') return found as AnyFunction;
    const advice =
      suggest(name, this.registered.keys()) || ' Pass it to registerClasses, or add a class locator.';
    throw fault('UNKNOWN_CLASS', `unknown class or function ${quote(name)}.${advice}`);
  }

  /** After `find` has thrown `ASYNC_REQUIRED`: a function that loads the class, so that `find` has it next time. */
  takePendingLoad(): (() => Promise<void>) | undefined {
    const load = this.#pendingLoad;
    this.#pendingLoad = undefined;
    return load;
  }

  /** As in `Db.open`. */
  #lookUpMember(name: string, from: string | undefined): unknown {
    const [holder = '', ...members] = name.split('.');
    return holder === '' || members.length === 0 ? undefined : memberOf(this.#lookUp(holder, from), members);
  }

  #lookUp(name: string, from: string | undefined): unknown {
    const key = `${from}\0${name}`;
    const known = this.registered.get(name) ?? this.#located.get(key);
    if (known != null) return known;
    const activity = `loading ${quote(name)}`;
    for (const locator of this.#locators.values()) {
      try {
        if (!locator.classExists(name, from)) continue;
        const found = locator.includeClass(name, from);
        this.#located.set(key, found);
        return found;
      } catch (thrown) {
        const error = wrap(thrown, 'CONSTRUCTION_FAILED', activity);
        if (error.code === 'ASYNC_REQUIRED' && locator.includeClassAsync) {
          this.#pendingLoad = async () => {
            try {
              // Anything but nothing, so that `find` refuses it and does not ask again.
              this.#located.set(key, (await locator.includeClassAsync!(name, from)) ?? {});
            } catch (cause) {
              throw wrap(cause, 'CONSTRUCTION_FAILED', activity);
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
  return typeof member === 'function' && keys.length > 0 ? member.bind(holder) : member;
}
