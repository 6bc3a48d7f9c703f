import { fault, wrap } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { didYouMean, quote } from '../errors/text.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import { isOffLimits } from '../support/brand.js';
import { EXPORTS, type ClassLocator, type ExportLocator } from './class-locator.js';

/** Turns names into classes and functions: the registered ones first, then each locator's. */
export class ClassTable {
  readonly registered = new Map<string, unknown>();
  readonly #locators = new Map<string, ClassLocator>();
  /** What the locators gave, by map file and name. */
  readonly #located = new Map<string, unknown>();
  #pendingLoad: (() => Promise<void>) | undefined;

  register(classes: object): void {
    Object.keys(classes).forEach((name) =>
      this.registered.set(name, (classes as Record<string, unknown>)[name]),
    );
  }

  setLocator(key: string, locator: ClassLocator): void {
    if (this.#locators.has(key)) this.#located.clear();
    this.#locators.set(key, locator);
  }

  find(name: string, from: string | undefined): AnyFunction {
    this.#pendingLoad = undefined;
    const found =
      this.registered.get(name) ?? this.#lookUp(name, from, 'class') ?? this.#lookUpMember(name, from);
    if (typeof found === 'function') return found as AnyFunction;
    throw fault('UNKNOWN_CLASS', advise(`unknown class or function ${quote(name)}.`, this.#adviceFor(name)));
  }

  /** Finds a class, function or constant as it is: a member is not bound to its holder. */
  findExport(name: string, from: string | undefined): unknown {
    this.#pendingLoad = undefined;
    const whole = this.#lookUp(name, from, 'export');
    // A constant may be `undefined`.
    if (this.registered.has(name) || this.#located.has(keyOf(name, from, 'export'))) return whole;
    const [holder = '', ...members] = name.split('.');
    const member = holder === '' ? undefined : valueAt(this.#lookUp(holder, from, 'export'), members);
    if (member !== undefined) return member;
    throw fault('UNKNOWN_CLASS', advise(`unknown export ${quote(name)}.`, this.#adviceFor(name)));
  }

  /** After `find` has thrown `ASYNC_REQUIRED`: a function that loads the class, so that `find` has it next time. */
  takePendingLoad(): (() => Promise<void>) | undefined {
    const load = this.#pendingLoad;
    this.#pendingLoad = undefined;
    return load;
  }

  #adviceFor(name: string): string {
    return didYouMean(name, this.registered.keys()) ?? 'Pass it to registerClasses, or add a class locator.';
  }

  /** Finds a member of a class or object, as in `Db.open`. */
  #lookUpMember(name: string, from: string | undefined): unknown {
    const [holder = '', ...members] = name.split('.');
    return holder === '' || members.length === 0
      ? undefined
      : memberOf(this.#lookUp(holder, from, 'class'), members);
  }

  #lookUp(name: string, from: string | undefined, wanted: 'class' | 'export'): unknown {
    const key = keyOf(name, from, wanted);
    if (wanted === 'export' && this.registered.has(name)) return this.registered.get(name);
    const known = this.registered.get(name) ?? this.#located.get(key);
    if (known != null || (wanted === 'export' && this.#located.has(key))) return known;
    const activity = `loading ${quote(name)}`;
    for (const locator of this.#locators.values()) {
      const exports = wanted === 'export' ? (locator as { [EXPORTS]?: ExportLocator })[EXPORTS] : undefined;
      try {
        if (!locator.classExists(name, from)) continue;
        const found = (exports ?? locator).includeClass(name, from);
        this.#located.set(key, found);
        return found;
      } catch (thrown) {
        const error = wrap(thrown, 'CONSTRUCTION_FAILED', activity);
        if (error.code === 'ASYNC_REQUIRED' && locator.includeClassAsync) {
          this.#pendingLoad = async () => {
            try {
              // A missing class is kept as `{}`, so that `find` refuses it and does not ask the locator again.
              const [found] = exports
                ? await exports.includeClassAsync(name, from)
                : [(await locator.includeClassAsync!(name, from)) ?? {}];
              this.#located.set(key, found);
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

function keyOf(name: string, from: string | undefined, wanted: 'class' | 'export'): string {
  return `${wanted}\0${from}\0${name}`;
}

/** Follows a path such as `limits.size`. */
export function valueAt(holder: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (member, key) => (isOffLimits(key) ? undefined : (member as Record<string, unknown> | undefined)?.[key]),
    holder,
  );
}

/** Follows a path such as `Db.open`. A function at its end keeps its `this`. */
export function memberOf(root: unknown, keys: readonly string[]): unknown {
  if (keys.length === 0) return root;
  const holder = valueAt(root, keys.slice(0, -1));
  const member = valueAt(holder, keys.slice(-1));
  return typeof member === 'function' ? member.bind(holder) : member;
}
