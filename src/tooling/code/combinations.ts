// The arguments of a call, or the members of a collection, may each have several variants. A type may tie two of them together.

import { overBudget, type Budget } from '../../errors/budget.js';

const MAX_COMBINATIONS = 64;

/** A case of a choice is taken if its variable has one of these texts. `undefined` stands for a variable that is not set. */
export interface Condition {
  readonly variable: string;
  readonly texts: readonly (string | undefined)[];
}

interface Conditional {
  readonly conditions?: readonly Condition[];
}

/**
 * Takes one variant of each value, in every combination that the variables allow. If there are too many of those, each variant is
 * taken at least once.
 */
export function combine<Variant extends Conditional>(
  values: readonly (readonly Variant[])[],
  budget: Budget,
  cost: number,
): Variant[][] {
  const varying = values.filter((variants) => variants.length > 1);
  const possible = possibleRowsOf(varying);
  const length = possible?.length ?? varying.reduce((longest, { length }) => Math.max(longest, length), 1);
  if (!budget.spend(length * values.length * cost)) throw overBudget();

  return Array.from({ length }, (_, row) => {
    let column = 0;
    return values.map((variants) =>
      possible && variants.length > 1 ? possible[row]![column++]! : variants[row % variants.length]!,
    );
  });
}

function possibleRowsOf<Variant extends Conditional>(
  values: readonly (readonly Variant[])[],
): Variant[][] | undefined {
  if (values.length > MAX_COMBINATIONS) return undefined;
  let rows: Variant[][] = [[]];
  for (const variants of values) {
    // A reference that may be left out depends on variables that do not show here.
    if (
      variants.length > MAX_COMBINATIONS ||
      variants.every(({ conditions = [] }) => conditions.length === 0)
    )
      return undefined;
    const extended = rows.flatMap((row) => {
      const fitting = variants.filter((variant) => row.every((other) => canOccurTogether(variant, other)));
      return (fitting.length > 0 ? fitting : [variants[0]!]).map((variant) => [...row, variant]);
    });
    // A case that another choice of the variable lacks is judged all the same.
    const lone = variants.filter((variant) => !extended.some((row) => row.at(-1) === variant));
    rows = [...extended, ...lone.map((variant) => [...rows[0]!, variant])];
    if (rows.length > MAX_COMBINATIONS) return undefined;
  }
  return rows;
}

function canOccurTogether(
  { conditions: own = [] }: Conditional,
  { conditions: others = [] }: Conditional,
): boolean {
  return own.every(({ variable, texts }) =>
    others.every((other) => other.variable !== variable || other.texts.some((text) => texts.includes(text))),
  );
}
