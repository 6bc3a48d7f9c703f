import type { PlanNode } from '../plan/plan-node.js';
import type { KeptBuild } from './cached-build.js';

/** The place of one shared or scoped instance. */
export class Slot {
  /** While `build` is set, this is half-built, and only that build may see it. */
  value: unknown;
  built = false;
  build: KeptBuild | undefined;
  /** What the instance was built from. Not set for a value that the program supplied. */
  node: PlanNode | undefined;
}
