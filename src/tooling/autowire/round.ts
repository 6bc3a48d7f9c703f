// One pass over the map, with the types that its components are known to have. Its result is an ordinary map.

import { COMMON_KEYS } from '../../maps/definitions/component.js';
import type { Definition } from '../../maps/definitions/definition.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import { VALUE_KEYS } from '../../maps/definitions/values.js';
import type { Mapping, Tree } from '../../maps/tree.js';
import { TAGGED_FLAGS } from '../../specs/tags.js';
import { sortedBy } from '../../support/lists.js';
import { problemOf, type Gap, type Problem } from '../problems.js';
import type { Wiring } from '../wiring.js';
import { wireCall, type Call } from './calls.js';
import { Candidates, type Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import {
  argumentsKeyOf,
  decoratedBy,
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
import type { Outcome, Reached } from './outcome.js';
import type { Reasons } from './reasons.js';
import { Relations } from './relations.js';
import { obstacleIn, type Knowledge } from './slots.js';

export class Round {
  /** The written ones in their order, and then the discovered by name. */
  readonly definitions = new Map<string, Definition>();
  readonly problems: Problem[] = [];
  /** The problems that only say that a class or function is unknown, which linking may have said already. */
  readonly untyped = new Set<Problem>();
  readonly gaps: Gap[];
  readonly reasons: Reasons = new Map();
  /** Whether something has no candidate at all. */
  isLacking = false;
  /** Whether a written component's type may depend on what was decided, so that another round could know more. */
  isProvisional = false;

  readonly #wiring: Wiring;
  readonly #draft: Draft;
  readonly #inventory: Inventory;
  readonly #knowledge: Knowledge;
  readonly #explainer: Explainer;
  readonly #offered: ReadonlyMap<string, DiscoveredClass>;
  readonly #reached = new Map<string, Reached>();
  /** The discovered classes that are needed, and not yet wired. */
  #pending: Reached[] = [];

  constructor(
    written: ReadonlyMap<string, Definition>,
    draft: Draft,
    wiring: Wiring,
    inventory: Inventory,
    classes: readonly DiscoveredClass[],
  ) {
    const { oracle } = inventory;
    const relations = new Relations(oracle);
    const shapes = new Map([...inventory.shapes].filter(([name]) => !draft.typeHolders.has(name)));
    this.#wiring = wiring;
    this.#draft = draft;
    this.#inventory = inventory;
    this.#knowledge = {
      oracle,
      relations,
      reasons: this.reasons,
      candidates: new Candidates(wiring, shapes, classes, relations),
    };
    this.#explainer = new Explainer(this.#knowledge, classes);
    this.#offered = new Map(
      classes.filter(({ exclusion }) => exclusion === undefined).map((each) => [each.name, each]),
    );
    this.gaps = [...this.#offered.values()].flatMap((each) => this.#explainer.gapIn(each) ?? []);

    for (const [name, definition] of written)
      this.definitions.set(
        name,
        written.has(decoratedBy(definition) ?? name)
          ? this.#wireWritten(definition)
          : this.#refuse(definition),
      );
    const discovered: Definition[] = [];
    while (this.#pending.length > 0)
      for (const definition of this.#wireDiscovered()) discovered.push(definition);
    for (const definition of sortedBy(discovered, ({ name }) => [name]))
      this.definitions.set(definition.name, definition);
  }

  /** For a decorator of what is not written. Linking would say that there is no such name, or else find it by chance. */
  #refuse(decorator: Definition): Definition {
    const discovered = this.#offered.get(decoratedBy(decorator)!);
    if (!discovered) return rewritten(decorator, decorator.read().value);
    this.problems.push(this.#explainer.undecoratable(decorator, discovered));
    return rewritten(decorator, undecided(decorator.at));
  }

  #wireWritten(definition: Definition): Definition {
    const reached: Reached = {
      name: definition.name,
      root: definition,
      via: undefined,
      discovered: undefined,
    };
    const references = new Set<string>();
    const tree = rewriteValues(definition.read().value, {
      every: (value) => this.#every(reached, value),
      reference: (name) => void references.add(name),
    });
    for (const name of references) {
      if (!this.#draft.unknownNames.has(name) || !this.#offered.has(name)) continue;
      this.#reach(this.#offered.get(name), reached);
      this.isProvisional = true;
    }

    const whole = rewritten(definition, tree);
    const call = this.#callOf(whole, references);
    // An autowired component that has no call is faulty, and its draft shows the fault.
    if (!call) return isAutowired(definition) ? this.#draft.definitions.get(definition.name)! : whole;
    const args = this.#settle(reached, wireCall(this.#knowledge, call));
    const isCallTyped = call.overloads.length > 1 || call.overloads.some(({ result }) => result);
    if (isCallTyped && !definition.peek('as')) this.isProvisional = true;
    return rewritten(whole, withArguments(whole, args));
  }

  #callOf(definition: Definition, references: ReadonlySet<string>): Call | undefined {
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
    this.problems.push(...reader.faults.map(problemOf));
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

  /** One level of them at a time, so that the compiler is asked in batches. */
  #wireDiscovered(): Definition[] {
    const level = this.#pending;
    this.#pending = [];
    const overloads = this.#inventory.oracle.overloadsOf(
      level.map(({ discovered }) => discovered!.value),
      'construct',
    );
    return level.map((reached, i) => {
      const discovered = reached.discovered!;
      if (discovered.entry && !discovered.entry.specifier)
        this.problems.push(this.#explainer.unexported(reached));
      const call: Call = {
        whole: reached.name,
        at: 0,
        overloads: overloads[i]!,
        first: [],
        named: [],
        firstShapes: () => [],
        shape: discovered.instance,
        wrapped: undefined,
      };
      return definitionOf(discovered, this.#settle(reached, wireCall(this.#knowledge, call)));
    });
  }

  #settle(reached: Reached, { tree, uses, failures }: Outcome): Tree {
    for (const { discovered } of uses) this.#reach(discovered, reached);
    const problems = failures.length > 0 ? this.#explainer.problemsOf(reached, failures) : [];
    this.problems.push(...problems);
    if (failures[0]?.kind === 'untyped') this.untyped.add(problems[0]!);
    if (failures.some(({ kind }) => kind === 'none')) this.isLacking = true;
    return tree!;
  }

  #reach(discovered: DiscoveredClass | undefined, via: Reached): void {
    if (!discovered || this.#reached.has(discovered.name)) return;
    const reached: Reached = { name: discovered.name, root: via.root, via, discovered };
    this.#reached.set(reached.name, reached);
    this.#pending.push(reached);
  }

  /** The collection that an `{ every }` comes to. */
  #every(reached: Reached, value: Mapping): Mapping {
    const { name, source } = reached.root;
    const { at } = value;
    const reader = new FieldReader(source);
    const fields = reader.fields(value);
    reader.allow(fields, [...VALUE_KEYS.every, ...COMMON_KEYS], '{ every }');
    const type = reader.word(fields.get('type'), ['map', 'object']);
    const [optional, lazy, provider] = TAGGED_FLAGS.map((key) => reader.flag(fields.get(key)));
    reader.name(fields.get('every'));
    if (lazy && provider) reader.fail(at, '{ every } takes lazy or provider, not both');

    // A type that is unknown has been reported, or listed as unchecked, with its holder.
    const wanted = this.#inventory.shapes.get(this.#draft.holderOf(value, source));
    const isUsable = wanted !== undefined && obstacleIn(wanted) === undefined;
    if (wanted && obstacleIn(wanted) === 'primitive')
      reader.fail(
        at,
        `${name}: { every } needs a class, an interface or an object type, and nothing is collected as ${this.#inventory.oracle.nameOf(wanted)}`,
      );
    const whole = this.#wiring.map.layerOf(name)?.partOf ?? name;
    const members: Candidate[] = isUsable ? this.#knowledge.candidates.every(wanted, whole) : [];
    if (isUsable && members.length === 0 && !optional) {
      reader.fail(at, `${name}: ${this.#explainer.emptiness(reached, wanted)}`);
      this.isLacking = true;
    }
    this.problems.push(...reader.faults.map(problemOf));
    if (!isUsable || reader.faults.length > 0) return undecided(at);

    for (const { discovered } of members) this.#reach(discovered, reached);
    const options = { ...(lazy && { lazy }), ...(provider && { provider }) };
    const entries = members.map(({ name: componentRef, discovered }) => {
      const reference = record({ componentRef, ...options }, at);
      this.reasons.set(reference, {
        rule: 'every candidate',
        place: undefined,
        isDiscovered: discovered !== undefined,
      });
      return [componentRef, reference] as const;
    });
    const collection = type
      ? mapping(entries, at)
      : list(
          entries.map(([, reference]) => reference),
          at,
        );
    return mapping(
      [['collection', collection], ...(type === 'map' ? [['type', scalar(type, at)] as const] : [])],
      at,
    );
  }
}
