import { isOffLimits } from '../classes/class-table.js';
import {
  fault,
  splitFaults,
  type ComponentFactoryError,
  type MapLocation,
} from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { ComponentReference } from '../specs/component-reference.js';
import type { EnvironmentValue } from '../specs/environment-value.js';
import { aliasOf, isReference, setterFor } from '../specs/values.js';
import { kindOf } from '../support/brand.js';
import type { Edge, Input, Links, PlanNode, Step } from './plan-node.js';
import type { Premises, Registration } from './spec-source.js';
import { templateFor } from './template.js';

/** Copying this many values of a list or mapping counts as building one object. */
const VALUES_PER_OBJECT = 8;

/** What linking needs of the graph. */
export interface Lookup {
  readonly premises: Premises;
  /** Throws if there is no such component, or if it is defined wrongly. */
  targetOf(reference: ComponentReference, holder: PlanNode): PlanNode;
  /** The component at the end of any aliases, and `undefined` if `name` itself is unknown. */
  behindAliases(name: string): Registration | undefined;
}

/** Works out a node's steps, and finds the nodes that it refers to. */
export function link(node: PlanNode, lookup: Lookup): Links {
  return new Linker(node, lookup).link();
}

class Linker {
  readonly #node: PlanNode;
  readonly #lookup: Lookup;
  readonly #steps: Step[] = [];
  readonly #edges: Edge[] = [];
  readonly #faults: ComponentFactoryError[] = [];
  /** How many values its steps copy. */
  #values = 0;

  constructor(node: PlanNode, lookup: Lookup) {
    this.#node = node;
    this.#lookup = lookup;
  }

  link(): Links {
    const { name, spec, variant, lifetime, registration } = this.#node;
    const isMade = spec.kind !== 'value' && spec.kind !== 'provided';
    const hasOverrides = variant.args !== undefined || variant.properties !== undefined;
    if (hasOverrides && !isMade && !aliasOf(spec)) {
      this.#faults.push(
        fault('INVALID_ARGUMENT', `${quote(name)} is a value: it takes no arguments or properties`),
      );
    }
    const isLeaf = lifetime === 'shared' && this.#lookup.premises.isGiven(registration);
    if (!isLeaf) this.#addSteps(isMade);
    const makesObject = !isLeaf && (isMade || this.#steps[0]!.template !== undefined);
    const weight = Math.max(makesObject ? 1 : 0, this.#values / VALUES_PER_OBJECT);
    return { steps: this.#steps, edges: this.#edges, faults: this.#faults, weight };
  }

  /** Overrides apply to what is made. An alias hands them on to its target. */
  #addSteps(isMade: boolean): void {
    const { name, spec, variant, lifetime } = this.#node;
    const { kind, target, origin, init, dispose } = spec;
    if (isMade && target === undefined)
      this.#faults.push(fault('INVALID_MAP', `${quote(name)} has no class`));
    if (dispose !== undefined && spec.lifetime === 'transient') {
      const reason = `${quote(name)} is transient, so it is never disposed. Make it shared or scoped.`;
      this.#faults.push(fault('INVALID_MAP', reason, origin?.dispose));
    }

    const args = (isMade ? variant.args : undefined) ?? spec.args;
    if (kind === 'method') this.#addStep(kind, [spec.receiver, ...args], origin?.target, target as string);
    else this.#addStep(kind, args, origin?.target);

    const overridden = isMade ? variant.properties : undefined;
    const properties = overridden ? new Map([...spec.properties, ...overridden]) : spec.properties;
    if (properties.size > 0) {
      for (const [key, value] of properties) {
        const location = overridden?.has(key) ? undefined : origin?.properties.get(key);
        if (!this.#isAbsent(value)) this.#addStep('set', [value], location, setterFor(key), key);
      }
    }
    if (dispose !== undefined && lifetime !== 'transient')
      this.#addStep('dispose', [], origin?.dispose, dispose);
    if (init !== undefined) this.#addStep('init', [], origin?.init, init);
  }

  #addStep(
    kind: Step['kind'],
    args: readonly unknown[],
    location: MapLocation | undefined,
    method: string = '',
    key: string = '',
  ): void {
    if (method !== '' && isOffLimits(method)) {
      this.#faults.push(fault('INVALID_MAP', `the method ${quote(method)} cannot be wired`, location));
    }
    const template = templateFor(args, (value) => this.#isAbsent(value));
    this.#values += template?.size ?? args.length;
    const inputs = (template?.placeholders ?? args).map((source) => this.#inputFor(source, kind));
    this.#steps.push({ kind, method, key, inputs, template: template?.parts, location });
  }

  #inputFor(source: unknown, stepKind: Step['kind']): Input {
    const kind = kindOf(source);
    if (kind === 'env') return { kind, source: source as EnvironmentValue };
    if (kind !== 'reference') return { kind: 'constant', source };
    const edge = this.#edgeFor(source as ComponentReference, stepKind === 'set');
    if (!edge) return { kind: 'constant', source: undefined };
    // A transient is counted by its own weight.
    if (edge.kind === 'eager' && edge.target.lifetime === 'transient' && stepKind !== 'value') this.#values--;
    this.#edges.push(edge);
    return edge;
  }

  #edgeFor(source: ComponentReference, isForSetter: boolean): Edge | undefined {
    const { optional, lazy, provider } = source.options;
    if (optional && this.#isAbsent(source)) return undefined;
    try {
      const target = this.#lookup.targetOf(source, this.#node);
      const behind = optional ? this.#lookup.behindAliases(source.name) : undefined;
      const omissible =
        behind?.spec.kind === 'provided' && behind.spec.lifetime === 'scoped' ? behind : undefined;
      return {
        kind: lazy ? 'lazy' : provider ? 'provider' : 'eager',
        source,
        target,
        isForSetter,
        omissible,
      };
    } catch (error) {
      this.#faults.push(...splitFaults(error));
      return undefined;
    }
  }

  /** Whether the value is an optional reference to what is not there. */
  #isAbsent(value: unknown): boolean {
    if (!isReference(value) || !value.options.optional) return false;
    try {
      const behind = this.#lookup.behindAliases(value.name);
      if (!behind) return true;
      const { kind, lifetime } = behind.spec;
      return kind === 'provided' && lifetime !== 'scoped' && this.#lookup.premises.isWithheld(behind);
    } catch {
      return false; // Defined, but faulty: linking the reference reports it.
    }
  }
}
