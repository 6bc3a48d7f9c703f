import type { AnyFunction } from '../specs/wiring-types.js';
import { KIND, kindOf, tryGet } from '../support/brand.js';

/** What has to be decided about a proxy before its instance exists. */
export interface ProxyTraits {
  /** `typeof` and `Array.isArray` see the proxy itself, and cannot be answered later. */
  readonly shape: 'object' | 'list' | 'function';
  /** Whether the instance has a `then`. Every `await` and every promise looks for one, and must build nothing. */
  readonly isThenable: boolean;
}

/** Another copy of the package reads this too. It gives the instance if there is one, and builds nothing. */
const INSTANCE = Symbol.for('crafty-di.instance');

/** Node, Bun and Deno look past a proxy's traps when they log it, and find this on its target. */
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The value itself or, for a lazy proxy, its instance: `undefined` if that is not built. */
export function behindProxies(value: unknown): unknown {
  let instance = value;
  while (kindOf(instance) === 'lazy') instance = tryGet(instance, INSTANCE);
  return instance;
}

/** An object that calls `build` when first used, and from then on stands for what that returned. */
export function lazyProxy(label: string, traits: ProxyTraits, build: () => object): object {
  return new LazyHandler(label, traits, build).proxy;
}

const SHELLS: Record<ProxyTraits['shape'], () => object> = {
  object: () => ({}),
  list: () => [],
  // A bound function can be called and constructed, and has no `prototype` that the proxy would have to report.
  function: () => function (): void {}.bind(undefined),
};

/**
 * A proxy may report a member as fixed, or itself as sealed, only if its target agrees. So the target is a
 * shell, and whatever is fixed on the instance is copied to it when it is asked about.
 */
class LazyHandler implements ProxyHandler<object> {
  readonly proxy: object;
  readonly #traits: ProxyTraits;
  readonly #build: () => object;
  #built: object | undefined;
  #wrappers: WeakMap<object, object> | undefined;

  constructor(label: string, traits: ProxyTraits, build: () => object) {
    const shell = SHELLS[traits.shape]();
    Object.defineProperty(shell, INSPECT, { value: () => this.#built ?? label, configurable: true });
    this.#traits = traits;
    this.#build = build;
    this.proxy = new Proxy(shell, this);
  }

  get #instance(): object {
    return (this.#built ??= this.#build());
  }

  #unwrap<T>(value: T): T | object {
    return value === this.proxy ? this.#instance : originalOf(value);
  }

  get(shell: object, key: string | symbol, receiver: unknown): unknown {
    if (key === KIND) return 'lazy';
    if (key === INSTANCE) return this.#built;
    if (key === 'then' && !this.#built && !this.#traits.isThenable) return undefined;
    const member: unknown = Reflect.get(this.#instance, key, this.#unwrap(receiver));
    if (key === 'constructor' || isFixed(shell, key)) return member;
    return member === undefined ? this.#substituteFor(key) : this.#wrapped(member);
  }

  /** JSON, `toString` and `concat` know a `Date` or an array by internal slots. A proxy has none, so members stand in. */
  #substituteFor(key: string | symbol): unknown {
    if (key !== 'toJSON' && key !== Symbol.toStringTag && key !== Symbol.isConcatSpreadable) return undefined;
    const instance = this.#instance;
    const tag = Object.prototype.toString.call(instance).slice('[object '.length, -1);
    const tagOfShell = { object: 'Object', list: 'Array', function: 'Function' }[this.#traits.shape];
    if (tag === tagOfShell) return undefined;
    if (key === 'toJSON') return () => instance;
    return key === Symbol.toStringTag ? tag : Array.isArray(instance);
  }

  /**
   * A proxy has none of the #private members or internal slots of what it stands for. So a function is wrapped, to
   * be called with the instance as `this`. A class is never called, and is given as it is.
   */
  #wrapped(member: unknown): unknown {
    if (typeof member !== 'function' || isClass(member)) return member;
    this.#wrappers ??= new WeakMap();
    let wrapper = this.#wrappers.get(member);
    if (!wrapper) {
      wrapper = new Proxy(member as AnyFunction, {
        apply: (original, self: unknown, args): unknown => Reflect.apply(original, this.#unwrap(self), args),
        construct: (original, args, newTarget): object =>
          Reflect.construct(original, args, originalOf(newTarget)) as object,
        // The function's own methods and accessors need the function itself as `this`.
        get: (original, key): unknown => {
          const found: unknown = Reflect.get(original, key);
          const isMethod = typeof found === 'function' && !(key in Function.prototype);
          return isMethod && !isFixed(original, key) ? this.#wrapped(found) : found;
        },
        set: (original, key, value): boolean => Reflect.set(original, key, value),
      });
      this.#wrappers.set(member, wrapper);
      originals.set(wrapper, member);
    }
    return wrapper;
  }

  set(_: object, key: string | symbol, value: unknown, receiver: unknown): boolean {
    return Reflect.set(this.#instance, key, value, this.#unwrap(receiver));
  }

  apply(_: object, self: unknown, args: unknown[]): unknown {
    return Reflect.apply(this.#instance as AnyFunction, self, args);
  }

  construct(_: object, args: unknown[], newTarget: object): object {
    const theClass = this.#instance as AnyFunction;
    return Reflect.construct(theClass, args, this.#unwrap(newTarget) as AnyFunction) as object;
  }

  has(shell: object, key: string | symbol): boolean {
    this.#mirror(shell, key);
    return Reflect.has(this.#instance, key);
  }

  ownKeys(shell: object): (string | symbol)[] {
    if (!Reflect.isExtensible(shell)) this.#seal(shell);
    return Reflect.ownKeys(this.#instance);
  }

  getOwnPropertyDescriptor(shell: object, key: string | symbol): PropertyDescriptor | undefined {
    return this.#mirror(shell, key);
  }

  defineProperty(shell: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    const isDefined = Reflect.defineProperty(this.#instance, key, descriptor);
    this.#mirror(shell, key);
    return isDefined;
  }

  deleteProperty(shell: object, key: string | symbol): boolean {
    const isDeleted = Reflect.deleteProperty(this.#instance, key);
    this.#mirror(shell, key);
    return isDeleted;
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.#instance);
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.#instance, prototype);
  }

  isExtensible(shell: object): boolean {
    const isExtensible = Reflect.isExtensible(this.#instance);
    if (!isExtensible) this.#seal(shell);
    return isExtensible;
  }

  preventExtensions(shell: object): boolean {
    return Reflect.preventExtensions(this.#instance) && !this.isExtensible(shell);
  }

  /** Describes an own member of the instance, and copies it to the shell if the rules for proxies require that. */
  #mirror(shell: object, key: string | symbol): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.#instance, key);
    const isSealed = !Reflect.isExtensible(shell);
    if (descriptor && (isSealed || !descriptor.configurable)) Reflect.defineProperty(shell, key, descriptor);
    if (!descriptor && isSealed) Reflect.deleteProperty(shell, key);
    return descriptor;
  }

  #seal(shell: object): void {
    const instance = this.#instance;
    for (const key of Reflect.ownKeys(shell))
      if (!Object.hasOwn(instance, key)) Reflect.deleteProperty(shell, key);
    for (const key of Reflect.ownKeys(instance)) {
      Reflect.defineProperty(shell, key, Reflect.getOwnPropertyDescriptor(instance, key)!);
    }
    Reflect.setPrototypeOf(shell, Reflect.getPrototypeOf(instance));
    Reflect.preventExtensions(shell);
  }
}

/** The function behind each wrapper. */
const originals = new WeakMap<object, object>();

function originalOf<T>(value: T): T {
  return (originals.get(value as object) as T | undefined) ?? value;
}

/**
 * The text of a class starts with `class`, and that of a built-in one has its name. The text comes first, as it can
 * be read without the traps of a proxy, which might throw or build a component.
 */
function isClass(fn: object): boolean {
  const text = Function.prototype.toString.call(fn);
  return /^(class|function (?!ProxyObject)\w+\(\) {\s*\[native code])/.test(text) && isFixed(fn, 'prototype');
}

/** Whether a member can never change. A proxy has to give that very value. */
function isFixed(holder: object, key: string | symbol): boolean {
  const descriptor = Reflect.getOwnPropertyDescriptor(holder, key);
  return descriptor !== undefined && !descriptor.configurable && !descriptor.writable;
}
