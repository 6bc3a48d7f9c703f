export { ComponentFactory } from './factory/component-factory.js';
export { ComponentReflector } from './factory/component-reflector.js';
export {
  ComponentFactoryError,
  ComponentFactoryError as ComponentFactoryException,
} from './errors/component-factory-error.js';
export { generatedFactory } from './generated/generated-factory.js';
export { ObjectSpecFinder, ObjectSpecFinder as ArraySpecFinder } from './maps/finders/object-spec-finder.js';
export { ComponentReference } from './specs/component-reference.js';
export { ComponentSpec } from './specs/component-spec.js';

export type { ClassLocator } from './classes/class-locator.js';
export type { ComponentScope } from './factory/component-scope.js';
export type { FactoryOptions } from './factory/options.js';
export type { ErrorCode, MapLocation } from './errors/diagnostic.js';
export type { GeneratedWiring } from './generated/generated-factory.js';
export type { ReferenceOptions } from './specs/component-reference.js';
export type { EnvironmentValue } from './specs/environment-value.js';
export type { SpecFinder } from './factory/spec-finder.js';
