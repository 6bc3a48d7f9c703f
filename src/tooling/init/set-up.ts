// These are the files that `crafty init` writes or adds to. It replaces nothing that is there.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { compiledNameOf, portable, routeTo } from '../../classes/module-files.js';
import { installedFolderOf } from '../../classes/packages.js';
import { UsageError } from '../diagnostics.js';
import type { GeneratedFile } from '../generate/generate.js';
import { replaceAll } from '../generate/output-files.js';
import { filesOfOutput } from '../generated-files.js';
import { manifestsAround, readManifest, type Manifest } from '../settings.js';
import { layoutOf, type Layout } from './layout.js';

const BUNDLERS = { vite: 'vite', vitest: 'vite', webpack: 'webpack', rollup: 'rollup', esbuild: 'esbuild' };

export interface SetUp {
  /** Each line tells of one file. A package that has its settings already gets no change. */
  readonly changes: readonly string[];
  readonly nextSteps: readonly string[];
}

export function setUp(): SetUp {
  const [file] = manifestsAround('.');
  if (file === undefined) throw new UsageError('init needs a package.json. npm init writes one.');
  const manifest = readManifest(file);
  const nameOf = (path: string): string => portable(relative('.', path));
  if (manifest.crafty !== undefined)
    return { changes: [], nextSteps: [`${nameOf(file)} has settings already. Next, run crafty generate.`] };

  const root = dirname(file);
  const layout = layoutOf(root);
  const files = [
    ...(existsSync(layout.map) ? [] : [{ name: layout.map, text: starterMap(layout, root) }]),
    withSettings(file, manifest, layout),
    ...withIgnored(join(root, '.prettierignore'), layout),
  ];
  const changes = files.map(({ name }) => `${existsSync(name) ? 'Added to' : 'Wrote'} ${nameOf(name)}`);
  replaceAll(files);

  const dependencies = { ...(manifest.dependencies as object), ...(manifest.devDependencies as object) };
  const [, bundler] = Object.entries(BUNDLERS).find(([name]) => name in dependencies) ?? [];
  const scripts = (manifest.scripts ?? {}) as Record<string, unknown>;
  const nextSteps = [
    ...Object.entries(scriptsFor(scripts))
      .filter(([name, command]) => name in scripts && !String(scripts[name]).includes(command))
      .map(
        ([name, command]) =>
          `The script "${name}" was there already, and is unchanged. Add to it: ${command}`,
      ),
    ...(installedFolderOf('typescript', file)
      ? []
      : ['Install TypeScript, which autowiring needs: npm install --save-dev typescript']),
    `Next, name the class that your program starts from in ${nameOf(layout.map)}, and run: npx crafty generate`,
    `Then import { createFactory } from '${compiledNameOf(routeTo(dirname(layout.map), layout.output))}', and create that component.`,
    bundler
      ? `To keep the module fresh as you work, add the plugin from 'crafty-di/${bundler}' to the configuration.`
      : 'To keep the module fresh as you work, leave this running: npx crafty generate --watch',
  ];
  return { changes, nextSteps };
}

function starterMap({ map, endings }: Layout, root: string): string {
  const installed = installedFolderOf('crafty-di', map) ?? join(root, 'node_modules/crafty-di');
  const ending = endings.length > 1 ? `{${endings.join(',')}}` : endings[0]!;
  return `# yaml-language-server: $schema=${routeTo(dirname(map), join(installed, 'dist/schema.json'))}

# Each component is built once, and its arguments are worked out from their types.
defaults: { shared: true, autowire: true }

# The classes in these files are injected where they are needed.
discover: ['./**/*.${ending}', '!./**/*.{test,spec}.${ending}']

# Write what the program asks for, and what the types cannot decide.
components:
  # app: { className: ./app#App }
`;
}

function scriptsFor(own: object): Record<string, string> {
  return {
    ...('build' in own && { prebuild: 'crafty generate' }),
    wiring: 'crafty generate',
    'wiring:watch': 'crafty generate --watch',
    'wiring:check': 'crafty check',
  };
}

/** The manifest keeps its indentation, its line ends and its own scripts. */
function withSettings(file: string, manifest: Manifest, { map, output }: Layout): GeneratedFile {
  const own = (manifest.scripts ?? {}) as Record<string, string>;
  const pathOf = (path: string): string => portable(relative(dirname(file), path));
  const crafty = { strict: true, modules: [{ map: pathOf(map), output: pathOf(output) }] };
  const scripts = { ...own, ...scriptsFor(own), ...own };
  const present = readFileSync(file, 'utf8');
  const text = JSON.stringify(
    { ...manifest, scripts, crafty },
    null,
    /^[ \t]+(?=")/m.exec(present)?.[0] ?? 2,
  );
  return { name: file, text: `${text}\n`.replaceAll('\n', lineEndOf(present)) };
}

/** Prettier and oxfmt read this file. The header of the module keeps Biome and dprint away. */
function withIgnored(file: string, { output }: Layout): GeneratedFile[] {
  const present = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const lines = filesOfOutput(output)
    .map((path) => portable(relative(dirname(file), path)))
    .filter((line) => !present.split(/\r?\n/).includes(line));
  if (lines.length === 0) return [];
  const end = lineEndOf(present);
  const start = present === '' || present.endsWith('\n') ? present : present + end;
  return [{ name: file, text: start + lines.join(end) + end }];
}

function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}
