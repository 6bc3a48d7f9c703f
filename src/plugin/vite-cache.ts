// Vite's server keeps what it has loaded, and answers from that without asking any plugin.

import { basename, extname } from 'node:path';
import { portable, SCRIPT_EXTENSION } from '../classes/module-files.js';
import { changeTimeOf } from '../cli/stamps.js';
import type { Verdict } from './verdict.js';

/** The plugin uses this much of an environment's module graph. */
interface ModuleGraph {
  onFileChange(file: string): void;
  getModulesByFile(file: string): ReadonlySet<unknown> | undefined;
}

type Environments = Readonly<Record<string, { readonly moduleGraph: ModuleGraph }>>;

export class ViteCache {
  /** Each input and module had this time of change when it was last dropped. */
  #times = new Map<string, number>();
  #verdict: Verdict;
  /** A module that the settings no longer list may still be cached. */
  readonly #modules: Set<string>;

  constructor(
    private readonly environments: Environments,
    verdict: Verdict,
  ) {
    this.#verdict = verdict;
    this.#modules = new Set(verdict.outputs);
    this.#dropChanged();
  }

  /** A request may lead to a generated module if it names one, or if it is for a page and the server has run one itself. */
  mayNeedModule(url: string): boolean {
    const stemOf = (path: string): string => basename(path).replace(SCRIPT_EXTENSION, '');
    const outputs = [...this.#modules];
    const path = url.replace(/\?.*/, '');
    if (outputs.some((output) => encodeURI(stemOf(output)) === stemOf(path))) return true;
    const isRunIn = ([name, { moduleGraph }]: [string, Environments[string]]): boolean =>
      name !== 'client' &&
      outputs.some((output) => moduleGraph.getModulesByFile(portable(output)) !== undefined);
    return extname(path) === '' && Object.entries(this.environments).some(isRunIn);
  }

  /** The server's watcher may be late, or may ignore a file. It also loses one outside its root that git replaces. */
  catchUpWith(verdict: Verdict): void {
    const stateOf = ({ writes, fails, outputs }: Verdict): string => [writes, fails, ...outputs].join();
    const isOutdated = stateOf(verdict) !== stateOf(this.#verdict);
    this.#verdict = verdict;
    for (const output of verdict.outputs) this.#modules.add(output);
    if (isOutdated) this.#dropModules();
    this.#dropChanged();
  }

  /** The server has seen this change, and drops the file itself. */
  noteChangeOf(file: string): void {
    this.#times.set(file, changeTimeOf(file));
    this.#dropModules();
  }

  #dropModules(): void {
    for (const output of this.#modules) this.#drop(output);
  }

  #dropChanged(): void {
    const times = new Map(
      [...this.#verdict.files, ...this.#modules].map((file) => [file, changeTimeOf(file)]),
    );
    for (const [file, time] of times) if (time !== this.#times.get(file)) this.#drop(file);
    this.#times = times;
  }

  #drop(file: string): void {
    for (const { moduleGraph } of Object.values(this.environments)) moduleGraph.onFileChange(portable(file));
  }
}
