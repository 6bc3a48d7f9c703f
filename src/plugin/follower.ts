import { statSync, utimesSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import {
  ancestorsOf,
  compiledNameOf,
  isFile,
  isInstalled,
  isTypeScript,
  SCRIPT_EXTENSION,
} from '../classes/module-files.js';
import { mapOfModule, UNLISTED } from '../tooling/generated-files.js';
import { buildAround, doubtAboutBuild, type Build } from './builds.js';
import { Generator } from './generator.js';
import { merged, withWarnings, type Verdict } from './verdict.js';
import { hasWiring, wiredDependenciesOf } from './workspace.js';

const POLL_MILLISECONDS = 500;

/** A follower keeps the modules fresh for one tool, and remembers what that tool has been told. */
export class Follower {
  /** The tool sets this before its first build. */
  root: string = process.cwd();
  latest: Verdict | undefined;
  /** The package depends on these others of its workspace, or the tool has loaded their modules. */
  readonly #otherRoots = new Set<string>();
  /** The tool has been warned of these modules, which no settings list. */
  readonly #strays = new Set<string>();
  /** The tool has loaded files of these builds, which are by folder. */
  readonly #builds = new Map<string, Build>();
  /** The key is the folder of a build that is older than the wiring. */
  #oldBuilds = new Map<string, string>();
  /** This many files had been written when the present build started. */
  #writesAtStart = 0;
  #needsRebuild = false;
  #reported = '';
  #timer: NodeJS.Timeout | undefined;

  async refresh(): Promise<Verdict> {
    // The package's own classes may use the types of the other modules.
    const others = [...this.#otherRoots].filter((root) => root !== this.root);
    const ofOthers = await Promise.all(others.map((root) => Generator.of(root).refresh()));
    const verdict = merged([await Generator.of(this.root).refresh(), ...ofOthers]);
    this.#oldBuilds = new Map();
    for (const [folder, build] of this.#builds) {
      const doubt = doubtAboutBuild(build, verdict);
      if (doubt !== undefined) this.#oldBuilds.set(folder, doubt);
    }
    return (this.latest = withWarnings(verdict, [...this.#oldBuilds.values()]));
  }

  async startBuild(): Promise<Verdict> {
    for (const root of wiredDependenciesOf(this.root)) this.#otherRoots.add(root);
    const verdict = await this.refresh();
    this.#writesAtStart = verdict.writes;
    this.#needsRebuild = false;
    return verdict;
  }

  /** A class that is saved during a build may be bundled with the old wiring. This gives the reason to fail that build. */
  async endBuild(): Promise<string | undefined> {
    const { fails, report, writes } = await this.refresh();
    if (fails) return report;
    this.#needsRebuild = writes !== this.#writesAtStart;
    return this.#needsRebuild
      ? 'the wiring changed during the build, so it has to be built again.'
      : undefined;
  }

  isModule(id: string): boolean {
    return this.latest?.outputs.includes(fileOf(id)) ?? false;
  }

  /** The tool is about to read a file, or `hasRead` it. This gives a verdict if that file changes what the tool has been told. */
  async adopt(id: string, hasRead: boolean = false): Promise<Verdict | undefined> {
    const file = fileOf(id);
    if (!isAbsolute(id) || !SCRIPT_EXTENSION.test(file) || isInstalled(file) || this.isModule(id))
      return undefined;
    const build = buildAround(file, this.root);
    const needsVerdict = build && (!this.#builds.has(build.folder) || this.#oldBuilds.has(build.folder));
    if (build) this.#builds.set(build.folder, build);
    const ofModule = await this.#adoptModule(file, hasRead);
    if (ofModule || !needsVerdict) return ofModule;
    const verdict = await this.refresh();
    return this.#oldBuilds.has(build.folder) ? verdict : undefined;
  }

  /** Follows the settings of a generated module, or of its compiled copy. If it has none, the verdict is on that module alone. */
  async #adoptModule(file: string, hasRead: boolean): Promise<Verdict | undefined> {
    const map = mapOfModule(file);
    if (map === undefined) return undefined;
    const root = ancestorsOf(file).find((folder) => isFile(resolve(folder, 'package.json'))) ?? dirname(file);
    const generator = Generator.of(root);
    const earlierWrites = generator.writes;
    const { outputs, writes } = await generator.refresh();
    const doubt = outputs.includes(file) ? undefined : doubtAbout(file, map, outputs);
    if (doubt === undefined) {
      if (!outputs.includes(file) && (sourcesOf(file, outputs).length === 0 || !hasWiring(root)))
        return undefined;
      if (root !== this.root && !this.#otherRoots.has(root))
        this.#writesAtStart += hasRead ? earlierWrites : writes;
      this.#otherRoots.add(root);
      return this.refresh();
    }
    const verdict = this.latest ?? (await this.refresh());
    if (this.#strays.has(file) && !verdict.isStrict) return undefined;
    this.#strays.add(file);
    return withWarnings({ ...verdict, fails: false, report: '' }, [
      `${relative('.', file)}: warning: ${doubt}`,
    ]);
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
      const hasOtherFaults =
        known?.writes === verdict.writes && known.report !== verdict.report && (known.fails || verdict.fails);
      if (hasOtherFaults || this.#needsRebuild) verdict.outputs.forEach(touch);
      this.#needsRebuild = false;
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

/** What the compiler makes of a module keeps the header. That does harm only where it is old, and hides the module itself. */
function doubtAbout(file: string, map: string, outputs: readonly string[]): string | undefined {
  if (isTypeScript(file)) return UNLISTED;
  const compiled = sourcesOf(file, outputs);
  const hidden = compiled.find((output) => dirname(output) === dirname(file) && isFile(output));
  if (hidden && statSync(hidden).mtimeMs > statSync(file).mtimeMs)
    return `this is older than ${basename(hidden)}, and is loaded in its place. Delete it, or compile again.`;
  return compiled.length === 0 && isFile(map) ? UNLISTED : undefined;
}

/** Lists the modules that a file may have been compiled from. */
function sourcesOf(file: string, outputs: readonly string[]): string[] {
  return outputs.filter(
    (output) => isTypeScript(output) && basename(compiledNameOf(output)) === basename(file),
  );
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
