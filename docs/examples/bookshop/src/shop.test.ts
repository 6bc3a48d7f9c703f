import { expect, test } from 'vitest';
import type { Catalogue } from './ports.js';
import { createFactory } from './wiring.js';

const emma = { id: 1, title: 'Emma', sold: 7 };
const catalogue: Catalogue = { list: async () => [emma], sell: async () => emma };

test.each([
  ['invoice', 'invoice 1-7'],
  ['none', 'free of charge'],
])('a sale with PAYMENTS=%s', async (PAYMENTS, payment) => {
  // With a double for the catalogue, no database is started.
  await using factory = createFactory({ env: { PAYMENTS, LOG_LEVEL: 'silent' } }).setInstance(
    'catalogue',
    catalogue,
  );
  await using scope = factory.createScope({ request: { id: 'first' } });
  expect(await scope.create('checkout').buy('1')).toEqual({ requestId: 'first', titles: ['Emma'], payment });
});
