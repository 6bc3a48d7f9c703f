import { dirname } from 'node:path';
import { routeTo } from '../../classes/module-files.js';
import { baseOf } from '../../classes/module-names.js';
import { FileDefinition, type Definition } from '../../maps/definitions/definition.js';
import type { Source, Tree } from '../../maps/tree.js';
import type { DiscoveredClass } from './classes.js';
import { mapping, scalar } from './definitions.js';

/** A discovered class is written in no map, so the faults of its component are reported at the class. */
export function definitionOf(
  { name, file, entry, exportName, origin }: DiscoveredClass,
  args: Tree,
): Definition {
  const { source: map, defaults } = file.discover;
  const location = origin.range();
  const source: Source = {
    from: map.from,
    locate: () => location,
    ...(map.publicNameOf && { publicNameOf: map.publicNameOf.bind(map) }),
  };
  const specifier = entry?.specifier ?? routeTo(dirname(baseOf(map.from)), file.path);
  const className = scalar(`${specifier}#${exportName}`, 0);
  const value = mapping(Object.entries({ className, constructor: args }), 0);
  return new FileDefinition(name, { key: name, at: 0, value }, source, { ...defaults, autowire: false });
}
