// This is the adapter for TypeScript 7.1 and later.

import type * as FileSystem from 'typescript-7/fs';
import type * as Api from 'typescript-7/sync';
import type { Compiler } from './compiler.js';
import { enumsOf, nativeBackend, type Batch, type Loader } from './native.js';
import { programOf } from './program.js';

/** Each method of the API has a `gen`, which describes its request and does not send it. */
type Deferrable = { gen(...args: unknown[]): Api.AnyAPIRequestGenerator };

/** The requests of a batch are the arguments of one call, and their number is limited. */
const MAX_BATCH_SIZE = 10_000;

export async function openNative71(load: Loader, major: number): Promise<Compiler> {
  const sync = (await load('sync')) as typeof Api;
  const { createFileSystemLayer } = (await load('fs')) as typeof FileSystem;
  const enums = enumsOf(sync, await load('ast'));
  const api = new sync.API({ cwd: process.cwd() });
  const memory = new Map<string, string>();
  let snapshot: Api.Snapshot | undefined;

  const batch: Batch = (calls) => {
    const requests = calls.map(([, method, ...args]) => (method as unknown as Deferrable).gen(...args));
    const results: unknown[] = [];
    while (requests.length > 0)
      results.push(...(api.batch(...requests.splice(0, MAX_BATCH_SIZE)) as unknown[]));
    return results as never[];
  };

  return {
    major,
    filesOf: (tsconfig) => api.parseConfigFile(tsconfig).fileNames,
    open(tsconfig, probe, budget, standIns = []) {
      const changed = [tsconfig, probe, ...standIns].filter(({ path, text }) => memory.get(path) !== text);
      const changes = {
        fileSystem: createFileSystemLayer(changed.map(({ path, text }) => [path, text])),
        openProjects: memory.has(tsconfig.path) ? [] : [tsconfig.path],
        ensurePrograms: true as const,
      };
      for (const { path, text } of changed) memory.set(path, text);
      const previous = snapshot;
      snapshot = previous ? previous.update(changes) : api.createSnapshot(changes);
      previous?.dispose();
      const project = snapshot.getConfiguredProject(tsconfig.path)!;
      return programOf(nativeBackend(project, probe.path, enums, batch, budget));
    },
    forgetFiles() {
      snapshot?.dispose();
      snapshot = undefined;
      memory.clear();
    },
    close: () => api.close(),
  };
}
