// Start-up as a program meets it: real modules in a cold process, timed from the classes being loaded to the root
// being built. That includes the import of the library and of the wiring.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { here, median } from './report.js';
import { startupGraph } from './workloads.js';

const RUNS = 21;
const components = [...startupGraph.components];
const names = components.map(([name]) => name);
const classOf = (name) => name.toUpperCase();
const each = (write) => components.map(([name, { args }]) => write(name, classOf(name), args)).join('\n');
const quoted = (args) => `[${args.map((name) => `'${name}'`)}]`;
const importClasses = `import { ${names.map(classOf)} } from './classes.js';`;

const FILES = {
  'package.json': '{ "type": "module" }',
  'classes.js': each(
    (_, C, args) =>
      `export class ${C} { constructor(${args}) { ${args.map((arg) => `this.${arg} = ${arg};`).join(' ')} } }`,
  ),
  'map.yml': `defaults: { shared: true }\ncomponents:\n${each(
    (name, C, args) =>
      `  ${name}: { className: ./classes.js#${C}, constructor: [${args.map((arg) => `{ componentRef: ${arg} }`)}] }`,
  )}`,
  'services.yml': `services:\n${each(
    (name, C, args) =>
      `  ${name}: { class: ./classes.js, main: ${C}, arguments: ${quoted(args.map((arg) => `@${arg}`))} }`,
  )}`,
  'main.js': `await import('./classes.js');
    gc(); // Otherwise the first collection, which has the classes to move, is charged to the library.
    const start = performance.now();
    const { root } = await import(process.argv[2]);
    const ms = performance.now() - start;
    const count = (it) => Object.values(it).reduce((sum, part) => sum + count(part), 1);
    if (count(root) !== ${names.length}) throw new Error('something else was built');
    console.log(ms);`,
};

/** The module that wires and builds, for each column. */
const WIRINGS = {
  'by hand': `${importClasses}\n${each((name, C, args) => `const ${name} = new ${C}(${args});`)}\nexport const root = c0;`,
  'crafty-di': `import { createFactory } from './generated.js'; export const root = createFactory().create('c0');`,
  'crafty-di, specs in code': `${importClasses} import { ComponentFactory } from 'crafty-di/core'; const f = new ComponentFactory();
    ${each((name, C, args) => `f.setComponentSpec('${name}', f.newComponentSpec(${C}, [${args.map((arg) => `f.referenceFor('${arg}')`)}], null, true));`)}
    export const root = f.create('c0');`,
  'crafty-di, loadFactory': `import { loadFactory } from 'crafty-di'; export const root = loadFactory('map.yml').create('c0');`,
  InferDI: `${importClasses} import { Container } from '@inferdi/inferdi'; const c = new Container({ strict: false });
    ${each((name, C, args) => `c.registerClass('${name}', ${C}, ${quoted(args)});`)}
    export const root = c.get('c0');`,
  ditox: `${importClasses} import { createContainer, injectableClass, token } from 'ditox'; const c = createContainer();
    ${each((name, C, args) => `const ${name} = token(); c.bindFactory(${name}, injectableClass(${[C, ...args]}));`)}
    export const root = c.resolve(c0);`,
  InversifyJS: `${importClasses} import { Container } from 'inversify'; const c = new Container();
    ${each((name, C, args) => `c.bind('${name}').toResolvedValue((${args}) => new ${C}(${args}), ${quoted(args)}).inSingletonScope();`)}
    export const root = c.get('c0');`,
  awilix: `${importClasses} import { asClass, createContainer } from 'awilix'; const c = createContainer({ injectionMode: 'CLASSIC' });
    c.register({ ${each((name, C) => `${name}: asClass(${C}).singleton(),`)} });
    export const root = c.resolve('c0');`,
  tsyringe: `${importClasses} import 'reflect-metadata'; import { container as c, instanceCachingFactory } from 'tsyringe';
    ${each((name, C, args) => `c.register('${name}', { useFactory: instanceCachingFactory((c) => new ${C}(${args.map((arg) => `c.resolve('${arg}')`)})) });`)}
    export const root = c.resolve('c0');`,
  'typed-inject': `${importClasses} import { createInjector } from 'typed-inject'; let c = createInjector();
    ${each((name, C, args) => `${C}.inject = ${quoted(args)}; c = c.provideClass('${name}', ${C});`)}
    export const root = c.resolve('c0');`,
  'node-dependency-injection': `${importClasses} import { ContainerBuilder, Reference } from 'node-dependency-injection'; const c = new ContainerBuilder();
    ${each((name, C, args) => `c.register('${name}', ${C}, [${args.map((arg) => `new Reference('${arg}')`)}]);`)}
    export const root = c.get('c0');`,
  'node-dependency-injection, YAML': `import { resolve } from 'node:path'; import { ContainerBuilder, YamlFileLoader } from 'node-dependency-injection';
    const c = new ContainerBuilder(); await new YamlFileLoader(c).load(resolve('services.yml'));
    export const root = c.get('c0');`,
};

/** Writes the program into `dir`, and returns the module of each usage. */
export function writeStartup(dir) {
  mkdirSync(join(dir, 'node_modules'));
  symlinkSync(here('../..'), join(dir, 'node_modules/crafty-di'), 'junction');
  for (const name of readdirSync(here('peers/node_modules')).filter((name) => !name.startsWith('.')))
    symlinkSync(here(`peers/node_modules/${name}`), join(dir, 'node_modules', name), 'junction');
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(dir, name), text);
  execFileSync(process.execPath, [here('../../dist/cli.js'), 'generate', 'map.yml', '-o', 'generated.js'], {
    cwd: dir,
  });
  return Object.entries(WIRINGS).map(([library, source], i) => {
    writeFileSync(join(dir, `wiring-${i}.js`), source);
    return { library, module: `./wiring-${i}.js` };
  });
}

/** The median milliseconds of each library. They take turns, so that a slow spell hits all alike. */
export function measureStartup(only = /./) {
  const dir = mkdtempSync(join(tmpdir(), 'crafty-bench-'));
  try {
    const usages = writeStartup(dir).filter(({ library }) => only.test(library));
    const times = usages.map(() => []);
    for (let round = 0; round < RUNS; round++) {
      for (const [i, { module }] of usages.entries())
        times[i].push(
          Number(execFileSync(process.execPath, ['--expose-gc', 'main.js', module], { cwd: dir })),
        );
    }
    return Object.fromEntries(usages.map(({ library }, i) => [library, median(times[i])]));
  } finally {
    rmSync(dir, { recursive: true });
  }
}
