import {
  fault,
  isOverLimit,
  splitFaults,
  type ComponentFactoryError,
  type MapLocation,
} from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { indirectionOf, type ComponentReference } from '../specs/component-reference.js';
import type { EnvironmentValue } from '../specs/environment-value.js';
import type { ExportedValue } from '../specs/exported-value.js';
import { aliasOf, isReference, setterFor } from '../specs/values.js';
import { isOffLimits, kindOf } from '../support/brand.js';
import { Expansion, isExpandable } from './expansion.js';
import type { Edge, Input, Links, Parameter, PlanNode, Step } from './plan-node.js';
import type { Lookup } from './lookup.js';
import { templateFor } from './template.js';

/** Copying this many values of a list or mapping counts as building one object. */
export const VALUES_PER_OBJECT = 8;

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
  #copied = 0;
  /** Once a target has passed a limit, to look for the others could exhaust the heap. */
  #isOverLimit = false;
  #expansion: Expansion | undefined;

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
    const isLeaf = lifetime === 'shared' && !this.#node.needs && this.#lookup.premises.isGiven(registration);
    if (!isLeaf) this.#addSteps(isMade);
    const makesObject = !isLeaf && (isMade || this.#steps[0]!.template !== undefined);
    const weight = Math.max(makesObject ? 1 : 0, this.#values / VALUES_PER_OBJECT);
    const collected = this.#expansion?.collected;
    return {
      steps: this.#steps,
      edges: this.#edges,
      faults: this.#faults,
      weight,
      copied: this.#copied,
      collected,
    };
  }

  /** Few components need one. */
  get #expanding(): Expansion {
    return (this.#expansion ??= new Expansion(this.#node, this.#lookup, this.#faults));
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
      for (const [key, written] of properties) {
        const value = isExpandable(written) ? this.#expanding.of(written) : written;
        const location = overridden?.has(key) ? undefined : origin?.properties.get(key);
        if (!this.#isAbsent(value)) this.#addStep('set', [value], location, setterFor(key), key);
      }
    }
    if (dispose !== undefined && lifetime !== 'transient')
      this.#addStep('dispose', [], origin?.dispose, dispose);
    for (const { method, args, location } of spec.calls ?? []) this.#addStep('call', args, location, method);
    if (init !== undefined) this.#addStep('init', [], origin?.init, init);
  }

  #addStep(
    kind: Step['kind'],
    args: readonly unknown[],
    location: MapLocation | undefined,
    method: string = '',
    key: string = '',
  ): void {
    const template = templateFor(args, (value) => this.#isAbsent(value));
    if ((template?.placeholders ?? args).some(isExpandable)) {
      const expansion = this.#expanding;
      const expanded = template ? expansion.ofTemplate(template) : args.map((arg) => expansion.of(arg));
      return this.#addStep(kind, expanded, location, method, key);
    }
    if (method !== '' && isOffLimits(method)) {
      this.#faults.push(fault('INVALID_MAP', `the method ${quote(method)} cannot be wired`, location));
    }
    this.#copied += template?.size ?? 0;
    this.#values += template?.size ?? args.length;
    const inputs = (template?.placeholders ?? args).map((source) => this.#inputFor(source, kind));
    this.#steps.push({ kind, method, key, inputs, template: template?.parts, location });
  }

  #inputFor(source: unknown, stepKind: Step['kind']): Input {
    const kind = kindOf(source);
    if (this.#node.variant.parameters?.has(source)) return { kind: 'parameter', source: source as Parameter };
    if (kind === 'env') return { kind, source: source as EnvironmentValue };
    if (kind === 'export') return { kind, source: source as ExportedValue };
    if (kind !== 'reference') return { kind: 'constant', source };
    const edge = this.#edgeFor(source as ComponentReference, stepKind === 'set' || stepKind === 'call');
    if (!edge) return { kind: 'constant', source: undefined };
    // A transient is counted by its own weight.
    if (edge.kind === 'eager' && edge.target.lifetime === 'transient' && stepKind !== 'value') this.#values--;
    this.#edges.push(edge);
    return edge;
  }

  #edgeFor(source: ComponentReference, isForSetter: boolean): Edge | undefined {
    const { optional } = source.options;
    if ((optional && this.#isAbsent(source)) || this.#isOverLimit) return undefined;
    try {
      const target = this.#lookup.targetOf(source, this.#node);
      const { tags, partOf } = this.#node.spec;
      if (target.spec.kind === 'value' && (tags ?? partOf) !== undefined)
        this.#expanding.checkNamedList(source);
      const behind = optional ? this.#lookup.behindAliases(source.name) : undefined;
      const indirection = indirectionOf(source.options);
      // A `withScope` function has a scope of its own, which the holder's says nothing about.
      const omissible =
        indirection !== 'withScope' && behind?.spec.kind === 'provided' && behind.spec.lifetime === 'scoped'
          ? behind.registration
          : undefined;
      return {
        kind: indirection === undefined || indirection === 'promise' ? 'eager' : indirection,
        source,
        target,
        isForSetter,
        omissible,
      };
    } catch (error) {
      this.#faults.push(...splitFaults(error));
      this.#isOverLimit = isOverLimit(error);
      return undefined;
    }
  }

  /** Whether the value is an optional reference to what is not there. */
  #isAbsent(value: unknown): boolean {
    if (!isReference(value) || !value.options.optional || this.#isOverLimit) return false;
    try {
      const behind = this.#lookup.behindAliases(value.name);
      if (!behind) return true;
      const { kind, lifetime } = behind.spec;
      return (
        kind === 'provided' && lifetime !== 'scoped' && this.#lookup.premises.isWithheld(behind.registration)
      );
    } catch (error) {
      this.#isOverLimit = isOverLimit(error);
      if (this.#isOverLimit) this.#faults.push(...splitFaults(error));
      return false; // Defined, but faulty: linking the reference reports it.
    }
  }
}
