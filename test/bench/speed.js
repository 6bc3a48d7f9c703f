// node speed.js [workload...]

import { libraries, scoping } from './libraries.js';
import { figure, inProcess, median, printTable, printTargets } from './report.js';
import { workloads } from './workloads.js';

const ASYNC = ['createAsync', 'create in an async function'];
const columns = Object.keys(libraries).filter((library) => !ASYNC.includes(library));
const peers = columns.slice(3);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(workloads);

/** The best of several processes, or for a single cold run the median. They take turns, so that a slow spell hits all alike. */
function measure(workload, contenders) {
  const usages = contenders.flatMap((library) =>
    libraries[library].map((_, usage) => ({ library, usage, times: [] })),
  );
  const shapes = new Set();
  for (let round = 0; round < (workloads[workload].mode === 'first' ? 11 : 5); round++) {
    for (const { library, usage, times } of usages) {
      const result = inProcess(['--expose-gc'], 'measure.js', library, usage, workload);
      if (!result) continue;
      if (shapes.add(result.shape).size > 1)
        throw new Error(`${library} built something else for ${workload}`);
      times.push(result.ns);
    }
  }
  const best = (library) =>
    Math.min(
      ...usages
        .filter((usage) => usage.library === library && usage.times.length)
        .map(({ times }) => (workloads[workload].mode === 'first' ? median(times) : Math.min(...times))),
    );
  return Object.fromEntries(contenders.map((library) => [library, best(library)]));
}

function targetsOf(workload, ns) {
  const { title } = workloads[workload];
  const ours = ns['crafty-di'];
  const fastest = (names) => Math.min(...names.map((name) => ns[name]));
  const interpreted = [
    `${title}: fastest peer that generates no code / jit: false`,
    fastest(peers.slice(1)) / ns['crafty-di, jit: false'],
    '>=',
    1,
  ];
  const lead = (bound) => [`${title}: fastest peer / ours`, fastest(peers) / ours, '>=', bound];
  const large = [[`${title}: ours / by hand`, ours / ns['by hand'], '<=', 1.5], lead(10), interpreted];
  return {
    shared: [[`${title}: ours / fastest peer`, ours / fastest(peers), '<=', 1.5]],
    two: [lead(1), interpreted],
    constructors: [
      ...large,
      [`${title}: createAsync / create in an async function`, ns[ASYNC[0]] / ns[ASYNC[1]], '<=', 1],
    ],
    setters: large,
    mime: large,
    first: [lead(1.5)],
    request: [[`${title}: awilix / ours`, ns.awilix / ours, '>=', 3]],
  }[workload];
}

const rows = [];
const targets = [];
for (const workload of chosen) {
  const { title, make, mode } = workloads[workload];
  if (!make()) {
    console.log(`Skipped, as its wiring is not beside this checkout: ${title}\n`);
    continue;
  }
  const ns = measure(
    workload,
    mode === 'request' ? scoping : [...columns, ...(workload === 'constructors' ? ASYNC : [])],
  );
  rows.push([title, ...columns.map((library) => (ns[library] ? figure(ns[library]) : ''))]);
  targets.push(...(targetsOf(workload, ns) ?? []));
}
printTable(['nanoseconds', ...columns], rows);
printTargets(targets);
