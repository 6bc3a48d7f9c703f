import { ComponentFactoryError } from 'crafty-di';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOT, tick, wire } from '../support/index.js';
import { runs } from '../support/random.js';
import { shapeOf } from '../support/reference-builder.js';

// Delays are counted in promise jobs, so a run is the same every time, and whatever has not settled after one
// timer never will. Vitest fails the run on any unhandled rejection.

const SIZE = 7;
const index = fc.nat(SIZE - 1);
const behaviour = fc.record({
  delay: fc.option(fc.nat(12), { freq: 2 }),
  failures: fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 2),
});
const plans = fc.array(
  fc.record({
    scope: fc.constantFrom('shared', 'shared', 'transient', 'transient', 'scoped'),
    kind: fc.constantFrom('class', 'function', 'function', 'list'),
    args: fc.array(index, { maxLength: 3 }),
    setters: fc.array(index, { maxLength: 2 }),
    back: fc.option(index, { freq: 2 }),
    make: behaviour,
    set: behaviour,
    init: fc.option(behaviour, { freq: 2 }),
    close: behaviour,
  }),
  { minLength: SIZE, maxLength: SIZE },
);

async function pause(jobs) {
  for (let i = 0; i < jobs; i++) await null;
}

/** A factory for the plan, whose objects record all that happens to them. Until `arm`, nothing is slow or fails. */
function world(plan, options) {
  const events = [];
  const objects = [];
  const attempts = new Map();
  let armed = false;

  function act(label, { delay, failures }, finish, mayWait = true) {
    if (!armed) return finish();
    const attempt = attempts.set(label, (attempts.get(label) ?? 0) + 1).get(label);
    const conclude = () => {
      if (attempt <= failures) throw new Error(label);
      return finish();
    };
    events.push(label);
    return mayWait && delay !== null ? pause(delay).then(conclude) : conclude();
  }

  function definitionOf({ scope, kind, args, setters, back, make, set, init, close }, i) {
    const earlier = (targets) => (i ? targets.map((target) => ({ componentRef: `c${target % i}` })) : []);
    if (kind === 'list') return earlier(args);
    class Part {
      #state = {
        name: `c${i}`,
        scope,
        closes: [],
        part: this,
        expected: setters.length * Math.sign(i) + (closesCycle ? 1 : 0),
      };
      constructor(...given) {
        this.needs = given;
        this.given = [];
        if (kind === 'class') act(`new c${i}`, make, () => {}, false);
        objects.push(this.#state);
      }
      static stateOf = (part) => part.#state;
      setP0 = (value) => act(`set c${i}`, set, () => this.given.push(value), false);
      setP1 = this.setP0;
      setBack = this.setP0;
      start() {
        return act(`init c${i}`, init, () => {});
      }
      close() {
        this.#state.closes.push(events.push(`closing c${i}`));
        return pause(close.delay).then(() => {
          this.#state.closedAt = events.push(`closed c${i}`);
          if (close.failures) throw new Error('close');
        });
      }
    }
    const closesCycle = back !== null && scope !== 'transient' && plan[back].scope === scope;
    const properties = Object.fromEntries(earlier(setters).map((value, k) => [`p${k}`, value]));
    return {
      ...(kind === 'class'
        ? { className: Part, constructor: earlier(args) }
        : { factory: (...given) => act(`call c${i}`, make, () => new Part(...given)), args: earlier(args) }),
      properties: closesCycle ? { ...properties, back: { componentRef: `c${back}` } } : properties,
      scope,
      init: init ? 'start' : undefined,
      dispose: scope === 'transient' ? undefined : 'close',
    };
  }

  const factory = wire(Object.fromEntries(plan.map((each, i) => [`c${i}`, definitionOf(each, i)])), options);
  return { factory, events, objects, arm: () => (armed = true) };
}

/** The states of the kept objects that a value holds, directly or through lists and transients. */
function keptIn(value, found = new Set()) {
  const state = Array.isArray(value) ? undefined : value.constructor.stateOf(value);
  if (state && state.scope !== 'transient') found.add(state);
  else for (const member of state ? [...value.needs, ...value.given] : value) keptIn(member, found);
  return found;
}

function reachableFrom(states) {
  const reached = new Set(states);
  for (const { part } of reached) keptIn([part.needs, part.given], reached);
  return reached;
}

const outcomeOf = async (action) => {
  try {
    return { value: await action() };
  } catch (error) {
    expect(error).toBeInstanceOf(ComponentFactoryError);
    return { code: error.code, path: error.path, message: error.message };
  }
};

const callers = fc.array(
  fc.record({ name: index, at: fc.nat(60), method: fc.constantFrom('createAsync', 'createAsync', 'create') }),
  { minLength: 1, maxLength: 8 },
);

test('under delays, failures, concurrent callers and disposal, each instance is completed and closed once, in order', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(plans, callers, fc.nat(200), async (plan, calls, disposeAt) => {
      const { factory, objects, arm } = world(plan, {});
      arm();
      const scope = factory.createScope();
      const outcomes = calls.map(({ name, at, method }) =>
        pause(at).then(() => outcomeOf(() => scope[method](`c${name}`))),
      );
      const disposal = pause(disposeAt).then(async () => {
        for (const owner of [scope, factory])
          await owner.dispose().catch((error) => expect(error).toBeInstanceOf(AggregateError));
      });
      const settled = await Promise.race([Promise.all([...outcomes, disposal]), tick()]);
      expect(settled, 'something hangs').toBeDefined();
      const results = settled.slice(0, -1);
      for (const { code } of results) seen.add(code ?? 'built');

      const handedOut = [...reachableFrom(keptIn(results.flatMap(({ value }) => (value ? [value] : []))))];
      expect(new Set(handedOut.map(({ name }) => name)).size).toBe(handedOut.length);
      for (const { part, expected } of handedOut) expect(part.given).toHaveLength(expected);
      for (const state of objects) expect(state.closes).toHaveLength(state.scope === 'transient' ? 0 : 1);
      for (const user of objects.filter(({ scope }) => scope !== 'transient')) {
        // In a cycle, only what the constructor took has to outlive its user.
        const bySetter = [...keptIn(user.part.given)].filter(
          (used) => !plan.some(({ back }) => back !== null) || used.scope !== user.scope,
        );
        for (const used of [...keptIn(user.part.needs), ...bySetter])
          expect(user.closedAt).toBeLessThan(used.closes[0]);
      }
    }),
    runs(1500),
  );
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'built',
      'CONSTRUCTION_FAILED',
      'ASYNC_REQUIRED',
      'DISPOSED',
      'CIRCULAR_DEPENDENCY',
    ]),
  );
});

test('compiled and interpreted builds agree on objects, order of calls and errors', async () => {
  const mostlyTransient = plans.map((plan) =>
    plan.map((each, i) => (i > 1 ? { ...each, scope: 'transient' } : each)),
  );
  await fc.assert(
    fc.asyncProperty(mostlyTransient, callers, async (plan, calls) => {
      async function runWith(options) {
        const { factory, events, arm } = world(plan, options);
        if (factory.validate().length) return 'faulty';
        const warm = factory.createScope();
        for (let i = 0; i < HOT; i++) for (const { name } of calls) warm.create(`c${name}`);
        arm();
        const scope = factory.createScope();
        const outcomes = await Promise.all(
          calls.map(({ name, at, method }) =>
            pause(at).then(() => outcomeOf(() => scope[method](`c${name}`))),
          ),
        );
        await pause(500);
        return { events, outcomes: JSON.stringify(shapeOf(outcomes)) };
      }
      expect(await runWith({})).toEqual(await runWith({ jit: false }));
    }),
    runs(300),
  );
});
