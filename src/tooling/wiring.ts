import { overBudget, type Budget } from '../errors/budget.js';
import { diagnosticOf, isOverLimit } from '../errors/component-factory-error.js';
import type { Diagnostic } from '../errors/diagnostic.js';
import { ComponentMap } from '../maps/component-map.js';
import type { Definition } from '../maps/definitions/definition.js';
import type { MapLoader } from '../maps/files/map-loader.js';
import { collectFaults, everyCase, fullPlanOf } from '../plan/collect-faults.js';
import { eagerEdgesOf, type PlanNode } from '../plan/plan-node.js';
import { AS_SPECIFIED } from '../plan/plan.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import { followAliases } from '../specs/aliases.js';
import type { Choice } from '../specs/choice.js';
import { STATE } from '../specs/spec-data.js';
import type { TaggedComponents } from '../specs/tags.js';
import {
  forEachMember,
  isPlaceholder,
  membersOf,
  namedValueOf,
  valuesOf,
  walk,
  type Collection,
  type Placeholder,
  type Value,
} from '../specs/values.js';
import { forEachStrongComponent } from '../support/graph.js';
import { PossibleAbsences } from './absences.js';
import { possibleFaults } from './cases.js';

export type Definitions = ReadonlyMap<string, Definition>;

type LoadedMap = Pick<MapLoader, 'faults' | 'paths' | 'complete' | 'replaced'>;

/** The commands see a map as a wiring. It is planned as `create` would plan it, but loads no class and reads no variable. */
export class Wiring {
  /** The nodes are the components whose definitions could be read, in the order written. */
  readonly nodes = new Map<string, PlanNode>();
  readonly diagnostics: Diagnostic[];
  /** The path of the map is absolute. */
  readonly path: string;
  /** The files are the map and its imports, whether or not they were found. */
  readonly files: ReadonlySet<string>;
  /** A wiring is complete if every file could be read. Otherwise any name or tag may be in a file that is missing. */
  readonly isComplete: boolean;
  readonly map: ComponentMap;
  /** These definitions of imported files have given way to others of the same name. */
  readonly replaced: readonly Definition[];
  /** The plan has spent part of the budget, and the command may spend the rest. */
  readonly budget: Budget;
  readonly absences: PossibleAbsences;
  readonly #collected = new Map<TaggedComponents, Collection>();
  #order: PlanNode[] | undefined;
  #inCycles: Set<string> | undefined;

  /** The definitions are those of the loader, or what autowiring has made of them. */
  constructor(
    path: string,
    { faults, paths, complete: isComplete, replaced }: LoadedMap,
    definitions: Definitions,
  ) {
    this.map = new ComponentMap(definitions, true);
    const source = specSourceOf(this.map);
    const planned = new Map<string, PlanNode>();
    const tagMembers = new Set<unknown>();
    const plan = fullPlanOf(source, everyCase);
    const found = collectFaults(plan, this.map.names(), (node) => {
      if (node.variant === AS_SPECIFIED) planned.set(node.name, node);
      for (const [tagged, collection] of node.links.collected ?? []) {
        this.#collected.set(tagged, collection);
        forEachMember(collection, (reference) => tagMembers.add(reference));
      }
      return [];
    });
    // Past a budget, the map is only partly read or planned, and any other fault may be a mere consequence.
    if (plan.budget.hasRefused) throw found.findLast(isOverLimit) ?? overBudget();
    if ([...definitions.values()].some((each) => each.source.budget?.hasRefused))
      throw [...found, ...faults].findLast(isOverLimit) ?? overBudget();
    for (const name of this.map.names()) if (planned.has(name)) this.nodes.set(name, planned.get(name)!);

    const possible = possibleFaults(found, source, () => this.#choices());
    const certain = possible.filter(({ code }) => isComplete || code !== 'UNKNOWN_COMPONENT');
    this.diagnostics = [...faults, ...certain].map(diagnosticOf);
    this.absences = new PossibleAbsences(this.nodes.values(), plan, tagMembers);
    this.budget = plan.budget;
    this.path = path;
    this.files = paths;
    this.replaced = replaced;
    this.isComplete = isComplete;
  }

  /** A component is given an undecorated name when a decorator takes over its own name. */
  isUndecorated(name: string): boolean {
    const layer = this.map.layerOf(name);
    return layer !== undefined && layer.definition.name !== name;
  }

  /** Lists the component of this name, and then each one that its aliases lead to. An unknown name has none. */
  aliasChainOf(name: string): PlanNode[] {
    const node = this.nodes.get(name);
    return node ? followAliases(node, (target) => this.nodes.get(target)) : [];
  }

  /** Whether a component leads back to itself, by references of any kind. */
  isInCycle(name: string): boolean {
    if (this.#inCycles) return this.#inCycles.has(name);
    const inCycles = (this.#inCycles = new Set<string>());
    const targetsOf = (node: PlanNode): PlanNode[] =>
      node.links.edges.flatMap(({ target }) => this.nodes.get(target.name) ?? []);
    forEachStrongComponent([...this.nodes.values()], targetsOf, (group) => {
      const isCycle = group.length > 1 || targetsOf(group[0]!).includes(group[0]!);
      if (isCycle) for (const node of group) inCycles.add(node.name);
    });
    return inCycles.has(name);
  }

  /** A tagged value comes to a list, `Map` or object of references. A faulty one has no collection. */
  collectionOf(tagged: TaggedComponents): Collection | undefined {
    return this.#collected.get(tagged);
  }

  #choices(): Choice[] {
    return [...this.nodes.values()]
      .flatMap(placeholdersOf)
      .flatMap(({ value }) => (value.kind === 'choice' ? value.source : []));
  }

  /**
   * The order matters: TypeScript works out a type by recursion, unless it has met the types of the dependencies
   * already.
   */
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

/** Lists the components whose instances a value component gives as its own. */
export function forwardedBy(node: PlanNode | undefined): string[] {
  function namesIn(value: Value): string[] {
    if (value.kind === 'choice') return membersOf(value).flatMap((each) => namesIn(each.value));
    if (value.kind !== 'reference') return [];
    const { property, provider, promise, withScope } = value.source.options;
    return property || provider || promise || withScope ? [] : [value.source.name];
  }
  const value = node && namedValueOf(node.spec);
  return value ? namesIn(value) : [];
}

interface PlaceholderUse {
  readonly value: Placeholder;
  readonly cases: readonly string[];
}

/** Lists every placeholder in a component's definition, in the order written, with the keys of the cases that it is in. */
export function placeholdersOf({ registration }: PlanNode): PlaceholderUse[] {
  const found: PlaceholderUse[] = [];
  for (const root of valuesOf(registration.spec)) {
    walk(root, (value, cases) => {
      if (isPlaceholder(value)) found.push({ value, cases });
    });
  }
  return found;
}

function specSourceOf(map: ComponentMap): SpecSource {
  const registrations = new Map<string, Registration>();
  return {
    names: () => map.names(),
    tagged: () =>
      [...map.names()].flatMap((name) => {
        const tags = map.tagsOf(name);
        return tags ? [[name, tags] as const] : [];
      }),
    find(name) {
      const spec = registrations.has(name) ? undefined : map.specOf(name);
      if (spec) registrations.set(name, { spec: spec[STATE].data });
      return registrations.get(name);
    },
  };
}
