// node speed.js [workload...]

import { libraries, scoping } from './libraries.js';
import { overriding } from './overrides.js';
import { figure, inProcess, printTable, printTargets } from './report.js';
import { measureStartup } from './startup.js';
import { workloads } from './workloads.js';

const PROCESSES = 3;
const ASYNC = ['createAsync', 'create in an async function'];
const GENERATED = 'crafty-di, jit: false, generated';
const columns = Object.keys(libraries).filter((library) => !ASYNC.includes(library));
const ours = columns.slice(0, 3);
const peers = columns.slice(4);
const chosen =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ['startup', ...Object.keys(workloads), ...Object.keys(overriding)];

/** The best of several processes. They take turns, so that a slow spell hits all alike. */
function measure(workload, contenders) {
  const best = {};
  const shapes = new Set();
  for (let round = 0; round < PROCESSES; round++) {
    for (const library of contenders) {
      for (const usage of libraries[library].keys()) {
        const result = inProcess(['--expose-gc'], 'measure.js', library, usage, workload);
        if (!result) continue;
        if (shapes.add(result.shape).size > 1)
          throw new Error(`${library} built something else for ${workload}`);
        best[library] = Math.min(best[library] ?? Infinity, result.ns);
      }
    }
  }
  return best;
}

function contendersOf(workload) {
  if (workload in overriding || workload === 'withScope') return ours;
  return workload === 'request' ? scoping : [...columns, ...(workload === 'constructors' ? ASYNC : [])];
}

function targetsOf(workload, title, ns, earlier) {
  const own = ns['crafty-di'];
  const fastest = (names) => Math.min(...names.map((name) => ns[name]));
  const byHand = (bound) => [`${title}: ours / by hand`, own / ns['by hand'], '<=', bound];
  const lead = (bound) => [`${title}: fastest peer / ours`, fastest(peers) / own, '>=', bound];
  const generated = [
    `${title}: fastest peer / generated, jit: false`,
    fastest(peers) / ns[GENERATED],
    '>=',
    1,
  ];
  const large = [byHand(1.5), lead(10), generated];
  const targets = {
    shared: [[`${title}: ours / fastest peer`, own / fastest(peers), '<=', 1.5]],
    two: [lead(1), generated],
    constructors: [
      ...large,
      [`${title}: createAsync / create in an async function`, ns[ASYNC[0]] / ns[ASYNC[1]], '<=', 1],
    ],
    setters: large,
    mime: large,
    tree: [generated],
    mix: [generated],
    request: [byHand(4)],
    withScope: [byHand(4)],
    rows: earlier.args ? [[`${title} / passing a number`, own / earlier.args['crafty-di'], '<=', 1]] : [],
    searchedRows: [],
  };
  return targets[workload] ?? [byHand(10)];
}

const rows = [];
const targets = [];
const addRow = (title, figures) =>
  rows.push([title, ...columns.map((library) => (figures[library] ? figure(figures[library]) : ''))]);

function startup() {
  const ms = measureStartup();
  const [inCode, loaded, theirs] = [
    'crafty-di, specs in code',
    'crafty-di, loadFactory',
    'node-dependency-injection, YAML',
  ].map((name) => ms[name]);
  const fastest = Math.min(...peers.flatMap((name) => ms[name] ?? []));
  addRow('start-up of 1,000 shared components, in ms', ms);
  addRow('the same from specs in code, in ms', { 'crafty-di': inCode });
  addRow('the same from a YAML map, in ms', { 'crafty-di': loaded, 'node-dependency-injection': theirs });
  targets.push(
    ['start-up from a generated module / fastest peer', ms['crafty-di'] / fastest, '<=', 1.25],
    ['start-up from specs in code / fastest peer', inCode / fastest, '<=', 1.5],
    ['start-up from YAML / node-dependency-injection', loaded / theirs, '<=', 1],
  );
}

const results = {};
for (const workload of chosen) {
  const { title, make } = workloads[workload] ?? overriding[workload] ?? {};
  if (workload === 'startup') {
    startup();
  } else if (make && !make()) {
    console.log(`Skipped, as its wiring is not beside this checkout: ${title}\n`);
  } else {
    results[workload] = measure(workload, contendersOf(workload));
    addRow(title, results[workload]);
    targets.push(...targetsOf(workload, title, results[workload], results));
  }
}
printTable(['nanoseconds', ...columns], rows);
printTargets(targets);
