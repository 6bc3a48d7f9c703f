import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type TypeScript from 'typescript';
import { installedFolderOf, resolvePackage } from '../../classes/packages.js';
import { Budget } from '../../errors/budget.js';
import { advise, type Explanation } from '../../errors/diagnostic.js';
import { describeThrown } from '../../errors/text.js';
import { ClassicCompiler } from './classic.js';
import type { Compiler } from './compiler.js';
import { openNative70 } from './native-7-0.js';
import { openNative71 } from './native-7-1.js';

/** A search gives a compiler, or else the reason why there is none, in words that follow "as". */
export interface CompilerSearch {
  readonly compiler?: Compiler;
  readonly reason?: Explanation;
}

/** This package is TypeScript 6, under a name that lets it be installed beside any later version. */
const FALLBACK_PACKAGE = '@typescript/typescript6';

/** Finds the TypeScript that an import would get, from the first of `places` that has one. */
export async function findCompiler(places: readonly string[]): Promise<CompilerSearch> {
  const [own, fallback] = ['typescript', FALLBACK_PACKAGE].map((name) =>
    places.map((place) => installedFolderOf(name, place)).find((folder) => folder !== undefined),
  );
  const found: CompilerSearch =
    own === undefined ? { reason: advise('TypeScript is not installed') } : await openCompiler(own);
  return found.compiler || fallback === undefined ? found : openCompiler(fallback);
}

async function openCompiler(folder: string): Promise<CompilerSearch> {
  const manifest = join(realpathSync(folder), 'package.json');
  let label = 'TypeScript';
  try {
    const { name, version } = JSON.parse(readFileSync(manifest, 'utf8')) as { name: string; version: string };
    const [major = NaN, minor = NaN] = version.split('.').map(Number);
    label = `TypeScript ${version}`;
    if (major < 5)
      return {
        reason: advise(`${label} is older than crafty can use.`, `Install ${FALLBACK_PACKAGE} beside it`),
      };
    if (major < 7)
      return { compiler: new ClassicCompiler(createRequire(manifest)('./') as typeof TypeScript) };

    const load = (subpath: string): Promise<unknown> => {
      const path = resolvePackage(`${name}/${subpath}`, manifest, 'esm');
      if (path === undefined) throw new Error(`it has no typescript/${subpath}`);
      return import(pathToFileURL(path).href);
    };
    if (major === 7 && minor === 0) return { compiler: await openNative70(load) };
    const compiler = await openNative71(load, major);
    if (major > 7 || minor > 1) selfTest(compiler, folder);
    return { compiler };
  } catch (error) {
    const cause = describeThrown(error).split('\n')[0]!;
    const advice = `Update crafty-di, or install ${FALLBACK_PACKAGE} beside it`;
    return { reason: advise(`crafty cannot use ${label} (${cause}).`, advice) };
  }
}

/** The API of TypeScript 7 may change, so a later version has to show that it still gives the expected answers. */
function selfTest(compiler: Compiler, folder: string): void {
  const text = 'class A { constructor(size: number) {} } new A("");';
  const probe = { path: join(folder, '../../crafty-trial.ts'), text };
  const tsconfig = { path: `${probe.path}config.json`, text: JSON.stringify({ files: [probe.path] }) };
  const argument = { start: text.indexOf('""'), end: text.indexOf('""') + 2 };
  try {
    const program = compiler.open(tsconfig, probe, new Budget());
    const [expected] = program.expectedTypesAt([argument]);
    const [instance] = program.typesAt([{ start: text.indexOf('new'), end: text.length - 1 }]);
    const passes =
      program.obstacle() === undefined &&
      program.errorsIn({ start: 0, end: text.length })[0]?.start === argument.start &&
      program.types.nameOf(expected!) === 'number' &&
      program.types.incompleteAmong([instance!]).size === 0;
    if (!passes) throw new Error('its API gives other answers than earlier ones');
    compiler.forgetFiles();
  } catch (error) {
    compiler.close();
    throw error;
  }
}
