// Once an output is renamed, the program may go on importing the old module.

import { relative } from 'node:path';
import { isFile, isTypeScript } from '../classes/module-files.js';
import { advise, emptyRangeAt, type Diagnostic, type SourceRange } from '../errors/diagnostic.js';
import type { Analysis } from '../tooling/analysis.js';
import { warningAt } from '../tooling/diagnostics.js';
import { filesOfOutput, isModuleName, mapOfModule, UNLISTED } from '../tooling/generated-files.js';
import { exactPathOf } from '../tooling/letter-case.js';
import type { Target } from '../tooling/settings.js';

export interface ProjectModules {
  readonly target: Target;
  /** These files of the target's project were generated from its map, or from one that is gone. */
  readonly files: readonly string[];
}

export function modulesIn({ project, wiring }: Analysis, target: Target): ProjectModules | undefined {
  if (target.output === undefined) return undefined;
  const files = [...project.files].filter((file) => {
    const map = mapOfModule(file);
    // The header of a compiled copy leads nowhere, as it is in another folder.
    return (
      map === wiring.path || (map !== undefined && isTypeScript(file) && isModuleName(file) && !isFile(map))
    );
  });
  return { target, files };
}

export function unlistedAmong(modules: readonly ProjectModules[]): {
  warnings: Diagnostic[];
  fails: boolean;
} {
  const listed = modules.flatMap(({ target }) => filesOfOutput(exactPathOf(target.output!)));
  const reason = advise(UNLISTED, 'Delete it, or add it to them.');
  const warnings = [...new Set(modules.flatMap(({ files }) => files))]
    .filter((file) => !listed.includes(file))
    .map((file): Diagnostic => ({
      ...warningAt(reason, startOf(relative('.', file))),
      code: 'STALE_MODULE',
    }));
  return { warnings, fails: warnings.length > 0 && modules.some(({ target }) => target.strict) };
}

export function startOf(file: string): SourceRange {
  return emptyRangeAt({ file, line: 1, column: 1 });
}
