import { KIND } from '../support/brand.js';
import type { AnyFunction } from '../specs/wiring-types.js';

/** An object that calls `build` when first touched, and from then on stands for what it returned. */
export function lazyProxy(build: () => object, callable: boolean): object {
  let instance: object | undefined;
  const real = (): object => (instance ??= build());
  // Methods get the real instance as `this`: a proxy has none of its #private members or internal slots.
  const methods = new WeakMap<AnyFunction, AnyFunction>();
  const unwrap: ProxyHandler<AnyFunction> = {
    apply: (method, self, args) => Reflect.apply(method, self === proxy ? real() : self, args) as unknown,
  };

  const traps: ProxyHandler<object> = {
    get(_, key) {
      if (key === KIND) return 'lazy';
      const member = Reflect.get(real(), key) as AnyFunction;
      if (typeof member !== 'function' || key === 'constructor') return member;
      if (!methods.has(member)) methods.set(member, new Proxy(member, unwrap));
      return methods.get(member);
    },
    set: (_, key, value) => Reflect.set(real(), key, value),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
      // A proxy may not report as fixed what its own, empty, target does not have.
      return descriptor && { ...descriptor, configurable: true };
    },
    preventExtensions: () => false,
  };
  for (const trap of [
    'apply',
    'has',
    'ownKeys',
    'getPrototypeOf',
    'setPrototypeOf',
    'defineProperty',
    'deleteProperty',
  ] as const) {
    traps[trap] = (_: object, ...args: unknown[]) => (Reflect[trap] as AnyFunction)(real(), ...args) as never;
  }
  const proxy = new Proxy(callable ? (): void => {} : {}, traps);
  return proxy;
}
