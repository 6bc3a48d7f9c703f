// A workload is a graph that knows no library: components by name, dependencies first.
// A component is { args, setters, lifetime } or { value }. Arguments and setters hold names.

import { existsSync, readFileSync } from 'node:fs';

const swiftmailer = new URL('../../../shared/wirings/swiftmailer.json', import.meta.url);
const range = (length) => Array.from({ length }, (_, i) => i);
const component = (args = [], lifetime = 'transient', setters = []) => ({ args, setters, lifetime });

/** Component i has the components 3i+1 to 3i+3 below it. */
function ternaryTree(size, make, prefix = 'c') {
  const below = (i) => [1, 2, 3].map((k) => 3 * i + k).filter((child) => child < size);
  return range(size)
    .reverse()
    .map((i) => [prefix + i, make(below(i).map((child) => prefix + child))]);
}

function mimeMessage() {
  if (!existsSync(swiftmailer)) return undefined;
  const map = JSON.parse(readFileSync(swiftmailer, 'utf8')).components;
  const components = new Map();
  // Aliases are followed here, since not every peer has them.
  function add({ componentRef, value }) {
    const definition = componentRef ? map[componentRef] : { value };
    if (definition.componentRef) return add(definition);
    const name = (componentRef ?? `literal${components.size}`).replace(/\W/g, '_');
    if (components.has(name)) return name;
    const args = Object.hasOwn(definition, 'constructor') ? definition.constructor.map(add) : [];
    components.set(
      name,
      definition.className ? component(args, definition.shared ? 'shared' : 'transient') : definition,
    );
    return name;
  }
  return { roots: [add({ componentRef: 'mime.message' })], components };
}

const graph = (entries, roots = ['c0']) => ({ components: new Map(entries), roots });

const request = () =>
  graph([
    ['db', component([], 'shared')],
    ['log', component([], 'shared')],
    ['session', component(['db', 'log'], 'scoped')],
    ...range(4).map((i) => [`repository${i}`, component(['session', 'db'], 'scoped')]),
    ...range(4).map((i) => [`service${i}`, component([`repository${i}`, 'log'])]),
    ['c0', component(range(4).map((i) => `service${i}`))],
  ]);

/** `mode` says what one operation is: to `create` one root, or a whole `request`. */
export const workloads = {
  shared: { title: 'a shared instance, already built', make: () => graph([['c0', component([], 'shared')]]) },
  two: { title: '2 transients', make: () => graph(ternaryTree(2, component)) },
  constructors: { title: '40 transients, by constructor', make: () => graph(ternaryTree(40, component)) },
  setters: {
    title: '40 transients, by setter',
    make: () => graph(ternaryTree(40, (below) => component([], 'transient', below))),
  },
  mime: { title: "Swift Mailer's `mime.message`", make: mimeMessage },
  tree: {
    title: 'a binary tree of 2,047 objects',
    make: () =>
      graph(
        range(11)
          .reverse()
          .map((i) => [`c${i}`, component(i < 10 ? [`c${i + 1}`, `c${i + 1}`] : [])]),
      ),
  },
  mix: {
    title: '50 different roots of 2 to 13 objects, in turn',
    make: () =>
      graph(
        [
          ['config', component([], 'shared')],
          ...range(50).flatMap((i) =>
            ternaryTree(2 + (i % 12), (below) => component([...below, 'config']), `r${i}_`),
          ),
        ],
        range(50).map((i) => `r${i}_0`),
      ),
  },
  request: {
    title: 'a request: scope, 10 objects, dispose',
    mode: 'request',
    make: request,
  },
  withScope: { title: 'the same through `withScope`', mode: 'withScope', make: request },
};

/** A class of its own, from source of its own, for each component. Parameters are named after their components. */
export function classesFor({ components }) {
  const classes = {};
  for (const [name, { args, setters }] of components) {
    if (!args) continue;
    const parameters = parametersFor(args);
    const fields = [
      ...parameters.map((parameter, i) => `this.a${i} = ${parameter};`),
      ...setters.map((_, i) => `this.p${i} = null;`),
    ];
    const methods = setters.map((_, i) => `setP${i}(value) { this.p${i} = value; }`);
    classes[name] = new Function(
      `return class C_${name} { constructor(${parameters}) { ${fields.join(' ')} } ${methods.join(' ')} }`,
    )();
  }
  return classes;
}

export const parametersFor = (names) =>
  names.map((name, i) => (names.indexOf(name) < i ? `${name}_again` : name));

/** The body of a function that builds a component, as a person would write it. `C` is its class. */
export function constructionOf({ args, setters }, sourceOf) {
  const calls = setters.map((name, i) => `it.setP${i}(${sourceOf(name, args.length + i)});`);
  return `const it = new C(${args.map(sourceOf)}); ${calls.join(' ')} return it;`;
}

export const startupGraph = graph(ternaryTree(1000, (below) => component(below, 'shared')));
