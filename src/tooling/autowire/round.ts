// A round is one pass over the map, with the types that are known so far. Its result is an ordinary map.

import { diagnosticOf } from '../../errors/component-factory-error.js';
import type { Diagnostic } from '../../errors/diagnostic.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import { decoratedBy } from '../../maps/passes/decoration.js';
import type { Mapping, Tree } from '../../maps/tree.js';
import { sortedBy } from '../../support/lists.js';
import { charge, TOOLING_COST } from '../costs.js';
import type { Wiring } from '../wiring.js';
import { TypeAliases } from './aliases.js';
import { wireCall, type AutowiredCall } from './calls.js';
import { Candidates, type Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import {
  argumentsKeyOf,
  isAutowired,
  rewriteValues,
  rewritten,
  targetOf,
  undecided,
  withArguments,
} from './definitions.js';
import { definitionOf } from './discovered-definition.js';
import type { Draft } from './draft.js';
import {
  collectionOf,
  exceptableNames,
  isEmptyByMistake,
  readEvery,
  type CollectedList,
  type Excepted,
} from './every.js';
import type { Inventory } from './inventory.js';
import { Relations } from './relations.js';
import type { AutowireContext } from './slots.js';
import { obstacleIn } from './type-kinds.js';
import type { NeededComponent, WiredComponent } from './wire-result.js';

export class Round {
  /** The written definitions come first, in their order, and then the discovered ones by name. */
  readonly definitions = new Map<string, Definition>();
  /** These errors are in how the map is written. What could not be wired is in `wired` and `lists`. */
  readonly errors: Diagnostic[] = [];
  readonly wired: WiredComponent[] = [];
  readonly lists: CollectedList[] = [];
  /** Each of these decorators names a class that is only discovered. */
  readonly undecoratable = new Map<Definition, DiscoveredClass>();
  readonly context: AutowireContext;
  /** This is set if a written component's type may depend on what was decided, so that another round could know more. */
  isProvisional = false;

  readonly #offered: ReadonlyMap<string, DiscoveredClass>;
  readonly #needed = new Set<DiscoveredClass>();
  /** These discovered classes are needed, and not yet wired. */
  #pending: NeededComponent[] = [];
  #exceptable: ReadonlyMap<string, Excepted> | undefined;

  constructor(
    readonly draft: Draft,
    readonly wiring: Wiring,
    readonly inventory: Inventory,
    readonly classes: readonly DiscoveredClass[],
  ) {
    const { declarations } = inventory;
    const relations = new Relations(declarations);
    const shapes = new Map([...inventory.shapes].filter(([name]) => !draft.typeHolders.has(name)));
    const candidates = new Candidates(wiring, shapes, classes, relations);
    const aliases = new TypeAliases(inventory, relations);
    this.context = { declarations, relations, aliases, candidates, reasons: new Map(), collected: new Set() };
    const offered = classes.filter(({ exclusion }) => exclusion === undefined);
    this.#offered = new Map(offered.map((each) => [each.name, each]));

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

  get hasFailures(): boolean {
    return this.wired.some(({ call }) => call.failures.length > 0);
  }

  /** Tells whether some parameter or list has no candidate at all. */
  get hasMissing(): boolean {
    return (
      this.wired.some(({ call }) => call.failures.some(({ kind }) => kind === 'none')) ||
      this.lists.some(isEmptyByMistake)
    );
  }

  /** Only a written component can be decorated. Linking would call a discovered one unknown, or find it by chance. */
  #rejectDecorator(decorator: Definition): Definition {
    const discovered = this.#offered.get(decoratedBy(decorator)!);
    if (!discovered) return rewritten(decorator, decorator.read().value);
    this.undecoratable.set(decorator, discovered);
    return rewritten(decorator, undecided(decorator.at));
  }

  #wireWritten(definition: Definition): Definition {
    const component: NeededComponent = { name: definition.name, root: definition };
    const values: Mapping[] = [];
    const tree = rewriteValues(definition.read().value, (every) => this.#every(component, every), values);
    const references = new Set(values.flatMap((value) => targetOf(value) ?? []));
    for (const name of references) {
      if (this.draft.written.has(name) || !this.#offered.has(name)) continue;
      this.#require(this.#offered.get(name), component);
      this.isProvisional = true;
    }

    const whole = rewritten(definition, tree);
    const call = this.#callOf(whole, references);
    // An autowired component that has no call is faulty, and its draft shows the fault.
    if (!call) return isAutowired(definition) ? this.draft.definitions.get(definition.name)! : whole;
    const args = this.#wire(component, call);
    const isCallTyped = call.overloads.length > 1 || call.overloads.some(({ result }) => result);
    if (isCallTyped && !definition.peek('as')) this.isProvisional = true;
    return rewritten(whole, withArguments(whole, args));
  }

  #callOf(definition: Definition, references: ReadonlySet<string>): AutowiredCall | undefined {
    const { name, source } = definition;
    const { partOf = name, undecorated = name, wrapping } = this.wiring.map.layerOf(name) ?? {};
    const { callees, shapes } = this.inventory;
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
    const overloads = this.inventory.declarations.overloadsOf(classes, 'construct');
    return level.map((component, i) => {
      const discovered = component.discovered!;
      const call = { whole: component.name, at: 0, overloads: overloads[i]!, shape: discovered.instance };
      return definitionOf(discovered, this.#wire(component, call));
    });
  }

  #wire(component: NeededComponent, autowired: AutowiredCall): Tree {
    const call = wireCall(this.context, autowired);
    this.wired.push({ component, whole: autowired.whole, call });
    this.#use(call.uses, component);
    // The type of a written `every` is known only in the next round.
    if (call.uses.some(({ shape }) => shape.form === 'top')) this.isProvisional = true;
    return call.tree;
  }

  #use(candidates: readonly Candidate[], holder: NeededComponent): void {
    const cost = (this.context.reasons.size + candidates.length) * TOOLING_COST.autowiredReference;
    charge(this.wiring.budget, 'autowiring', cost);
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
    const exceptable = (): ReadonlyMap<string, Excepted> =>
      (this.#exceptable ??= exceptableNames(this.context.candidates, this.classes, this.wiring));
    const every = readEvery(value, source, exceptable);
    // An unknown type has been reported, or listed as unchecked, at its component in `typeHolders`.
    const holder = this.draft.holderOf(value, source);
    const shape = this.inventory.shapes.get(holder);
    const obstacle = shape && obstacleIn(shape);
    if (shape && obstacle === 'primitive') {
      const type = this.inventory.declarations.nameOf(shape);
      every.reader.fail(
        every.at,
        `${name}: { every } needs a class, an interface or an object type, and nothing is collected as ${type}`,
      );
    }
    this.errors.push(...every.reader.faults.map(diagnosticOf));
    if (!shape || obstacle || every.reader.faults.length > 0) return undecided(every.at);

    const whole = this.wiring.map.layerOf(name)?.partOf ?? name;
    const members = this.context.candidates.every(shape, whole, every.excepted);
    const wanted = { shape, annotations: this.inventory.annotationsOf(holder) };
    const list = { component, whole, every, wanted, members };
    this.lists.push(list);
    this.#use(members, component);
    return isEmptyByMistake(list) ? undecided(every.at) : collectionOf(every, members, this.context);
  }
}
