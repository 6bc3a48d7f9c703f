import { describe, expect, test } from 'vitest';
import { afterAsyncRounds, formsAndHeats } from '../support/forms.js';
import { ref, rejectionOf, tick } from '../support/index.js';

const logged = (name, scope, args = [], rest = {}) => ({
  className: 'Logged',
  constructor: [ref('log'), name, ...args],
  scope,
  ...(scope !== 'transient' && { dispose: 'close' }),
  ...rest,
});

const shop = {
  log: { provided: true },
  user: { provided: true, scope: 'scoped' },
  server: logged('server', 'shared', [ref('handler', { withScope: true })]),
  handler: logged('handler', 'transient', [ref('basket')]),
  basket: logged('basket', 'scoped', [ref('user'), ref('db'), ref('mail', { lazy: true })]),
  db: logged('db', 'shared', [], { calls: [{ method: 'slowly', args: ['open'] }] }),
  mail: logged('mail', 'shared'),
};

const userOf = (handler) => handler.args[0].args[0];

describe.each(formsAndHeats)('withScope: %s', (_, wire, rounds) => {
  /** A server that has served some requests, and an empty log. */
  async function open(changes = {}) {
    const log = [];
    const factory = wire({ ...shop, ...changes }).setInstance('log', log);
    const server = await factory.createAsync('server');
    const started = [...log];
    const [run] = server.args;
    await afterAsyncRounds(rounds, () => run({ user: 'first' }, () => {}));
    log.length = 0;
    return { factory, server, run, log, started };
  }

  test('builds the target in a scope of its own, awaits use, and disposes the scope', async () => {
    const { factory, run, log } = await open();
    const use = async (handler) => (await tick(), log.push('used'), userOf(handler));
    expect(await run({ user: 'Ada' }, use)).toBe('Ada');
    expect(log).toEqual(['basket made', 'handler made', 'used', 'basket closed']);
    expect(await Promise.all(['a', 'b'].map((user) => run({ user }, use)))).toEqual(['a', 'b']);
    expect(factory.validate()).toEqual([]);
  });

  test('starts the shared needs of the target before the holder, and closes them after it, lazy ones too', async () => {
    const { factory, run, log, started } = await open();
    expect(started).toEqual(['db made', 'db open', 'server made']);
    await run({ user: 'Ada' }, (handler) => handler.args[0].args[2].args);
    log.length = 0;
    await factory.dispose();
    expect([log[0], ...log.slice(1).sort()]).toEqual(['server closed', 'db closed', 'mail closed']);
  });

  test('may have a target that needs its holder', async () => {
    const { server, run, started } = await open({
      handler: logged('handler', 'transient', [ref('service'), ref('server')]),
      service: logged('service', 'shared', [ref('server'), ref('db')]),
    });
    expect(started).toEqual(['db made', 'db open', 'server made']);
    expect(await run(null, ({ args }) => args[0].args[0] === server && args[1] === server)).toBe(true);
  });

  test('disposes the scope when use or the build fails, and rejects with that error', async () => {
    const { run, log } = await open();
    const error = new Error('no');
    expect(await rejectionOf(run({ user: 'Ada' }, () => Promise.reject(error)))).toBe(error);
    expect(log.at(-1)).toBe('basket closed');
    expect(await rejectionOf(run({}, userOf))).toMatchObject({
      code: 'NOT_PROVIDED',
      path: ['handler', 'basket', 'user'],
    });
    expect((await rejectionOf(run({ db: 1 }, userOf))).code).toBe('INVALID_ARGUMENT');
    expect((await rejectionOf(run(userOf))).code).toBe('INVALID_ARGUMENT');
  });

  test('loses no failure of a disposer', async () => {
    const { factory, run } = await open();
    const [first, second] = [new Error('use'), new Error('close')];
    const spoil = (handler) => void (handler.args[0].close = () => Promise.reject(second));
    expect((await rejectionOf(run({ user: 'Ada' }, spoil))).errors).toEqual([second]);
    expect(
      await rejectionOf(run({ user: 'Ada' }, (handler) => (spoil(handler), Promise.reject(first)))),
    ).toBe(first);
    expect((await rejectionOf(factory.dispose())).errors).toEqual([second]);
  });

  test('works while its holder is closing, and not once what it needs is closed', async () => {
    const { factory, server, run, log } = await open();
    const outcomes = [];
    const serve = () =>
      run({ user: 'late' }, userOf)
        .catch(({ code }) => code)
        .then((it) => outcomes.push(it));
    server.close = serve;
    factory.create('db').close = serve;
    await factory.dispose();
    await serve();
    expect(outcomes).toEqual(['late', 'DISPOSED', 'DISPOSED']);
    expect(log).toEqual(['basket made', 'handler made', 'basket closed']);
  });

  test('can be named, and can give a member', async () => {
    const { run } = await open({
      server: logged('server', 'shared', [ref('withUser')]),
      withUser: ref('basket', { withScope: true, property: 'args.0' }),
    });
    expect(await run({ user: 'Ada' }, (user) => user)).toBe('Ada');
  });
});
