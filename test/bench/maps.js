// Under a 512 MB heap: how soon each limit refuses, and how the cost of a map grows with its size.
// `npm run bench:maps -- --heap [part of a title]` runs only the cases of map-heap.js.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ComponentFactory, loadFactory, ObjectSpecFinder } from 'crafty-di';
import { runHeapCases } from './map-heap.js';
import { figure, inProcess, median, printTable, printTargets } from './report.js';

const FLAGS = ['--max-old-space-size=512', '--expose-gc'];
const range = (length) => Array.from({ length }, (_, i) => i);
const yaml = (lines) => `components:\n${lines.map((line) => `  ${line}\n`).join('')}`;
const xml = (components) =>
  `<components>\n${components.map((body, i) => `<component><name>c${i}</name>${body}</component>\n`).join('')}</components>`;
const needing = (i, next) =>
  `c${i}: { className: Part, constructor: [${next.map((name) => `{ componentRef: c${name} }`)}] }`;

const excesses = {
  'a file of 17 MiB': ['yml', () => yaml([`c0: ${'x'.repeat(17 * 2 ** 20)}`])],
  'nesting of 1,000,000, YAML': ['yml', () => yaml([`c0: ${'['.repeat(1e6)}${']'.repeat(1e6)}`])],
  'nesting of 500,000, XML': ['xml', () => xml(['<collection>'.repeat(5e5) + '</collection>'.repeat(5e5)])],
  'aliases that stand for 9^9 values': [
    'yml',
    () => yaml(range(10).map((i) => `c${9 - i}: &a${i} [${Array(9).fill(i ? `*a${i - 1}` : 1)}]`)),
  ],
  '8,000,000 values written out, YAML': ['yml', () => yaml([`c0: [${'1,'.repeat(8e6)}]`])],
  '8,000,000 values written out, JSON': ['json', () => `{"components":{"c0":[${'1,'.repeat(8e6)}1]}}`],
  '4,000,000 elements, XML': ['xml', () => xml(['<a/>'.repeat(4e6)])],
  'a chain of 10,000 components': [
    'yml',
    () => yaml(range(10_000).map((i) => needing(i, i < 9999 ? [i + 1] : []))),
  ],
  '2^60 objects': ['yml', () => yaml(range(60).map((i) => needing(i, i < 59 ? [i + 1, i + 1] : [])))],
};

const below = (i, size) => [2 * i + 1, 2 * i + 2].filter((child) => child < size);
const objectOf = (size) =>
  Object.fromEntries(
    range(size).map((i) => [
      `c${i}`,
      { className: 'Part', constructor: below(i, size).map((child) => ({ componentRef: `c${child}` })) },
    ]),
  );
const formats = {
  xml: (size) =>
    xml(
      range(size).map(
        (i) =>
          `<className>Part</className><constructor>${below(i, size)
            .map((child) => `<arg><componentRef>c${child}</componentRef></arg>`)
            .join('')}</constructor>`,
      ),
    ),
  yml: (size) => yaml(range(size).map((i) => needing(i, below(i, size)))),
  json: (size) => JSON.stringify({ components: objectOf(size) }, null, 2),
};

/** YAML maps whose root needs all that they hold. */
const features = {
  'YAML, one tag': (size) =>
    yaml([
      'c0: { tagged: t, type: map }',
      ...range(size).map((i) => `m${i}: { className: Part, tags: { t: { priority: ${i % 7} } } }`),
    ]),
  'YAML, a tag for every two': (size) =>
    yaml(
      range(size).map(
        (i) =>
          `c${i}: { className: Part, constructor: [{ tagged: t${i} }], tags: [t${Math.floor((i - 1) / 2)}] }`,
      ),
    ),
  'YAML, half of them decorators': (size) =>
    yaml(
      range(size / 2).flatMap((i) => [
        needing(i, below(i, size / 2)),
        `d${i}: { className: Part, decorates: c${i}, constructor: [{ componentRef: c${i} }] }`,
      ]),
    ),
};

/** Reads a map and builds its root. `map` is a file, or the size of a plain object. */
function measure(map) {
  const components = Number(map) && objectOf(Number(map));
  for (const format of ['xml', 'yml'])
    loadFactory(new URL(`../../fixtures/valid/everything.${format}`, import.meta.url)); // Loads the parsers.
  globalThis.gc();
  const [start, heap] = [performance.now(), process.memoryUsage().heapUsed];
  try {
    const factory = components
      ? new ComponentFactory().registerSpecFinder('map', new ObjectSpecFinder(components))
      : loadFactory(map);
    globalThis.kept = [factory, factory.registerClasses({ Part: Array }).create('c0')];
  } catch (error) {
    return { ms: performance.now() - start, code: error.code };
  }
  const ms = performance.now() - start;
  globalThis.gc();
  return { ms, megabytes: (process.memoryUsage().heapUsed - heap) / 1e6 };
}

function main(dir) {
  const write = (extension, text) => (
    writeFileSync(join(dir, `map.${extension}`), text),
    join(dir, `map.${extension}`)
  );
  const targets = Object.entries(excesses).map(([title, [extension, make]]) => {
    const { ms, code } = inProcess(FLAGS, 'maps.js', write(extension, make()));
    if (code !== 'LIMIT_EXCEEDED') throw new Error(`${title} gave ${code}`);
    return [`seconds to refuse ${title}`, ms / 1000, '<=', 2];
  });
  const rows = [...Object.keys(formats), 'object', ...Object.keys(features)].map((format) => {
    const [small, large] = [1000, 10_000].map((size) => {
      const text = (formats[format] ?? features[format])?.(size);
      const map = text ? write(formats[format] ? format : 'yml', text) : size;
      const runs = range(5).map(() => inProcess(FLAGS, 'maps.js', map));
      return [median(runs.map(({ ms }) => ms)), median(runs.map(({ megabytes }) => megabytes))];
    });
    targets.push(
      ...['time', 'memory'].map((what, i) => [
        `${format}: ${what} of 10,000 components / 1,000`,
        large[i] / small[i],
        '<=',
        12,
      ]),
    );
    return [format, ...[...small, ...large].map(figure)];
  });
  printTable(['read and build', '1,000: ms', 'MB', '10,000: ms', 'MB'], rows);
  printTargets(targets);
}

const [argument, filter] = process.argv.slice(2);
if (argument && argument !== '--heap') {
  console.log(JSON.stringify(measure(argument)));
} else {
  const dir = mkdtempSync(join(tmpdir(), 'crafty-bench-'));
  try {
    if (!argument) main(dir);
    runHeapCases(dir, filter);
  } finally {
    rmSync(dir, { recursive: true });
  }
}
