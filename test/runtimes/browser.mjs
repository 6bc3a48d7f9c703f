import { createFactory } from './wiring.ts';

let evalRefused = false;
try {
  new Function('');
} catch {
  evalRefused = true;
}

const factory = createFactory();
const db = await factory.createAsync('db');
// Often enough to be compiled, were that allowed.
const sameDb = Array.from({ length: 200 }, () => factory.create('users')).every(([used]) => used === db);
await factory.dispose();
console.log(JSON.stringify({ evalRefused, sameDb, closed: db.closed }));
