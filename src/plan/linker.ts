import { COST, costOf, overBudget } from '../errors/budget.js';
import {
  fault,
  isOverLimit,
  splitFaults,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { advise, type SourceRange } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { aliasOf, followAliases, forwardingOf } from '../specs/aliases.js';
import { indirectionOf, type ComponentReference } from '../specs/component-reference.js';
import { setterFor } from '../specs/setters.js';
import { isPlaceholder, toValue, UNDEFINED, type Value, type ValueOfKind } from '../specs/values.js';
import { isOffLimits } from '../support/brand.js';
import { faultOfAlias } from './alias-rules.js';
import { Expansion, isExpanded, type ExpandedValue, type ExpansionHost } from './expansion.js';
import type { ChosenSpec, Lookup } from './lookup.js';
import {
  isFromFile,
  type Edge,
  type Input,
  type Links,
  type OverrideSlot,
  type PlanNode,
  type Step,
} from './plan-node.js';
import { templateFor, type Omissions } from './template.js';

/** Copying this many values of a list or mapping counts as building one object. */
export const VALUES_PER_OBJECT = 8;

/** Works out a node's steps, and finds the nodes that it refers to. */
export function link(node: PlanNode, lookup: Lookup): Links {
  return new Linker(node, lookup).link();
}

class Linker implements ExpansionHost, Omissions {
  readonly #steps: Step[] = [];
  readonly #edges: Edge[] = [];
  readonly #faults: ComponentFactoryError[] = [];
  /** How many values the node's steps copy. */
  #values = 0;
  /** What the node has taken of the budget. */
  #cost = 0;
  /** Once a limit is passed, looking for more targets could exhaust the heap. */
  #isOverLimit = false;
  #expansion: Expansion | undefined;

  constructor(
    private readonly node: PlanNode,
    private readonly lookup: Lookup,
  ) {}

  link(): Links {
    const { name, spec, variant, lifetime, registration } = this.node;
    const isMade = spec.kind !== 'value' && spec.kind !== 'provided';
    const hasOverrides = variant.args !== undefined || variant.properties !== undefined;
    if (hasOverrides && !isMade && !aliasOf(spec)) {
      const reason = `${quote(name)} is a value: it takes no arguments or properties`;
      this.#faults.push(fault('INVALID_ARGUMENT', reason));
    }
    this.#spendIfFromFile(COST.component);
    const isLeaf = lifetime === 'shared' && !this.node.needs && this.lookup.assumptions.isGiven(registration);
    if (!isLeaf) this.#addSteps(isMade);
    const makesObject = !isLeaf && (isMade || this.#steps[0]!.template !== undefined);
    const weight = Math.max(makesObject ? 1 : 0, this.#values / VALUES_PER_OBJECT);
    const { collected, hasAlternatives } = this.#expansion ?? {};
    const steps = this.#steps;
    return { steps, edges: this.#edges, faults: this.#faults, weight, collected, hasAlternatives };
  }

  report(thrown: unknown): void {
    for (const error of splitFaults(thrown)) if (this.spend(costOf(error))) this.#faults.push(error);
    this.#isOverLimit ||= isOverLimit(thrown);
  }

  spend(values: number): boolean {
    if (this.#isOverLimit) return false;
    const { name, spec, lifetime } = this.node;
    this.#cost += values;
    // A component that is asked for with another lifetime has a second node.
    const owner = lifetime === spec.lifetime ? name : `${lifetime} ${name}`;
    if (this.lookup.budget.spendFor(owner, this.#cost)) return true;
    this.#faults.push(overBudget(spec.origin?.name));
    this.#isOverLimit = true;
    return false;
  }

  #spendIfFromFile(values: number): void {
    if (isFromFile(this.node)) this.spend(values);
  }

  /** Few components need an expansion, so it is made at first use. */
  get #expanding(): Expansion {
    return (this.#expansion ??= new Expansion(this.node, this.lookup, this));
  }

  /** Overrides apply to a component that is made by a call. An alias passes them on to its target. */
  #addSteps(isMade: boolean): void {
    const { name, spec, variant, lifetime } = this.node;
    const { kind, target, origin, init, dispose } = spec;
    if (isMade && target === undefined && !spec.wasAlias)
      this.#faults.push(fault('INVALID_MAP', `${quote(name)} has no class`));
    if (dispose !== undefined && spec.lifetime === 'transient' && !aliasOf(spec)) {
      const message = `${quote(name)} is transient, so it is never disposed.`;
      this.#faults.push(fault('INVALID_MAP', advise(message, 'Make it shared or scoped.'), origin?.dispose));
    }

    const args = ((isMade ? variant.args : undefined) ?? spec.args).map(toValue);
    if (kind === 'method') {
      const receiver = toValue(spec.receiver);
      if (this.isOmitted(receiver)) {
        const reason = `${quote(spec.receiver!.name)} is omitted, so it has no method ${quote(target as string)}`;
        this.#faults.push(fault('INVALID_MAP', reason, origin?.target));
      }
      this.#addStep(kind, [receiver, ...args], origin?.target, target as string);
    } else {
      this.#addStep(kind, args, origin?.target);
    }

    const overridden = isMade ? variant.properties : undefined;
    const properties = overridden ? new Map([...spec.properties, ...overridden]) : spec.properties;
    if (properties.size > 0) {
      for (const [key, written] of properties) {
        const given = toValue(written);
        const value = given.kind === 'choice' ? this.#expanding.of(given) : given;
        const location = overridden?.has(key) ? undefined : origin?.properties.get(key);
        if (!this.isAbsent(value)) this.#addStep('set', [value], location, setterFor(key), key);
      }
    }
    if (dispose !== undefined && lifetime !== 'transient')
      this.#addStep('dispose', [], origin?.dispose, dispose);
    for (const { method, args, location } of spec.calls ?? [])
      this.#addStep('call', args.map(toValue), location, method);
    if (init !== undefined) this.#addStep('init', [], origin?.init, init);
    const misuse = faultOfAlias(this.node, this.lookup);
    if (misuse) this.#faults.push(misuse);
  }

  #addStep(
    kind: Step['kind'],
    args: readonly Value[],
    location: SourceRange | undefined,
    method: string = '',
    key: string = '',
  ): void {
    let template = templateFor(args, this);
    let values: readonly Value[] = template?.placeholders ?? args;
    this.#spendIfFromFile(values.filter(isPlaceholder).length * COST.edge);
    while (!values.every(isExpanded)) {
      const expanded = template
        ? this.#expanding.ofTemplate(template)
        : values.map((arg) => this.#expanding.of(arg));
      template = templateFor(expanded, this);
      values = template?.placeholders ?? expanded;
    }
    if (method !== '' && isOffLimits(method)) {
      this.#faults.push(fault('INVALID_MAP', `the method ${quote(method)} cannot be wired`, location));
    }
    this.#values += template?.size ?? values.length;
    const inputs = values.map((value) => this.#inputFor(value, kind));
    this.#steps.push({ kind, method, key, inputs, template: template?.parts, location });
  }

  #inputFor(value: ExpandedValue, stepKind: Step['kind']): Input {
    switch (value.kind) {
      case 'reference':
        return this.#inputForReference(value, stepKind);
      case 'env':
        // A default of type json is parsed at each use, and may hold a value for every two characters.
        if (value.source.type === 'json') this.#values += (value.source.fallback?.length ?? 0) / 2;
        return value;
      case 'export':
        return value;
      case 'omitted':
        return UNDEFINED;
      case 'constant':
        if (!this.node.variant.parameters?.has(value.source)) return value;
        return { kind: 'parameter', source: value.source as OverrideSlot };
      // A collection that the template does not rebuild is the program's own.
      case 'list':
      case 'object':
      case 'map':
        return { kind: 'constant', source: value.source };
    }
  }

  #inputForReference(reference: ValueOfKind<'reference'>, stepKind: Step['kind']): Input {
    if (this.isAbsent(reference) || this.#isOverLimit) return UNDEFINED;
    // No proxy can stand for a component that is switched off.
    const { name, options } = reference.source;
    if (options.lazy && !options.property && this.lookup.absenceOf(name)) return UNDEFINED;
    const edge = this.#edgeFor(reference.source, stepKind === 'set' || stepKind === 'call');
    if (!edge) return UNDEFINED;
    // A transient is counted by its own weight.
    if (edge.kind === 'eager' && edge.target.lifetime === 'transient' && stepKind !== 'value') this.#values--;
    this.#edges.push(edge);
    return edge;
  }

  #edgeFor(source: ComponentReference, isForSetter: boolean): Edge | undefined {
    const { optional } = source.options;
    try {
      const target = this.lookup.targetOf(source, this.node);
      const { tags, partOf } = this.node.spec;
      if (target.spec.kind === 'value' && (tags ?? partOf) !== undefined)
        this.#expanding.checkNamedList(source);
      if (source.options.lazy && forwardingOf(this.node.spec) === source) this.#checkLazyAlias(source);
      const behind = optional ? this.lookup.behindAliases(source.name) : undefined;
      const indirection = indirectionOf(source.options);
      // A `withScope` function opens a new scope, so it does not matter what the holder's scope omits.
      const omissible =
        indirection !== 'withScope' && behind?.spec.kind === 'provided' && behind.spec.lifetime === 'scoped'
          ? behind.registration
          : undefined;
      const kind = indirection === undefined || indirection === 'promise' ? 'eager' : indirection;
      return { kind, source, target, isForSetter, omissible };
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  /** A lazy reference breaks a cycle of objects, but a circle of nothing but aliases has no object to stand for. */
  #checkLazyAlias({ location }: ComponentReference): void {
    const find = (name: string): ChosenSpec | undefined => {
      try {
        return this.lookup.behindAliases(name);
      } catch {
        return undefined; // A faulty component is reported when the proxy is used.
      }
    };
    const names = followAliases<ChosenSpec>(this.node, find, forwardingOf).map(({ name }) => name);
    const end = names.indexOf(this.node.name, 1);
    if (end < 0) return;
    const reason = `circular dependency: lazy ${quote(this.node.name)} stands for nothing but itself`;
    this.#faults.push(fault('CIRCULAR_DEPENDENCY', reason, location, names.slice(1, end + 1)));
  }

  /** Whether the value is `{ omitted: true }`, or a reference to a component that is. */
  isOmitted(value: Value): boolean {
    if (value.kind !== 'reference' || this.#isOverLimit) return value.kind === 'omitted';
    return this.lookup.absenceOf(value.source.name) === 'omitted';
  }

  /** Whether the value is omitted, or is an optional reference to what is not there or is switched off. */
  isAbsent(value: Value): boolean {
    if (this.isOmitted(value)) return true;
    if (value.kind !== 'reference' || !value.source.options.optional || this.#isOverLimit) return false;
    try {
      const behind = this.lookup.behindAliases(value.source.name);
      if (!behind || this.lookup.absenceOf(value.source.name)) return true;
      const isSuppliedToFactory = behind.spec.kind === 'provided' && behind.spec.lifetime !== 'scoped';
      return isSuppliedToFactory && this.lookup.assumptions.isWithheld(behind.registration);
    } catch (error) {
      if (isOverLimit(error)) this.report(error);
      return false; // The target is defined but faulty, and linking the reference reports that.
    }
  }
}
