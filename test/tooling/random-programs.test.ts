import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { autowired, projectOf, wiringOf } from '../support/autowire.js';
import { compilers, families, findingsOf } from '../support/cli.js';
import { programs, writeProgram } from '../support/programs.js';
import { batchesOf } from '../support/random.js';

/** One project holds them all, each in a folder of its own. */
function projectWith(samples, typescript, { isReversed = false, ...options } = {}) {
  const written = samples.map((program, id) => writeProgram(program, id, options));
  const entries = written.flatMap(({ components }) => Object.entries(components));
  const map = autowired(Object.fromEntries(isReversed ? entries.reverse() : entries), {
    discover: ['./**/*.ts'],
  });
  const dir = projectOf(Object.assign({ 'map.yml': map }, ...written.map(({ files }) => files)), {
    typescript,
  });
  return { dir, written, expected: Object.assign({}, ...written.map(({ wiring }) => wiring)) };
}

describe.for(batchesOf(programs, 60))('batch %#', (samples) => {
  test('a random program gets its wiring back, in the same text from every compiler', () => {
    const texts = compilers.map((typescript) => {
      const { dir, expected } = projectWith(samples, typescript);
      expect(wiringOf(dir, typescript === 'typescript-7' ? typescript : undefined), typescript).toEqual(
        expected,
      );
      return readFileSync(join(dir, 'wiring.ts'), 'utf8');
    });
    expect(new Set(texts).size).toBe(1);
  });

  test.each(families)('under %s, renaming the files and reversing the map change no choice', (typescript) => {
    const { dir, expected } = projectWith(samples, typescript, { layout: 1, isReversed: true });
    expect(wiringOf(dir)).toEqual(expected);
  });

  test.each(families)('under %s, a rival implementation is an error that names both', (typescript) => {
    const { dir, written } = projectWith(samples, typescript, { hasRival: true });
    const { problems } = findingsOf(dir);
    const contests = written.flatMap(({ rivals }) => (rivals ? [rivals] : []));
    const isAbout = (problem, rivals) =>
      rivals.every((name) => problem.split('2 candidates')[1]?.includes(`"${name}"`));
    expect(contests.length).toBeGreaterThan(samples.length / 2);
    expect(contests.filter((rivals) => !problems.some((problem) => isAbout(problem, rivals)))).toEqual([]);
    expect(problems.filter((problem) => !contests.some((rivals) => isAbout(problem, rivals)))).toEqual([]);
  });
});
