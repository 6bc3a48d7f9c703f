// A warm process. It runs one script at a time, and answers with the exit status that the script would have had.

import { subscribe } from 'node:diagnostics_channel';
import Module, { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runTsc, warmCompilersOnLoad } from './compilers.js';

const dist = fileURLToPath(new URL('../../../dist/', import.meta.url));
const { cache } = createRequire(import.meta.url);
const children = new Set();
let runs = 0;

warmCompilersOnLoad();
subscribe('child_process', ({ process: child }) => {
  children.add(child);
  child.once('close', () => children.delete(child));
});

/** Each run gets a copy of the command of its own, so that no state of its modules is left from another. */
async function runCrafty(script) {
  for (const file of Object.keys(cache)) if (file.startsWith(dist)) delete cache[file];
  // Node remembers here which file each request of `require` led to.
  Module._pathCache = Object.create(null);
  await import(`${pathToFileURL(script)}?run=${runs++}`);
  process.stdout.removeAllListeners('error');
  return process.exitCode ?? 0;
}

/** The native compiler shares our standard error, and what it prints as it stops belongs to this run. */
const childrenClosed = () =>
  Promise.all([...children].map((child) => new Promise((resolve) => child.once('close', resolve))));

// An error that the script does not catch ends this process, as it would end a cold one.
process.on('message', async ({ script, args, cwd, env }) => {
  process.chdir(cwd);
  process.argv = [process.execPath, script, ...args];
  process.env = env;
  process.exitCode = undefined;
  const status = basename(script) === 'tsc' ? runTsc(script, args) : await runCrafty(script);
  await childrenClosed();
  process.send(status);
});
