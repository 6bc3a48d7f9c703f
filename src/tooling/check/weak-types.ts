// A value may be accepted only because its own type, or the type of its place, is missing. Each such value is reported.

import { advise, formatLocation } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { toValue, type Value } from '../../specs/values.js';
import { reachableFrom } from '../../support/graph.js';
import { zip } from '../../support/lists.js';
import type { TypeFacts } from '../code/type-facts.js';
import { UNRESOLVED } from '../link/exports.js';
import type { Program } from '../typescript/compiler.js';
import type { Type } from '../typescript/declared.js';
import type { Wiring } from '../wiring.js';
import type { ComponentProbe } from './component-probe.js';
import type { ComponentReport } from './component-report.js';
import type { ValueLine } from './value-lines.js';

export class WeakTypes {
  readonly #faultyPlaces: ReadonlySet<string | undefined>;
  /** The functions or methods of these components return `any`. The set grows as components are probed. */
  readonly returningAny = new Set<PlanNode>();

  constructor(
    private readonly wiring: Wiring,
    private readonly facts: TypeFacts,
  ) {
    this.#faultyPlaces = new Set(wiring.diagnostics.map(({ range }) => range && formatLocation(range)));
  }

  /** Adds what could not be checked to the reports. A component that needs another probe has no report yet. */
  report(
    program: Program,
    probes: readonly ComponentProbe[],
    reports: ReadonlyMap<PlanNode, ComponentReport>,
  ): void {
    const { types } = program;
    const made = probes.filter(({ self }) => self !== undefined);
    const ownTypes = program.typesAt(made.map(({ self }) => self!.subject));
    const own = new Map(made.map(({ node }, i) => [node, ownTypes[i]!]));
    for (const [node, type] of own) if (types.isAny(type)) this.returningAny.add(node);

    const values = [...reports.values()].flatMap(({ accepted }) => accepted);
    const asked = values.flatMap(([whole, ...members]) => [
      whole!,
      ...members.filter(({ value }) => this.#untypedIn(value).length > 0),
    ]);
    const expected = zip(asked, program.expectedTypesAt(asked.map(({ line }) => line.subject)));
    const incomplete = types.incompleteAmong(
      [...expected.values(), ...own.values()].filter((type) => type !== undefined),
    );
    const isIncomplete = (type: Type | undefined): boolean => type !== undefined && incomplete.has(type);
    const isDemanding = (type: Type | undefined): boolean => type !== undefined && !types.takesAnything(type);
    const calls = probes.flatMap(({ awaitedCalls }) => awaitedCalls);
    const results = zip(calls, program.typesAt(calls.map(({ line }) => line.subject)));

    for (const { node, awaitedCalls } of probes) {
      const report = reports.get(node);
      if (!report) continue;
      this.#reportComponent(report, isIncomplete(own.get(node)));
      // A call or an `init` that returns another library's promise is left running.
      for (const call of awaitedCalls.filter((each) => types.isForeignThenable(results.get(each)!))) {
        const message = `that ${call.method}() of ${quote(node.name)} finishes in time, as what it returns is no native promise.`;
        report.unchecked(advise(message, 'Add async: true to have it awaited'), call.location);
      }
      // The members of a `Map` decide the type argument of a generic class, although their place takes anything.
      const isInferredFrom = (line: ValueLine): boolean =>
        line.isMember === true &&
        expected.get(line) !== undefined &&
        types.isAny(expected.get(line)!) &&
        this.facts.inferred!.has(node);
      for (const lines of report.accepted) {
        const { place, location } = lines[0]!;
        if (isIncomplete(expected.get(lines[0]!)))
          report.unchecked(
            `${node.name}: ${place}, as the type that it needs depends on ${UNRESOLVED}`,
            location,
          );
        else
          for (const line of lines)
            if (isDemanding(expected.get(line)) || isInferredFrom(line))
              this.#reportUntyped(report, line.value);
      }
    }
  }

  #reportComponent(report: ComponentReport, isIncomplete: boolean): void {
    const { name, spec, links } = report.node;
    const range = spec.origin?.target;
    const isAny = this.returningAny.has(report.node);
    this.#reportUntyped(report, toValue(spec.receiver));
    if (!isAny && isIncomplete)
      report.unchecked(`the use of ${quote(name)}, as its type depends on ${UNRESOLVED}`, range);
    const hooks = 'the setters, and init and dispose methods';
    if (isAny && links.steps.length > 1)
      report.unchecked(`${hooks}, of ${quote(name)}, as its type is any`, range);
  }

  #reportUntyped(report: ComponentReport, value: Value): void {
    for (const { name, spec } of this.#untypedIn(value)) {
      const cause = spec.kind === 'provided' ? 'it has no type' : 'its type is any';
      const reason = advise(`the use of ${quote(name)}, as ${cause}.`, 'Declare one with "as"');
      report.unchecked(reason, spec.origin?.name);
    }
  }

  /** Finds the components without a type that a reference leads to, through any aliases and named collections. */
  #untypedIn({ kind, source: value }: Value): PlanNode[] {
    if (kind !== 'reference') return [];
    const start = this.wiring.nodes.get(value.name);
    // A reference that is reported as a fault needs no second mention.
    if (!start || this.#faultyPlaces.has(value.location && formatLocation(value.location))) return [];
    const reached = reachableFrom([start], ({ spec, links }) => {
      const isUndeclaredValue = spec.kind === 'value' && spec.as === undefined;
      return isUndeclaredValue
        ? links.edges.map(({ target }) => this.wiring.nodes.get(target.name) ?? target)
        : [];
    });
    return [...reached].filter((node) => {
      const { kind, target, as } = node.spec;
      if (as !== undefined) return false;
      // An optional reference to what the program may supply is left to the program.
      return kind === 'provided' && target === undefined
        ? !value.options.optional
        : this.returningAny.has(node);
    });
  }
}
