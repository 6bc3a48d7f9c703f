import { afterEach, describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, HOT, ref, shared, wire } from '../support/index.js';

const forbidden = process.execArgv.includes('--disallow-code-generation-from-strings');

function heated(components, options?) {
  const factory = wire(components, options);
  for (let i = 0; i < HOT; i++) factory.create('it');
  return factory;
}

/** Collects the source of all code that is generated from now on. */
function watchGeneration() {
  const sources = [];
  vi.stubGlobal(
    'Function',
    new Proxy(Function, { construct: (target, args) => (sources.push(args.join()), new target(...args)) }),
  );
  return sources;
}
afterEach(() => vi.unstubAllGlobals());

test('a hot component is compiled, with nothing of the map in the source', () => {
  const sources = watchGeneration();
  const text = 'MARK"`${process.exit()}*/\n';
  const dependency = { factory: () => ({ [text.trim()]: 0 }), properties: { [text]: text } };
  const factory = heated({ it: box([text, { collection: { [text]: ref(text) } }]), [text]: dependency });
  expect(factory.create('it').args).toEqual([text, { [text]: { [text.trim()]: text } }]);
  expect(sources).toHaveLength(1);
  expect(sources[0]).not.toMatch(/MARK|Box/);
});

test('jit: false generates no code', () => {
  const sources = watchGeneration();
  expect(heated({ it: box([1]) }, { jit: false }).create('it').args).toEqual([1]);
  expect(sources).toEqual([]);
});

test('where code generation is forbidden, it is tried once', () => {
  const sources = watchGeneration();
  const factory = heated({ it: box(), other: box() });
  for (let i = 0; i < HOT; i++) factory.create('other');
  expect(sources).toHaveLength(forbidden ? 1 : 2);
});

test('a graph too large for one function is built whole', () => {
  const levels = Object.fromEntries(
    Array.from({ length: 10 }, (_, i) => [i || 'it', box(i < 9 ? [ref(`${i + 1}`), ref(`${i + 1}`)] : [])]),
  );
  const count = (node) => node.args.reduce((sum, child) => sum + count(child), 1);
  expect(count(heated(levels).create('it'))).toBe(1023);
});

describe('a hot component sees at once', () => {
  const components = { it: box([ref('part'), ref('one'), { env: 'X' }]), part: box([1]), one: shared([1]) };

  test('a changed spec', () => {
    const factory = heated(components, { env: { X: '' } });
    factory.getComponentSpec('part').setConstructorArgs([2]);
    expect(factory.create('it').args[0].args).toEqual([2]);
  });

  test('a setInstance', () => {
    expect(
      heated(components, { env: { X: '' } })
        .setInstance('one', 2)
        .create('it').args[1],
    ).toBe(2);
  });

  test('a newly registered class', () => {
    class Other extends Box {}
    expect(
      heated(components, { env: { X: '' } })
        .registerClasses({ Box: Other })
        .create('it'),
    ).toBeInstanceOf(Other);
  });

  test('a changed environment', () => {
    const env = { X: 'old' };
    const factory = heated(components, { env });
    env.X = 'new';
    expect(factory.create('it').args[2]).toBe('new');
    delete env.X;
    expect(errorOf(() => factory.create('it'))).toMatchObject({ code: 'INVALID_ENV', path: ['it'] });
  });

  test('a disposal', () => {
    const factory = heated(components, { env: { X: '' } });
    factory.dispose();
    expect(errorOf(() => factory.create('it')).code).toBe('DISPOSED');
  });
});
