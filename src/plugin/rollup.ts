import { createRollupPlugin } from 'unplugin';
import { Follower } from './follower.js';
import { rollupHooks } from './rollup-hooks.js';

/** Brings the modules of the settings in package.json up to date before each build. A fault fails the build. */
export default function crafty(): { name: string } {
  const plugin = createRollupPlugin(() => ({
    name: 'crafty',
    rollup: rollupHooks(new Follower()),
  }));
  return plugin(undefined) as { name: string };
}
