// A runner runs a command on all its maps. If it is run again, it reads only the maps whose inputs have changed.

import { setTimeout as sleep } from 'node:timers/promises';
import { describeThrown } from '../errors/text.js';
import type { Inputs } from '../tooling/inputs.js';
import type { Target } from '../tooling/settings.js';
import type { Command, CommandOutput } from './commands.js';
import { Job } from './job.js';
import { changeTimeOf, SETTLE_MILLISECONDS } from './stamps.js';

/** After something was thrown, it is not known which change would help. So the command is tried again after this time. */
const RETRY_MILLISECONDS = 1000;

export class Runner {
  /** The key is the text of the target. */
  #jobs = new Map<string, Job>();
  #state: string | undefined;
  #retryAt = Infinity;

  /** The targets are asked for at each run, as the settings may change too. A runner that `follows` its inputs can be run again. */
  constructor(
    private readonly targets: () => readonly Target[],
    private readonly command: Command,
    private readonly follows: boolean,
  ) {}

  get inputs(): Inputs[] {
    return [...this.#jobs.values()].flatMap(({ inputs }) => inputs ?? []);
  }

  get isOutdated(): boolean {
    if (this.#state !== this.#presentState() || Date.now() >= this.#retryAt) return true;
    return this.#retryAt === Infinity && [...this.#jobs.values()].some((job) => job.isOutdated);
  }

  async run(): Promise<CommandOutput> {
    if (this.#state !== undefined) await sleep(SETTLE_MILLISECONDS);
    this.#retryAt = Infinity;
    const targets = this.#targetsAsText();
    try {
      this.#keepJobsFor(this.targets());
      const jobs = [...this.#jobs.values()];
      // Each pass settles one more link in a chain of modules whose types the classes of the next one use.
      for (let pass = 0, isSettled = false; pass < jobs.length && !isSettled; pass++) {
        isSettled = true;
        for (const job of jobs)
          if (await job.update(jobs.flatMap((other) => (other !== job && other.module) || [])))
            isSettled = false;
      }
      return this.command.finish(jobs.map(({ result }) => result!));
    } catch (error) {
      this.#retryAt = Date.now() + RETRY_MILLISECONDS;
      throw error;
    } finally {
      this.#state = this.#presentState(targets);
    }
  }

  close(): void {
    this.#keepJobsFor([]);
  }

  #keepJobsFor(targets: readonly Target[]): void {
    const former = this.#jobs;
    this.#jobs = new Map(
      targets.map((target) => {
        const key = JSON.stringify(target);
        return [key, former.get(key) ?? new Job(target, this.command, this.follows)];
      }),
    );
    for (const [key, job] of former) if (!this.#jobs.has(key)) job.close();
  }

  /** A module is no input, but a merge or a checkout may change it. It then has to be compared again. */
  #presentState(targets: string = this.#targetsAsText()): string {
    return [targets, ...this.inputs.flatMap(({ outputs }) => outputs).map(changeTimeOf)].join();
  }

  #targetsAsText(): string {
    try {
      return JSON.stringify(this.targets());
    } catch (error) {
      return describeThrown(error);
    }
  }
}
