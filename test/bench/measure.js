// Measures one usage of one library on one workload, and prints { ns, shape } or null.
// node measure.js <library> <usage> <workload>

import { createHash } from 'node:crypto';
import { libraries } from './libraries.js';
import { overriding } from './overrides.js';
import { classesFor, workloads } from './workloads.js';

const [library, usage, workload] = process.argv.slice(2);

async function prepare() {
  if (workload in overriding)
    return { operation: overriding[workload].operations[library](), roots: ['report'] };
  const { make, mode = 'create' } = workloads[workload];
  const graph = make();
  const register = await libraries[library][usage](graph, classesFor(graph));
  return { operation: register?.()[mode], roots: graph.roots };
}

/** Classes, fields and sharing, over two operations. Every library has to give the same. */
function shapeOf(results) {
  const seen = new Map();
  const describe = (value) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return JSON.stringify(value);
    if (seen.has(value)) return `#${seen.get(value)}`;
    seen.set(value, seen.size);
    return `${value.constructor.name}(${Object.values(value).map(describe)})`;
  };
  return createHash('sha1').update(results.map(describe).join()).digest('hex');
}

async function steadyState({ operation, roots }) {
  const awaits = operation(roots[0]) instanceof Promise;
  // Results are stored, so that no engine can skip building them. Names are literals, as in a program.
  const kept = Array(4).fill(null);
  const name = roots.length === 1 ? JSON.stringify(roots[0]) : `names[i % ${roots.length}]`;
  const loop = new Function(
    'operation, kept',
    `const names = ${JSON.stringify(roots)};
     return ${awaits ? 'async' : ''} (count) => { for (let i = 0; i < count; i++) kept[i & 3] = ${awaits ? 'await' : ''} operation(${name}); }`,
  )(operation, kept);
  const time = async (count) => {
    const start = performance.now();
    await loop(count);
    return performance.now() - start;
  };

  let count = 100;
  while ((await time(count)) < 15) count *= 2;
  for (let spent = 0; spent < 400;) spent += await time(count);
  while ((await time(count)) < 15) count *= 2;
  const samples = [];
  for (let spent = 0; spent < 350 || samples.length < 5; spent += samples.at(-1))
    samples.push(await time(count));
  const results = [];
  for (const root of [...roots, ...roots]) results.push(await operation(root));
  // Whatever else the machine does can only add time, so the best sample is the truest.
  return { ns: (Math.min(...samples) / count) * 1e6, shape: shapeOf(results) };
}

const prepared = await prepare();
console.log(JSON.stringify(prepared.operation ? await steadyState(prepared) : null));
