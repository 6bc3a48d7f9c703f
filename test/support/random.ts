// Every random test takes its seed and its count from here. `npm run test:properties` runs the files that do.

import fc from 'fast-check';
import { beforeEach, inject, vi } from 'vitest';

function numberIn(variable, isValid, expected) {
  const text = process.env[variable];
  if (!text) return undefined;
  if (!isValid(Number(text))) throw new Error(`${variable} must be ${expected}, but is "${text}"`);
  return Number(text);
}

const chosenSeed = numberIn('SEED', Number.isSafeInteger, 'an integer');
const factor = numberIn('RUNS_FACTOR', (n) => Number.isFinite(n) && n > 0, 'a positive number') ?? 1;

const USUAL_SEED = 2007;
export const seed = chosenSeed ?? USUAL_SEED;
let latestSeed = seed;

/** The parameters for `fc.assert` or `fc.sample`. SEED replaces `fixedSeed`, and RUNS_FACTOR multiplies `count`. */
export function runs(count, fixedSeed = USUAL_SEED) {
  latestSeed = chosenSeed ?? fixedSeed;
  return { seed: latestSeed, numRuns: Math.ceil(count * factor) };
}

/**
 * Samples for a test that puts `size` of them into one map or project. RUNS_FACTOR adds batches and does not
 * enlarge them, as a map has limits.
 */
export function batchesOf(arbitrary, size) {
  const samples = fc.sample(arbitrary, runs(size));
  const count = Math.ceil(factor);
  return Array.from({ length: count }, (_, batch) => samples.filter((_, i) => i % count === batch));
}

vi.setConfig({ testTimeout: inject('timeout') * Math.max(factor, 1) });

// fast-check names the seed of a property that fails, but knows nothing of a test that only takes samples.
beforeEach(({ onTestFailed }) => {
  onTestFailed(({ task }) => {
    const [error] = task.result.errors;
    error.message += `\nTo repeat this run, set SEED=${latestSeed} RUNS_FACTOR=${factor}`;
  });
});
