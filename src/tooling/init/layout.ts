// `init` asks nothing, so it has to see where a package keeps its sources, and what they are written in.

import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import {
  isDeclaration,
  isFile,
  isTypeScript,
  isWithin,
  SCRIPT_EXTENSION,
} from '../../classes/module-files.js';
import { entriesOf, filesBelow } from '../folders.js';
import { isGeneratedFile, filesOfOutput } from '../generated-files.js';
import { Project } from '../projects/project.js';

const USUAL_FOLDERS = ['src', 'source', 'app', 'lib', 'server'];

export interface Layout {
  readonly map: string;
  readonly output: string;
  /** The sources have these endings, without their dots. */
  readonly endings: readonly string[];
}

export function layoutOf(root: string): Layout {
  const tsconfig = ['tsconfig.json', 'jsconfig.json'].map((name) => join(root, name)).find(isFile);
  const project = new Project(tsconfig, root, undefined, []);
  const isSource = (file: string): boolean =>
    SCRIPT_EXTENSION.test(file) &&
    !isDeclaration(file) &&
    !/(^|[/\\])\.|\.config\.\w+$/.test(relative(root, file)) &&
    !project.outputs.some((output) => isWithin(output, file));
  const folder = sourceFolderOf(project, isSource);
  const sources = filesBelow(folder).filter(isSource);
  const isTyped = sources.length === 0 || sources.some(isTypeScript);
  const used = sources
    .filter((file) => isTypeScript(file) === isTyped)
    .map((file) => file.split('.').at(-1)!);
  const ending = isTyped ? 'ts' : 'js';

  const maps = ['yml', 'yaml', 'xml'].map((each) => join(folder, `wiring.${each}`));
  const isFree = (output: string): boolean =>
    [...filesOfOutput(output), output.replace(/js$/, 'ts')].every(
      (file) => !existsSync(file) || isGeneratedFile(file),
    );
  const outputs = ['wiring', 'wiring.generated'].map((name) => join(folder, `${name}.${ending}`));
  return {
    map: maps.find(isFile) ?? maps[0]!,
    output: outputs.find(isFree) ?? outputs[1]!,
    // A file with JSX holds components of another kind.
    endings: [...new Set([ending, ...used.filter((each) => !each.endsWith('x')).sort()])],
  };
}

function sourceFolderOf(
  { folder: root, options: { rootDir } }: Project,
  isSource: (file: string) => boolean,
): string {
  const stated = join(root, rootDir ?? '.');
  if (relative(root, stated) !== '' && isWithin(root, stated)) return stated;
  const usual = USUAL_FOLDERS.map((name) => join(root, name));
  const found = usual.find((folder) => filesBelow(folder).some(isSource));
  if (found !== undefined) return found;
  const isFlat = !existsSync(usual[0]!) && entriesOf(root).some(({ name }) => isSource(join(root, name)));
  return isFlat ? root : usual[0]!;
}
