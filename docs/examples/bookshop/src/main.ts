// The only code that knows of the container. After a change to the map or a constructor, generate wiring.ts again.

import { createFactory } from './wiring.js';

const factory = createFactory();
for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => void factory.dispose());

try {
  await factory.createAsync('server');
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
  await factory.dispose();
}
