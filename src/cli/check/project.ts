import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, parse, resolve, sep } from 'node:path';
import { isFile } from '../../classes/module-names.js';
import { findAbove, runCompiler } from './compiler.js';

/** What `tsc --showConfig` prints. */
interface Shown {
  readonly compilerOptions?: Record<string, unknown>;
  readonly files?: readonly string[];
  readonly references?: readonly { path: string }[];
}

/** Options that would write a file, skip the check, or be at odds with the probe and its options. */
const SWITCHED_OFF = [
  'declaration',
  'declarationMap',
  'emitDeclarationOnly',
  'isolatedDeclarations',
  'noCheck',
  'noEmitOnError',
  'noUnusedLocals',
];
const UNSET = ['tsBuildInfoFile', 'declarationDir', 'outFile', 'generateTrace'];

/** The TypeScript project that a map belongs to. */
export class Project {
  /** Where the tsconfig is, and so where one that extends it goes. */
  readonly configDir: string;
  /** Where the probe goes: among the project's sources, so that its imports resolve as theirs do. */
  readonly sourceDir: string;
  readonly #tsconfig: string | undefined;
  readonly #shown: Shown;

  private constructor(map: string, tsconfig: string | undefined, shown: Shown) {
    const rootDir = shown.compilerOptions?.rootDir as string | undefined;
    this.configDir = dirname(tsconfig ?? map);
    const sources = rootDir && resolve(this.configDir, rootDir);
    this.sourceDir =
      sources && existsSync(sources) && !map.startsWith(sources + sep) ? sources : dirname(map);
    this.#tsconfig = tsconfig;
    this.#shown = shown;
  }

  /** `sources` are files that the map names. They choose among the projects of a tsconfig that only lists others. */
  static async of(map: string, tsc: string, sources: readonly string[]): Promise<Project> {
    const tsconfig = findAbove(map, 'tsconfig.json');
    if (!tsconfig) return new Project(map, undefined, {});
    const shown = await show(tsc, tsconfig);
    for (const { path } of shown.files?.length ? [] : (shown.references ?? [])) {
      const target = resolve(dirname(tsconfig), path);
      const part = new Project(
        map,
        isFile(target) ? target : join(target, 'tsconfig.json'),
        await show(tsc, target),
      );
      if (part.#files().some((file) => sources.includes(file))) return part;
    }
    return new Project(map, tsconfig, shown);
  }

  /** The project's options on the probe alone. With `anyRoot`, files outside its `rootDir` are allowed. */
  configFor(probe: string, anyRoot: boolean): string {
    const own = this.#shown.compilerOptions ?? {};
    const compilerOptions = {
      ...(!this.#tsconfig && {
        strict: true,
        target: 'esnext',
        module: 'nodenext',
        types: findAbove(probe, 'node_modules/@types/node') ? ['node'] : [],
      }),
      ...Object.fromEntries(SWITCHED_OFF.filter((option) => own[option]).map((option) => [option, false])),
      ...Object.fromEntries(UNSET.filter((option) => own[option]).map((option) => [option, null])),
      ...((anyRoot || !own.rootDir) && { rootDir: anyRoot ? parse(probe).root : this.configDir }),
      incremental: false,
      composite: false,
      noEmit: true,
      allowJs: true,
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      noErrorTruncation: true,
    };
    return JSON.stringify({
      extends: this.#tsconfig,
      compilerOptions,
      files: [probe, ...this.#files().filter(isAmbient)],
      include: [],
    });
  }

  #files(): string[] {
    return (this.#shown.files ?? []).map((file) => resolve(this.configDir, file));
  }
}

async function show(tsc: string, tsconfig: string): Promise<Shown> {
  const output = await runCompiler(tsc, ['--showConfig', '-p', tsconfig], dirname(tsconfig));
  try {
    return JSON.parse(output) as Shown;
  } catch {
    return {}; // If the tsconfig is broken, the check itself says so.
  }
}

/** Whether a file declares types that no import leads to. Leaving out the rest keeps their errors out too. */
function isAmbient(file: string): boolean {
  return (
    isFile(file) &&
    (/\.d\.[cm]?ts$/.test(file) || /^\s*declare\s+(global|module)\b/m.test(readFileSync(file, 'utf8')))
  );
}
