// This is the adapter for TypeScript 7.0. It has no batches, and files in memory are served through callbacks.

import type { ChildProcess } from 'node:child_process';
import { resolve } from 'node:path';
import type { Project } from 'typescript-7/sync';
import type * as Api from 'typescript-7.0/unstable/sync';
import { isInside } from '../../classes/module-files.js';
import type { Compiler } from './compiler.js';
import { enumsOf, nativeBackend, type Batch, type Loader } from './native.js';
import { programOf } from './program.js';

const oneByOne: Batch = (calls) => calls.map(([receiver, method, ...args]) => method.apply(receiver, args));

export async function openNative70(load: Loader): Promise<Compiler> {
  const sync = (await load('unstable/sync')) as typeof Api;
  const enums = enumsOf(sync, await load('unstable/ast'));
  const memory = new Map<string, string>();
  const start = (): Api.API =>
    new sync.API({
      cwd: process.cwd(),
      fs: {
        readFile: (path) => memory.get(resolve(path)),
        fileExists: (path) => memory.has(resolve(path)) || undefined,
        directoryExists: (path) =>
          [...memory.keys()].some((file) => isInside(resolve(path), file)) || undefined,
      },
    });
  let api = start();
  let snapshot: Api.Snapshot | undefined;

  /** `close` alone sends a signal that the process may answer with "context canceled" on our standard error. */
  function stop(): void {
    snapshot?.dispose();
    snapshot = undefined;
    const { client } = api as unknown as { client: { channel?: { child?: ChildProcess } } };
    client.channel?.child?.kill('SIGKILL');
    api.close();
  }

  return {
    major: 7,
    filesOf: (tsconfig) => api.parseConfigFile(tsconfig).fileNames,
    open(tsconfig, probe, budget, standIns = []) {
      const files = [tsconfig, probe, ...standIns];
      const changed = files.filter(({ path, text }) => memory.has(path) && memory.get(path) !== text);
      const openProjects = memory.has(tsconfig.path) ? [] : [tsconfig.path];
      for (const { path, text } of files) memory.set(path, text);
      const previous = snapshot;
      const fileChanges = { changed: changed.map(({ path }) => path) };
      snapshot = api.updateSnapshot({ openProjects, fileChanges });
      previous?.dispose();
      const project = snapshot.getProject(tsconfig.path) as unknown as Project;
      return programOf(nativeBackend(project, probe.path, enums, oneByOne, budget));
    },
    forgetFiles() {
      stop();
      memory.clear();
      api = start();
    },
    close: stop,
  };
}
