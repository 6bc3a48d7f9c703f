import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { describeThrown } from '../errors/text.js';
import type { Verdict } from './verdict.js';

const generators = new Map<string, Generator>();

/** A generator is a plugin's end of the worker. All the builds of one folder share it, and so its warm compiler. */
export class Generator {
  #worker: Worker | undefined;
  #latest: Promise<unknown> = Promise.resolve();
  #verdict: Verdict = {
    fails: false,
    isStrict: false,
    report: '',
    writes: 0,
    outputs: [],
    files: [],
    folders: [],
  };
  #next: Promise<Verdict> | undefined;

  private constructor(private readonly root: string) {}

  static of(root: string): Generator {
    if (!generators.has(root)) generators.set(root, new Generator(root));
    return generators.get(root)!;
  }

  get writes(): number {
    return this.#verdict.writes;
  }

  /** Brings the modules up to date. A request that is under way may have missed a change, so this waits for the next. */
  refresh(): Promise<Verdict> {
    this.#next ??= this.#latest.then(() => {
      this.#next = undefined;
      return this.#ask();
    });
    return (this.#latest = this.#next);
  }

  /** An idle worker does not keep the process alive. */
  async #ask(): Promise<Verdict> {
    const worker = (this.#worker ??= this.#start());
    worker.ref();
    try {
      worker.postMessage('refresh');
      const [verdict] = (await once(worker, 'message')) as [Verdict];
      return (this.#verdict = verdict);
    } catch (error) {
      const report = `crafty: the generator stopped: ${describeThrown(error)}`;
      return { ...this.#verdict, fails: true, report };
    } finally {
      worker.unref();
    }
  }

  /** The worker needs none of the host's loaders, and a flag such as `--input-type` would keep it from starting. */
  #start(): Worker {
    const file = fileURLToPath(new URL('./plugin-worker.js', import.meta.url));
    return new Worker(file, { workerData: this.root, execArgv: [] }).on(
      'error',
      () => (this.#worker = undefined),
    );
  }
}
