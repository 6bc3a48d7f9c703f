// With main.js, the only code that knows of the container.

import { loadFactory } from 'crafty-di';

export function createFactory(options) {
  const factory = loadFactory(new URL('wiring.yml', import.meta.url), options);
  return factory.setInstance('withCheckout', async (requestId, use) => {
    const scope = factory.createScope({ requestId });
    try {
      return await use(scope.create('checkout'));
    } finally {
      await scope.dispose();
    }
  });
}
