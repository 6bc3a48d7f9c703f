import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isFile } from '../classes/module-files.js';
import { baseOf } from '../classes/module-names.js';
import { quote } from '../errors/text.js';
import { classSourcesOf, type ClassSources } from './modules/class-sources.js';
import { UsageError } from './problems.js';
import { tsconfigAt } from './projects/project.js';
import { Projects } from './projects/projects.js';
import type { Compiler, MemoryFile, Program } from './typescript/compiler.js';
import { findCompiler, type Found } from './typescript/find-compiler.js';

export interface SessionOptions {
  readonly classes?: string | undefined;
  readonly pear?: string | undefined;
  readonly project?: string | undefined;
}

/** One map and its compiler. What is learnt of the sources is kept from run to run, until one of them changes. */
export class Session {
  /** As it was given. */
  readonly map: string;
  readonly sources: ClassSources;
  readonly #found: Found;
  readonly #tsconfig: string | undefined;
  #projects: Projects;
  #memos = new Map<unknown, unknown>();
  #program: Program | undefined;

  private constructor(map: string, sources: ClassSources, tsconfig: string | undefined, found: Found) {
    this.map = map;
    this.sources = sources;
    this.#tsconfig = tsconfig;
    this.#found = found;
    this.#projects = new Projects(found.compiler, tsconfig);
  }

  static async open(map: string, options: SessionOptions): Promise<Session> {
    const tsconfig = options.project === undefined ? undefined : tsconfigAt(realPathOf(options.project));
    if (tsconfig !== undefined && !isFile(tsconfig)) {
      throw new UsageError(
        `--project ${quote(options.project!)} is not a tsconfig, or a folder that has one`,
      );
    }
    const sources = classSourcesOf(options);
    const places = [...(tsconfig === undefined ? [] : [tsconfig]), realPathOf(map), baseOf(undefined)];
    return new Session(map, sources, tsconfig, await findCompiler(places));
  }

  get compiler(): Compiler | undefined {
    return this.#found.compiler;
  }

  /** Why there is no compiler, in words that follow "as". */
  get lackOfCompiler(): string | undefined {
    return this.#found.compiler ? undefined : this.#found.reason;
  }

  get projects(): Projects {
    return this.#projects;
  }

  /** The files that the latest program read. */
  get sourceFiles(): string[] {
    return this.#program?.sourceFiles() ?? [];
  }

  openProgram(tsconfig: MemoryFile, probe: MemoryFile): Program {
    this.#program = this.compiler!.open(tsconfig, probe);
    return this.#program;
  }

  /** What `make` gave for this key before, if no source has changed since. */
  remember<T>(key: string, make: () => T): T {
    if (!this.#memos.has(key)) this.#memos.set(key, make());
    return this.#memos.get(key) as T;
  }

  forgetSources(): void {
    this.#program = undefined;
    this.compiler?.forgetFiles();
    this.#projects = new Projects(this.compiler, this.#tsconfig);
    this.#memos = new Map();
  }

  close(): void {
    this.compiler?.close();
  }
}

/** Of a file that may not exist yet. Imports are relative to where a module really is. */
export function realPathOf(path: string): string {
  const absolute = resolve(path);
  return existsSync(absolute)
    ? realpathSync(absolute)
    : join(realPathOf(dirname(absolute)), basename(absolute));
}
