import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fixture, folder, linkPackages, node, root } from './index.js';

export const bin = join(root, 'dist/cli.js');
export const crafty = (args, cwd) => node([bin, ...(typeof args === 'string' ? args.split(' ') : args)], cwd);

/** The packages in this checkout of the oldest and newest TypeScript 5, of 6, and of both APIs of 7. */
export const compilers = ['typescript-5.4', 'typescript-5', 'typescript', 'typescript-7.0', 'typescript-7'];

/** A project of its own with the classes of fixtures/check. `typescript` is its compiler, if it has one. */
export function project(files = {}, typescript: string | null = 'typescript') {
  const dir = folder(files);
  cpSync(fixture('check'), dir, { recursive: true, force: false });
  return linkPackages(dir, {
    'crafty-di': '..',
    '@types/node': '@types/node',
    ...(typescript && { typescript }),
  });
}
