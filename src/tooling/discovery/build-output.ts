import { readFileSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import {
  ancestorsOf,
  compiledNameOf,
  isDeclaration,
  isFile,
  isInside,
  isInstalled,
  isTypeScript,
  isWithin,
  sourceNameOf,
} from '../../classes/module-files.js';
import { isTsconfigName, type Project } from '../projects/project.js';
import type { Projects } from '../projects/projects.js';
import { attempt, type FileTree } from './file-tree.js';

export function isTypeScriptSource(path: string): boolean {
  return isTypeScript(path) && !isDeclaration(path);
}

/** Tells what the compiler wrote from what a person wrote, so that a build changes nothing that is discovered. */
export class BuildOutput {
  readonly #builders = new Map<string, Project>();
  readonly #sources = new Map<Project, Map<string, string>>();
  readonly #mixed = new Map<string, boolean>();
  readonly #seen = new Set<string>();

  constructor(
    private readonly projects: Projects,
    private readonly tree: FileTree,
  ) {}

  /** Reads every tsconfig in and above the folders. A `tsconfig.build.json` often has the only `outDir`. */
  learnFrom(folders: readonly string[]): void {
    for (const start of folders.filter((folder) => !isInstalled(join(folder, sep)))) {
      for (const folder of [start, ...ancestorsOf(start)]) {
        if (this.#seen.has(folder)) break;
        this.#seen.add(folder);
        const configs = this.tree.entriesIn(folder).filter(({ name }) => isTsconfigName(name));
        for (const project of this.projects.reachedFrom(
          configs.map(({ path }) => this.tree.realPathOf(path)),
        ))
          for (const output of project.outputs) this.#builders.set(this.tree.realPathOf(output), project);
      }
    }
  }

  /** A project writes to this path, or into it, though it may not exist yet. */
  isPlanned(path: string): boolean {
    return [...this.#builders.keys()].some((output) => isWithin(path, output) || isInside(output, path));
  }

  /** Finds the output folder that a file is in. A folder that also holds sources may hold anyone's JavaScript. */
  folderOf(file: string): string | undefined {
    if (isTypeScriptSource(file)) return undefined;
    const real = this.tree.realPathOf(file);
    return [real, ...ancestorsOf(real)].find((folder) => {
      const project = this.#builders.get(folder);
      return project !== undefined && !this.#holdsSources(project, folder);
    });
  }

  /** Finds the source that a project compiles to this file, in another folder. */
  sourceOf(file: string): string | undefined {
    if (isTypeScriptSource(file)) return undefined;
    const compiled = compiledNameOf(this.tree.realPathOf(file));
    const project = ancestorsOf(compiled)
      .map((folder) => this.#builders.get(folder))
      .find((each) => each !== undefined);
    return project && this.#sourcesOf(project).get(compiled);
  }

  /**
   * A project that writes beside its sources leaves the output of a deleted one behind. A source map proves that a
   * file is such output. Without one, a person may have written the file.
   */
  staleness(file: string): 'certain' | 'possible' | undefined {
    if (isTypeScript(file)) return undefined;
    const source = sourceNameOf(file);
    const project = this.projects.holderOf(source);
    if (!project?.emits || project.outDir !== undefined || project.holds(file)) return undefined;
    const declarations = source.replace(/\.[cm]?ts$/, '.d$&');
    if ([file, declarations].some((each) => mapsTo(`${each}.map`, source))) return 'certain';
    const hasClass = /\bclass\b/.test(attempt(() => readFileSync(file, 'utf8')) ?? '');
    return hasClass && isFile(declarations) === project.emitsDeclarations ? 'possible' : undefined;
  }

  #holdsSources(project: Project, folder: string): boolean {
    if (!this.#mixed.has(folder)) {
      const sources = [project.tsconfig!, ...[...project.files].filter(isTypeScriptSource)];
      this.#mixed.set(
        folder,
        sources.some((file) => isInside(folder, file)),
      );
    }
    return this.#mixed.get(folder)!;
  }

  #sourcesOf(project: Project): Map<string, string> {
    if (!this.#sources.has(project)) {
      const sources =
        project.outDir === undefined ? [] : [...project.files].filter((file) => !isDeclaration(file));
      const pairs = sources.map(
        (file) => [this.tree.realPathOf(project.compiledPathOf(file)), file] as const,
      );
      this.#sources.set(project, new Map(pairs));
    }
    return this.#sources.get(project)!;
  }
}

function mapsTo(sourceMap: string, source: string): boolean {
  return attempt(() => readFileSync(sourceMap, 'utf8').includes(`"sources":["${basename(source)}`)) ?? false;
}
