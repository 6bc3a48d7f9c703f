// The invariants of random-lifetimes.test.ts, with lazy and provider references, functions that hand on a
// dependency, a scope that stays open during shutdown, and calls that hang until a timeout.
// Delays are counted in promise jobs and timers are fake, so a run is the same every time.

import { ComponentFactoryError } from 'crafty-di';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { HOT, ref, wire } from '../support/index.js';
import { runs } from '../support/random.js';

const SIZE = 6;
const TIMEOUT = 100;
const index = fc.nat(SIZE - 1);
const behaviour = fc.record({
  delay: fc.option(fc.nat(12), { freq: 2 }),
  fate: fc.constantFrom(...Array(14).fill('succeeds'), 'fails', 'hangs'),
});
const plans = fc.array(
  fc.record({
    scope: fc.constantFrom('shared', 'shared', 'scoped', 'scoped', 'transient'),
    handsOn: fc.constantFrom(false, false, false, true),
    needs: fc.array(
      fc.record({
        target: index,
        by: fc.constantFrom('eager', 'eager', 'lazy', 'provider', 'arguments'),
        extra: index,
      }),
      { maxLength: 3 },
    ),
    make: behaviour,
    init: behaviour,
    close: behaviour,
  }),
  { minLength: SIZE, maxLength: SIZE },
);
const scripts = fc.record({
  calls: fc.array(fc.record({ scope: fc.constantFrom('early', 'open'), name: index, at: fc.nat(250) }), {
    minLength: 1,
    maxLength: 10,
  }),
  disposeAt: fc.nat(200),
  isHot: fc.constantFrom(false, false, false, false, false, true),
});

afterEach(() => vi.useRealTimers());

async function pause(jobs) {
  for (let i = 0; i < jobs; i++) await null;
}

/** A factory for the plan, whose objects record what happens to them. Until `arm`, nothing is slow or fails. */
function world(plan, seen) {
  const records = [];
  const needsOf = (i) =>
    i > 0 ? plan[i].needs.map((need) => ({ ...need, name: `c${need.target % i}` })) : [];
  let clock = 0;
  let armed = false;

  function act({ delay, fate }, finish) {
    const conclude = () => {
      if (armed && fate === 'fails') throw new Error('fails');
      return finish();
    };
    if (!armed || (delay === null && fate !== 'hangs')) return conclude();
    return fate === 'hangs' ? new Promise(() => {}) : pause(delay).then(conclude);
  }

  /** `owner` is the name of a scope, `factory`, or `nobody` for a transient. */
  function part(i, owner, held) {
    const record = { name: `c${i}`, i, owner, held, used: [], closes: [] };
    records.push(record);
    return {
      record,
      start: () => act(plan[i].init, () => (record.isStarted = true)),
      close() {
        record.closes.push(++clock);
        return act(plan[i].close, () => (record.closedAt = ++clock));
      },
    };
  }

  function definitionOf({ scope, handsOn, make }, i) {
    const needs = needsOf(i);
    const args = needs.map(({ name, by }) =>
      ref(name, { lazy: by === 'lazy', provider: by === 'provider' || by === 'arguments' }),
    );
    const lifetime = { scope, dispose: scope === 'transient' ? undefined : 'close' };
    if (handsOn && ['eager', 'lazy'].includes(needs[0]?.by)) {
      return {
        factory: (_, it) => (seen.add(`hands on ${needs[0].by}`), it),
        args: ['', args[0]],
        ...lifetime,
      };
    }
    const owner = { shared: 'factory', scoped: ref('scope'), transient: 'nobody' }[scope];
    const factory = (given, ...values) => {
      const held = values.map((value, k) => ({
        value,
        ...(given === 'caller' ? { by: 'eager' } : needs[k]),
      }));
      return act(make, () => part(i, given === 'caller' ? 'nobody' : given, held));
    };
    return { factory, args: [owner, ...args], init: 'start', ...lifetime };
  }

  const factory = wire({
    scope: { provided: true, scope: 'scoped' },
    ...Object.fromEntries(plan.map((each, i) => [`c${i}`, definitionOf(each, i)])),
  });

  /** Uses each reference of an object and of those that it leads to, as long as it is not being closed. */
  function use(record, depth = 0) {
    if (record.closes.length > 0 || depth > 2) return;
    for (const { value, by, extra } of record.held) {
      // A shared holder's provider has no scope to give, which is an error like any other.
      const given = ['caller', factory.referenceFor(`c${extra % Math.max(record.i, 1)}`)];
      const got = attempt(
        () => (by === 'provider' ? value() : by === 'arguments' ? value(...given) : value).record,
      );
      if (!got) continue;
      seen.add(by);
      if (got.closes.length === 0) record.used.push(got);
      use(got, depth + 1);
    }
  }

  return { factory, records, use, now: () => ++clock, arm: () => (armed = true) };
}

function attempt(action) {
  try {
    return action();
  } catch (error) {
    expect(error).toBeInstanceOf(ComponentFactoryError);
    return undefined;
  }
}

/** The shared and scoped objects that one has used, directly or through transients. */
const keptBelow = ({ used }) => used.flatMap((each) => (each.owner === 'nobody' ? keptBelow(each) : each));

test('under deferred references, handing on, open scopes and timeouts, each instance is built and closed once, by its owner, in order', async () => {
  vi.useFakeTimers();
  const seen = new Set();
  const property = fc.asyncProperty(plans, scripts, async (plan, { calls, disposeAt, isHot }) => {
    const { factory, records, use, now, arm } = world(plan, seen);
    const scopes = {
      early: factory.createScope({ scope: 'early' }),
      open: factory.createScope({ scope: 'open' }),
    };
    for (let i = 0; isHot && i < HOT; i++) attempt(() => scopes.early.create(`c${calls[0].name}`));
    arm();

    const disposedAt = {};
    const outcomes = calls.map(async ({ scope, name, at }) => {
      await pause(at);
      const isDuringShutdown = 'factory' in disposedAt;
      try {
        const made = await scopes[scope].createAsync(`c${name}`);
        if (isDuringShutdown) seen.add('built during shutdown');
        const record = attempt(() => made.record);
        if (record) use(record);
      } catch (error) {
        expect(error).toBeInstanceOf(ComponentFactoryError);
        seen.add(error.code);
      }
    });
    const disposal = pause(disposeAt).then(async () => {
      for (const [name, owner] of [
        ['early', scopes.early],
        ['factory', factory],
        ['open', scopes.open],
      ]) {
        disposedAt[name] = now();
        await owner
          .dispose({ timeout: TIMEOUT })
          .catch(({ message }) => seen.add(/still \w+/.exec(message)?.[0]));
      }
    });
    const settled = vi.fn();
    const all = Promise.all([...outcomes, disposal]).finally(settled);
    await vi.runAllTimersAsync();
    await vi.advanceTimersByTimeAsync(0);
    expect(settled, 'something hangs').toHaveBeenCalled();
    await all;

    const kept = records.filter(({ owner }) => owner !== 'nobody');
    const completed = kept.filter(({ isStarted }) => isStarted);
    expect(new Set(completed.map(({ name, owner }) => `${name} ${owner}`)).size).toBe(completed.length);
    for (const { closes } of kept) expect(closes).toHaveLength(1);
    // A transient has an owner only if a shared or scoped function hands it on.
    for (const { closes } of records) expect(closes.length).toBeLessThan(2);
    for (const user of completed) {
      expect(user.closes[0]).toBeGreaterThan(disposedAt[user.owner]);
      const outlivesFactory = (used) => user.owner === 'open' && used.owner === 'factory';
      for (const used of keptBelow(user).filter((each) => !outlivesFactory(each))) {
        expect(user.closedAt ?? user.closes[0]).toBeLessThan(used.closes[0]);
      }
    }
  });
  await fc.assert(property, runs(1500));
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'lazy',
      'provider',
      'arguments',
      'hands on eager',
      'hands on lazy',
      'built during shutdown',
      'DISPOSED',
      'still starting',
      'still closing',
    ]),
  );
});
