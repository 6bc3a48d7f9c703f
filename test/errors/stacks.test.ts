import { YamlSpecFinder } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { box, errorOf, ref, rejectionOf, shared, tick, wire } from '../support/index.js';

const failing = () => {
  throw new Error('no');
};

describe.each([
  ['UNKNOWN_COMPONENT', box([ref('missing')])],
  ['UNKNOWN_CLASS', { className: 'Missing' }],
  ['INVALID_MAP', { shard: true }],
  ['CIRCULAR_DEPENDENCY', box([ref('it')])],
  ['CONSTRUCTION_FAILED', { factory: failing, shared: true }],
])('the stack of %s reaches the caller', (code, faulty) => {
  const factoryOf = () =>
    wire({
      it: shared([ref('faulty')]),
      faulty,
      provider: ref('it', { provider: true }),
      lazy: box([ref('it', { lazy: true })]),
    });

  test.each(
    Object.entries({
      create: (factory) => factory.create('it'),
      'create with overrides': (factory) => factory.create('it', null, { a: 1 }),
      'create in a scope': (factory) => factory.createScope().create('it'),
      newInstance: (factory) => factory.classOf('it').newInstance(factory.referenceFor('it')),
      'a provider': (factory) => factory.create('provider')(),
      'a lazy proxy': (factory) => factory.create('lazy').args[0].args,
    }),
  )('of %s', (_, use) => {
    const theCaller = () => use(factoryOf());
    expect(errorOf(theCaller)).toMatchObject({ code, stack: expect.stringContaining('theCaller') });
  });

  test('of createAsync', async () => {
    const theCaller = () => factoryOf().createAsync('it');
    expect(await rejectionOf(theCaller())).toMatchObject({
      code,
      stack: expect.stringContaining('theCaller'),
    });
  });
});

test('so does that of a build that fails after an await', async () => {
  const factory = wire({ it: box([ref('db')]), db: { factory: () => tick().then(failing), shared: true } });
  const theCaller = async () => void (await factory.createAsync('it'));
  expect((await rejectionOf(theCaller())).stack).toContain('theCaller');
});

test('so does that of a map that cannot be read', () => {
  const theCaller = () => new YamlSpecFinder('components: { a: [[[[*b]]]] }');
  expect(errorOf(theCaller).stack).toContain('theCaller');
});
