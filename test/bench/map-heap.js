// The shapes of map that cost the most memory for their size. Each is grown until it is refused, and at no size may
// the process die. HEAP sets the megabytes of the heap, which are 512 by default.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ComponentFactoryError, loadFactory } from 'crafty-di';
import { figure, here, printTable } from './report.js';

const HEAP = Number(process.env.HEAP ?? 512);

/** The search for the largest size that works halves its interval so often. */
const BISECTIONS = 4;

const times = (length, write) => Array.from({ length }, (_, i) => write(i.toString(36))).join('');
const yaml = (it, before = '') => ({ 'map.yml': `${before}components:\n  it: ${it}\n` });
const json = (it) => ({ 'map.json': `{"components":{"it":${it}}}` });
const xmlOf = (it, others = '') =>
  `<components><component><name>it</name>${it}</component>${others}</components>`;
const xml = (it, others) => ({ 'map.xml': xmlOf(it, others) });
const collection = (members) => xml(`<collection>${members}</collection>`);

/** A list of about `count` aliases of `base`, through a few levels of anchors. */
const aliases = (base, count) =>
  yaml(`[${times(count / 100, () => '*b,')}]`, `x-a: &a ${base}\nx-b: &b [${times(100, () => '*a,')}]\n`);

const needing = (count, write) =>
  yaml(
    `[${times(count, (i) => `{componentRef: _${i}},`)}]\n${times(count, (i) => `  _${i}: ${write(i)}\n`)}`,
  );

const importing = (count, extension, write) => ({
  'map.yml': `imports: [${times(count, (i) => `${i}.${extension},`)}]\ncomponents: { it: 1 }`,
  ...Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`${i.toString(36)}.${extension}`, write(i)]),
  ),
});

/** For each shape, a size that a 512 MB heap refuses, and the files of a map. The first has the component `it`. */
const CASES = {
  'YAML: aliases of an empty list': [2e6, (n) => aliases('[]', n)],
  'YAML: aliases of an empty collection': [1e6, (n) => aliases('{ collection: {} }', n)],
  'YAML: aliases of a variable in a list': [1e6, (n) => aliases('[{ env: PATH }]', n)],
  'YAML: aliases of a reference in a list': [1e6, (n) => aliases('[{ componentRef: a, optional: true }]', n)],
  'YAML: aliases of a type: json text': [2e5, (n) => aliases('{ type: json, value: "[{},{},{},{}]" }', n)],
  'YAML: uses of a type: json default': [
    1e4,
    (n) =>
      yaml(
        `[${'{ componentRef: a },'.repeat(n)}]\n  a: { env: UNSET, type: json, default: '[${'{},'.repeat(999)}{}]' }`,
      ),
  ],
  'YAML: uses of a named list of 1,000 objects': [
    8e3,
    (n) => yaml(`[${'{ componentRef: a },'.repeat(n)}]\n  a: { value: [${'{},'.repeat(1000)}] }`),
  ],
  'YAML: shared copies of a named list of 1,000 objects': [
    8e3,
    (n) => {
      const files = needing(n, () => '{ className: Part, shared: true, constructor: [{ componentRef: a }] }');
      return { 'map.yml': `${files['map.yml']}  a: { value: [${'{},'.repeat(1000)}] }` };
    },
  ],
  'YAML: components with one tag': [
    1e5,
    (n) => yaml(`{ tagged: t }\n${times(n, (i) => `  _${i}: { value: 1, tags: [t] }\n`)}`),
  ],
  'YAML: holders of a tag with 1,000 members': [
    1e3,
    (n) => {
      const files = needing(n, () => '{ className: Part, shared: true, constructor: [{ tagged: t }] }');
      const members = times(1000, (i) => `  m${i}: { className: Part, shared: true, tags: [t] }\n`);
      return { 'map.yml': files['map.yml'] + members };
    },
  ],
  'YAML: holders of a lazy tag with 1,000 members': [
    1e3,
    (n) => {
      const files = needing(n, () => '{ className: Part, constructor: [{ tagged: t, lazy: true }] }');
      return {
        'map.yml': files['map.yml'] + times(1000, (i) => `  m${i}: { className: Part, tags: [t] }\n`),
      };
    },
  ],
  'YAML: named values in one list': [1e5, (n) => needing(n, () => 1)],
  'YAML: shared classes with setters and calls': [
    1e5,
    (n) =>
      needing(n, () => '{ className: Part, shared: true, properties: { a: 1 }, calls: [{ method: setA }] }'),
  ],
  'YAML: properties of one class': [
    1e6,
    (n) => yaml(`{ className: Part, properties: {${times(n, (i) => `_${i}: 1,`)}} }`),
  ],
  'YAML: calls of one class': [
    1e6,
    (n) => yaml(`{ className: Part, calls: [${'{ method: setA },'.repeat(n)}] }`),
  ],
  'YAML: tags of one class': [
    1e6,
    (n) => yaml(`[{ tagged: _0 }]\n  a: { className: Part, tags: [${times(n, (i) => `_${i},`)}] }`),
  ],
  'YAML: arguments of one class': [1e6, (n) => yaml(`{ className: Part, constructor: [${'1,'.repeat(n)}] }`)],
  'YAML: references to unknown components': [
    6e5,
    (n) => yaml(`[${times(n, (i) => `{componentRef: _${i}},`)}]`),
  ],
  'YAML: faulty components': [1e5, (n) => needing(n, () => '[{}, {}, {}, {}, {}, {}, {}, {}]')],
  'YAML: numbers': [2e6, (n) => yaml(`[${'1,'.repeat(n)}]`)],
  'YAML: empty lists': [2e6, (n) => yaml(`[${'[],'.repeat(n)}]`)],
  'YAML: keys with no value': [2e6, (n) => yaml(`{ value: {${times(n, (i) => `_${i},`)}} }`)],
  'YAML: keys with no value, then a fault': [2e6, (n) => yaml(`{${times(n, (i) => `_${i},`)}]`)],
  'YAML: pairs in a list, then a fault': [2e6, (n) => yaml(`[${'a: ,'.repeat(n)}}`)],
  'YAML: anchors': [2e6, (n) => yaml(`[${times(n, (i) => `&${i} 1,`)}]`)],
  'YAML: empty items': [2e6, (n) => yaml('1', `x-items:\n${'-\n'.repeat(n)}`)],
  'YAML: merges of 1,900 keys': [
    1e3,
    (n) => yaml(`{ value: [${'{ <<: *a },'.repeat(n)}] }`, `x-a: &a {${times(1900, (i) => `_${i}: 1,`)}}\n`),
  ],
  'YAML: brackets under their key': [
    9e5,
    (n) =>
      yaml(
        '1',
        times(n, (i) => `x-${i}: [\n]\n`),
      ),
  ],
  'YAML: lines of a text': [5e6, (n) => yaml('*a', `x-a: &a |\n${' a\n'.repeat(n)}`)],
  'YAML: empty lines, then a fault': [16e6, (n) => yaml(`${'\r'.repeat(n)}]`)],
  'YAML: imports of 1 MB of text': [
    128,
    (n) => importing(n, 'yml', (file) => `components:\n  _${file}: €${'x'.repeat(1e6)}`),
  ],
  'JSON: empty objects': [2e6, (n) => json(`{"value":[${'{},'.repeat(n)}{}]}`)],
  'JSON: escapes in a text': [5e6, (n) => json(`"${'a\\n'.repeat(n)}"`)],
  'JSON: comments': [3e6, (n) => json(`${'/**/ '.repeat(n)}1`)],
  'XML: <value/>': [2e6, (n) => collection('<value/>'.repeat(n))],
  'XML: values with text, a line each': [1e6, (n) => collection('<value>a</value>\n'.repeat(n))],
  'XML: empty collections': [1e6, (n) => collection('<collection/>'.repeat(n))],
  'XML: values beside 3,500,000 copied objects': [
    1e6,
    (n) =>
      xml(
        `<collection>${'<componentRef>a</componentRef>'.repeat(HEAP * 7)}<componentRef>b</componentRef></collection>`,
        `<component><name>a</name><value type="json">[${'{},'.repeat(999)}{}]</value></component>` +
          `<component><name>b</name><collection>${'<collection/>'.repeat(n)}</collection></component>`,
      ),
  ],
  'XML: references to one component': [
    1e6,
    (n) =>
      xml(
        `<collection>${'<componentRef>a</componentRef>'.repeat(n)}</collection>`,
        '<component><name>a</name><value/></component>',
      ),
  ],
  'XML: unknown elements': [2e6, (n) => xml(times(n, (i) => `<_${i}/>`))],
  'XML: unknown attributes': [1e6, (n) => collection(times(n, (i) => `<value _${i}=""/>`))],
  'XML: components in one list': [
    1e5,
    (n) =>
      xml(
        `<collection>${times(n, (i) => `<componentRef>_${i}</componentRef>`)}</collection>`,
        times(n, (i) => `<component><name>_${i}</name><value/></component>`),
      ),
  ],
  'XML: empty objects in a type="json" text': [
    2e6,
    (n) => xml(`<value type="json">[${'{},'.repeat(n)}{}]</value>`),
  ],
  'XML: characters of a text': [16e6, (n) => xml(`<value>${'x'.repeat(n)}</value>`)],
  'XML: references in a text': [4e6, (n) => xml(`<value>${'&lt;'.repeat(n)}</value>`)],
  'XML: CDATA sections': [12e5, (n) => xml(`<value>${'<![CDATA[a]]>'.repeat(n)}</value>`)],
  'XML: instructions in a text': [2e6, (n) => xml(`<value>${'ab<?a?>'.repeat(n)}</value>`)],
};

class Part {
  constructor(...args) {
    this.args = args;
  }
  setA() {}
}

/** Any other fault is the map's own, and means that the whole map was read. */
function isWithinLimits(file) {
  const faults = [];
  try {
    const factory = loadFactory(file).registerClasses({ Part });
    faults.push(factory.validate().find(({ code }) => code === 'LIMIT_EXCEEDED'));
    factory.create('it');
  } catch (error) {
    if (!(error instanceof ComponentFactoryError)) throw error;
    faults.push(error);
  }
  return !faults.some((error) => error?.code === 'LIMIT_EXCEEDED');
}

/** How a process ends that loads, validates and builds the map. */
function attempt(dir, files) {
  const folder = mkdtempSync(join(dir, 'case-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const args = [`--max-old-space-size=${HEAP}`, here('map-heap.js'), join(folder, Object.keys(files)[0])];
  const start = performance.now();
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  return { died: status !== 0, works: stdout === 'true\n', seconds: (performance.now() - start) / 1000 };
}

/** Runs the cases whose title has `filter` in it. */
export function runHeapCases(dir, filter = '') {
  const cases = Object.entries(CASES).filter(([title]) => title.includes(filter));
  const rows = cases.map(([title, [refused, make]]) => {
    let [works, fails, slowest, diedAt] = [0, Math.ceil((refused * HEAP) / 512), 0, undefined];
    for (let step = 0; step <= BISECTIONS && diedAt === undefined; step++) {
      const size = step === 0 ? fails : Math.round((works + fails) / 2);
      const outcome = attempt(dir, make(size));
      slowest = Math.max(slowest, outcome.seconds);
      if (outcome.died) diedAt = size;
      else if (outcome.works) works = size;
      else fails = size;
      if (works === fails) break;
    }
    if (diedAt !== undefined) process.exitCode = 1;
    return [title, works, diedAt === undefined ? fails : `DIED at ${diedAt}`, figure(slowest)];
  });
  printTable([`under a ${HEAP} MB heap`, 'works', 'is refused', 'seconds'], rows);
}

if (process.argv[1] === here('map-heap.js')) console.log(isWithinLimits(process.argv[2]));
