// Installs the packed package in a project of each kind, in a temporary folder, and does the main job there.
// Arguments choose the set-ups whose names contain one of them.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PLUGINS, tryPlugin } from './plugins.js';
import { PACKAGES } from './program.js';
import { SETUPS, WORKSPACE } from './setups.js';
import { SETTINGS } from './shop.js';
import { TEMPLATES, tryInit } from './templates.js';
import { tryOut, writeFiles } from './trial.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'crafty-toolchains-'));
const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const json = JSON.stringify;

/** The tarballs of this package and of the program's two, by name. */
function pack() {
  writeFiles(join(scratch, 'packages'), PACKAGES);
  const folders = {
    'crafty-di': root,
    dual: join(scratch, 'packages/dual'),
    babel: join(scratch, 'packages/babel'),
  };
  return Object.fromEntries(
    Object.entries(folders).map(([name, folder]) => {
      run('npm', ['pack', '--silent', '--pack-destination', scratch], folder);
      const tarball = readdirSync(scratch).find((file) => file.startsWith(`${name}-`));
      return [name, `file:${join(scratch, tarball)}`];
    }),
  );
}

function manifestFor({ manifest, typescript }, dependencies) {
  const allowScripts = { node: true, esbuild: true, workerd: true, '@swc/core': true };
  return json({
    ...manifest,
    allowScripts,
    dependencies: { ...dependencies, ...(typescript && { typescript }) },
  });
}

function withNpm(setup, dir, tarballs) {
  writeFiles(dir, { 'package.json': manifestFor(setup, tarballs) });
  run('npm', ['install', '--no-audit', '--prefer-offline', ...(setup.needs ?? [])], dir);
  tryOut(setup, dir);
}

function withPnpm(setup, dir, tarballs) {
  const app = join(dir, 'packages/app');
  const tool = join(scratch, 'pnpm');
  writeFiles(tool, { 'package.json': '{}' });
  run('npm', ['install', '--no-audit', '--prefer-offline', 'pnpm@10'], tool);
  writeFiles(dir, { 'package.json': '{}', 'pnpm-workspace.yaml': 'packages: [packages/*]' });
  writeFiles(app, {
    ...setup.files,
    'package.json': manifestFor(setup, { ...tarballs, '@acme/mail': 'workspace:*' }),
  });
  run(join(tool, 'node_modules/.bin/pnpm'), ['install'], dir);
  tryOut(setup, app);
}

async function withPlugin(setup, dir, tarballs) {
  const manifest = { type: 'module', crafty: SETTINGS };
  writeFiles(dir, {
    'package.json': manifestFor({ ...setup, manifest }, { 'crafty-di': tarballs['crafty-di'] }),
  });
  run('npm', ['install', '--no-audit', '--prefer-offline', ...setup.needs], dir);
  await tryPlugin(setup, dir);
}

const withInit = (setup, dir, tarballs) => tryInit(setup, dir, tarballs['crafty-di'], run);

const trials = [
  ...Object.entries(SETUPS).map(([name, setup]) => ({ name, setup, attempt: withNpm })),
  { name: 'a pnpm workspace with project references', setup: WORKSPACE, attempt: withPnpm },
  ...Object.entries(PLUGINS).map(([tool, setup], i) => ({
    name: `the plugin in ${tool}`,
    setup: { typescript: ['7.1', '6.0', '7.0'][i % 3], ...setup },
    attempt: withPlugin,
  })),
  ...Object.entries(TEMPLATES).map(([name, setup]) => ({
    name: `init in ${name}`,
    setup,
    attempt: withInit,
  })),
];
const wanted = process.argv.slice(2);

try {
  const tarballs = pack();
  for (const [i, { name, setup, attempt }] of trials.entries()) {
    if (wanted.length > 0 && !wanted.some((word) => name.includes(word))) continue;
    try {
      await attempt(setup, join(scratch, `project-${i}`), tarballs);
      console.log(`${name}${setup.typescript ? `, TypeScript ${setup.typescript}` : ''}: passed`);
    } catch (error) {
      console.log(`${name}: FAILED\n${error.message}\n${error.stdout ?? ''}`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
