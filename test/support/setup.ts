// The test files share their processes, so that the package and the parsers are loaded and optimised only once.
// This runs before each file, and takes back what the file before it may have left.

import { vi } from 'vitest';

// The support modules register hooks as they load, and each file needs those again.
vi.resetModules();
vi.useRealTimers();
vi.unstubAllEnvs();
vi.unstubAllGlobals();

// Overrides are searched only once a program has got hold of a reference. Each file starts as one that has not.
const placeholders = globalThis[Symbol.for('crafty-di.placeholders')];
if (placeholders) placeholders.areHandedOut = false;
