import { dirname, join } from 'node:path';
import {
  ancestorsOf,
  isFile,
  isInside,
  isInstalled,
  isTypeScript,
  sourceOfModule,
} from '../../classes/module-files.js';
import { isPath } from '../../classes/module-names.js';
import { reachableFrom } from '../../support/graph.js';
import { entriesOf } from '../folders.js';
import { LetterCase } from '../letter-case.js';
import type { ModuleRequest } from '../modules/class-sources.js';
import type { Compiler } from '../typescript/compiler.js';
import { isTsconfigName, Project } from './project.js';

/** Finds the project that a map or a file belongs to, and reads each tsconfig once. */
export class Projects {
  readonly letterCase = new LetterCase();
  readonly #read = new Map<string, Project>();
  readonly #files = new Map<string, string | undefined>();
  readonly #beside = new Map<Project, Project[]>();
  readonly #around = new Map<string, Project[]>();

  constructor(
    private readonly compiler: Compiler | undefined,
    /** `--project` names this tsconfig. */
    private readonly stated: string | undefined,
    /** The command writes these files. */
    private readonly generated: readonly string[],
  ) {}

  get all(): Project[] {
    return [...this.#read.values()];
  }

  /**
   * Finds the projects that hold the modules which a map names, and the files which it discovers. The project with
   * most of them is first. If no project holds any, the result is the nearest project that has files, because a
   * tsconfig may only list others.
   */
  forMap(map: string, modules: readonly ModuleRequest[], files: readonly string[]): [Project, ...Project[]] {
    const counts = new Map<Project, number>();
    const holders = modules.map(({ specifier, from }) => {
      const file = this.fileNamed(specifier, from);
      return file === undefined ? this.definingAlias(specifier, from) : this.holderOf(file, map);
    });
    for (const holder of [...holders, ...files.map((file) => this.holderOf(file, map))])
      if (holder) counts.set(holder, (counts.get(holder) ?? 0) + 1);
    const nearby = this.around(map);
    // The map's own project comes before one that it merely uses, and so does the one that was asked for.
    const rank = (project: Project): number => (project === nearby[0] ? Infinity : counts.get(project)!);
    const [first, ...others] = [...counts.keys()].sort((a, b) => rank(b) - rank(a));
    const fallback = nearby.find(({ files, references }) => files.size > 0 || references.length === 0);
    // With the project that builds another package, the compiler takes that package's output for its sources.
    const builders = [...new Set(files.flatMap((file) => this.#builderOf(file) ?? []))].filter(
      (builder) => !isInside(builder.folder, map),
    );
    if (this.stated !== undefined && fallback === nearby[0])
      return [nearby[0]!, ...counts.keys(), ...builders];
    const main =
      first ?? fallback ?? nearby[0] ?? new Project(undefined, dirname(map), this.compiler, this.generated);
    return [main, ...others, ...builders];
  }

  /** Finds the source file that a relative name leads to. */
  fileNamed(specifier: string, from: string): string | undefined {
    if (!isPath(specifier)) return undefined;
    const key = `${from}\0${specifier}`;
    if (!this.#files.has(key))
      this.#files.set(
        key,
        sourceOfModule(specifier, from)?.replace(/^[a-z]:/, (drive) => drive.toUpperCase()),
      );
    return this.#files.get(key);
  }

  /** Finds the project that includes a file. The projects around `near` are tried first. */
  holderOf(file: string, near: string = file): Project | undefined {
    if (isInstalled(file)) return undefined;
    const holds = (project: Project): boolean => project.holds(file);
    return this.around(near).find(holds) ?? this.#projectsAbove(file).find(holds);
  }

  /** Finds the project in which `paths` or `baseUrl` lead from a specifier to a file. */
  definingAlias(specifier: string, from: string): Project | undefined {
    if (isPath(specifier)) return undefined;
    const targetIn = (project: Project): string | undefined => aliasedFile(project, specifier);
    const definers = this.around(from).filter((project) => targetIn(project) !== undefined);
    // A tsconfig that only lists others may repeat their aliases, for the sake of other tools.
    return definers.find((project) => project.holds(targetIn(project)!)) ?? definers[0];
  }

  /** The list is empty unless a project compiles the source file into an `outDir`. */
  compiledPathsOf(source: string): string[] {
    const builder = this.#builderOf(source);
    return builder ? [builder.compiledPathOf(source)] : [];
  }

  /** Lists the projects of these tsconfig files and of `--project`, with all that they refer to. */
  reachedFrom(tsconfigs: readonly string[]): Project[] {
    return tsconfigs.concat(this.stated ?? []).flatMap((tsconfig) => this.#withReferences(tsconfig));
  }

  /** JavaScript that no project compiles runs as it is written. */
  definesFields(file: string, main: Project): boolean {
    const holder = main.holds(file) ? main : this.holderOf(file);
    return (holder ?? main).definesFields || (!isTypeScript(file) && !holder?.emits);
  }

  /** Lists the projects that may hold a file. */
  around(file: string): Project[] {
    return this.stated === undefined ? this.#projectsAbove(file) : this.#withReferences(this.stated);
  }

  /** Finds the project that compiles a file into an `outDir`. It may be a `tsconfig.build.json` beside the holder. */
  #builderOf(source: string): Project | undefined {
    const holder = this.holderOf(source);
    if (holder === undefined || holder.outDir !== undefined) return holder;
    if (!this.#beside.has(holder)) {
      const names = entriesOf(holder.folder).map(({ name }) => name);
      const tsconfigs = names
        .filter(isTsconfigName)
        .sort()
        .map((name) => join(holder.folder, name));
      this.#beside.set(
        holder,
        tsconfigs.map((tsconfig) => this.#at(tsconfig)),
      );
    }
    return this.#beside.get(holder)!.find((project) => project.outDir !== undefined && project.holds(source));
  }

  /** Lists the nearest project above the file, then those that it refers to, and so on upwards. */
  #projectsAbove(file: string): Project[] {
    const folder = dirname(file);
    if (!this.#around.has(folder)) {
      const tsconfigs = ancestorsOf(file).flatMap(
        (ancestor) =>
          ['tsconfig.json', 'jsconfig.json'].map((name) => join(ancestor, name)).find(isFile) ?? [],
      );
      this.#around.set(folder, [...new Set(tsconfigs.flatMap((tsconfig) => this.#withReferences(tsconfig)))]);
    }
    return this.#around.get(folder)!;
  }

  #withReferences(tsconfig: string): Project[] {
    const referencesOf = ({ references }: Project): Project[] =>
      references.filter(isFile).map((path) => this.#at(path));
    return [...reachableFrom([this.#at(tsconfig)], referencesOf)];
  }

  #at(tsconfig: string): Project {
    if (!this.#read.has(tsconfig))
      this.#read.set(tsconfig, new Project(tsconfig, dirname(tsconfig), this.compiler, this.generated));
    return this.#read.get(tsconfig)!;
  }
}

export function aliasedFile(project: Project, specifier: string): string | undefined {
  return project
    .aliasTargetsOf(specifier)
    .map((target) => sourceOfModule(target, target))
    .find((file) => file !== undefined);
}
