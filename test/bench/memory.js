// The heap after many scopes, each of which builds, and holds, request data.

import { ComponentFactory, ObjectSpecFinder } from 'crafty-di/core';
import { figure, inProcess, printTable, printTargets } from './report.js';

class Session {
  constructor(request, db) {
    Object.assign(this, { request, db });
  }
  close() {}
}

async function heapsFor(fate) {
  const factory = new ComponentFactory().registerSpecFinder(
    'map',
    new ObjectSpecFinder({
      db: { className: Map, shared: true },
      request: { provided: true, scope: 'scoped' },
      session: {
        className: Session,
        constructor: [{ componentRef: 'request' }, { componentRef: 'db' }],
        scope: 'scoped',
        dispose: 'close',
      },
      handler: {
        factory: async (...args) => args,
        args: [{ componentRef: 'session' }, { componentRef: 'session', lazy: true }],
      },
    }),
  );
  const heaps = [];
  for (let i = 1; i <= 1_000_000; i++) {
    const scope = factory.createScope({ request: { id: i } });
    await scope.createAsync('handler');
    if (fate === 'disposed') await scope.dispose();
    if (i === 10_000 || i === 1_000_000) {
      globalThis.gc();
      heaps.push(process.memoryUsage().heapUsed / 1e6);
    }
  }
  await factory.dispose();
  return heaps;
}

if (process.argv[2]) {
  console.log(JSON.stringify(await heapsFor(process.argv[2])));
} else {
  const runs = ['disposed', 'dropped'].map((fate) => [
    fate,
    ...inProcess(['--expose-gc'], 'memory.js', fate),
  ]);
  printTable(
    ['heap in MB', 'after 10,000 scopes', 'after 1,000,000'],
    runs.map(([fate, ...heaps]) => [fate, ...heaps.map(figure)]),
  );
  printTargets(runs.map(([fate, early, late]) => [`growth in MB, scopes ${fate}`, late - early, '<=', 1]));
}
