import { kindOf } from '../../brand.js';
import { isOffLimits } from '../../classes/class-table.js';
import {
  apart,
  fault,
  together,
  within,
  type ComponentFactoryError,
  type MapLocation,
} from '../../errors/component-factory-error.js';
import { quote, suggest } from '../../errors/text.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import type { SpecData } from '../../specs/spec-data.js';
import type { Registry } from '../registry.js';
import { PlanNode, type Input, type Step, type Variant } from './plan-node.js';
import { recipeFor, type StandIn } from './recipe.js';

/** A suggestion compares a name with every other, so a map that is all faults gets only so many. */
const MAX_SUGGESTIONS = 50;

/** Copying this many values of a list or mapping counts as building one object. */
const VALUES_PER_OBJECT = 8;

/** The reference of an alias: a component that is just another name for its target. */
export function aliasOf({ kind, args, lifetime }: SpecData): ComponentReference | undefined {
  const reference = args[0] as ComponentReference;
  const refers = kind === 'value' && lifetime === 'transient' && kindOf(reference) === 'reference';
  return refers && !reference.options.lazy && !reference.options.provider ? reference : undefined;
}

/**
 * The linked graph of a factory's components, made as far as it is needed. It is true to the registrations
 * of one moment: after any change, the factory starts a new one.
 */
export class Plan {
  readonly plain: Variant = { nodes: new Map() };
  /** The total weight of the shared and scoped nodes analysed so far. */
  keptWeight = 0;
  readonly #own: Variant = { nodes: new Map(), lifetime: 'transient' };
  readonly #shared: Variant = { nodes: new Map(), lifetime: 'shared' };
  readonly #registry: Registry;
  readonly #whole: boolean;
  #suggestions = 0;

  /** Unless the plan is `whole`, a shared component that is already built is a leaf. */
  constructor(registry: Registry, whole: boolean) {
    this.#registry = registry;
    this.#whole = whole;
  }

  variantFor(shared: boolean | undefined): Variant {
    return shared === undefined ? this.plain : shared ? this.#shared : this.#own;
  }

  /** The node for a name, not yet linked. The path of what this throws starts with `name`. */
  node(name: string, variant: Variant, location?: MapLocation): PlanNode {
    const node = this.#find(name, variant, location);
    if (node) return node;
    throw this.#unknown(name, location);
  }

  /** Works out a node's steps, and finds the nodes that it refers to. */
  link(node: PlanNode): void {
    if (node.linked) return;
    node.linked = true;
    const { variant, lifetime } = node;
    const { data, slot } = node.entry;
    const { kind, target, origin, init, dispose } = data;
    const calls = kind !== 'value' && kind !== 'provided';
    const isAlias = aliasOf(data);
    const overridden = variant.args ?? variant.properties;
    if (overridden && !calls && !isAlias) {
      node.faults.push(
        fault('INVALID_ARGUMENT', `${quote(node.name)} is a value: it takes no arguments or properties`),
      );
    }
    if (lifetime === 'shared' && slot.built && !this.#whole) return;
    if (calls && !target) {
      node.faults.push(fault('INVALID_MAP', `${quote(node.name)} has no class`));
    }
    if (dispose && data.lifetime === 'transient') {
      const reason = `${quote(node.name)} is transient, so it is never disposed. Make it shared or scoped.`;
      node.faults.push(fault('INVALID_MAP', reason, origin?.dispose));
    }

    const args = (calls && variant.args) || data.args;
    if (kind === 'method')
      this.#addStep(node, kind, [data.receiver, ...args], origin?.target, target as string);
    else this.#addStep(node, kind, args, origin?.target);
    const properties =
      calls && variant.properties ? new Map([...data.properties, ...variant.properties]) : data.properties;
    for (const [key, value] of properties) {
      const location = variant.properties?.has(key) ? undefined : origin?.properties.get(key);
      const setter = 'set' + key.replace(/^./u, (first) => first.toUpperCase());
      if (!this.#isAbsent(value)) this.#addStep(node, 'set', [value], location, setter, key);
    }
    if (dispose && lifetime !== 'transient') this.#addStep(node, 'dispose', [], origin?.dispose, dispose);
    if (init) this.#addStep(node, 'init', [], origin?.init, init);
    const isObject = calls || node.steps[0]!.parts[1];
    node.weight = Math.max(isObject ? 1 : 0, node.weight / VALUES_PER_OBJECT);
  }

  #addStep(
    node: PlanNode,
    kind: Step['kind'],
    args: readonly unknown[],
    location: MapLocation | undefined,
    method: string = '',
    key: string = '',
  ): void {
    if (method && isOffLimits(method)) {
      node.faults.push(fault('INVALID_MAP', `the method ${quote(method)} cannot be wired`, location));
    }
    const { parts, standIns, size } = recipeFor(args, this.#isAbsent);
    const inputs = standIns.map((source) => this.#inputFor(node, source, kind === 'set'));
    node.weight += size;
    for (const input of inputs) {
      node.inputs.push(input);
      // A transient is counted by its own weight.
      if (input.kind === 'component' && input.target?.lifetime === 'transient' && kind !== 'value')
        node.weight--;
    }
    node.steps.push({
      node,
      kind,
      method,
      key,
      inputs,
      parts,
      direct: !parts[1] && inputs.length === args.length,
      makes: !node.steps.length,
      awaits: kind === 'function' || kind === 'method' || kind === 'init',
      location,
    });
  }

  #inputFor(node: PlanNode, source: StandIn, forSetter: boolean): Input {
    let kind: Input['kind'] = 'env';
    let target: PlanNode | undefined;
    if (kindOf(source) === 'reference') {
      const { lazy, provider, optional, shared } = (source as ComponentReference).options;
      // An alias hands on the way that it was asked for.
      const inherits = node.variant !== this.plain && aliasOf(node.entry.data);
      const variant = inherits ? node.variant : this.variantFor(shared);
      try {
        target = optional
          ? this.#find(source.name, variant, source.location)
          : this.node(source.name, variant, source.location);
      } catch (error) {
        for (const each of apart(error)) node.faults.push(each);
      }
      kind = !target ? 'absent' : lazy ? 'lazy' : provider ? 'provider' : 'component';
    }
    return { kind, source, forSetter, target, inCycle: false };
  }

  readonly #isAbsent = (value: unknown): boolean => {
    const reference = value as ComponentReference;
    try {
      return (
        kindOf(value) === 'reference' && !!reference.options.optional && !this.#registry.find(reference.name)
      );
    } catch {
      return false; // Defined, but faulty: linking the reference reports it.
    }
  };

  #find(name: string, variant: Variant, location: MapLocation | undefined): PlanNode | undefined {
    let node = variant.nodes.get(name);
    if (node) return node;
    let entry;
    try {
      entry = this.#registry.find(name);
    } catch (thrown) {
      throw together(apart(thrown).map((error) => within(error, [name], location)));
    }
    if (!entry) return undefined;
    const { data } = entry;
    const isAlias = aliasOf(data);
    const usual = data.kind === 'provided' && data.lifetime !== 'scoped' ? 'shared' : data.lifetime;
    const lifetime = isAlias || data.kind === 'provided' ? usual : (variant.lifetime ?? usual);
    // An instance has one node, however it is asked for: cycles are found by the identity of nodes.
    const isPlain = lifetime === usual && !isAlias && !variant.args && !variant.properties;
    node =
      isPlain && variant !== this.plain
        ? this.#find(name, this.plain, location)!
        : new PlanNode(name, entry, lifetime, variant);
    variant.nodes.set(name, node);
    return node;
  }

  #unknown(name: string, location: MapLocation | undefined): ComponentFactoryError {
    const suggests = !location || this.#suggestions++ < MAX_SUGGESTIONS;
    const advice = suggests ? suggest(name, this.#registry.names()) : '';
    return fault('UNKNOWN_COMPONENT', `unknown component ${quote(name)}.${advice}`, location, [name]);
  }
}
