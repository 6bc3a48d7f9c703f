import { fault, wrap } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { didYouMean, quote } from '../errors/text.js';
import type { AnyFunction } from '../specs/wiring-types.js';
import { EXPORTS, type ClassLocator, type ExportLocator, type ReadExport } from './class-locator.js';
import { callableAt, hasMemberAt, splitMembers, valueAt } from './members.js';

/** Turns names into classes and functions: the registered ones first, then each locator's. */
export class ClassTable {
  /** A getter is not read until its class is needed, because in a cycle of imports it may not have that yet. */
  readonly #registered = new Map<string, ReadExport>();
  readonly #locators = new Map<string, ClassLocator>();
  /** What the locators gave, by map file and name. */
  readonly #located = new Map<string, unknown>();
  #pendingLoad: (() => Promise<void>) | undefined;

  register(classes: object): void {
    const record = classes as Record<string, unknown>;
    Object.keys(record).forEach((name) => {
      const value = isLive(record, name) ? undefined : record[name];
      this.#registered.set(name, value === undefined ? () => record[name] : () => value);
    });
  }

  /** Gives what is registered under a name, if that can be read yet. No locator is asked. */
  peek(name: string): unknown {
    try {
      return this.#registered.get(name)?.();
    } catch {
      return undefined;
    }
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
  findExport(name: string, from: string | undefined): ReadExport {
    this.#pendingLoad = undefined;
    const [holder, keys] = splitMembers(name);
    const whole = this.#isInReplacedExport(name, holder) ? undefined : this.#readerOf(name, from);
    if (whole) return whole;
    const root = keys.length > 0 ? this.#readerOf(holder, from) : undefined;
    if (root && hasMemberAt(root(), keys)) return () => valueAt(root(), keys);
    throw fault('UNKNOWN_CLASS', advise(`unknown export ${quote(name)}.`, this.#adviceFor(name)));
  }

  /** After `find` has thrown `ASYNC_REQUIRED`: a function that loads the class, so that `find` has it next time. */
  takePendingLoad(): (() => Promise<void>) | undefined {
    const load = this.#pendingLoad;
    this.#pendingLoad = undefined;
    return load;
  }

  #adviceFor(name: string): string {
    return didYouMean(name, this.#registered.keys()) ?? 'Pass it to registerClasses, or add a class locator.';
  }

  /** A double for `./db#Db` stands in for it in `./db#Db.open` too. */
  #isInReplacedExport(name: string, holder: string): boolean {
    return holder.includes('#') && this.#registered.has(holder) && !this.#registered.has(name);
  }

  #readerOf(name: string, from: string | undefined): ReadExport | undefined {
    return this.#registered.get(name) ?? (this.#lookUp(name, from, 'export') as ReadExport | undefined);
  }

  /** For an export, this gives its reader. */
  #lookUp(name: string, from: string | undefined, wanted: 'class' | 'export'): unknown {
    const key = keyOf(name, from, wanted);
    const known = this.#registered.get(name)?.() ?? this.#located.get(key);
    if (known != null) return known;
    const keep = (found: unknown, isReader: boolean): unknown => {
      this.#located.set(key, wanted === 'export' && !isReader && found !== undefined ? () => found : found);
      return this.#located.get(key);
    };
    const activity = `loading ${quote(name)}`;
    for (const locator of this.#locators.values()) {
      const exports = wanted === 'export' ? (locator as { [EXPORTS]?: ExportLocator })[EXPORTS] : undefined;
      try {
        if (!locator.classExists(name, from)) continue;
        return keep((exports ?? locator).includeClass(name, from), exports !== undefined);
      } catch (thrown) {
        const error = wrap(thrown, 'CONSTRUCTION_FAILED', activity);
        if (error.code === 'ASYNC_REQUIRED' && locator.includeClassAsync) {
          this.#pendingLoad = async () => {
            try {
              // A missing class is kept as `{}`, so that `find` refuses it and does not ask the locator again.
              keep((await (exports ?? locator).includeClassAsync!(name, from)) ?? {}, exports !== undefined);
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

/** A module has its exports as getters or as a namespace, and so does a generated one. */
function isLive(record: object, name: string): boolean {
  return Symbol.toStringTag in record || Object.getOwnPropertyDescriptor(record, name)?.get !== undefined;
}

function keyOf(name: string, from: string | undefined, wanted: 'class' | 'export'): string {
  return `${wanted}\0${from}\0${name}`;
}
