import { expect, test } from 'vitest';
import { writers } from '../support/formats.js';
import { box, fileOf, node, outputOf, ref, root } from '../support/index.js';

const LOAD = `
  try {
    require('crafty-di').loadFactory(process.argv[1]).create('it');
    console.log('loaded');
  } catch (error) {
    console.log(error.code, error.message);
  }`;
const REFUSED = /^LIMIT_EXCEEDED .*map\.\w+:\d+:\d+: .*--max-old-space-size/;

const yaml = (it) => ['map.yml', `components:\n  it: ${it}`];
const xml = (it) => ['map.xml', `<components><component><name>it</name>${it}</component></components>`];
const values = (count) => xml(`<collection>${'<value/>'.repeat(count)}</collection>`);

const outcomeOf = ([name, text], flags, before = '', env = {}) =>
  outputOf(node([...flags, '-e', before + LOAD, fileOf(name, text)], root, env));

test('850,000 XML values are read and built under a 512 MB heap', () => {
  expect(outcomeOf(values(850_000), ['--max-old-space-size=512'])).toBe('loaded\n');
});

test.each(
  Object.entries({
    'YAML values': () => yaml(`[${'1,'.repeat(1e6)}]`),
    'empty YAML items': () => yaml(`\n${'  -\n'.repeat(1e6)}`),
    'lines of YAML text': () => yaml(`|\n${'   a\n'.repeat(1e6)}`),
    'JSON escapes': () => ['map.json', `{"components":{"it":"${'a\\n'.repeat(2e6)}"}}`],
    'XML values': () => values(500_000),
    'unknown XML elements': () => xml('<a/>'.repeat(400_000)),
  }),
)('more %s than the heap holds are an error, and not the end of the process', (_, make) => {
  expect(outcomeOf(make(), ['--max-old-space-size=64'])).toMatch(REFUSED);
});

const aliases = (base, levels) =>
  Array.from(
    { length: levels + 1 },
    (_, i) => `x-${i}: &a${i} ${i ? `[${Array(10).fill(`*a${i - 1}`)}]` : base}\n`,
  ).join('') + `components: { it: *a${levels} }`;

test('aliases for 800,000 empty lists are built under a 512 MB heap', () => {
  expect(outcomeOf(['map.yml', aliases(`[${Array(8).fill('[]')}]`, 5)], ['--max-old-space-size=512'])).toBe(
    'loaded\n',
  );
});

test('the values in aliases of a type: json text are counted', () => {
  const map = aliases(`{ type: json, value: "[${Array(10_000).fill(0)}]" }`, 3);
  expect(outcomeOf(['map.yml', map], [])).toMatch(/^LIMIT_EXCEEDED .*map.yml:1:.*more than 2000000 values/);
});

test.each(
  Object.entries({
    aliases: () => ['map.yml', aliases(`[${Array(8).fill('[]')}]`, 5)],
    'copies of a named list': () =>
      yaml(`[${Array(100).fill('{ componentRef: a }')}]\n  a: { value: [${'{},'.repeat(30_000)}] }`),
    'tagged components': () =>
      yaml(
        `{ tagged: t }\n${Array.from({ length: 40_000 }, (_, i) => `  c${i}: { value: 1, tags: [t] }\n`).join('')}`,
      ),
    'optional components': () => {
      const names = Array.from({ length: 30_000 }, (_, i) => `c${i}`);
      const references = names.map((name) => `{ componentRef: ${name}, optional: true }`);
      return yaml(`[${references}]\n${names.map((name) => `  ${name}: 1\n`).join('')}`);
    },
    components: () =>
      yaml(
        `{ tagged: t }\n${Array.from({ length: 25_000 }, (_, i) => `  c${i}: { value: 1, tags: [t] }\n`).join('')}`,
      ),
  }),
)('more %s than the heap can build are an error too', (_, make) => {
  expect(outcomeOf(make(), ['--max-old-space-size=64'])).toMatch(REFUSED);
});

test('the young generation is not taken for room, and NODE_OPTIONS may set the size', () => {
  const env = { NODE_OPTIONS: '--max_old_space_size=64' };
  expect(outcomeOf(values(500_000), ['--max-semi-space-size=64'], '', env)).toMatch(REFUSED);
});

test('garbage is no reason to refuse a map, and collecting it leaves no gc behind', () => {
  const before = `
    globalThis.litter = Array.from({ length: 106 }, () => Array(2 ** 17).fill(0));
    globalThis.litter = undefined;
    process.on('exit', () => console.log(require('node:vm').runInNewContext('typeof gc')));`;
  const map = yaml(`x${'x'.repeat(2e6)}`);
  expect(outcomeOf(map, ['--max-old-space-size=128'], before)).toBe('loaded\nundefined\n');
});

test('a runtime that cannot tell the size of its heap still reads maps', () => {
  const before = `require('node:v8').getHeapStatistics = () => { throw new Error('not implemented'); };`;
  expect(outcomeOf(values(20_000), [], before)).toBe('loaded\n');
});

test('a small map loads however much the program itself holds', () => {
  const before = 'globalThis.held = Array.from({ length: 112 }, () => Array(2 ** 17).fill(0));';
  expect(outcomeOf(yaml(`x${'x'.repeat(1e6)}`), ['--max-old-space-size=128'], before)).toBe('loaded\n');
});

test('a refusal sets no flag and collects no garbage', () => {
  const before = `
    require('node:v8').setFlagsFromString = () => process.exit(3);
    require('node:vm').runInNewContext = globalThis.gc = () => process.exit(4);`;
  expect(outcomeOf(values(500_000), ['--max-old-space-size=64'], before)).toMatch(REFUSED);
});

const lines = (count, write) => Array.from({ length: count }, (_, i) => `  ${write(i)}\n`).join('');

const tagHolders = (count) =>
  yaml(
    '{ tagged: holder }\n' +
      lines(count, (i) => `m${i}: { value: 1, tags: [member] }`) +
      lines(count, (i) => `h${i}: { tagged: member, tags: [holder] }`),
  );

test('the edges of a tag are counted for each of its holders', () => {
  expect(outcomeOf(tagHolders(100), ['--max-old-space-size=64'])).toBe('loaded\n');
  expect(outcomeOf(tagHolders(1000), ['--max-old-space-size=64'])).toMatch(REFUSED);
});

test('validate reports the budget once, and a refusal leaves the rest of the factory usable', () => {
  const script = `
    const factory = require('crafty-di').loadFactory(process.argv[1]);
    console.log(factory.validate().map(({ code }) => code).join());
    try { factory.create('it'); } catch (error) { console.log(error.code); }
    console.log(factory.create('h999').length);`;
  const output = outputOf(node(['--max-old-space-size=64', '-e', script, fileOf(...tagHolders(1000))]));
  expect(output).toBe('LIMIT_EXCEEDED\nLIMIT_EXCEEDED\n1000\n');
});

test('a factory that is planned again and again never runs out of budget', () => {
  const script = `
    const factory = require('crafty-di').loadFactory(process.argv[1]);
    for (let i = 0; i < 20; i++) factory.setInstance('other', i).create('it');
    console.log('built');`;
  expect(outputOf(node(['--max-old-space-size=64', '-e', script, fileOf(...tagHolders(100))]))).toBe(
    'built\n',
  );
});

test('the names that a finder of the program makes up do not count', () => {
  const script = `
    const factory = new (require('crafty-di').ComponentFactory)();
    factory.registerSpecFinder('any', { findSpecFor: (name) => factory.newValueSpec(name) });
    for (let i = 0; i < 15000; i++) factory.create('name' + i);
    console.log('built');`;
  expect(outputOf(node(['--max-old-space-size=64', '-e', script]))).toBe('built\n');
});

test('faults that repeat a long name do not fill the heap', () => {
  const script = `console.log(require('crafty-di').loadFactory(process.argv[1]).validate().at(-1).code)`;
  const lastFaultOf = (anchor, components) => {
    const map = fileOf('map.yml', `x-a: &a ${anchor}\ncomponents:\n${components}`);
    return outputOf(node(['--max-old-space-size=64', '-e', script, map]));
  };
  const name = 'n'.repeat(300_000);
  expect(
    lastFaultOf(
      `{ componentRef: ${name} }`,
      lines(300, (i) => `c${i}: *a`),
    ),
  ).toBe('LIMIT_EXCEEDED\n');
  expect(lastFaultOf(`{ value: 1, ? ${name} }`, `  it: [${Array(100).fill('*a')}]`)).toBe('INVALID_MAP\n');
});

test.each(Object.keys(writers))(
  'an eighth of 10,000 components of a dozen arguments load in an eighth of 512 MB: %s',
  (extension) => {
    const args = Array.from({ length: 12 }, (_, i) =>
      i % 2 ? ref('it') : { env: 'UNSET', type: 'int', default: 1 },
    );
    const components = Object.fromEntries(
      Array.from({ length: 1250 }, (_, i) => [`component${i}`, box(args)]),
    );
    const map = [`map.${extension}`, writers[extension]({ it: 1, ...components })];
    expect(outcomeOf(map, ['--max-old-space-size=64'])).toBe('loaded\n');
  },
);
