// The set-ups that need only tsc and Node. `npm run test:toolchains` runs them all, from the packed package.

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, linkPackages, warmNode } from '../support/index.js';
import { PACKAGES } from './program.js';
import { SETUPS, WORKSPACE } from './setups.js';
import { tryOut, writeFiles } from './trial.js';

const compilers = {
  5.4: 'typescript-5.4',
  '6.0': 'typescript',
  '7.0': 'typescript-7.0',
  7.1: 'typescript-7',
};

function install(setup, dir) {
  writeFiles(dir, { 'package.json': JSON.stringify(setup.manifest) });
  writeFiles(join(dir, 'node_modules'), PACKAGES);
  return linkPackages(dir, {
    'crafty-di': '..',
    ...(setup.typescript && { typescript: compilers[setup.typescript] }),
  });
}

test.each(Object.entries(SETUPS).filter(([, { needs }]) => !needs))(
  'the main job works in %s',
  (_, setup) => {
    expect(() => tryOut(setup, install(setup, folder()), warmNode)).not.toThrow();
  },
);

test.each(['5.4', '7.0', '7.1'])(
  'the main job works in a workspace with project references, on %s',
  (typescript) => {
    const workspace = folder({ 'mail/src/.keep': '', 'app/node_modules/@acme/.keep': '' });
    const app = install({ ...WORKSPACE, typescript }, join(workspace, 'app'));
    symlinkSync(join(workspace, 'mail'), join(app, 'node_modules/@acme/mail'), 'junction');
    expect(() => tryOut(WORKSPACE, app, warmNode)).not.toThrow();
  },
);
