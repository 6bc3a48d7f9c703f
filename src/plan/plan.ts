import type { Budget } from '../errors/budget.js';
import {
  combineFaults,
  fault,
  isOverLimit,
  splitFaults,
  withPath,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { advise, type SourceRange } from '../errors/diagnostic.js';
import { didYouMean, MAX_SUGGESTIONS, quote } from '../errors/text.js';
import { aliasOf, followAliases } from '../specs/aliases.js';
import type { Choice } from '../specs/choice.js';
import { ownReference, type ComponentReference } from '../specs/component-reference.js';
import type { Lifetime, SpecData } from '../specs/spec-data.js';
import { namedValueOf } from '../specs/values.js';
import { Absences } from './absences.js';
import { link } from './linker.js';
import type { Absence, ChosenSpec, Lookup } from './lookup.js';
import { PlanNode, type Linking, type Variant } from './plan-node.js';
import { withPrerequisites } from './prerequisites.js';
import type { PlanAssumptions, Registration, SpecSource } from './spec-source.js';
import { indexTags, type TagMember } from './tag-index.js';

export const AS_SPECIFIED: Variant = {};
const AS_TRANSIENT: Variant = { lifetime: 'transient' };
const AS_SHARED: Variant = { lifetime: 'shared' };

/** What a reference's `shared` option asks for. */
export function variantFor(shared: boolean | undefined): Variant {
  if (shared === undefined) return AS_SPECIFIED;
  return shared ? AS_SHARED : AS_TRANSIENT;
}

/**
 * The graph of some specs, made as far as it is read. It is true to the registrations of one moment, and a
 * node never changes. After any change to the specs, a factory starts a new plan.
 */
export class Plan implements Lookup {
  readonly assumptions: PlanAssumptions;
  readonly budget: Budget;
  /** Whether it has met a choice so far. */
  hasChoices = false;
  readonly #source: SpecSource;
  readonly #usualNodes = new Map<string, PlanNode>();
  /** This map is weak, because a call with overrides brings a variant of its own. */
  readonly #nodesByVariant = new WeakMap([[AS_SPECIFIED, this.#usualNodes]]);
  readonly #linking: Linking = {
    needsOf: (node) => this.#needsOf(node),
    link: (node) => link(node, this),
    complete: (node) => withPrerequisites(node, this.budget),
  };
  readonly #absences = new Absences((name) => {
    try {
      const registration = this.#source.find(name);
      // A plain component always has a value, so its spec need not be made.
      return registration?.plain ? undefined : (this.#chosen(name, registration) ?? null);
    } catch (error) {
      this.#failures.set(name, error);
      return undefined;
    }
  });
  /** A finder has thrown these, and linking reports them. If it were asked again, it might answer otherwise. */
  readonly #failures = new Map<string, unknown>();
  #tags: ReadonlyMap<string, readonly TagMember[]> | undefined;
  #suggestions = 0;

  constructor(source: SpecSource, assumptions: PlanAssumptions, budget: Budget) {
    this.budget = budget;
    this.#source = source;
    this.assumptions = assumptions;
  }

  /** The path of what this throws starts with `name`. */
  nodeFor(name: string, variant: Variant = AS_SPECIFIED): PlanNode {
    const node = this.#find(name, variant, undefined);
    if (node) return node;
    throw unknownComponent(name, this.#source.names(), undefined);
  }

  /** Throws as `nodeFor` does, and makes no choice. */
  registrationOf(name: string): Registration {
    const registration = this.#usualNodes.get(name)?.registration ?? this.#register(name, undefined);
    if (registration) return registration;
    throw unknownComponent(name, this.#source.names(), undefined);
  }

  targetOf({ name, options, location }: ComponentReference, holder: PlanNode): PlanNode {
    // An alias passes the variant that it was asked for on to its target.
    const inherits = holder.variant !== AS_SPECIFIED && aliasOf(holder.spec) !== undefined;
    const node = this.#find(name, inherits ? holder.variant : variantFor(options.shared), location);
    if (node) return node;
    this.#suggestions++;
    throw unknownComponent(name, this.#suggestions <= MAX_SUGGESTIONS ? this.#source.names() : [], location);
  }

  behindAliases(name: string): ChosenSpec | undefined {
    const first = this.#chosen(name, this.#source.find(name));
    return first && followAliases(first, (target) => this.#chosen(target, this.#findQuietly(target))).at(-1);
  }

  absenceOf(name: string): Absence | undefined {
    return this.#absences.of(name);
  }

  #chosen(name: string, registration: Registration | undefined): ChosenSpec | undefined {
    return registration && { name, registration, spec: this.#decide(registration.spec) };
  }

  casesOf(choice: Choice): readonly unknown[] {
    this.hasChoices = true;
    return this.assumptions.casesOf(choice);
  }

  membersOf(tag: string): readonly TagMember[] {
    this.#tags ??= indexTags(this.#source);
    return this.#tags.get(tag) ?? [];
  }

  #needsOf({ registration, variant }: PlanNode): PlanNode[] | undefined {
    const { plain } = registration;
    if (!plain || variant !== AS_SPECIFIED || this.assumptions.isGiven(registration)) return undefined;
    const needs: PlanNode[] = [];
    for (let i = 0; i < plain.needs.length; i++) {
      const name = plain.needs[i]!;
      const need = this.#source.isKnown?.(name) ? this.#find(name, AS_SPECIFIED, undefined) : undefined;
      // Any other argument may lead to a scope, or be a list that holds this component, and so needs full linking.
      if (need?.lifetime !== 'shared' || (!need.registration.plain && need.spec.kind === 'value'))
        return undefined;
      needs.push(need);
    }
    return needs;
  }

  /** A component that is a choice becomes its chosen case, and so may be an alias. */
  #decide(spec: SpecData): SpecData {
    if (spec.lifetimeOf !== undefined) return this.#withInheritedLifetime(spec);
    const value = namedValueOf(spec);
    if (value?.kind !== 'choice') return spec;
    try {
      const cases = this.casesOf(value.source);
      return cases.length === 1 ? this.#decide({ ...spec, args: cases }) : spec;
    } catch {
      return spec; // Linking reports it.
    }
  }

  /** A double and a choice leave the lifetime as the map has worked it out. */
  #withInheritedLifetime(spec: SpecData): SpecData {
    const sourceOf = (each: SpecData): ComponentReference | undefined => {
      if (each.lifetimeOf !== undefined) return ownReference(each.lifetimeOf);
      return aliasOf(each)?.options.shared === undefined ? aliasOf(each) : undefined;
    };
    const chain = followAliases<Registration>({ spec }, (name) => this.#findQuietly(name), sourceOf);
    const { kind, lifetime } = chain.at(-1)!.spec;
    return kind === 'value' || kind === 'provided' || lifetime === spec.lifetime
      ? spec
      : { ...spec, lifetime };
  }

  /** A fault behind an alias is reported when the alias is linked. */
  #findQuietly(name: string): Registration | undefined {
    try {
      return this.#source.find(name);
    } catch (error) {
      if (isOverLimit(error)) throw error;
      return undefined;
    }
  }

  #find(name: string, variant: Variant, location: SourceRange | undefined): PlanNode | undefined {
    const nodes = variant === AS_SPECIFIED ? this.#usualNodes : this.#nodesOf(variant);
    const known = nodes.get(name);
    if (known) return known;
    const registration = this.#register(name, location);
    if (!registration) return undefined;

    const node =
      registration.plain && variant === AS_SPECIFIED
        ? new PlanNode(name, registration, undefined, 'shared', variant, this.#linking)
        : this.#nodeOf(name, registration, variant);
    nodes.set(name, node);
    return node;
  }

  #register(name: string, location: SourceRange | undefined): Registration | undefined {
    try {
      if (this.#failures.has(name)) throw this.#failures.get(name);
      return this.#source.find(name);
    } catch (thrown) {
      throw combineFaults(splitFaults(thrown).map((error) => withPath(error, [name], location)));
    }
  }

  #nodeOf(name: string, registration: Registration, variant: Variant): PlanNode {
    const spec = this.#decide(registration.spec);
    // An instance has one node, however it is asked for: cycles are found by the identity of nodes.
    return variant !== AS_SPECIFIED && changesNothing(spec, variant)
      ? this.#find(name, AS_SPECIFIED, undefined)!
      : new PlanNode(name, registration, spec, lifetimeOf(spec, variant), variant, this.#linking);
  }

  #nodesOf(variant: Variant): Map<string, PlanNode> {
    if (!this.#nodesByVariant.has(variant)) this.#nodesByVariant.set(variant, new Map());
    return this.#nodesByVariant.get(variant)!;
  }
}

function lifetimeOf(spec: SpecData, variant: Variant): Lifetime {
  if (spec.kind === 'provided') return spec.lifetime === 'scoped' ? 'scoped' : 'shared';
  return variant.lifetime === undefined || aliasOf(spec) ? spec.lifetime : variant.lifetime;
}

function changesNothing(spec: SpecData, variant: Variant): boolean {
  if (variant.args || variant.properties || aliasOf(spec)) return false;
  return lifetimeOf(spec, variant) === lifetimeOf(spec, AS_SPECIFIED);
}

function unknownComponent(
  name: string,
  names: Iterable<string>,
  location: SourceRange | undefined,
): ComponentFactoryError {
  const reason = advise(`unknown component ${quote(name)}.`, didYouMean(name, names));
  return fault('UNKNOWN_COMPONENT', reason, location, [name]);
}
