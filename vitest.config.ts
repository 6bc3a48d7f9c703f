import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';

const timeout = 120_000;

// The package warns of a second copy only once in a process, and this file waits for that warning.
const needsFreshProcess = 'test/tooling/interop.test.ts';

export default defineConfig({
  test: {
    // By default, two cores would run one file at a time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    globalSetup: 'test/support/warm/pool.js',
    isolate: false,
    setupFiles: 'test/support/setup.ts',
    testTimeout: timeout,
    hookTimeout: timeout,
    // The random tests multiply it by RUNS_FACTOR.
    provide: { timeout },
    // Tests import the built package by its name. Node loads it, and the fixture classes, as it does for a user.
    server: { deps: { external: [/\/dist\//, /\/fixtures\/.*\.[cm]?js$/] } },
    projects: [
      {
        extends: true,
        test: {
          name: 'all',
          include: ['{test,docs}/**/*.test.ts'],
          exclude: [...configDefaults.exclude, needsFreshProcess],
          execArgv: ['--expose-gc'],
        },
      },
      { extends: true, test: { name: 'fresh process', include: [needsFreshProcess], isolate: true } },
      {
        extends: true,
        test: {
          name: 'code generation forbidden',
          include: ['test/{container,maps,classes,errors}/*.test.ts'],
          // Ajv generates code. The heap tests run in processes of their own, which would not get the flag. The
          // others only read maps and build nothing hot, and every-finder.test.ts runs each reader here.
          exclude: ['test/maps/{schemas,heap,limits,properties,xml-fuzz,yaml-slips}.test.ts'],
          execArgv: ['--expose-gc', '--disallow-code-generation-from-strings'],
        },
      },
    ],
  },
});
