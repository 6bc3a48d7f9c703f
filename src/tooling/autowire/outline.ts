// The outline is what the finished map says of how its components hang together.

import type { Definition } from '../../maps/definitions/definition.js';
import { FieldReader, textOf } from '../../maps/definitions/fields.js';
import { memberOf, type Mapping, type Source } from '../../maps/tree.js';
import { indexTags, type TagMember } from '../../plan/tag-index.js';
import type { Lifetime, SpecData } from '../../specs/spec-data.js';
import type { Tags } from '../../specs/tags.js';
import { reachableFrom } from '../../support/graph.js';
import { addTo, groupBy } from '../../support/lists.js';
import type { Wiring } from '../wiring.js';
import { isWritten, writtenNameOf, type Candidate } from './candidates.js';
import { casesOf, targetOf, valuesIn } from './definitions.js';
import type { AutowireContext } from './slots.js';

/** A choice between components, or a decorated name for one, is a decision of the map on how that is to be reached. */
export interface Gateway {
  readonly kind: 'choice' | 'decorator';
  /** The gateway is this component, or is written in it. */
  readonly name: string;
  /** A choice among the arguments of a component is no candidate. */
  readonly candidate: Candidate | undefined;
  readonly instances: ReadonlySet<string>;
}

export class Outline {
  /** These components are given each name at once, without a lazy reference or a provider. */
  readonly #holders = new Map<string, string[]>();
  /** Each instance refers to these others. */
  readonly #references = new Map<string, string[]>();
  readonly #used = new Set<string>();
  #unused: readonly Candidate[] | undefined;
  /** A later file has a higher number. */
  #files: ReadonlyMap<Source | undefined, number> | undefined;
  #unusedHolders: Map<string, Candidate[]> | undefined;
  readonly #dependants = new Map<string, ReadonlySet<string>>();
  readonly #gateways = new Map<string, Gateway[]>();
  /** Each instance collects these tags. */
  readonly #collected = new Map<string, string[]>();
  #layers: ReadonlyMap<string, string[]> | undefined;
  #collectedTags: ReadonlySet<string> | undefined;
  #tags: ReadonlyMap<string, readonly TagMember[]> | undefined;

  constructor(
    private readonly context: AutowireContext,
    private readonly wiring: Wiring,
    private readonly definitions: ReadonlyMap<string, Definition>,
  ) {
    for (const [name, definition] of definitions) {
      const tree = definition.read().value;
      const reader = new FieldReader(definition.source);
      const isDeferred = (value: Mapping): boolean =>
        ['lazy', 'provider', 'withScope'].some((key) => reader.flag(memberOf(value, key)));
      for (const [i, value] of valuesIn(tree).entries()) {
        const target = targetOf(value);
        // A decorator refers to its own name, and an alias is only another name.
        if (target !== undefined && this.#instanceOf(target) !== this.#instanceOf(name)) {
          this.#used.add(this.#instanceOf(target));
          addTo(this.#references, this.#instanceOf(name), this.#instanceOf(target));
        }
        if (target !== undefined && !isDeferred(value))
          addTo(this.#holders, this.#wholeOf(target), this.#wholeOf(name));
        const tag = memberOf(value, 'tagged');
        if (tag) addTo(this.#collected, this.#instanceOf(name), textOf(tag.value)?.trim() ?? '');
        // The first value of a named choice is the component itself.
        const isNamed = i === 0 && memberOf(tree, 'cases') !== undefined;
        if (memberOf(value, 'cases')) this.#addGateway('choice', name, isNamed, casesOf(value));
      }
      const target = memberOf(tree, 'property') ? undefined : targetOf(tree);
      if (target !== undefined && wiring.map.layerOf(name)?.outermost)
        this.#addGateway('decorator', name, true, [target]);
    }
  }

  /** A written component is unused if nothing refers to it. It is then either asked for by the program, or forgotten. */
  isUnused(candidate: Candidate): boolean {
    const { name, aliases, instance } = candidate;
    const hasTags = (each: string): boolean => (this.wiring.map.tagsOf(each)?.size ?? 0) > 0;
    return isWritten(candidate) && !this.#used.has(instance) && ![name, ...aliases].some(hasTags);
  }

  isReferredTo({ instance }: Candidate): boolean {
    return this.#used.has(instance);
  }

  get unused(): readonly Candidate[] {
    return (this.#unused ??= this.context.candidates.all.filter((each) => this.isUnused(each)));
  }

  get tags(): ReadonlyMap<string, readonly TagMember[]> {
    const { map } = this.wiring;
    const tagged = (): [string, Tags][] =>
      [...map.names()].map((name) => [name, map.tagsOf(name) ?? new Map()]);
    return (this.#tags ??= indexTags({ tagged }));
  }

  isCollected(tag: string): boolean {
    return (this.#collectedTags ??= new Set([...this.#collected.values()].flat())).has(tag);
  }

  /** Tells whether a component is written in a later file than the other, as an importer is. */
  isWrittenOver(candidate: Candidate, other: Candidate): boolean {
    this.#files ??= new Map(
      [...this.definitions.values()].map(({ source }, i) => [
        source,
        source.from === this.wiring.path ? Infinity : i,
      ]),
    );
    const rankOf = (name: string): number => this.#files!.get(this.definitions.get(name)?.source) ?? -1;
    const names = other.discovered ? other.aliases : [other.name, ...other.aliases];
    return names.length > 0 && names.every((name) => rankOf(name) < rankOf(writtenNameOf(candidate)));
  }

  /** A decorated component consists of its decorators and what they wrap. Any other has only itself. */
  layersOf(whole: string): string[] {
    this.#layers ??= groupBy(this.wiring.map.names(), (name) => this.#wholeOf(name));
    return this.#layers.get(whole) ?? [whole];
  }

  specOf(name: string): SpecData | undefined {
    return this.wiring.nodes.get(name)?.spec;
  }

  /** A decorated component has the lifetime of its outermost decorator, and an alias that of its target. */
  lifetimeOf(name: string): Lifetime | undefined {
    return this.context.candidates.named(name)?.discovered?.lifetime ?? this.wiring.map.lifetimeOf(name);
  }

  /** A component that needs the holder cannot be given to it. */
  needs(name: string, holder: string): boolean {
    if (!this.#dependants.has(holder))
      this.#dependants.set(
        holder,
        reachableFrom([holder], (each) => this.#holders.get(each) ?? []),
      );
    return this.#dependants.get(holder)!.has(name);
  }

  /** Lists the gateways that a holder would pass by, if it were given the candidate itself. */
  gatewaysTo({ name, instance }: Candidate, holder: string): Gateway[] {
    // A choice among the arguments of a component needs only its cases, and not the other arguments.
    const needsHolder = (gateway: Gateway): boolean =>
      gateway.candidate
        ? this.needs(gateway.name, holder)
        : gateway.name === holder || [...gateway.instances].some((each) => this.needs(each, holder));
    return (this.#gateways.get(instance) ?? []).filter(
      (gateway) => gateway.name !== name && !needsHolder(gateway) && gateway.candidate?.instance !== instance,
    );
  }

  /** Lists the components that are made of this one, and that nothing uses. */
  unusedHoldersOf({ instance }: Candidate): Candidate[] {
    if (!this.#unusedHolders) {
      this.#unusedHolders = new Map();
      for (const holder of this.unused)
        for (const each of this.partsOf(holder.instance)) addTo(this.#unusedHolders, each, holder);
    }
    return this.#unusedHolders.get(instance) ?? [];
  }

  /** Lists the instances that a component is made of, also through a tag, a list or a choice. Those only pass instances on. */
  partsOf(instance: string): string[] {
    const isValue = (each: string): boolean =>
      this.specOf(this.wiring.map.layerOf(each)?.outermost ?? each)?.kind === 'value';
    const takenBy = (each: string): string[] => [
      ...(this.#references.get(each) ?? []),
      ...(this.#collected.get(each) ?? [])
        .flatMap((tag) => this.tags.get(tag) ?? [])
        .map(({ name }) => this.#instanceOf(name)),
    ];
    if (isValue(instance)) return [];
    const parts = reachableFrom(takenBy(instance), (each) => (isValue(each) ? takenBy(each) : []));
    return [...parts].filter((each) => each !== instance);
  }

  /** Tells whether a component is a list of exactly these members, in this order. */
  isListOf(name: string, members: readonly Candidate[]): boolean {
    const items = this.itemsOf(name);
    return items?.length === members.length && items.every((item, i) => item === members[i]!.instance);
  }

  /** Gives the instances in a component that is a list of references. Any other component has none. */
  itemsOf(name: string): string[] | undefined {
    const tree = this.definitions.get(name)?.read().value;
    const list = memberOf(tree, 'collection')?.value ?? tree;
    return list?.kind === 'list'
      ? list.items.map((item) => this.#instanceOf(targetOf(item) ?? ''))
      : undefined;
  }

  #addGateway(kind: Gateway['kind'], name: string, isNamed: boolean, targets: readonly string[]): void {
    const candidate = isNamed ? this.context.candidates.named(name) : undefined;
    const instances = new Set(targets.map((target) => this.#instanceOf(target)));
    for (const instance of instances)
      addTo(this.#gateways, instance, { kind, name: this.#wholeOf(name), candidate, instances });
  }

  #instanceOf(name: string): string {
    return this.context.candidates.named(this.#wholeOf(name))?.instance ?? name;
  }

  #wholeOf(name: string): string {
    return this.wiring.map.layerOf(name)?.partOf ?? name;
  }
}
