import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig, type TestProjectConfiguration } from 'vitest/config';

const timeout = 120_000;

// The package warns of a second copy only once in a process. And the tests of garbage collection must not meet what
// an earlier file, or the engine's work on it, still holds.
const needFreshProcess = ['test/tooling/interop.test.ts', 'test/container/{factory,scopes}.test.ts'];

/** Two projects with these flags: one whose files share their processes, and one for the files that cannot. */
function projects(
  name: string,
  flags: string[],
  include: string[],
  exclude: string[],
): TestProjectConfiguration[] {
  const execArgv = ['--expose-gc', ...flags];
  const excluded = [...configDefaults.exclude, ...exclude];
  return [
    { extends: true, test: { name, execArgv, include, exclude: [...excluded, ...needFreshProcess] } },
    {
      extends: true,
      test: {
        name: `${name}, isolated`,
        execArgv,
        include: needFreshProcess,
        exclude: excluded,
        isolate: true,
      },
    },
  ];
}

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
      ...projects('all', [], ['{test,docs}/**/*.test.ts'], []),
      ...projects(
        'code generation forbidden',
        ['--disallow-code-generation-from-strings'],
        ['test/{container,maps,classes,errors}/*.test.ts'],
        // Ajv and the compilers generate code. The heap tests run in processes of their own, which would not get the
        // flag. The others only read maps and build nothing hot, and every-finder.test.ts runs each reader here.
        ['test/tooling/**', 'test/maps/{schemas,heap,limits,properties,xml-fuzz,yaml-slips}.test.ts'],
      ),
    ],
  },
});
