import { ModuleClassLocator } from './classes/module-class-locator.js';
import { pathOf, type FileUrl } from './classes/paths.js';
import { fault } from './errors/component-factory-error.js';
import { ComponentFactory } from './factory/component-factory.js';
import type { FactoryOptions } from './factory/options.js';
import { formatOf, unknownFormat } from './maps/files/map-file.js';
import { XmlSpecFinder, YamlSpecFinder } from './maps/finders/file-spec-finders.js';
import type { AnyComponents } from './specs/wiring-types.js';

/**
 * A factory for one XML, YAML or JSON map, with a `ModuleClassLocator`. The map can then run any installed
 * code, so trust it as you do your source.
 */
export function loadFactory<Components extends object = AnyComponents>(
  map: string | FileUrl,
  options?: FactoryOptions,
): ComponentFactory<Components> {
  const file = pathOf(map);
  const format = formatOf(file);
  if (!format) throw fault('INVALID_ARGUMENT', unknownFormat(file));
  return new ComponentFactory<Components>(options)
    .registerSpecFinder('map', (format === 'xml' ? XmlSpecFinder : YamlSpecFinder).fromFile(file))
    .registerClassLocator('modules', new ModuleClassLocator());
}
