import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher } from 'get-tsconfig';
import {
  ancestorsOf,
  compiledNameOf,
  isDeclaration,
  isFile,
  isInside,
  isTypeScript,
} from '../../classes/module-files.js';
import { declaredFormatOf, installedFolderOf, type ModuleFormat } from '../../classes/packages.js';
import type { Diagnostic } from '../../errors/diagnostic.js';
import { describeThrown } from '../../errors/text.js';
import { errorAt } from '../diagnostics.js';
import type { Compiler, MemoryFile } from '../typescript/compiler.js';
import { readTsconfig, type Config } from './tsconfig.js';

/** A project is one tsconfig.json or jsconfig.json. The files that have neither get a project without one. */
export class Project {
  /** These are the tsconfig and the files that it extends. */
  readonly configFiles: readonly string[];
  /** The options include those that the written ones imply. */
  readonly options: NonNullable<Config['compilerOptions']>;
  readonly readError: Diagnostic | undefined;
  readonly #config: Config = {};
  readonly #declaredFormats = new Map<string, ModuleFormat | undefined>();
  #files: Set<string> | undefined;
  #ambientFiles: string[] | undefined;
  #includes: ((file: string) => unknown) | undefined;

  constructor(
    readonly tsconfig: string | undefined,
    readonly folder: string,
    private readonly compiler: Compiler | undefined,
    /** These files count as not yet written, so that nothing depends on whether they are. */
    private readonly generated: readonly string[],
  ) {
    const files = new Set<string>();
    try {
      if (tsconfig !== undefined) this.#config = readTsconfig(tsconfig, files);
    } catch (error) {
      const message = `${relative('.', tsconfig!)} cannot be read: ${describeThrown(error)}`;
      this.readError = errorAt('INVALID_MAP', message);
    }
    this.configFiles = [...files];
    this.options = this.#config.compilerOptions ?? {};
  }

  /** Lists the tsconfig files of the projects that this one refers to. */
  get references(): string[] {
    return (this.#config.references ?? []).map(({ path }) => tsconfigAt(resolve(this.folder, path)));
  }

  /** Only the compiler can list the files of a project. Without a compiler, the set is empty. */
  get files(): ReadonlySet<string> {
    if (!this.#files) {
      const files =
        this.tsconfig !== undefined && !this.readError ? this.compiler?.filesOf(this.tsconfig) : undefined;
      this.#files = new Set(
        files?.map((file) => resolve(file)).filter((file) => !this.generated.includes(file)),
      );
    }
    return this.#files;
  }

  /** A project holds a file that it includes, or that it will include once the file is written. */
  holds(file: string): boolean {
    if (this.tsconfig === undefined || this.readError) return false;
    if (this.files.has(file)) return true;
    if (this.compiler && isFile(file) && !this.generated.includes(file)) return false;
    this.#includes ??= createFilesMatcher({ path: this.tsconfig, config: this.#config });
    return this.#includes(file) !== undefined;
  }

  /** Lists the paths that `paths` and `baseUrl` make of a specifier. */
  aliasTargetsOf(specifier: string): string[] {
    if (this.tsconfig === undefined) return [];
    try {
      return createPathsMatcher({ path: this.tsconfig, config: this.#config })?.(specifier) ?? [];
    } catch {
      return []; // Malformed `paths`, which the compiler reports.
    }
  }

  /** TypeScript 6 changed the defaults of `target`, `module` and `esModuleInterop`. */
  get #hasOldDefaults(): boolean {
    return this.tsconfig !== undefined && this.compiler?.major === 5;
  }

  /** By Node's rules, the package of a file decides its format. */
  get followsNode(): boolean {
    return /^node(\d+|next)$/.test(this.options.module ?? '');
  }

  /** The format is `undefined` if neither the project's options nor the file's package decide it. */
  formatOf(file: string): ModuleFormat | undefined {
    const declared = this.#declaredFormatOf(file);
    const isCompiled = isTypeScript(file) || this.holds(file);
    if (/\.[cm][jt]s$/.test(file) || !isCompiled || this.tsconfig === undefined) return declared;
    if (this.followsNode) return declared ?? 'cjs';
    const module = this.options.module ?? (this.#hasOldDefaults ? 'commonjs' : undefined);
    if (module === undefined) return declared ?? 'esm';
    return /^(es|preserve)/.test(module) ? 'esm' : 'cjs';
  }

  /** Each answer takes a search for package.json, so the files of one folder and extension share it. */
  #declaredFormatOf(file: string): ModuleFormat | undefined {
    const key = join(dirname(file), extname(file));
    if (!this.#declaredFormats.has(key)) this.#declaredFormats.set(key, declaredFormatOf(file));
    return this.#declaredFormats.get(key);
  }

  /** With interop, CommonJS output takes all of `module.exports` for a default export. */
  get hasInterop(): boolean {
    return this.options.esModuleInterop ?? !this.#hasOldDefaults;
  }

  /** A project that defines fields creates a field even if it has no initialiser. */
  get definesFields(): boolean {
    const { useDefineForClassFields, target } = this.options;
    if (useDefineForClassFields !== undefined) return useDefineForClassFields;
    return target === undefined ? !this.#hasOldDefaults : !/^es(\d|201\d|202[01])$/.test(target);
  }

  get emits(): boolean {
    return this.tsconfig !== undefined && !this.options.noEmit && !this.options.emitDeclarationOnly;
  }

  get emitsDeclarations(): boolean {
    return Boolean(this.options.declaration ?? this.options.composite);
  }

  get outDir(): string | undefined {
    return this.options.outDir === undefined ? undefined : resolve(this.folder, this.options.outDir);
  }

  /** Lists the folders, and the bundle, that the project's output goes to. */
  get outputs(): string[] {
    const { outDir, declarationDir, outFile } = this.options;
    const paths = [outDir, declarationDir, outFile].filter((path) => typeof path === 'string');
    return paths.map((path) => resolve(this.folder, path));
  }

  compiledPathOf(source: string): string {
    return compiledNameOf(this.outDir ? join(this.outDir, relative(this.#rootDir(source), source)) : source);
  }

  #rootDir(source: string): string {
    const { rootDir, composite } = this.options;
    if (rootDir !== undefined || composite || !this.#hasOldDefaults)
      return resolve(this.folder, rootDir ?? '.');
    const sources = [...this.files].filter((file) => !isDeclaration(file));
    return ancestorsOf(source).find((folder) => sources.every((file) => isInside(folder, file)))!;
  }

  /**
   * Makes a tsconfig with this project's options, for the probe alone. The `others` become references, so that
   * their sources resolve their imports by their own options.
   */
  configFor(probe: string, others: readonly Project[]): MemoryFile {
    const references = new Set([...this.references, ...others.flatMap(({ tsconfig }) => tsconfig ?? [])]);
    const types = installedFolderOf('@types/node', probe) === undefined ? [] : ['node'];
    const compilerOptions = {
      ...(this.tsconfig === undefined && { strict: true, target: 'esnext', module: 'nodenext', types }),
      ...('noCheck' in this.options && { noCheck: false }),
      noEmit: true,
      allowJs: true,
      skipLibCheck: true,
      noUnusedLocals: false,
      verbatimModuleSyntax: false,
    };
    this.#ambientFiles ??= [...this.files].filter(isAmbient);
    const text = JSON.stringify({
      extends: this.tsconfig,
      compilerOptions,
      files: [probe, ...this.#ambientFiles],
      include: [],
      references: [...references].filter((path) => path !== this.tsconfig).map((path) => ({ path })),
    });
    return { path: join(this.folder, `crafty-probe.${basename(this.tsconfig ?? 'tsconfig.json')}`), text };
  }
}

/** A project is named by its tsconfig, or by the folder that has it. */
export function tsconfigAt(path: string): string {
  return isFile(path) ? path : join(path, 'tsconfig.json');
}

export function isTsconfigName(name: string): boolean {
  return /^[jt]sconfig\b.*\.json$/.test(name);
}

/** An ambient file declares types that no import leads to. The other files are left out, and so are their errors. */
function isAmbient(file: string): boolean {
  if (!isFile(file)) return false;
  return isDeclaration(file) || /^\s*declare\s+(global|module)\b/m.test(readFileSync(file, 'utf8'));
}
