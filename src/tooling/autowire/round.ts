// A round is one pass over the map, with the types that are known so far. Its result is an ordinary map.

import { diagnosticOf } from '../../errors/component-factory-error.js';
import type { Diagnostic } from '../../errors/diagnostic.js';
import { COMMON_KEYS } from '../../maps/definitions/component.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import { VALUE_KEYS } from '../../maps/definitions/values.js';
import { decoratedBy } from '../../maps/passes/decoration.js';
import type { Mapping, Tree } from '../../maps/tree.js';
import { TAGGED_FLAGS } from '../../specs/tags.js';
import { sortedBy } from '../../support/lists.js';
import { charge, TOOLING_COST } from '../costs.js';
import type { Wiring } from '../wiring.js';
import { wireCall, type AutowiredCall } from './calls.js';
import { Candidates, type Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import {
  argumentsKeyOf,
  isAutowired,
  list,
  mapping,
  record,
  rewriteValues,
  rewritten,
  scalar,
  undecided,
  withArguments,
} from './definitions.js';
import { definitionOf } from './discovered-definition.js';
import type { Draft } from './draft.js';
import { Explainer } from './explainer.js';
import type { Inventory } from './inventory.js';
import type { Reasons } from './reasons.js';
import { Relations } from './relations.js';
import { obstacleIn, type AutowireContext } from './slots.js';
import type { NeededComponent, WireResult } from './wire-result.js';

export class Round {
  /** The written definitions come first, in their order, and then the discovered ones by name. */
  readonly definitions = new Map<string, Definition>();
  readonly errors: Diagnostic[] = [];
  /** These errors only say that a class or function is unknown, which linking may have said already. */
  readonly uncallable = new Set<Diagnostic>();
  readonly unchecked: Diagnostic[];
  readonly reasons: Reasons = new Map();
  /** This is set if some parameter or list has no candidate at all. */
  hasMissing = false;
  /** This is set if a written component's type may depend on what was decided, so that another round could know more. */
  isProvisional = false;

  readonly #wiring: Wiring;
  readonly #draft: Draft;
  readonly #inventory: Inventory;
  readonly #context: AutowireContext;
  readonly #explainer: Explainer;
  readonly #offered: ReadonlyMap<string, DiscoveredClass>;
  readonly #needed = new Set<DiscoveredClass>();
  /** These discovered classes are needed, and not yet wired. */
  #pending: NeededComponent[] = [];

  constructor(draft: Draft, wiring: Wiring, inventory: Inventory, classes: readonly DiscoveredClass[]) {
    const { declarations } = inventory;
    const relations = new Relations(declarations);
    const shapes = new Map([...inventory.shapes].filter(([name]) => !draft.typeHolders.has(name)));
    this.#wiring = wiring;
    this.#draft = draft;
    this.#inventory = inventory;
    const candidates = new Candidates(wiring, shapes, classes, relations);
    this.#context = { declarations, relations, candidates, reasons: this.reasons };
    this.#explainer = new Explainer(this.#context, classes);
    const offered = classes.filter(({ exclusion }) => exclusion === undefined);
    this.#offered = new Map(offered.map((each) => [each.name, each]));
    this.unchecked = [...this.#offered.values()].flatMap(
      (each) => this.#explainer.unresolvedBase(each) ?? [],
    );

    for (const [name, definition] of draft.written) {
      const wired = draft.decoratesUnwritten(definition)
        ? this.#rejectDecorator(definition)
        : this.#wireWritten(definition);
      this.definitions.set(name, wired);
    }
    const discovered: Definition[] = [];
    while (this.#pending.length > 0)
      for (const definition of this.#wireDiscovered()) discovered.push(definition);
    for (const definition of sortedBy(discovered, ({ name }) => [name]))
      this.definitions.set(definition.name, definition);
  }

  /** Only a written component can be decorated. Linking would call a discovered one unknown, or find it by chance. */
  #rejectDecorator(decorator: Definition): Definition {
    const discovered = this.#offered.get(decoratedBy(decorator)!);
    if (!discovered) return rewritten(decorator, decorator.read().value);
    this.errors.push(this.#explainer.undecoratable(decorator, discovered));
    return rewritten(decorator, undecided(decorator.at));
  }

  #wireWritten(definition: Definition): Definition {
    const component: NeededComponent = { name: definition.name, root: definition };
    const references = new Set<string>();
    const tree = rewriteValues(definition.read().value, (every) => this.#every(component, every), references);
    for (const name of references) {
      if (this.#draft.written.has(name) || !this.#offered.has(name)) continue;
      this.#require(this.#offered.get(name), component);
      this.isProvisional = true;
    }

    const whole = rewritten(definition, tree);
    const call = this.#callOf(whole, references);
    // An autowired component that has no call is faulty, and its draft shows the fault.
    if (!call) return isAutowired(definition) ? this.#draft.definitions.get(definition.name)! : whole;
    const args = this.#accept(component, wireCall(this.#context, call));
    const isCallTyped = call.overloads.length > 1 || call.overloads.some(({ result }) => result);
    if (isCallTyped && !definition.peek('as')) this.isProvisional = true;
    return rewritten(whole, withArguments(whole, args));
  }

  #callOf(definition: Definition, references: ReadonlySet<string>): AutowiredCall | undefined {
    const { name, source } = definition;
    const { partOf = name, undecorated = name, wrapping } = this.#wiring.map.layerOf(name) ?? {};
    const { callees, shapes } = this.#inventory;
    const callee = callees.get(undecorated);
    if (!callee) return undefined;

    const given = definition.peek(argumentsKeyOf(definition)!)?.value;
    const reader = new FieldReader(source);
    const named =
      given?.kind === 'mapping'
        ? [...reader.members(given, 'parameter')].map(([key, member]) => ({ ...member, key }))
        : [];
    this.errors.push(...reader.faults.map(diagnosticOf));
    const inner = wrapping && !references.has(wrapping.name) ? shapes.get(wrapping.inner) : undefined;
    return {
      whole: partOf,
      at: (definition.peek('className') ?? definition.peek('factory'))!.value.at,
      overloads: callee.overloads,
      first: given?.kind === 'list' ? given.items : [],
      named,
      firstShapes: () => callee.argumentShapes(),
      shape: shapes.get(undecorated)!,
      wrapped: inner && { name: wrapping!.name, shape: inner },
    };
  }

  /** The discovered classes are wired one level at a time, so that the compiler is asked in batches. */
  #wireDiscovered(): Definition[] {
    const level = this.#pending;
    this.#pending = [];
    const classes = level.map(({ discovered }) => discovered!.value);
    const overloads = this.#inventory.declarations.overloadsOf(classes, 'construct');
    return level.map((component, i) => {
      const discovered = component.discovered!;
      if (discovered.entry && !discovered.entry.specifier)
        this.errors.push(this.#explainer.unexported(component));
      const call = { whole: component.name, at: 0, overloads: overloads[i]!, shape: discovered.instance };
      return definitionOf(discovered, this.#accept(component, wireCall(this.#context, call)));
    });
  }

  #accept(component: NeededComponent, { tree, uses, failures }: WireResult): Tree {
    this.#use(uses, component);
    const errors = failures.length > 0 ? this.#explainer.explain(component, failures) : [];
    this.errors.push(...errors);
    if (failures[0]?.kind === 'untyped') this.uncallable.add(errors[0]!);
    if (failures.some(({ kind }) => kind === 'none')) this.hasMissing = true;
    return tree!;
  }

  #use(candidates: readonly Candidate[], holder: NeededComponent): void {
    const cost = (this.reasons.size + candidates.length) * TOOLING_COST.autowiredReference;
    charge(this.#wiring.budget, 'autowiring', cost);
    for (const { discovered } of candidates) this.#require(discovered, holder);
  }

  #require(discovered: DiscoveredClass | undefined, via: NeededComponent): void {
    if (!discovered || this.#needed.has(discovered)) return;
    this.#needed.add(discovered);
    this.#pending.push({ name: discovered.name, root: via.root, via, discovered });
  }

  /** Replaces an `{ every }` by the collection of its candidates. */
  #every(component: NeededComponent, value: Mapping): Mapping {
    const { name, source } = component.root;
    const { at } = value;
    const reader = new FieldReader(source);
    const fields = reader.fields(value);
    reader.allow(fields, [...VALUE_KEYS.every, ...COMMON_KEYS], '{ every }');
    const type = reader.word(fields.get('type'), ['map', 'object']);
    const [optional, lazy, provider] = TAGGED_FLAGS.map((key) => reader.flag(fields.get(key)));
    reader.name(fields.get('every'));
    if (lazy && provider) reader.fail(at, '{ every } takes lazy or provider, not both');

    // An unknown type has been reported, or listed as unchecked, at its component in `typeHolders`.
    const wanted = this.#inventory.shapes.get(this.#draft.holderOf(value, source));
    const isUsable = wanted !== undefined && obstacleIn(wanted) === undefined;
    if (wanted && obstacleIn(wanted) === 'primitive')
      reader.fail(
        at,
        `${name}: { every } needs a class, an interface or an object type, and nothing is collected as ${this.#inventory.declarations.nameOf(wanted)}`,
      );
    const whole = this.#wiring.map.layerOf(name)?.partOf ?? name;
    const members: Candidate[] = isUsable ? this.#context.candidates.every(wanted, whole) : [];
    if (isUsable && members.length === 0 && !optional) {
      reader.fail(at, this.#explainer.emptyList(component, wanted));
      this.hasMissing = true;
    }
    this.errors.push(...reader.faults.map(diagnosticOf));
    if (!isUsable || reader.faults.length > 0) return undecided(at);

    this.#use(members, component);
    const options = { ...(lazy && { lazy }), ...(provider && { provider }) };
    const references = members.map(({ name: componentRef, discovered }) => {
      const reference = record({ componentRef, ...options }, at);
      this.reasons.set(reference, { rule: 'every candidate', isDiscovered: discovered !== undefined });
      return reference;
    });
    const byName = members.map((member, i) => [member.name, references[i]!] as const);
    const collection = type ? mapping(byName, at) : list(references, at);
    return mapping(Object.entries({ collection, ...(type === 'map' && { type: scalar(type, at) }) }), at);
  }
}
