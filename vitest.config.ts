import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const timeout = 120_000;

export default defineConfig({
  test: {
    // By default, two cores would run one file at a time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    globalSetup: 'test/support/warm/pool.js',
    testTimeout: timeout,
    hookTimeout: timeout,
    // The random tests multiply it by RUNS_FACTOR.
    provide: { timeout },
    // Tests import the built package by its name. Node loads it, and the fixture classes, as it does for a user.
    server: { deps: { external: [/\/dist\//, /\/fixtures\/.*\.[cm]?js$/] } },
    projects: [
      {
        extends: true,
        test: { name: 'all', include: ['{test,docs}/**/*.test.ts'], execArgv: ['--expose-gc'] },
      },
      {
        extends: true,
        test: {
          name: 'code generation forbidden',
          include: ['test/{container,maps,classes,errors}/*.test.ts'],
          // Ajv generates code, and the map limits are slow and build nothing hot. The heap tests run in
          // processes of their own, which would not get the flag.
          exclude: ['test/maps/{schemas,limits,heap}.test.ts'],
          execArgv: ['--expose-gc', '--disallow-code-generation-from-strings'],
        },
      },
    ],
  },
});
