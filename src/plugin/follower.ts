import { utimesSync } from 'node:fs';
import { Generator } from './generator.js';
import type { Verdict } from './verdict.js';

const POLL_MILLISECONDS = 500;

/** A follower keeps the modules fresh for one tool, and remembers what that tool has been told. */
export class Follower {
  /** The tool sets this before its first build. */
  root: string = process.cwd();
  latest: Verdict | undefined;
  #reported = '';
  #timer: NodeJS.Timeout | undefined;

  async refresh(): Promise<Verdict> {
    return (this.latest = await Generator.of(this.root).refresh());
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
      const verdict = await Generator.of(this.root).refresh();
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

function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A module that has never been generated is written as soon as the faults are mended.
  }
}
