// The map is written as TypeScript, the project's compiler checks that, and each error is traced back to the map.

import type { Diagnostic } from '../../errors/diagnostic.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { TypeFacts } from '../code/type-facts.js';
import type { Irregularities } from '../code/uses.js';
import type { Prober } from '../link/prober.js';
import { ComponentProbe } from './component-probe.js';
import type { ComponentReport } from './component-report.js';
import { WeakTypes } from './weak-types.js';

export interface TypeVerdict {
  readonly diagnostics: readonly Diagnostic[];
  /** The key is the name of a component. */
  readonly irregularities: ReadonlyMap<string, Irregularities>;
}

/** The result is `undefined` if the compiler passes a line that is wrong on purpose, and so would pass any map. */
export function checkTypes(
  prober: Prober,
  facts: TypeFacts,
  definesFields: (file: string) => boolean,
): TypeVerdict | undefined {
  const { wiring, imports } = prober;
  const types = prober.typesWith(facts);
  const weakTypes = new WeakTypes(wiring, facts);
  const reports = new Map<PlanNode, ComponentReport>();
  const enumPlaces = new Map<PlanNode, Set<string>>();

  // With --watch, a component is not checked again if its code, and the types in that code, have passed before.
  const passed = prober.remember('passed', () => new Map<string, Irregularities>());
  const versions = types.versions(prober.remember('versions', () => new Map<string, number>()));
  const keys = new Map<PlanNode, string>();
  function hasPassed(node: PlanNode, text: string, uses: ReadonlySet<string>): boolean {
    const exports = imports.mentionsOf(node).map((mention) => imports.keyOf(mention));
    keys.set(node, [text, ...exports, ...[...uses].map((name) => versions.get(name))].join());
    return passed.has(keys.get(node)!);
  }

  /** Probes these components, and returns those that have to be probed again. */
  function run(nodes: readonly PlanNode[], isThorough: boolean): PlanNode[] | undefined {
    const probe = prober.start();
    const context = { probe, wiring, imports, facts, types, definesFields, isThorough };
    const used = new Set<string>();
    const probes = nodes.flatMap((node) => {
      const [written, uses] =
        probe.attempt(
          () =>
            types.trackUses(() => new ComponentProbe({ ...context, enumPlaces: enumPlaces.get(node) }, node)),
          ([, names], text) => isThorough || !hasPassed(node, text, names),
        ) ?? [];
      for (const name of uses ?? []) used.add(name);
      return written ?? [];
    });
    if (probes.length === 0) return [];
    probe.write(types.declarationsFor(used));
    const wrongLine = probe.ask('', '0 satisfies ""', ';');

    const program = prober.open(probe);
    if (program.errorsIn(wrongLine).length === 0) return undefined;
    const finished = probes.filter(({ span }) => isThorough || program.errorsIn(span).length === 0);
    const made = new Map(finished.map((each) => [each.node, each.report(program)]));
    weakTypes.report(program, probes, made);
    for (const [node, report] of made) reports.set(node, report);
    return probes.map(({ node }) => node).filter((node) => !made.has(node) || addEnumPlaces(made.get(node)!));
  }

  /** The text of an enum is an error to the compiler, and may hide another. So the next probe writes it as the member. */
  function addEnumPlaces({ node, enumPlaces: found }: ComponentReport): boolean {
    const known = enumPlaces.get(node) ?? new Set();
    if (found.every((place) => known.has(place))) return false;
    enumPlaces.set(node, new Set([...known, ...found]));
    return true;
  }

  let pending = run(wiring.dependenciesFirst(), false);
  while (pending && pending.length > 0) pending = run(pending, true);
  if (!pending) return undefined;
  for (const [node, { diagnostics, irregularities }] of reports)
    if (diagnostics.length === 0 && !weakTypes.returningAny.has(node))
      passed.set(keys.get(node)!, irregularities);
  return {
    diagnostics: [...reports.values()].flatMap(({ diagnostics }) => diagnostics),
    irregularities: new Map(
      [...keys].map(([node, key]) => [node.name, reports.get(node)?.irregularities ?? passed.get(key)!]),
    ),
  };
}
