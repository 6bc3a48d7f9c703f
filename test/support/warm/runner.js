// A warm process. It runs one script at a time, and answers with the exit status that the script would have had.

import { subscribe } from 'node:diagnostics_channel';
import Module, { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runTsc, warmCompilersOnLoad } from './compilers.js';

const dist = fileURLToPath(new URL('../../../dist/', import.meta.url));
const { cache } = createRequire(import.meta.url);
const children = new Set();

Module.register('./repeatable.js', import.meta.url);
// The launcher of TypeScript 7 would replace this process with the compiler.
delete process.execve;
warmCompilersOnLoad();
subscribe('child_process', ({ process: child }) => {
  children.add(child);
  child.once('close', () => children.delete(child));
});

/** Each run of the command starts from its first line, so that no state of its modules is left from another. */
async function runModule(script) {
  for (const file of Object.keys(cache)) if (file.startsWith(dist)) delete cache[file];
  // Node remembers here which file each request of `require` led to.
  Module._pathCache = Object.create(null);
  const { default: start } = await import(`${pathToFileURL(script)}?repeatable`);
  await start();
  process.stdout.removeAllListeners('error');
  return process.exitCode ?? 0;
}

/** The native compiler shares our standard error, and what it prints as it stops belongs to this run. */
const childrenClosed = () =>
  Promise.all([...children].map((child) => new Promise((resolve) => child.once('close', resolve))));

// An error that the script does not catch ends this process, as it would end a cold one.
process.on('message', async ({ script, isClassicTsc, args, cwd, env }) => {
  process.chdir(cwd);
  process.argv = [process.execPath, script, ...args];
  process.env = env;
  process.exitCode = undefined;
  const status = isClassicTsc ? runTsc(script, args) : await runModule(script);
  await childrenClosed();
  process.send(status);
});
