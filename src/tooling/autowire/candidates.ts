// A candidate is a component that a parameter of some type may get.

import type { PlanNode } from '../../plan/plan-node.js';
import { aliasOf, forwardingOf } from '../../specs/aliases.js';
import { reachableFrom } from '../../support/graph.js';
import type { TypeShape } from '../typescript/declared.js';
import { forwardedBy, type Wiring } from '../wiring.js';
import type { DiscoveredClass } from './classes.js';
import type { Rule } from './reasons.js';
import type { Cardinality, Relations } from './relations.js';
import { TypeIndex } from './type-index.js';

export interface Candidate {
  readonly name: string;
  readonly shape: TypeShape;
  /** The same component also has these names. */
  readonly aliases: string[];
  /** The candidate may be the instance of any of these components, itself included. A decorated one counts as a whole. */
  readonly standsFor: ReadonlySet<string>;
  /** Two candidates with the same `instance` are one object under two types. */
  readonly instance: string;
  readonly discovered?: DiscoveredClass;
}

/** The map has decided on a discovered class too, if it has an alias of it. */
export function isWritten({ discovered, aliases }: Candidate): boolean {
  return !discovered || aliases.length > 0;
}

/** The map knows a discovered class by its alias, if it has one. */
export function writtenNameOf({ name, discovered, aliases }: Candidate): string {
  return (discovered && aliases[0]) ?? name;
}

export function hasName({ name, aliases }: Candidate, wanted: string | undefined): boolean {
  return wanted !== undefined && (name === wanted || aliases.includes(wanted));
}

/** Either one candidate is chosen, with the name to refer to it by, or there are no or several rivals. */
export type CandidateChoice =
  | { readonly chosen: Candidate; readonly name: string; readonly rule: Rule }
  | { readonly rivals: Candidate[] };

export class Candidates {
  /** The written components come first, in their order, and then the discovered ones. */
  readonly all: readonly Candidate[];
  readonly #byName = new Map<string, Candidate>();
  #bySpelling: ReadonlyMap<string, string> | undefined;
  readonly #index: TypeIndex<Candidate>;
  readonly #fitting: Record<Cardinality, Map<TypeShape, readonly Candidate[]>> = {
    one: new Map(),
    all: new Map(),
  };

  constructor(
    wiring: Wiring,
    shapes: ReadonlyMap<string, TypeShape>,
    classes: readonly DiscoveredClass[],
    private readonly relations: Relations,
  ) {
    this.all = candidatesIn(wiring, shapes, classes);
    for (const each of this.all)
      for (const name of [each.name, ...each.aliases]) this.#byName.set(name, each);
    this.#index = new TypeIndex(this.all, relations);
  }

  named(name: string): Candidate | undefined {
    return this.#byName.get(name);
  }

  /** A namesake is the written component that has the name of a slot. */
  namesakeOf(name: string | undefined, holder: string): Candidate | undefined {
    const found = name === undefined ? undefined : this.named(name);
    const isWrittenName = found && (!found.discovered || found.name !== name);
    return isWrittenName && !found.standsFor.has(holder) ? found : undefined;
  }

  /** Finds the written name that a slot's is spelled like, as `_readDb` is like `read-db` and `READ_DB`. */
  nameLike(name: string): string | undefined {
    const isWrittenName = ([each, candidate]: [string, Candidate]): boolean =>
      !candidate.discovered || candidate.name !== each;
    this.#bySpelling ??= new Map(
      [...this.#byName].filter(isWrittenName).map(([each]) => [lettersOf(each), each]),
    );
    return this.#byName.has(name) ? name : this.#bySpelling.get(lettersOf(name));
  }

  /** Finds the candidates that are declared as `wanted`, whatever their type arguments are. */
  related(wanted: TypeShape): Candidate[] {
    return this.#index.related(wanted);
  }

  /** `holder` is never its own candidate, under any name. */
  for(wanted: TypeShape, holder: string, count: Cardinality = 'one'): Candidate[] {
    const known = this.#fitting[count];
    const fits = ({ shape }: Candidate): boolean => this.relations.fits(shape, wanted, count);
    if (!known.has(wanted)) known.set(wanted, this.related(wanted).filter(fits));
    return known.get(wanted)!.filter(({ standsFor }) => !standsFor.has(holder));
  }

  /** Written components come before discovered ones. Among either, the exact type decides, and then the name. */
  choose(wanted: TypeShape, placeName: string | undefined, holder: string): CandidateChoice {
    const fitting = this.for(wanted, holder);
    const written = fitting.filter(isWritten);
    const tier = written.length > 0 ? written : fitting;
    const exact = tier.length > 1 ? tier.filter(({ shape }) => this.relations.isExactly(shape, wanted)) : [];
    const rivals = exact.length > 0 ? exact : tier;
    const named = rivals.filter((each) => hasName(each, placeName));
    const [chosen, another] = named.length > 0 ? named : rivals;
    if (!chosen || another) return { rivals: named.length > 0 ? named : rivals };
    const name = chosen.aliases.find((alias) => alias === placeName) ?? chosen.name;
    if (tier.length === 1) return { chosen, name, rule: 'only candidate' };
    return { chosen, name, rule: rivals.length === 1 ? 'exact type' : 'by name' };
  }

  /** Lists every candidate that is not excepted, but no instance twice. */
  every(wanted: TypeShape, holder: string, excepted: ReadonlySet<string> = new Set()): Candidate[] {
    const fitting = this.for(wanted, holder, 'all').filter((each) => !isExcepted(each, excepted));
    const names = new Set(fitting.map(({ name }) => name));
    const taken = new Set<string>();
    return fitting.filter(({ name, standsFor }) => {
      const others = [...standsFor].filter((other) => other !== name);
      if (others.some((other) => names.has(other) || taken.has(other))) return false;
      for (const other of others) taken.add(other);
      return true;
    });
  }
}

/** Only a warning goes by this. The rules need the exact name. */
export function hasNameLike({ name, aliases }: Candidate, wanted: string | undefined): boolean {
  return wanted !== undefined && [name, ...aliases].some((each) => lettersOf(each) === lettersOf(wanted));
}

/** Spells a name in the usual way: `_readDb`, `read-db` and `READ_DB` all give `readDb`. */
export function lettersOf(name: string): string {
  const words = name === name.toUpperCase() ? name.toLowerCase() : name;
  return words.replace(/[-_. ](\p{L})/gu, (_, letter: string, at: number) =>
    at > 0 ? letter.toUpperCase() : letter,
  );
}

/** To except a component is to except it under any other type too. */
export function isExcepted({ name, instance }: Candidate, excepted: ReadonlySet<string>): boolean {
  return excepted.has(name) || excepted.has(instance);
}

function candidatesIn(
  wiring: Wiring,
  shapes: ReadonlyMap<string, TypeShape>,
  classes: readonly DiscoveredClass[],
): Candidate[] {
  const { map, nodes } = wiring;
  const wholeOf = (name: string): string => map.layerOf(name)?.partOf ?? name;
  /** A name that declares a type or is decorated is a candidate of its own, and not just another name. */
  const isPlain = ({ name, spec }: PlanNode): boolean => spec.as === undefined && !map.layerOf(name);
  const targetOf = (name: string): string => {
    const chain = wiring.aliasChainOf(name);
    const end = chain.find((each) => !isPlain(each)) ?? chain.at(-1);
    // An alias may name a discovered class, which has no node yet.
    return (end && isPlain(end) ? aliasOf(end.spec) : undefined)?.name ?? end?.name ?? name;
  };

  /** An alias, lazy or not, stands for the instance of its target. */
  const instanceOf = (name: string): string => {
    const passedOn = (each: string): string[] => {
      const node = map.layerOf(each) ? undefined : nodes.get(each);
      const reference = node && forwardingOf(node.spec);
      return reference && !reference.options.property ? [reference.name] : [];
    };
    return wholeOf([...reachableFrom([name], passedOn)].at(-1)!);
  };

  const candidates = new Map<string, Candidate>();
  for (const [name, shape] of shapes) {
    if (wholeOf(name) !== name || targetOf(name) !== name) continue;
    const behind = reachableFrom([name], (each) =>
      forwardedBy(nodes.get(map.layerOf(each)?.undecorated ?? each)),
    );
    const standsFor = new Set([...behind].map(wholeOf));
    candidates.set(name, { name, shape, aliases: [], standsFor, instance: instanceOf(name) });
  }
  for (const discovered of classes) {
    const { name, instance: shape, exclusion } = discovered;
    if (exclusion === undefined)
      candidates.set(name, {
        name,
        shape,
        aliases: [],
        standsFor: new Set([name]),
        instance: name,
        discovered,
      });
  }
  for (const name of shapes.keys()) {
    const target = targetOf(name);
    if (target !== name) candidates.get(wholeOf(target))?.aliases.push(name);
  }
  return [...candidates.values()];
}
