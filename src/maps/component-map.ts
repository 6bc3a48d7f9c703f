import { combineFaults } from '../errors/component-factory-error.js';
import { ownReference } from '../specs/component-reference.js';
import { specOf, type ComponentSpec } from '../specs/component-spec.js';
import { LIFETIMES, type Lifetime, type SpecData } from '../specs/spec-data.js';
import type { Tags } from '../specs/tags.js';
import { membersOf, toValue, type Value } from '../specs/values.js';
import { withLocation } from '../specs/written.js';
import { forEachStrongComponent } from '../support/graph.js';
import { readComponent } from './definitions/component.js';
import type { Definition } from './definitions/definition.js';
import { LIFETIME_KEYS } from './definitions/lifetimes.js';
import { tagsOf } from './definitions/tags.js';
import { decorate, type Decoration, type Layer } from './passes/decoration.js';

/** A lifetime, or the component that it is taken from. */
type LifetimeSource = Lifetime | { readonly name: string };

/** The definitions of a map and its imports, as the passes leave them. It makes a spec only when asked for it. */
export class ComponentMap {
  readonly #definitions: ReadonlyMap<string, Definition>;
  readonly #locatesMembers: boolean;
  readonly #decoration: Decoration;
  readonly #aliased = new Map<string, string | undefined>();
  readonly #lifetimes = new Map<string, Lifetime | undefined>();
  readonly #declarers = new Map<string, Definition | undefined>();

  constructor(definitions: ReadonlyMap<string, Definition>, locatesMembers: boolean = false) {
    this.#definitions = definitions;
    this.#locatesMembers = locatesMembers;
    this.#decoration = decorate(definitions);
  }

  /** The names in the order written. The component that a decorator wraps comes just before the decorated name. */
  *names(): Generator<string> {
    for (const name of this.#definitions.keys()) {
      const undecorated = this.layerOf(name)?.undecorated;
      if (undecorated !== undefined) yield undecorated;
      yield name;
    }
  }

  has(name: string): boolean {
    return this.definitionOf(name) !== undefined;
  }

  layerOf(name: string): Layer | undefined {
    return this.#decoration.layers.get(name);
  }

  tagsOf(name: string): Tags | undefined {
    const definition = this.definitionOf(name);
    return this.layerOf(name)?.tags ?? (definition && tagsOf(definition));
  }

  /** Throws if the name is defined, but wrongly. */
  specOf(name: string): ComponentSpec | undefined {
    const definition = this.definitionOf(name);
    if (!definition) return undefined;
    const layer = this.layerOf(name);
    const error = layer?.outermost === undefined ? this.#decoration.faults.get(definition.name) : undefined;
    if (error) throw error.siblings ? error : combineFaults([error]);
    if (!layer) return specOf(readComponent(definition, { locatesMembers: this.#locatesMembers }));

    const { partOf, tags, outermost, wrapping } = layer;
    if (outermost !== undefined) return specOf({ ...aliasTo(outermost, definition), partOf, tags });
    const data = readComponent(definition, {
      locatesMembers: this.#locatesMembers,
      wrapping,
      lifetime: wrapping && this.lifetimeOf(wrapping.inner),
      declarer: wrapping && this.#declarerOf(wrapping.inner),
    });
    return specOf({ ...data, partOf, tags, lifetimeOf: wrapping && this.#aliasedBelow(name) });
  }

  /** The target of the alias under a decorator, unless a layer on the way says a lifetime itself. */
  #aliasedBelow(start: string): string | undefined {
    const passed = new Set<string>();
    const { partOf } = this.layerOf(start)!;
    let name: string | undefined = start;
    while (name !== undefined && this.layerOf(name)?.partOf === partOf && !this.#aliased.has(name)) {
      if (passed.has(name)) return undefined;
      passed.add(name);
      const [source, another] = this.#lifetimeSourcesOf(name);
      name = typeof source === 'object' && another === undefined ? source.name : undefined;
    }
    const isLayer = name !== undefined && this.layerOf(name)?.partOf === partOf;
    const target = isLayer ? this.#aliased.get(name!) : name;
    for (const each of passed) this.#aliased.set(each, target);
    return target;
  }

  definitionOf(name: string): Definition | undefined {
    return this.#definitions.get(name) ?? this.layerOf(name)?.definition;
  }

  /** An alias has the lifetime of its target, and a choice the shortest of its cases'. Each name is worked out once. */
  lifetimeOf(start: string): Lifetime | undefined {
    const sources = new Map<string, LifetimeSource[]>();
    const namesIn = (all: readonly LifetimeSource[]): string[] =>
      all.flatMap((source) => (typeof source === 'string' ? [] : source.name));
    const isOpen = (name: string): boolean => !this.#lifetimes.has(name);
    forEachStrongComponent(
      [start].filter(isOpen),
      (name) => {
        sources.set(name, this.#lifetimeSourcesOf(name));
        return namesIn(sources.get(name)!).filter(isOpen);
      },
      (names) => {
        const found = names
          .flatMap((name) => sources.get(name)!)
          .map((source) => (typeof source === 'string' ? source : this.#lifetimes.get(source.name)));
        const shortest = LIFETIMES.findLast((lifetime) => found.includes(lifetime));
        for (const name of names) this.#lifetimes.set(name, shortest);
      },
    );
    return this.#lifetimes.get(start);
  }

  /** A component's own lifetime, or the components that it has it from. */
  #lifetimeSourcesOf(name: string): LifetimeSource[] {
    const definition = this.definitionOf(name);
    if (!definition) return [];
    const { outermost, wrapping } = this.layerOf(name) ?? {};
    if (outermost !== undefined) return [{ name: outermost }];
    let data: Partial<SpecData>;
    try {
      data = readComponent(definition, { locatesMembers: false, wrapping });
    } catch {
      return []; // Its own spec reports that.
    }
    if (data.kind === 'value') return lifetimeSourcesIn(toValue(data.args![0]));
    const saysItself = LIFETIME_KEYS.some((key) => definition.peek(key));
    return [wrapping && !saysItself ? { name: wrapping.inner } : data.lifetime!];
  }

  /** The outermost of a component's layers that has an `as`. */
  #declarerOf(name: string): Definition | undefined {
    const passed: string[] = [];
    let current: string | undefined = name;
    while (current !== undefined && !this.#declarers.has(current)) {
      const { definition, outermost, wrapping }: Layer = this.layerOf(current)!;
      if (outermost === undefined && definition.peek('as')) {
        this.#declarers.set(current, definition);
      } else {
        passed.push(current);
        current = outermost ?? wrapping?.inner;
      }
    }
    const declarer = current === undefined ? undefined : this.#declarers.get(current);
    for (const each of passed) this.#declarers.set(each, declarer);
    return declarer;
  }
}

function lifetimeSourcesIn(value: Value): LifetimeSource[] {
  if (value.kind === 'choice') return membersOf(value).flatMap((each) => lifetimeSourcesIn(each.value));
  if (value.kind === 'omitted') return [];
  if (value.kind !== 'reference') return ['transient'];
  const { shared } = value.source.options;
  if (shared === undefined) return [value.source];
  return [shared ? 'shared' : 'transient'];
}

function aliasTo(decorator: string, { source, at }: Definition): Partial<SpecData> {
  const location = source.locate(at);
  return {
    kind: 'value',
    args: [withLocation(ownReference(decorator), location)],
    origin: { from: source.from, name: location, target: location, properties: new Map() },
  };
}
