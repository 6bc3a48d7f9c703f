export * from './core.js';
export { ModuleClassLocator } from './classes/module-class-locator.js';
export { PearClassLocator } from './classes/pear-class-locator.js';
export { loadFactory } from './load-factory.js';
export { XmlSpecFinder, YamlSpecFinder } from './maps/finders/file-spec-finders.js';
