import { fill, type TemplatePart } from '../plan/assembly.js';

/** The value of an optional reference to a provided component that the scope omits. It never reaches user code. */
export const OMITTED: unique symbol = Symbol('omitted');

/** The argument list of a template, with `values` in the places of its placeholders. */
export function assemble(parts: readonly TemplatePart[], values: readonly unknown[]): unknown[] {
  return fill(parts, values)[0] as unknown[];
}

/** Like `assemble`, where a value may be `OMITTED`: a list leaves it out, and anywhere else it is `undefined`. */
export function assembleWithOmissions(
  parts: readonly TemplatePart[] | undefined,
  values: readonly unknown[],
): unknown[] {
  const present = values.map((value) => (value === OMITTED ? undefined : value));
  if (!parts) return present;
  const [args, ...containers] = fill(parts, present);
  for (const [i, container] of containers.entries()) {
    if (!Array.isArray(container)) continue;
    const omitted = parts[i + 1]!.holes.filter(
      ({ filling, index }) => filling === 'placeholder' && values[index] === OMITTED,
    );
    for (const { key } of omitted.reverse()) container.splice(key as number, 1);
  }
  return args as unknown[];
}
