// A value may be accepted only because a type is missing: its own, or that of its place. None goes unmentioned.

import { formatLocation } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { toValue, type Value } from '../../specs/values.js';
import { reachableFrom } from '../../support/graph.js';
import { zip } from '../../support/lists.js';
import { UNRESOLVED } from '../link/exports.js';
import type { Gap } from '../problems.js';
import type { Program, Type } from '../typescript/compiler.js';
import type { Wiring } from '../wiring.js';
import type { ComponentProbe } from './component-probe.js';
import type { ValueLine } from './value-lines.js';

export class WeakTypes {
  readonly #wiring: Wiring;
  readonly #faultyPlaces: ReadonlySet<string | undefined>;
  /** The components whose functions or methods return `any`, as far as they have been probed. */
  readonly #returningAny = new Set<PlanNode>();

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
    this.#faultyPlaces = new Set(wiring.problems.map(({ location }) => location && formatLocation(location)));
  }

  returnsAny(node: PlanNode): boolean {
    return this.#returningAny.has(node);
  }

  /** The gaps of each component. `accepted` has the values of those that are judged by this program. */
  gapsIn(
    program: Program,
    probes: readonly ComponentProbe[],
    accepted: ReadonlyMap<PlanNode, readonly (readonly ValueLine[])[]>,
  ): Map<PlanNode, Gap[]> {
    const { types } = program;
    const made = probes.filter(({ self }) => self !== undefined);
    const own = zip(
      made.map(({ node }) => node),
      program.typesAt(made.map(({ self }) => self!.subject)),
    );
    for (const [node, type] of own) if (types.isAny(type)) this.#returningAny.add(node);

    const values = [...accepted.values()].flat();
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

    const gapsOfValue = ({ name }: PlanNode, lines: readonly ValueLine[]): Gap[] => {
      const { place, location } = lines[0]!;
      if (isIncomplete(expected.get(lines[0]!))) {
        return [
          { message: `${name}: ${place}, as the type that it needs depends on ${UNRESOLVED}`, location },
        ];
      }
      return lines
        .filter((line) => isDemanding(expected.get(line)))
        .flatMap(({ value }) => this.#untypedIn(value))
        .map(untypedGap);
    };
    const unawaited = unawaitedCalls(program, probes);
    return new Map(
      [...accepted].map(([node, itsValues]) => [
        node,
        [
          ...this.#gapsOfComponent(node, isIncomplete(own.get(node))),
          ...(unawaited.get(node) ?? []),
          ...itsValues.flatMap((lines) => gapsOfValue(node, lines)),
        ],
      ]),
    );
  }

  #gapsOfComponent(node: PlanNode, isIncomplete: boolean): Gap[] {
    const { receiver, origin } = node.spec;
    const name = quote(node.name);
    const gaps = this.#untypedIn(toValue(receiver)).map(untypedGap);
    if (!this.returnsAny(node)) {
      if (isIncomplete)
        gaps.push({
          message: `the use of ${name}, as its type depends on ${UNRESOLVED}`,
          location: origin?.target,
        });
    } else if (node.links.steps.length > 1) {
      gaps.push({
        message: `the setters, and init and dispose methods, of ${name}, as its type is any`,
        location: origin?.target,
      });
    }
    return gaps;
  }

  /** The components with no type that a reference leads to, through any aliases and named collections. */
  #untypedIn({ kind, source: value }: Value): PlanNode[] {
    if (kind !== 'reference') return [];
    const start = this.#wiring.nodes.get(value.name);
    // A reference that is reported as a fault needs no second mention.
    if (!start || this.#faultyPlaces.has(value.location && formatLocation(value.location))) return [];
    const reached = reachableFrom([start], ({ spec, links }) => {
      const isUndeclaredValue = spec.kind === 'value' && spec.as === undefined;
      return isUndeclaredValue
        ? links.edges.map(({ target }) => this.#wiring.nodes.get(target.name) ?? target)
        : [];
    });
    return [...reached].filter((node) => {
      const { kind, target, as } = node.spec;
      if (as !== undefined) return false;
      // An optional reference to what the program may supply is left to the program.
      return kind === 'provided' && target === undefined ? !value.options.optional : this.returnsAny(node);
    });
  }
}

/** A call or an `init` that returns another library's promise is left running. */
function unawaitedCalls(program: Program, probes: readonly ComponentProbe[]): Map<PlanNode, Gap[]> {
  const calls = probes.flatMap(({ awaitedCalls }) => awaitedCalls);
  const results = zip(calls, program.typesAt(calls.map(({ line }) => line.subject)));
  const gapsOf = ({ node, awaitedCalls }: ComponentProbe): Gap[] =>
    awaitedCalls
      .filter((call) => program.types.isForeignThenable(results.get(call)!))
      .map(({ method, location }) => ({
        message: `that ${method}() of ${quote(node.name)} finishes in time, as what it returns is no native promise. Add async: true to have it awaited`,
        location,
      }));
  return new Map(probes.map((probe) => [probe.node, gapsOf(probe)]));
}

function untypedGap({ name, spec: data }: PlanNode): Gap {
  const cause = data.kind === 'provided' ? 'it has no type' : 'its type is any';
  return {
    message: `the use of ${quote(name)}, as ${cause}. Declare one with "as"`,
    location: data.origin?.name,
  };
}
