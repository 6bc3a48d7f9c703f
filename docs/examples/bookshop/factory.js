// With main.js, the only code that knows of the container.

import { loadFactory } from 'crafty-di';

export function createFactory(options) {
  return loadFactory(new URL('wiring.yml', import.meta.url), options);
}
