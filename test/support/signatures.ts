// Random programs, each wired both by a map and by hand, and one random change of a signature in each.

import fc from 'fast-check';

/** `B` extends `A`, and `C` is unrelated, so some changes still compile. */
const TYPES = ['A', 'B', 'C', 'number', 'string'];
const SITES = ['make', 'setPart', 'call', 'start', 'stop', 'port'];

const type = fc.constantFrom(...TYPES);

const CHANGES = {
  swap: (types) => types.toReversed(),
  add: (types, other) => [...types, other],
  addOptional: (types, other) => [...types, `?${other}`],
  remove: (types) => types.slice(0, -1),
  retype: (types, other) => [other, ...types.slice(1)],
  widen: (types, other) => types.map((each) => `${each}|${other}`),
  rename: (types) => types,
};

export const changedPrograms = fc.record({
  isFunction: fc.boolean(),
  isAutowired: fc.boolean(),
  make: fc.array(type, { minLength: 1, maxLength: 3 }),
  setPart: fc.tuple(type),
  call: fc.array(type, { maxLength: 2 }),
  site: fc.oneof(fc.constant('make'), fc.constantFrom(...SITES)),
  change: fc.constantFrom(...Object.keys(CHANGES)),
  other: type,
});

/** The files of a program in the folder `p<id>`, 'before' or 'after' its change. Each of its names ends in `_<id>`. */
export function filesOf(program, id, state) {
  const { isFunction, isAutowired, make, setPart, call, site, change, other } = program;
  const unique = (text) => text.replace(/\b(A|B|C|It|Port|makeIt|a|b|c|it)\b/g, `$1_${id}`);
  const isChanged = (name) => state === 'after' && site === name;
  const nameOf = (name) => (isChanged(name) && change === 'rename' ? `${name}Now` : name);
  const parametersOf = (name, types) =>
    (isChanged(name) ? CHANGES[change](types, other) : types)
      .map((each, i) => (each.startsWith('?') ? `p${i}?: ${each.slice(1)}` : `p${i}: ${each}`))
      .join(', ');
  const method = (name, types) => `${nameOf(name)}(${parametersOf(name, types)}): void`;
  const isClass = (each) => /^[A-C]$/.test(each);
  const scalarOf = (each) => (each === 'number' ? 1 : 'text');
  const valueOf = (each) => (isClass(each) ? { componentRef: each.toLowerCase() } : scalarOf(each));
  const byHand = (types) =>
    types.map((each) => (isClass(each) ? each.toLowerCase() : JSON.stringify(scalarOf(each)))).join(', ');

  const source = `export class A { first = 1 } export class B extends A { second = 1 } export class C { third = 1 }
    export interface Port { ${method('port', ['A'])} }
    export class It {
      ${isFunction ? '' : `constructor(${parametersOf('make', make)}) {}`}
      ${[method('setPart', setPart), method('call', call), method('start', []), method('stop', [])].join(' {}\n')} {}
      port(p0: A): void {}
    }
    export function makeIt(${parametersOf('make', make)}): It { throw new Error(); }`;
  const given = make.map((each, i) => [`p${i}`, each]).filter(([, each]) => !isClass(each));
  const args = isAutowired
    ? Object.fromEntries(given.map(([name, each]) => [name, valueOf(each)]))
    : make.map(valueOf);
  const components = {
    a: { className: './app#A' },
    b: { className: './app#B' },
    c: { className: './app#C' },
    it: {
      ...(isFunction ? { factory: './app#makeIt', args } : { className: './app#It', constructor: args }),
      as: './app#Port',
      autowire: isAutowired,
      shared: true,
      properties: { part: valueOf(setPart[0]) },
      calls: [{ method: 'call', args: call.map(valueOf) }],
      init: 'start',
      dispose: 'stop',
    },
  };
  const wiring = `import { A, B, C, It, makeIt, type Port } from './app.js';
    const [a, b, c] = [new A(), new B(), new C()];
    const it = ${isFunction ? 'makeIt' : 'new It'}(${byHand(make)});
    it.setPart(${byHand(setPart)});
    it.call(${byHand(call)});
    it.start();
    it.stop();
    export const port: Port = it;`;
  return {
    [`p${id}/app.ts`]: unique(source),
    [`p${id}/map.yml`]: unique(JSON.stringify({ components })),
    [`p${id}/by-hand.ts`]: unique(wiring),
  };
}
