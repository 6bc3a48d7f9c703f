import { kindOf } from '../support/brand.js';
import { isOffLimits } from '../classes/class-table.js';
import {
  splitFaults,
  fault,
  combineFaults,
  withPath,
  type ComponentFactoryError,
  type MapLocation,
} from '../errors/component-factory-error.js';
import { quote, suggest } from '../errors/text.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { SpecData } from '../specs/spec-data.js';
import type { Registry } from '../factory/registry.js';
import { PlanNode, SETTER, type Input, type Step, type Variant } from './plan-node.js';
import { recipeFor } from './template.js';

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

function setterFor(key: string): string {
  // Once it has been a key, a string is interned, and engines can then cache where the method is found.
  return Object.keys({ ['set' + key.replace(/^./u, (first) => first.toUpperCase())]: 0 })[0]!;
}

/**
 * The linked graph of a factory's components, made as far as it is needed. It is true to the registrations
 * of one moment: after any change, the factory starts a new one.
 */
export class Plan {
  readonly plain: Variant = { nodes: new Map() };
  /** The ready nodes, by name. Engines cache a lookup in an object made this way, but not in a `Map`. */
  readonly asked = Object.setPrototypeOf({}, null) as Record<string, PlanNode | undefined>;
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
  node(name: string, variant: Variant): PlanNode {
    const node = this.#find(name, variant, undefined);
    if (node) return node;
    throw this.#unknown(name, undefined, true);
  }

  /** Works out a node's steps, and finds the nodes that it refers to. */
  link(node: PlanNode): void {
    if (node.linked) return;
    node.linked = true;
    const { variant, lifetime } = node;
    const { data, slot } = node.entry;
    const { kind, target, origin, init, dispose } = data;
    const calls = kind !== 'value' && kind !== 'provided';
    if ((variant.args ?? variant.properties) && !calls && !aliasOf(data)) {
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
    const first =
      kind === 'method'
        ? this.#step(node, kind, [data.receiver, ...args], origin?.target, target as string)
        : this.#step(node, kind, args, origin?.target);
    const steps = (node.steps = [first]);
    const properties =
      calls && variant.properties ? new Map([...data.properties, ...variant.properties]) : data.properties;
    if (properties.size) {
      for (const [key, value] of properties) {
        const location = variant.properties?.has(key) ? undefined : origin?.properties.get(key);
        if (!this.#isAbsent(value))
          steps.push(this.#step(node, 'set', [value], location, setterFor(key), key));
      }
    }
    if (dispose && lifetime !== 'transient')
      steps.push(this.#step(node, 'dispose', [], origin?.dispose, dispose));
    if (init) steps.push(this.#step(node, 'init', [], origin?.init, init));
    node.inputs = steps[1] ? steps.flatMap((step) => step.inputs) : first.inputs;
    node.weight = Math.max(calls || first.parts ? 1 : 0, node.weight / VALUES_PER_OBJECT);
    if (kind === 'value' && !first.parts && first.inputs[0]?.kind === 'constant') {
      node.fixed = true;
      node.value = first.inputs[0].source;
    }
  }

  #step(
    node: PlanNode,
    kind: Step['kind'],
    args: readonly unknown[],
    location: MapLocation | undefined,
    method: string = '',
    key: string = '',
  ): Step {
    if (method && isOffLimits(method)) {
      node.faults.push(fault('INVALID_MAP', `the method ${quote(method)} cannot be wired`, location));
    }
    const recipe = recipeFor(args, this.#isAbsent);
    node.weight += recipe?.size ?? args.length;
    return {
      node,
      kind,
      method,
      key,
      inputs: (recipe?.placeholders ?? args).map((source) => this.#input(node, source, kind)),
      parts: recipe?.parts,
      shortcut: recipe
        ? -1
        : kind === 'class'
          ? args.length
          : kind === 'set' && node.lifetime === 'transient'
            ? SETTER
            : -1,
      makes: !node.steps.length,
      awaits: kind === 'function' || kind === 'method' || kind === 'init',
      location,
    };
  }

  #input(node: PlanNode, source: unknown, stepKind: Step['kind']): Input {
    const sourceKind = kindOf(source);
    let kind: Input['kind'] = sourceKind === 'env' ? sourceKind : 'constant';
    let target: PlanNode | undefined;
    if (sourceKind === 'reference') {
      const { name, options, location } = source as ComponentReference;
      // An alias hands on the way that it was asked for.
      const inherits = node.variant !== this.plain && aliasOf(node.entry.data);
      const variant = inherits ? node.variant : this.variantFor(options.shared);
      try {
        target = this.#find(name, variant, location);
        if (!target && !options.optional)
          throw this.#unknown(name, location, this.#suggestions++ < MAX_SUGGESTIONS);
      } catch (error) {
        for (const each of splitFaults(error)) node.faults.push(each);
      }
      if (target) kind = options.lazy ? 'lazy' : options.provider ? 'provider' : 'component';
      else source = undefined;
      // A transient is counted by its own weight.
      if (kind === 'component' && target!.lifetime === 'transient' && stepKind !== 'value') node.weight--;
    }
    return { kind, source, forSetter: stepKind === 'set', target, inCycle: false };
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
      throw combineFaults(splitFaults(thrown).map((error) => withPath(error, [name], location)));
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

  #unknown(name: string, location: MapLocation | undefined, suggests: boolean): ComponentFactoryError {
    const advice = suggests ? suggest(name, this.#registry.names()) : '';
    return fault('UNKNOWN_COMPONENT', `unknown component ${quote(name)}.${advice}`, location, [name]);
  }
}
