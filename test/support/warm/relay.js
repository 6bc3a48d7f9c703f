// A thread that talks to the pool while the test's own thread is blocked, waiting for the answer.

import { connect } from 'node:net';
import { json } from 'node:stream/consumers';
import { workerData } from 'node:worker_threads';

const { address, port, answered } = workerData;

port.on('message', async (request) => {
  const socket = connect(address);
  socket.write(`${JSON.stringify(request)}\n`);
  port.postMessage(await json(socket).catch((error) => error));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
