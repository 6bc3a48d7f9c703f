// What the commands keep in memory counts towards the same budget as the plan of the map.

import { overBudget, type Budget } from '../errors/budget.js';
import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise, type SourceRange } from '../errors/diagnostic.js';

/** Each cost is a number of values. */
export const TOOLING_COST = {
  probeLine: 1.5,
  probedArgument: 1 / 32,
  /** Every member of a collection may get an error, and the compiler makes them all before any can be counted. */
  probedMember: 5,
  /** Code is copied several times on its way to a file or to the compiler. */
  codeCharacter: 1 / 32,
  /** A reference that autowiring writes is kept as a tree, and is then planned too. */
  autowiredReference: 6,
  discoveredFile: 12,
  arrow: 2,
  sourceFile: 12,
  /** The rest count only if the compiler runs in this process. It does less with the nodes of a declaration file. */
  syntaxNode: 0.6,
  declarationNode: 0.46,
  sourceCharacter: 1 / 256,
  compiler: 40_000,
} as const;

/** Stops the command if the budget has no room. Each owner counts once, with the most that it has needed. */
export function charge(budget: Budget, owner: string, values: number, range?: SourceRange): void {
  if (!budget.spendFor(owner, values)) throw overBudget(range);
}

export function tooManySources(): ComponentFactoryError {
  const message = 'the source files of the map are too large for the memory of this process.';
  return fault('LIMIT_EXCEEDED', advise(message, 'Name or discover fewer, or raise --max-old-space-size.'));
}
