// Vitest's global set-up. Loading TypeScript and parsing its libraries is most of a run of `crafty` or `tsc`,
// so the test files share a few processes that have done both already.
//
//     test -> client.ts -> relay.js -> socket -> pool.js -> runner.js

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** A warm process. Its output goes to files, which also catch what the native compiler prints. */
class Runner {
  #child;
  #exit;
  #files;
  compiler;

  constructor(folder, compiler) {
    this.compiler = compiler;
    this.#files = ['stdout', 'stderr'].map((name) => join(folder, name));
    const outputs = this.#files.map((file) => openSync(file, 'a'));
    this.#child = fork(new URL('runner.js', import.meta.url), {
      execArgv: [],
      stdio: ['ignore', ...outputs, 'ipc'],
    });
    this.#exit = once(this.#child, 'exit');
    for (const output of outputs) closeSync(output);
  }

  get isAlive() {
    return this.#child.connected;
  }

  async run(request) {
    for (const file of this.#files) truncateSync(file);
    this.#child.send(request);
    const [status] = await Promise.race([once(this.#child, 'message'), this.#exit]);
    const [stdout, stderr] = this.#files.map((file) => readFileSync(file, 'utf8'));
    return { status, stdout, stderr };
  }

  stop() {
    this.#child.kill('SIGKILL');
    return this.#exit;
  }
}

export default async function startPool(project) {
  const folder = mkdtempSync(join(tmpdir(), 'crafty-warm-'));
  const runners = [];
  const busy = new Set();

  async function run(request) {
    // Each compiler has processes of its own. A small process collects garbage and starts children faster.
    const { compiler } = request;
    let runner = runners.find((each) => each.compiler === compiler && each.isAlive && !busy.has(each));
    if (!runner) runners.push((runner = new Runner(mkdtempSync(join(folder, 'runner-')), compiler)));
    busy.add(runner);
    const result = await runner.run(request);
    busy.delete(runner);
    return result;
  }

  const server = createServer((socket) => {
    createInterface(socket)
      .once('line', async (line) => socket.end(JSON.stringify(await run(JSON.parse(line)))))
      // The test file was stopped before it had its answer.
      .on('error', () => {});
  });
  const address = join(process.platform === 'win32' ? '\\\\?\\pipe' : '', folder, 'socket');
  await once(server.listen(address), 'listening');
  project.provide('warmPool', address);

  return async () => {
    server.close();
    await Promise.all(runners.map((runner) => runner.stop()));
    rmSync(folder, { recursive: true, force: true });
  };
}
