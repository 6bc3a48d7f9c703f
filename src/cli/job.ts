import { setTimeout as sleep } from 'node:timers/promises';
import { analyse } from '../tooling/analysis.js';
import { isUsageError } from '../tooling/diagnostics.js';
import { typesFileOf } from '../tooling/generated-files.js';
import { inputsOf, type Inputs } from '../tooling/inputs.js';
import { exactPathOf } from '../tooling/letter-case.js';
import { Session } from '../tooling/session.js';
import type { Target } from '../tooling/settings.js';
import type { MemoryFile } from '../tooling/typescript/compiler.js';
import type { Command, CommandResult } from './commands.js';
import { SETTLE_MILLISECONDS, Snapshot } from './stamps.js';

/** A job is a command's work on one map. It keeps its result, and its compiler, until an input changes. */
export class Job {
  result: CommandResult | undefined;
  #session: Session | undefined;
  #snapshot: Snapshot | undefined;
  /** The compiler was missing, or its process may have ended. */
  #needsNewSession = false;

  /** Only a job that `follows` its inputs notices a change on disk. */
  constructor(
    private readonly target: Target,
    private readonly command: Command,
    private readonly follows: boolean,
  ) {}

  get inputs(): Inputs | undefined {
    return this.#snapshot?.inputs;
  }

  get isOutdated(): boolean {
    return this.#change() !== undefined;
  }

  /** The classes of another map may use the types of this one's module, which need not have been written yet. */
  get module(): MemoryFile | undefined {
    const { output } = this.target;
    if (output === undefined) return undefined;
    return {
      path: typesFileOf(exactPathOf(output)),
      text: this.result?.files?.at(-1)?.text ?? 'export {};',
    };
  }

  /** Runs the command unless the result still holds, and tells whether it did. */
  async update(otherModules: readonly MemoryFile[]): Promise<boolean> {
    try {
      return await this.#attempt(otherModules);
    } catch (error) {
      if (!this.follows || isUsageError(error)) throw error;
      // A file may vanish between being found and being read, as when a branch is switched.
      await sleep(SETTLE_MILLISECONDS);
      return this.#attempt(otherModules);
    }
  }

  close(): void {
    this.#session?.close();
    this.#session = undefined;
  }

  async #attempt(otherModules: readonly MemoryFile[]): Promise<boolean> {
    const started = Date.now();
    const before = this.inputs && new Snapshot(this.inputs);
    const change = this.#importsChanged(otherModules) ? 'source' : this.#change();
    if (change === undefined) return false;
    try {
      if (this.#needsNewSession) this.close();
      if (change === 'source') this.#session?.forgetSources();
      const session = (this.#session ??= await Session.open(this.target.map, this.target));
      session.otherModules = otherModules;
      const [analysis, result] = analyse(session, (_, each) => this.command.run(session, each, this.target));
      if (this.follows)
        this.#snapshot = new Snapshot(inputsOf(session, analysis)).markChangesSince(started, before);
      this.#needsNewSession = !session.compiler || analysis.isAborted === true;
      this.result = result;
      return true;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #importsChanged(otherModules: readonly MemoryFile[]): boolean {
    const session = this.#session;
    const isKnown = ({ path, text }: MemoryFile): boolean =>
      session!.otherModules.some((each) => each.path === path && each.text === text);
    return (
      session !== undefined && otherModules.some((module) => !isKnown(module) && session.imports(module.path))
    );
  }

  #change(): 'map' | 'source' | undefined {
    try {
      return this.#session ? this.#snapshot?.change() : 'source';
    } catch {
      return 'source';
    }
  }
}
