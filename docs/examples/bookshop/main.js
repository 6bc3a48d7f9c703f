import { createFactory } from './factory.js';

const factory = createFactory();
for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => factory.dispose());

try {
  await factory.createAsync('server');
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
  await factory.dispose();
}
