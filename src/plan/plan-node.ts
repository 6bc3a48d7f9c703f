import type { ComponentFactoryError } from '../errors/component-factory-error.js';
import type { SourceRange } from '../errors/diagnostic.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { Lifetime, SpecData } from '../specs/spec-data.js';
import type { TaggedComponents } from '../specs/tags.js';
import type { Collection, ValueOfKind } from '../specs/values.js';
import type { TemplatePart } from './assembly.js';
import type { Registration } from './spec-source.js';

/** One value that a step needs. */
export type Input =
  | Edge
  | ValueOfKind<'env' | 'export' | 'constant'>
  | { readonly kind: 'parameter'; readonly source: OverrideSlot };

/** Stands for one of the values that a call with overrides passes, so that one plan serves many calls. */
export class OverrideSlot {
  constructor(readonly position: number) {}
}

/** A reference, with the component that it leads to. Only an `eager` one is started with its holder. */
export interface Edge {
  readonly kind: 'eager' | 'lazy' | 'provider' | 'withScope';
  readonly source: ComponentReference;
  readonly target: PlanNode;
  /** Whether it is for a setter or a call, and so not needed until the instance exists. */
  readonly isForSetter: boolean;
  /** Set on an edge that no map wrote: it leads to a shared component that the target of a `withScope` needs. */
  readonly isPrerequisite?: true;
  /** For an optional reference to a scoped provided component: that component, which a scope may omit. */
  readonly omissible: Registration | undefined;
}

/** One call into the program. A component's first step makes the instance, and the others act on it. */
export interface Step {
  /** A `dispose` step calls nothing: it makes sure that the method is there. */
  readonly kind: SpecData['kind'] | 'set' | 'call' | 'init' | 'dispose';
  /** The name of the method, for a step that calls one. */
  readonly method: string;
  /** The property of a `set` step. */
  readonly key: string;
  readonly inputs: readonly Input[];
  /** How to assemble the arguments from the inputs. Without it, the inputs are the arguments. */
  readonly template: readonly TemplatePart[] | undefined;
  readonly location: SourceRange | undefined;
}

/** What a component does, and to which others it refers. */
export interface Links {
  readonly steps: readonly Step[];
  readonly edges: readonly Edge[];
  /** The component's own faults. Their paths start after the component. */
  readonly faults: readonly ComponentFactoryError[];
  /** What one build adds to the count of objects, without its transient dependencies. */
  readonly weight: number;
  /** What each of its tagged values came to: a list, `Map` or object of references. */
  readonly collected: ReadonlyMap<TaggedComponents, Collection> | undefined;
  /** This is set if several cases of a choice are linked, so that no build follows all the edges. */
  readonly hasAlternatives: boolean | undefined;
}

/** How a component is asked for: as its spec says, with another lifetime, or with overrides. */
export interface Variant {
  readonly lifetime?: Lifetime;
  readonly args?: readonly unknown[] | undefined;
  readonly properties?: ReadonlyMap<string, unknown> | undefined;
  /** The `OverrideSlot`s among `args` and `properties`. */
  readonly parameters?: ReadonlySet<unknown> | undefined;
}

/** Works out the links of a node, in two stages. */
export interface Linking {
  needsOf(node: PlanNode): readonly PlanNode[] | undefined;
  link(node: PlanNode): Links;
  /** Adds what depends on the written links of other nodes. */
  complete(node: PlanNode): Links;
}

/** A component in the graph. Its links are worked out when first read, so that no finder is asked early. */
export class PlanNode {
  readonly #chosen: SpecData | undefined;
  readonly #linking: Linking;
  #needs: readonly PlanNode[] | undefined;
  #writtenLinks: Links | undefined;
  #links: Links | undefined;

  constructor(
    readonly name: string,
    readonly registration: Registration,
    chosen: SpecData | undefined,
    readonly lifetime: Lifetime,
    readonly variant: Variant,
    linking: Linking,
  ) {
    this.#chosen = chosen;
    this.#linking = linking;
  }

  /** The spec of the registration or, for a component that is a choice, the spec of the chosen case. */
  get spec(): SpecData {
    return this.#chosen ?? this.registration.spec;
  }

  /** The arguments of a plain component, if all are shared. It can then be checked and built without its links. */
  findNeeds(): readonly PlanNode[] | undefined {
    return (this.#needs ??= this.#linking.needsOf(this));
  }

  /** What `findNeeds` has found. */
  get needs(): readonly PlanNode[] | undefined {
    return this.#needs;
  }

  get writtenLinks(): Links {
    return (this.#writtenLinks ??= this.#linking.link(this));
  }

  get links(): Links {
    return (this.#links ??= this.#linking.complete(this));
  }

  /** The edges that can be read without asking a finder. */
  get knownEdges(): readonly Edge[] {
    return (this.#needs ? this.links : (this.#links ?? this.#writtenLinks))?.edges ?? [];
  }
}

/** Only what a file defines counts against the budget in full. How much a program makes in code is its own choice. */
export function isFromFile({ spec }: PlanNode): boolean {
  return spec.origin?.name !== undefined;
}

export function isEdge(input: Input): input is Edge {
  return 'target' in input;
}

export function isEager({ kind }: Edge): boolean {
  return kind === 'eager';
}

export function eagerEdgesOf(node: PlanNode): Edge[] {
  return node.links.edges.filter(isEager);
}

export function targetsOf(edges: readonly Edge[]): PlanNode[] {
  return edges.map((edge) => edge.target);
}

export function namesAlong(route: readonly Edge[]): string[] {
  return route.map((edge) => edge.target.name);
}
