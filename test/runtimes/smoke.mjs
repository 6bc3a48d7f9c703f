// What each runtime has to pass, with the package installed from its tarball.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as esm from 'crafty-di';
import { Db } from './db.mjs';

for (const { loadFactory, PearClassLocator } of [esm, createRequire(import.meta.url)('crafty-di')]) {
  const factory = loadFactory(new URL('wiring.yml', import.meta.url));
  factory.registerClassLocator('pear', new PearClassLocator(new URL('.', import.meta.url)));
  assert.equal(factory.create('text'), 'Café €5');
  assert.equal(factory.create('events').getMaxListeners(), 3);
  assert.equal(factory.create('typed').name, 'typed');
  assert.equal(await factory.createAsync('late'), 'late');
  assert.equal(await factory.createAsync('both'), 'named');
  const db = await factory.createAsync('db');
  assert(db instanceof Db);
  for (let i = 0; i < 200; i++) assert.equal(factory.createScope().create('users')[0], db);
  assert.throws(
    () => factory.create('bd'),
    (error) => error instanceof esm.ComponentFactoryError,
  );
  const hook = { close: () => new Promise((resolve) => setTimeout(resolve)).then(() => factory.dispose()) };
  factory.setComponentSpec('hook', factory.newValueSpec(hook).setShared().setDispose('close')).create('hook');
  await factory[Symbol.asyncDispose]();
  assert.equal(db.closed, true);
}
console.log('passed');
