import type { PlanNode } from '../../plan/plan-node.js';
import { isBareReference } from '../../specs/plain.js';
import { setterFor } from '../../specs/setters.js';
import { toValue } from '../../specs/values.js';
import { accessOf, keyOf } from '../code/syntax.js';

/** Only a transient of a class that takes nothing but scalars and other components gets a member of `builders`. */
export function builderOf({ name, spec }: PlanNode): string | undefined {
  const { kind, lifetime, args, properties, calls = [], init } = spec;
  const values = [...args, ...properties.values()].map(toValue);
  const isSimple =
    calls.length === 0 &&
    !init &&
    values.every((value) => value.kind === 'constant' || isBareReference(value));
  if (kind !== 'class' || lifetime !== 'transient' || !isSimple) return undefined;

  const parts = values.map((_, i) => `p${i + 1}`);
  const construction = `new C(${args.map((_, i) => `${parts[i]!}()`).join(', ')})`;
  const setters = [...properties.keys()].map(
    (key, i) => `step++; it${accessOf(setterFor(key))}(${parts[args.length + i]!}());`,
  );
  const body =
    setters.length === 0
      ? `try { return ${construction}; } catch (e) { throw fail(e); }`
      : `let step = 0; try { const it = ${construction}; ${setters.join(' ')} return it; } catch (e) { throw fail(e, step); }`;
  return `${keyOf(name)}: (${['C', 'fail', ...parts].join(', ')}) => () => { ${body} }`;
}
