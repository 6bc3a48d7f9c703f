// The maps that cost the most memory for their size. Under a 512 MB heap each has to load and build, or give
// LIMIT_EXCEEDED. The process must never die.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { loadFactory } from 'crafty-di';
import { figure, here, printTable } from './report.js';

const times = (length, write) => Array.from({ length }, (_, i) => write(i.toString(36))).join('');
const yaml = (it, before = '') => ({ 'map.yml': `${before}components:\n  it: ${it}\n` });
const json = (it) => ({ 'map.json': `{"components":{"it":${it}}}` });
const xmlOf = (it, others = '') =>
  `<components><component><name>it</name>${it}</component>${others}</components>`;
const xml = (it, others) => ({ 'map.xml': xmlOf(it, others) });
const collection = (members) => xml(`<collection>${members}</collection>`);

/** Anchors `a0` to `a<levels>`, each a list of `width` aliases of the one before. */
const pyramid = (base, levels, width) =>
  Array.from(
    { length: levels + 1 },
    (_, i) => `x-${i}: &a${i} ${i ? `[${Array(width).fill(`*a${i - 1}`)}]` : base}\n`,
  ).join('');

const importing = (count, extension, write) => ({
  'map.yml': `imports: [${times(count, (i) => `${i}.${extension},`)}]\ncomponents: { it: 1 }`,
  ...Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`${i.toString(36)}.${extension}`, write(i)]),
  ),
});

/** Each makes the files of a map, the first of which has the component `it`. */
const CASES = {
  'YAML: aliases for 911,000 empty lists': () =>
    yaml(`[${Array(9).fill('*a4')}]`, pyramid('[[],[],[],[],[],[],[],[],[]]', 4, 10)),
  'YAML: aliases for 600,000 empty collections': () =>
    yaml(`[${Array(6).fill('*a5')}]`, pyramid('{ collection: {} }', 5, 10)),
  'YAML: aliases of a type: json text': () =>
    yaml('*a3', pyramid(`{ type: json, value: "[${'[],'.repeat(99_999)}[]]" }`, 3, 10)),
  'YAML: aliases of a type: json default': () =>
    yaml('*a3', pyramid(`{ env: UNSET, type: json, default: '"${'x'.repeat(4e6)}"' }`, 3, 10)),
  'YAML: aliases for 500,000 variables, each in a list': () =>
    yaml(`[${Array(5).fill('*a5')}]`, pyramid('[{ env: PATH }]', 5, 10)),
  'YAML: named lists that stand for 7,000,000 empty objects': () =>
    yaml(`[${Array(7).fill('{ componentRef: a }')}]\n  a: { value: [${'{},'.repeat(1e6)}] }`),
  'YAML: 150,000 components with one tag': () =>
    yaml(`{ tagged: t }\n${times(15e4, (i) => `  _${i}: { value: 1, tags: [t] }\n`)}`),
  'YAML: 399,000 components in one list': () =>
    yaml(`[${times(399e3, (i) => `{componentRef: _${i}},`)}]\n${times(399e3, (i) => `  _${i}: 1\n`)}`),
  'YAML: 990,000 components': () => yaml(`1\n${times(99e4, (i) => `  _${i}: 1\n`)}`),
  'YAML: 1,990,000 numbers': () => yaml(`[${'1,'.repeat(199e4)}]`),
  'YAML: 1,990,000 empty lists': () => yaml(`[${'[],'.repeat(199e4)}]`),
  'YAML: 1,990,000 keys with no value': () => yaml(`{ value: {${times(199e4, (i) => `_${i},`)}} }`),
  'YAML: 1,500,000 anchors': () => yaml(`[${times(15e5, (i) => `&${i} 1,`)}]`),
  'YAML: 8,000,000 empty items': () => yaml('1', `x-items:\n${'-\n'.repeat(8e6)}`),
  'YAML: 1,000 merges of 1,900 keys': () =>
    yaml(`{ value: [${'{ <<: *a },'.repeat(1000)}] }`, `x-a: &a {${times(1900, (i) => `_${i}: 1,`)}}\n`),
  'YAML: 900,000 brackets under their key': () =>
    yaml(
      '1',
      times(9e5, (i) => `x-${i}: [\n]\n`),
    ),
  'YAML: a text of 5,000,000 lines': () => yaml('*a', `x-a: &a |\n${' a\n'.repeat(5e6)}`),
  'YAML: 16,000,000 empty lines, then a fault': () => yaml(`${'\r'.repeat(16e6)}]`),
  'YAML: 8 imports of 240,000 components': () =>
    importing(8, 'yml', (file) => `components:\n${times(24e4, (i) => `  _${file}${i}: 1\n`)}`),
  'YAML: 990,000 components after an import that fills the heap': () => ({
    ...yaml(`1\n${times(99e4, (i) => `  _${i}: 1\n`)}`, 'imports: [part.xml]\n'),
    'part.xml': xmlOf(`<collection>${'<value/>'.repeat(9e5)}</collection>`),
  }),
  'YAML: 20 imports of 15 MB of text': () =>
    importing(20, 'yml', (file) => `components:\n  _${file}: €${'x'.repeat(15e6)}`),
  'JSON: 1,990,000 empty objects': () => json(`{"value":[${'{},'.repeat(199e4)}{}]}`),
  'JSON: a text of 5,000,000 escapes': () => json(`"${'a\\n'.repeat(5e6)}"`),
  'JSON: 3,000,000 comments': () => json(`${'/**/ '.repeat(3e6)}1`),
  'XML: 850,000 <value/>': () => collection('<value/>'.repeat(85e4)),
  'XML: 1,990,000 <value/>': () => collection('<value/>'.repeat(199e4)),
  'XML: 1,990,000 unknown elements': () => xml(times(199e4, (i) => `<_${i}/>`)),
  'XML: 2,600,000 unknown attributes': () =>
    collection(`<value${times(26, (i) => ` ${String.fromCharCode(97 + parseInt(i, 36))}=""`)}/>`.repeat(1e5)),
  'XML: 170,000 components in one list': () =>
    xml(
      `<collection>${times(17e4, (i) => `<componentRef>_${i}</componentRef>`)}</collection>`,
      times(17e4, (i) => `<component><name>_${i}</name><value/></component>`),
    ),
  'XML: a type="json" text of 1,990,000 empty lists': () =>
    xml(`<value type="json">[${'[],'.repeat(199e4)}[]]</value>`),
  'XML: a type="json" text of 5,000,000 empty objects': () =>
    xml(`<value type="json">[${'{},'.repeat(5e6)}{}]</value>`),
  'XML: a text of 4,000,000 references': () => xml(`<value>${'&lt;'.repeat(4e6)}</value>`),
  'XML: a text of 1,200,000 CDATA sections': () => xml(`<value>${'<![CDATA[a]]>'.repeat(12e5)}</value>`),
  'XML: a text between 2,300,000 instructions': () => xml(`<value>${'ab<?a?>'.repeat(23e5)}</value>`),
};

/** Prints how each stage ended as soon as it has, since the next may be the end of the process. */
function loadAndBuild(file) {
  try {
    const factory = loadFactory(file);
    writeSync(1, 'yes\n');
    factory.create('it');
    writeSync(1, 'yes\n');
  } catch (error) {
    writeSync(1, `${error.code ?? `THREW ${error.name}`}\n`);
  }
}

/** Runs the cases whose title has `filter` in it. */
export function runHeapCases(dir, filter = '') {
  const cases = Object.entries(CASES).filter(([title]) => title.includes(filter));
  const rows = cases.map(([title, make]) => {
    const folder = mkdtempSync(join(dir, 'case-'));
    const files = Object.entries(make());
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    const start = performance.now();
    const { status, stdout } = spawnSync(
      process.execPath,
      ['--max-old-space-size=512', here('map-heap.js'), join(folder, files[0][0])],
      { encoding: 'utf8' },
    );
    const stages = stdout.split('\n').filter(Boolean);
    if (status !== 0) stages.push('DIED');
    if (/DIED|THREW/.test(stages.join())) process.exitCode = 1;
    return [title, stages[0], stages[1] ?? '', figure((performance.now() - start) / 1000)];
  });
  printTable(['under a 512 MB heap', 'loads', 'builds', 'seconds'], rows);
}

if (process.argv[1] === here('map-heap.js')) loadAndBuild(process.argv[2]);
