// The types that a generated module exports. The program's own classes may use them.

import { typesFileOf } from '../generated-files.js';
import { probeDestination, type Destination } from '../modules/destination.js';
import type { MemoryFile } from '../typescript/compiler.js';
import type { Wiring } from '../wiring.js';
import { ComponentTypes } from './component-types.js';
import type { TypeFacts } from './type-facts.js';
import { constantOf } from './constants.js';
import { helpersFor } from './helpers.js';
import { Imports, type ResolvedMention } from './imports.js';

export const CORE = '"crafty-di/core"';
export const CORE_TYPES = `import type { ComponentFactory, FactoryOptions } from ${CORE};`;
export const SIGNATURE = 'createFactory(options?: FactoryOptions): ComponentFactory<Components>';

/**
 * The compiler is shown this in place of the module on disk, which may be missing, stale or broken. So what a command
 * makes of a map never depends on an earlier run.
 */
export function standInFor(
  output: string,
  wiring: Wiring,
  mentions: readonly ResolvedMention[],
  facts: TypeFacts,
  { project, projects }: Destination,
): MemoryFile {
  const path = typesFileOf(output);
  const imports = new Imports(mentions, probeDestination(path, project, projects));
  const types = new ComponentTypes(wiring, imports, facts, path === output ? 'module' : 'declarations');
  const code = [
    ...imports.bindings.flatMap((binding) => constantOf(binding)?.declaration ?? []),
    ...wiring.dependenciesFirst().flatMap((node) => types.callOf(node) ?? []),
    types.declaration,
    `export declare function ${SIGNATURE};`,
  ].join('\n');
  const statements = imports.groups.map((group) => imports.statementFor(group));
  return { path, text: [CORE_TYPES, ...statements, ...helpersFor(code), code, 'export {};'].join('\n') };
}
