import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ComponentFactory } from 'crafty-di';
import { crafty } from './cli.js';
import { finders, toJson } from './formats.js';
import { fixture, folder, heats, linkPackages, outputOf } from './index.js';

const require = createRequire(import.meta.url);

export const partsFile = fixture('parts/parts.cjs');
export const parts = require(partsFile);

/** The `createFactory` of the module that is generated from a map among these files. */
export function generated(files, map = Object.keys(files)[0]) {
  const dir = linkPackages(folder(files));
  outputOf(crafty(['generate', map, '-o', 'wiring.cjs', '--classes', partsFile], dir));
  return require(join(dir, 'wiring.cjs')).createFactory;
}

const modules = new Map();

function throughModule(components, options?) {
  const text = toJson(components);
  if (!modules.has(text)) modules.set(text, generated({ 'map.json': text }));
  return modules.get(text)(options);
}

const throughFinder = (format) => (components, options?) =>
  new ComponentFactory(options).registerClasses(parts).registerSpecFinder('map', finders[format](components));

/** Each makes a factory for the same components. `generate` refuses a faulty map, so these are for one. */
export const readForms = Object.keys(finders).map((format) => [format, throughFinder(format)]);

export const forms = [...readForms, ['generated', throughModule]];

/** Every form, with the number of creates that come before the one that is looked at. */
export const formsAndHeats = forms.flatMap(([form, wire]) =>
  heats.map(([heat, rounds]) => [`${form}, ${heat}`, wire, rounds]),
);

export function afterRounds(rounds, create) {
  for (let i = 0; i < rounds; i++) create();
  return create();
}

export async function afterAsyncRounds(rounds, create) {
  for (let i = 0; i < rounds; i++) await create();
  return create();
}
