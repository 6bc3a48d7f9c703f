// Each library has one or more ordinary usages, and is credited with its fastest on each workload.
// A usage takes a graph and its classes, and prepares all that a program's source would already hold. It
// returns the registration, which returns { create(name), request(name) }.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { here } from './report.js';
import { constructionOf, parametersFor } from './workloads.js';

const peers = createRequire(new URL('peers/package.json', import.meta.url));
const peer = (name) => import(pathToFileURL(peers.resolve(name)));

/** A factory function for each class, from source of its own. */
function factoriesFor({ components }, classes, parametersOf, sourceOf) {
  const entries = Object.entries(classes).map(([name, C]) => {
    const component = components.get(name);
    return [
      name,
      new Function(
        'C',
        `return function make_${name}(${parametersOf(component)}) { ${constructionOf(component, sourceOf)} }`,
      )(C),
    ];
  });
  return Object.fromEntries(entries);
}

const needsOf = ({ args, setters }) => [...args, ...setters];
const positionalFactories = (graph, classes) =>
  factoriesFor(
    graph,
    classes,
    (component) => needsOf(component).map((_, i) => `d${i}`),
    (_, i) => `d${i}`,
  );
const hasSetters = ({ components }) => [...components.values()].some(({ setters }) => setters?.length);

/** One function for each component. With `flat`, a root is one function with no calls but to the classes. */
const byHand =
  (flat) =>
  async ({ components, roots }, classes) => {
    let locals = 0;
    function inline(name, lines) {
      const { args, setters, lifetime } = components.get(name);
      if (lifetime !== 'transient') return name;
      const it = `v${locals++}`;
      const sourceOf = (need) =>
        flat || components.get(need).lifetime !== 'transient' ? inline(need, lines) : `make_${need}()`;
      lines.push(`const ${it} = new C_${name}(${args.map(sourceOf)});`);
      setters.forEach((need, i) => lines.push(`${it}.setP${i}(${sourceOf(need)});`));
      return it;
    }
    function functionFor(name) {
      const lines = [];
      const result = inline(name, lines);
      return `function make_${name}() { ${lines.join('\n')} return ${result}; }`;
    }
    const expressionFor = (name) =>
      components.get(name).lifetime === 'transient'
        ? `new C_${name}(${components.get(name).args.map(expressionFor)})`
        : name;
    const declare = (lifetime) =>
      [...components]
        .filter(([, component]) => component.lifetime === lifetime)
        .map(
          ([name, { args, value }]) =>
            `const ${name} = ${args ? `new C_${name}(${args.map(expressionFor)})` : JSON.stringify(value)};`,
        );
    const scoped = declare('scoped');
    const functions = (flat ? roots : [...components.keys()]).map(functionFor);
    const source = [
      ...declare(undefined),
      ...declare('shared'),
      ...(scoped.length ? [] : functions),
      scoped.length
        ? `const request = async () => { ${[...scoped, ...functions].join('\n')} return make_${roots[0]}(); };
           return { request, withScope: request };`
        : roots.length === 1
          ? `return { create: make_${roots[0]} };`
          : `const all = { ${roots.map((name) => `${name}: make_${name}`)} }; return { create: (name) => all[name]() };`,
    ];
    const register = new Function(...Object.keys(classes).map((name) => `C_${name}`), source.join('\n'));
    return () => register(...Object.values(classes));
  };

const crafty =
  (options, method = 'create', promised = false) =>
  async ({ components, roots }, classes) => {
    const { ComponentFactory } = await import('crafty-di/core');
    return () => {
      const factory = new ComponentFactory(options);
      for (const [name, { args, setters, lifetime, value }] of components) {
        const spec = args
          ? factory.newComponentSpec(
              classes[name],
              args.map((need) => factory.referenceFor(need)),
              null,
              lifetime === 'shared',
            )
          : factory.newValueSpec(value);
        if (lifetime === 'scoped') spec.setScope(lifetime);
        setters?.forEach((need, i) => spec.setProperty(`p${i}`, factory.referenceFor(need)));
        factory.setComponentSpec(name, spec);
      }
      const scopeRunner = () =>
        factory
          .setComponentSpec('run', factory.newValueSpec(factory.referenceFor(roots[0], { withScope: true })))
          .create('run');
      let run;
      return {
        withScope: () => (run ??= scopeRunner())(null, (it) => it),
        create: promised
          ? async (name) => factory.create(name)
          : method === 'create'
            ? (name) => factory.create(name)
            : (name) => factory.createAsync(name),
        async request(name) {
          const scope = factory.createScope();
          const result = scope.create(name);
          await scope.dispose();
          return result;
        },
      };
    };
  };

/** As on a runtime that forbids generating code. */
const generated = async ({ components }, classes) => {
  const definitionOf = ([name, { args, setters, lifetime, value }]) => {
    if (!args) return [name, { value }];
    const reference = (componentRef) => ({ componentRef });
    const properties = Object.fromEntries(setters.map((need, i) => [`p${i}`, reference(need)]));
    return [
      name,
      { className: `./classes.cjs#${name}`, constructor: args.map(reference), properties, scope: lifetime },
    ];
  };
  const dir = mkdtempSync(join(tmpdir(), 'crafty-bench-'));
  try {
    mkdirSync(join(dir, 'node_modules'));
    symlinkSync(here('../..'), join(dir, 'node_modules/crafty-di'), 'junction');
    writeFileSync(join(dir, 'classes.cjs'), '');
    writeFileSync(
      join(dir, 'map.json'),
      JSON.stringify({ components: Object.fromEntries([...components].map(definitionOf)) }),
    );
    execFileSync(process.execPath, [here('../../dist/cli.js'), 'generate', 'map.json', '-o', 'wiring.cjs'], {
      cwd: dir,
    });
    Object.assign(peers(join(dir, 'classes.cjs')), classes);
    const { createFactory } = peers(join(dir, 'wiring.cjs'));
    return () => {
      const factory = createFactory({ jit: false });
      return { create: (name) => factory.create(name) };
    };
  } finally {
    rmSync(dir, { recursive: true });
  }
};

const inferdi = (withClasses) => async (graph, classes) => {
  if (withClasses && hasSetters(graph)) return undefined;
  const { Container } = await peer('@inferdi/inferdi');
  const factories = factoriesFor(
    graph,
    classes,
    () => 'container',
    (name) => `container.get("${name}")`,
  );
  const kinds = { shared: 'singleton', scoped: 'scoped', transient: 'transient' };
  return () => {
    const container = new Container({ strict: false });
    for (const [name, { args, lifetime, value }] of graph.components) {
      if (!args) container.registerValue(name, value);
      else if (withClasses) container.registerClass(name, classes[name], args, kinds[lifetime]);
      else container.registerFactory(name, factories[name], kinds[lifetime]);
    }
    return {
      create: (name) => container.get(name),
      async request(name) {
        const scope = container.createScope();
        const result = scope.get(name);
        await scope.dispose();
        return result;
      },
    };
  };
};

const ditox = (withClasses) => async (graph, classes) => {
  if (withClasses && hasSetters(graph)) return undefined;
  const { createContainer, injectable, injectableClass, token } = await peer('ditox');
  const makers = withClasses ? classes : positionalFactories(graph, classes);
  const tokens = Object.fromEntries([...graph.components.keys()].map((name) => [name, token(name)]));
  return () => {
    const container = createContainer();
    for (const [name, component] of graph.components) {
      if (!component.args) {
        container.bindValue(tokens[name], component.value);
        continue;
      }
      const factory = (withClasses ? injectableClass : injectable)(
        makers[name],
        ...needsOf(component).map((need) => tokens[need]),
      );
      container.bindFactory(tokens[name], factory, {
        scope: component.lifetime === 'shared' ? 'singleton' : 'transient',
      });
    }
    return { create: (name) => container.resolve(tokens[name]) };
  };
};

const inversify = (jitless, decorated) => async (graph, classes) => {
  await peer('reflect-metadata');
  const { Container, decorate, inject, injectable } = await peer('inversify');
  const factories = positionalFactories(graph, classes);
  return () => {
    const container = new Container({ jitless });
    for (const [name, component] of graph.components) {
      if (!component.args) {
        container.bind(name).toConstantValue(component.value);
        continue;
      }
      if (decorated) {
        // Its own way to inject after construction is to assign the field.
        component.args.forEach((need, i) => decorate(inject(need), classes[name], i));
        component.setters.forEach((need, i) => decorate(inject(need), classes[name], `p${i}`));
        decorate(injectable(), classes[name]);
      }
      const binding = decorated
        ? container.bind(name).to(classes[name])
        : container.bind(name).toResolvedValue(factories[name], needsOf(component));
      if (component.lifetime === 'shared') binding.inSingletonScope();
    }
    return { create: (name) => container.get(name) };
  };
};

const awilix = (injectionMode) => async (graph, classes) => {
  const { createContainer, asClass, asFunction, asValue, aliasTo } = await peer('awilix');
  const classic = injectionMode === 'CLASSIC';
  const factories = classic
    ? factoriesFor(
        graph,
        classes,
        (component) => parametersFor(needsOf(component)),
        (name) => name,
      )
    : factoriesFor(
        graph,
        classes,
        () => 'cradle',
        (name) => `cradle.${name}`,
      );
  const lifetimes = { shared: 'SINGLETON', scoped: 'SCOPED', transient: 'TRANSIENT' };
  return () => {
    const container = createContainer({ injectionMode });
    for (const [name, { args, setters, lifetime, value }] of graph.components) {
      const options = { lifetime: lifetimes[lifetime] };
      container.register(
        name,
        !args
          ? asValue(value)
          : classic && !setters.length
            ? asClass(classes[name], options)
            : asFunction(factories[name], options),
      );
      if (classic && args?.[1] && args[0] === args[1])
        container.register(`${args[0]}_again`, aliasTo(args[0]));
    }
    return {
      create: (name) => container.resolve(name),
      async request(name) {
        const scope = container.createScope();
        const result = scope.resolve(name);
        await scope.dispose();
        return result;
      },
    };
  };
};

const tsyringe = (decorated) => async (graph, classes) => {
  if (decorated && hasSetters(graph)) return undefined;
  await peer('reflect-metadata');
  const {
    container,
    inject,
    injectable,
    instanceCachingFactory,
    instancePerContainerCachingFactory,
    Lifecycle,
  } = peers('tsyringe');
  const factories = factoriesFor(
    graph,
    classes,
    () => 'container',
    (name) => `container.resolve("${name}")`,
  );
  const caching = {
    shared: instanceCachingFactory,
    scoped: instancePerContainerCachingFactory,
    transient: (factory) => factory,
  };
  const lifecycles = {
    shared: Lifecycle.Singleton,
    scoped: Lifecycle.ContainerScoped,
    transient: Lifecycle.Transient,
  };
  return () => {
    for (const [name, { args, lifetime, value }] of graph.components) {
      if (!args) container.register(name, { useValue: value });
      else if (!decorated) container.register(name, { useFactory: caching[lifetime](factories[name]) });
      else {
        args.forEach((need, i) => inject(need)(classes[name], undefined, i));
        injectable()(classes[name]);
        container.register(name, { useClass: classes[name] }, { lifecycle: lifecycles[lifetime] });
      }
    }
    return {
      create: (name) => container.resolve(name),
      async request(name) {
        const scope = container.createChildContainer();
        const result = scope.resolve(name);
        await scope.dispose();
        return result;
      },
    };
  };
};

const typedInject = (withClasses) => async (graph, classes) => {
  if (withClasses && hasSetters(graph)) return undefined;
  const { createInjector, Scope } = await peer('typed-inject');
  const makers = withClasses ? classes : positionalFactories(graph, classes);
  for (const name in makers) makers[name].inject = needsOf(graph.components.get(name));
  return () => {
    let injector = createInjector();
    for (const [name, { args, lifetime, value }] of graph.components) {
      const scope = lifetime === 'shared' ? Scope.Singleton : Scope.Transient;
      injector = !args
        ? injector.provideValue(name, value)
        : injector[withClasses ? 'provideClass' : 'provideFactory'](name, makers[name], scope);
    }
    return { create: (name) => injector.resolve(name) };
  };
};

const nodeDependencyInjection = async ({ components }, classes) => {
  const { ContainerBuilder, Reference } = await peer('node-dependency-injection');
  const argumentFor = (name) =>
    components.get(name).args ? new Reference(name) : components.get(name).value;
  return () => {
    const container = new ContainerBuilder();
    for (const [name, { args, setters, lifetime }] of components) {
      if (!args) continue;
      const definition = container.register(name, classes[name], args.map(argumentFor));
      definition.shared = lifetime === 'shared';
      setters.forEach((need, i) => definition.addMethodCall(`setP${i}`, [argumentFor(need)]));
    }
    return { create: (name) => container.get(name) };
  };
};

export const libraries = {
  'by hand': [byHand(true), byHand(false)],
  'crafty-di': [crafty({})],
  'crafty-di, jit: false': [crafty({ jit: false })],
  'crafty-di, jit: false, generated': [generated],
  'InversifyJS, jitless: false': [inversify(false, true), inversify(false, false)],
  InversifyJS: [inversify(true, true), inversify(true, false)],
  InferDI: [inferdi(true), inferdi(false)],
  ditox: [ditox(true), ditox(false)],
  awilix: [awilix('CLASSIC'), awilix('PROXY')],
  tsyringe: [tsyringe(true), tsyringe(false)],
  'typed-inject': [typedInject(true), typedInject(false)],
  'node-dependency-injection': [nodeDependencyInjection],
  createAsync: [crafty({}, 'createAsync')],
  'create in an async function': [crafty({}, 'create', true)],
};

/** The libraries that have scopes with disposal, and so can serve a request. */
export const scoping = ['by hand', 'crafty-di', 'crafty-di, jit: false', 'InferDI', 'awilix', 'tsyringe'];
