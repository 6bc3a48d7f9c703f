import { fault, wrap } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { didYouMean, quote } from '../errors/text.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import { EXPORTS, type ClassLocator, type ExportLocator } from './class-locator.js';
import { callableAt, splitMembers, valueAt } from './members.js';

/** What an `export` value stands for. A member, such as `limits.size`, is read at each use, as code would read it. */
export type FoundExport =
  { readonly kind: 'constant'; readonly source: unknown } | { readonly kind: 'member'; read(): unknown };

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
    const [holder, keys] = splitMembers(name);
    let found = this.#isInReplacedExport(name, holder) ? undefined : this.#lookUp(name, from, 'class');
    if (keys.length > 0) found ??= callableAt(this.#lookUp(holder, from, 'class'), keys);
    if (typeof found === 'function') return found as AnyFunction;
    throw fault('UNKNOWN_CLASS', advise(`unknown class or function ${quote(name)}.`, this.#adviceFor(name)));
  }

  /** Finds a class, function or constant as it is: a member is not bound to its holder. */
  findExport(name: string, from: string | undefined): FoundExport {
    this.#pendingLoad = undefined;
    const [holder, keys] = splitMembers(name);
    if (!this.#isInReplacedExport(name, holder)) {
      const source = this.#lookUp(name, from, 'export');
      if (this.registered.has(name)) return { kind: 'constant', source };
      // A constant may be `undefined`.
      const isLocated = this.#located.has(keyOf(name, from, 'export'));
      const isMemberOfExport = keys.length > 0 && holder.includes('#');
      if (isLocated && !(isMemberOfExport && this.#lookUp(holder, from, 'export')))
        return { kind: 'constant', source };
    }
    const root = keys.length > 0 ? this.#lookUp(holder, from, 'export') : undefined;
    if (valueAt(root, keys) !== undefined) return { kind: 'member', read: () => valueAt(root, keys) };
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

  /** A double for `./db#Db` stands in for it in `./db#Db.open` too. */
  #isInReplacedExport(name: string, holder: string): boolean {
    return holder.includes('#') && this.registered.has(holder) && !this.registered.has(name);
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
