import { resolve } from 'node:path';
import { isFile } from '../classes/module-files.js';
import { baseOf } from '../classes/module-names.js';
import type { Explanation } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import type { Probe } from './code/probe.js';
import { UsageError } from './diagnostics.js';
import { filesOfOutput, typesFileOf } from './generated-files.js';
import { exactPathOf } from './letter-case.js';
import { classSourcesOf, type ClassSources, type ModuleRequest } from './modules/class-sources.js';
import { tsconfigAt } from './projects/project.js';
import { Projects } from './projects/projects.js';
import type { Compiler, MemoryFile, Program } from './typescript/compiler.js';
import { findCompiler, type CompilerSearch } from './typescript/find-compiler.js';

export interface SessionOptions {
  readonly classes?: ModuleRequest | undefined;
  readonly pear?: string | undefined;
  readonly project?: string | undefined;
  /** The map's module is generated into this file. */
  readonly output?: string | undefined;
}

/** A session has one map and its compiler. It remembers what it learns about the sources, until one of them changes. */
export class Session {
  readonly compiler: Compiler | undefined;
  /** The message is worded to follow "as". It is set only if there is no compiler. */
  readonly whyNoCompiler: Explanation | undefined;
  projects: Projects;
  /** The compiler is shown these in place of the project's other generated modules. */
  otherModules: readonly MemoryFile[] = [];
  readonly #memos = new Map<string, unknown>();
  #program: Program | undefined;

  /** `map` is the path as the user gave it. */
  private constructor(
    readonly map: string,
    readonly sources: ClassSources,
    /** The path of the map's module is absolute. Not every command knows it. */
    readonly output: string | undefined,
    private readonly tsconfig: string | undefined,
    { compiler, reason }: CompilerSearch,
  ) {
    this.compiler = compiler;
    this.whyNoCompiler = reason;
    this.projects = new Projects(compiler, tsconfig, this.outputFiles);
  }

  static async open(map: string, options: SessionOptions): Promise<Session> {
    const tsconfig = options.project === undefined ? undefined : tsconfigAt(exactPathOf(options.project));
    if (tsconfig !== undefined && !isFile(tsconfig)) {
      throw new UsageError(
        `--project ${quote(options.project!)} is not a tsconfig, or a folder that has one`,
      );
    }
    const sources = classSourcesOf(options.classes, options.pear);
    const places = [...(tsconfig === undefined ? [] : [tsconfig]), exactPathOf(map), baseOf(undefined)];
    const output = options.output && exactPathOf(options.output);
    return new Session(map, sources, output, tsconfig, await findCompiler(places));
  }

  get outputFiles(): string[] {
    return this.output === undefined ? [] : filesOfOutput(this.output);
  }

  get isOutputImported(): boolean {
    return this.output !== undefined && this.imports(typesFileOf(this.output));
  }

  /** Tells whether the sources that the latest program read import a file. */
  imports(path: string): boolean {
    return this.sourceFiles.some((file) => resolve(file) === path);
  }

  /** Lists the files that the latest program read. */
  get sourceFiles(): readonly string[] {
    return this.#program?.sourceFiles() ?? [];
  }

  openProgram(tsconfig: MemoryFile, path: string, { text, budget }: Probe, standIn?: MemoryFile): Program {
    this.#program = undefined; // The heap may have no room for two.
    this.#program = this.compiler!.open(tsconfig, { path, text }, budget, [
      ...(standIn ? [standIn] : []),
      ...this.otherModules,
    ]);
    return this.#program;
  }

  /** Returns what `make` gave for this key before, if no source has changed since. */
  remember<T>(key: string, make: () => T): T {
    if (!this.#memos.has(key)) this.#memos.set(key, make());
    return this.#memos.get(key) as T;
  }

  forgetSources(): void {
    this.#program = undefined;
    this.compiler?.forgetFiles();
    this.projects = new Projects(this.compiler, this.tsconfig, this.outputFiles);
    this.#memos.clear();
  }

  close(): void {
    this.compiler?.close();
  }
}
