import { specFrom, type Definition } from '../maps/definitions/definition.js';
import { formatOf } from '../maps/files/map-file.js';
import { MapLoader } from '../maps/files/map-loader.js';
import { eagerEdgesOf, type PlanNode } from '../plan/plan-node.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import { survey } from '../plan/survey.js';
import { STATE } from '../specs/spec-data.js';
import { forEachStrongComponent } from '../support/graph.js';
import { problemOf, type Problem } from './problems.js';
import { realPathOf, type Session } from './session.js';

/** A map as the commands see it: planned as `create` would, with no class loaded and no environment read. */
export class Wiring {
  /** The components whose definitions could be read, in the order written. */
  readonly nodes = new Map<string, PlanNode>();
  readonly problems: Problem[];
  /** The absolute path of the map. */
  readonly path: string;
  /** The map and its imports, found or not. */
  readonly files: ReadonlySet<string>;
  readonly #names: ReadonlyMap<string, unknown>;
  #order: PlanNode[] | undefined;

  constructor({ map: file, projects }: Session) {
    const loader = new MapLoader((source) => projects.compiledPathsOf(source));
    const { definitions, faults, paths, complete } = loader.loadFile(file, formatOf(file)!);
    const planned = new Map<string, PlanNode>();
    const found = survey(specSourceOf(definitions), (node) => {
      if (node.variant.lifetime === undefined) planned.set(node.name, node);
      return [];
    });
    for (const name of definitions.keys()) if (planned.has(name)) this.nodes.set(name, planned.get(name)!);
    this.problems = [...faults, ...found.filter(({ code }) => complete || code !== 'UNKNOWN_COMPONENT')].map(
      problemOf,
    );
    this.path = realPathOf(file);
    this.files = paths;
    this.#names = definitions;
  }

  defines(name: string): boolean {
    return this.#names.has(name);
  }

  /** TypeScript works out a type by recursion, unless it has met those of the dependencies already. */
  dependenciesFirst(): readonly PlanNode[] {
    if (this.#order) return this.#order;
    const order: PlanNode[] = (this.#order = []);
    forEachStrongComponent(
      [...this.nodes.values()],
      (node) =>
        eagerEdgesOf(node).flatMap(({ isForSetter, target }) =>
          isForSetter ? [] : (this.nodes.get(target.name) ?? []),
        ),
      (group) => group.forEach((node) => order.push(node)),
    );
    return order;
  }
}

function specSourceOf(definitions: ReadonlyMap<string, Definition>): SpecSource {
  const registrations = new Map<string, Registration>();
  return {
    names: () => definitions.keys(),
    find(name) {
      const definition = definitions.get(name);
      if (definition && !registrations.has(name))
        registrations.set(name, { spec: specFrom(definition)[STATE].data });
      return registrations.get(name);
    },
  };
}
