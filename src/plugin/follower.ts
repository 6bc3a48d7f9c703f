import { utimesSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { ancestorsOf, isFile, isInstalled, SCRIPT_EXTENSION } from '../classes/module-files.js';
import { isGeneratedFile } from '../tooling/generated-files.js';
import { Generator } from './generator.js';
import { merged, type Verdict } from './verdict.js';

const POLL_MILLISECONDS = 500;

/** A follower keeps the modules fresh for one tool, and remembers what that tool has been told. */
export class Follower {
  /** The tool sets this before its first build. */
  root: string = process.cwd();
  latest: Verdict | undefined;
  /** The tool has loaded modules of these other packages, such as those of a workspace. */
  readonly #otherRoots = new Set<string>();
  /** These modules are in no settings. */
  readonly #strays = new Set<string>();
  #reported = '';
  #timer: NodeJS.Timeout | undefined;

  async refresh(): Promise<Verdict> {
    const roots = [...new Set([this.root, ...this.#otherRoots])];
    const verdict = merged(await Promise.all(roots.map((root) => Generator.of(root).refresh())));
    const warnings = [...this.#strays].map(
      (file) =>
        `${relative('.', file)}: warning: no settings list this module, so it is not kept up to date.`,
    );
    return (this.latest = { ...verdict, report: [verdict.report, ...warnings].filter(Boolean).join('\n') });
  }

  isModule(id: string): boolean {
    return this.latest?.outputs.includes(fileOf(id)) ?? false;
  }

  /** The tool is about to read a file. If that is a generated module which is new here, this follows its settings too. */
  async adopt(id: string): Promise<Verdict | undefined> {
    const file = fileOf(id);
    if (!isAbsolute(id) || !SCRIPT_EXTENSION.test(file) || isInstalled(file)) return undefined;
    if (this.isModule(id) || this.#strays.has(file) || !isGeneratedFile(file)) return undefined;
    const root = ancestorsOf(file).find((folder) => isFile(resolve(folder, 'package.json'))) ?? dirname(file);
    const { outputs } = await Generator.of(root).refresh();
    if (outputs.includes(file)) this.#otherRoots.add(root);
    else this.#strays.add(file);
    return this.refresh();
  }

  /** Gives the report of a verdict, unless it is empty or is the one that was given last. */
  newReportOf({ report }: Verdict): string | undefined {
    const isNew = report !== this.#reported && report !== '';
    this.#reported = report;
    return isNew ? report : undefined;
  }

  /**
   * A tool watches the files that it knows, and misses a new one. So this looks for changes too. The tool then sees
   * the module change: that is written again, or else touched if only the faults are different.
   */
  startPolling(onVerdict: (verdict: Verdict) => void = () => {}): void {
    if (this.#timer) return;
    let known = this.latest;
    const poll = async (): Promise<void> => {
      const verdict = await this.refresh();
      if (this.#timer !== timer) return;
      if (
        known?.writes === verdict.writes &&
        known.report !== verdict.report &&
        (known.fails || verdict.fails)
      )
        verdict.outputs.forEach(touch);
      known = verdict;
      onVerdict(verdict);
      timer.refresh();
    };
    const timer = (this.#timer = setTimeout(() => void poll(), POLL_MILLISECONDS).unref());
  }

  stopPolling(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}

function fileOf(id: string): string {
  return resolve(id.replace(/\?.*/, ''));
}

function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A module that has never been generated is written as soon as the faults are mended.
  }
}
