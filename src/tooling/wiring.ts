import { ComponentFactory } from '../factory/component-factory.js';
import { forEachStrongComponent } from '../support/graph.js';
import { isEager, targetsOf, type PlanNode } from '../plan/plan-node.js';
import { survey } from '../plan/survey.js';
import { Registry } from '../factory/registry.js';
import { formatOf } from '../maps/files/map-file.js';
import { MapLoader } from '../maps/files/map-loader.js';
import { MapSpecFinder } from '../maps/finders/file-spec-finders.js';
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
    const factory = new ComponentFactory();
    const registry = new Registry({ stale: false }, () => factory);
    registry.finders.set('map', new MapSpecFinder(definitions));
    const planned = new Map<string, PlanNode>();
    const found = survey(registry, (node) => {
      if (!node.variant.lifetime) planned.set(node.name, node);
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
        targetsOf(node, (edge) => isEager(edge) && !edge.forSetter).flatMap(
          ({ name }) => this.nodes.get(name) ?? [],
        ),
      (group) => group.forEach((node) => order.push(node)),
    );
    return order;
  }
}
