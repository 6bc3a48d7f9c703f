// TypeScript 5 and 6, made fit to serve many runs in one process.

import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';

const require = createRequire(import.meta.url);
const installed = realpathSync(fileURLToPath(new URL('../../../node_modules', import.meta.url)));

/**
 * Parses each declaration file of the checkout's packages only once, and shares it between programs as an editor
 * does. How such a file is parsed and bound depends on no option but those in the key.
 */
function sharingLibraries(createSourceFile) {
  const parsed = new Map();
  return (name, text, settings, ...rest) => {
    const isLibrary = /\.d\.[cm]?ts$/.test(name) && join(name).startsWith(installed);
    if (!isLibrary) return createSourceFile(name, text, settings, ...rest);
    const key = JSON.stringify(
      [name, settings, rest],
      ['languageVersion', 'impliedNodeFormat', 'jsDocParsingMode'],
    );
    if (parsed.get(key)?.text !== text) parsed.set(key, createSourceFile(name, text, settings, ...rest));
    return parsed.get(key);
  };
}

/** TypeScript's own function remembers its first answer. */
const getCurrentDirectory = () => process.cwd();

/** Prepares the `typescript` package of this checkout that the command asks for, when it does. */
export function warmCompilersOnLoad() {
  const load = require.extensions['.js'];
  require.extensions['.js'] = (module, file) => {
    load(module, file);
    if (!file.startsWith(installed) || !file.endsWith(join('lib', 'typescript.js'))) return;
    const ts = module.exports;
    ts.sys.getCurrentDirectory = getCurrentDirectory;
    module.exports = { ...ts, createSourceFile: sharingLibraries(ts.createSourceFile) };
  };
}

const TSC_START = 'executeCommandLine(sys, noop, sys.args);';
const loaded = new Map();

/** The real `tsc` exports nothing, so the statement that starts it is replaced by one that hands it over. */
function loadTsc(script) {
  const file = ['_tsc.js', 'tsc.js'].map((name) => join(script, '../../lib', name)).find(existsSync);
  const source = readFileSync(file, 'utf8');
  if (!source.includes(TSC_START)) throw new Error(`${file} no longer starts with ${TSC_START}`);
  const handOver =
    'createSourceFile = sharingLibraries(createSourceFile); return { sys, executeCommandLine };';
  const scope = {
    module: {},
    require: createRequire(file),
    __filename: file,
    __dirname: dirname(file),
    sharingLibraries,
  };
  const load = compileFunction(source.replace(TSC_START, handOver), Object.keys(scope), { filename: file });
  return load(...Object.values(scope));
}

/** Gives the exit status. */
export function runTsc(script, args) {
  if (!loaded.has(script)) loaded.set(script, loadTsc(script));
  const { sys, executeCommandLine } = loaded.get(script);
  let status;
  Object.assign(sys, { getCurrentDirectory, exit: (code = 0) => (status ??= code) });
  executeCommandLine(sys, () => {}, args);
  return status;
}
