import { describe, expect, test, vi } from 'vitest';
import { Box, box, errorOf, ref, shared, wire } from '../support/index.js';

describe('has and validate', () => {
  test('build nothing', () => {
    const make = vi.fn();
    const factory = wire({ it: { factory: make, shared: true } });
    expect([factory.has('it'), factory.has('other'), factory.validate()]).toEqual([true, false, []]);
    expect(make).not.toHaveBeenCalled();
  });

  test('validate finds every fault, once', () => {
    const factory = wire(
      {
        app: box([ref('unknown'), ref('classless'), ref('ring'), ref('classless', { shared: true })]),
        classless: { className: 'Nowhere' },
        ring: box([ref('ring')]),
        twoFaults: { className: 'Box', shard: true, constructor: [{ componentref: 'app' }] },
        captor: shared([ref('request')]),
        request: { provided: true, scope: 'scoped' },
        config: { provided: true },
        settings: [{ env: 'UNSET' }, { env: 'WORD', type: 'int' }],
        deferred: box([ref('gone', { lazy: true }), ref('gone too', { optional: true })]),
        arrow: { className: () => 1 },
      },
      { env: { WORD: 'x' } },
    );
    expect(
      factory
        .validate()
        .map(({ code, path }) => `${code} ${path.join('>')}`)
        .sort(),
    ).toEqual([
      'CAPTIVE_DEPENDENCY captor>request',
      'CIRCULAR_DEPENDENCY app>ring>ring',
      'INVALID_ENV settings',
      'INVALID_ENV settings',
      'INVALID_MAP twoFaults',
      'INVALID_MAP twoFaults',
      'NOT_PROVIDED config',
      'UNKNOWN_CLASS app>classless',
      'UNKNOWN_CLASS arrow',
      'UNKNOWN_COMPONENT app>unknown',
      'UNKNOWN_COMPONENT deferred>gone',
    ]);
  });

  test('create finds a fault before it builds anything', () => {
    const make = vi.fn();
    const factory = wire({
      app: box([ref('first'), ref('second')]),
      first: { factory: make },
      second: { className: 'Nowhere' },
    });
    expect(errorOf(() => factory.create('app')).code).toBe('UNKNOWN_CLASS');
    expect(make).not.toHaveBeenCalled();
  });

  test('a map cannot reach the Function constructor through a registered class', () => {
    const factory = wire({
      byName: { factory: 'Box.constructor', args: ['return 1'] },
      fn: { value: Box },
      byMethod: { factory: { componentRef: 'fn', method: 'constructor' }, args: ['return 1'] },
    });
    expect(factory.validate().map(({ code }) => code)).toEqual(['UNKNOWN_CLASS', 'INVALID_MAP']);
  });
});
