import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { autowired, projectOf } from '../support/autowire.js';
import { crafty } from '../support/cli.js';
import { toJson } from '../support/formats.js';
import { box, fixture, folder, outputOf, ref } from '../support/index.js';

test.each(['tree', 'mermaid', 'dot'])('%s shows scopes and kinds of edge', async (format) => {
  await expect(outputOf(crafty(`graph sound.yml --format ${format}`, fixture('check')))).toMatchFileSnapshot(
    `golden/graph.${format}.txt`,
  );
});

test('a name narrows the graph to what it needs', () => {
  expect(outputOf(crafty('graph sound.yml peer', fixture('check')))).toBe(`peer (Service, shared)
└─ setter peer: mailer (Mailer, shared)
   ├─ setter level: level (value)
   └─ setter peer, optional: peer (Service, shared), as above
`);
  expect(crafty('graph sound.yml pear', fixture('check'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "peer"?'),
  });
});

test('names stay text', () => {
  const name = 'a"] --> `b` */ <i>&amp;\\\n#x;';
  const dir = folder({ 'map.json': toJson({ [name]: box([ref(name, { lazy: true })]) }) });
  const draw = (format) =>
    outputOf(crafty(`graph map.json --format ${format}`, dir))
      .trim()
      .split('\n');
  expect(draw('tree')).toHaveLength(2);
  expect(draw('mermaid')[1]).toBe(
    '  n0["a#34;#93; --#62; #96;b#96; #42;/ #60;i#62;#38;amp#59;#92;#92;u000a#35;x#59;<br>Box, transient"]',
  );
  expect(draw('dot')[3]).toBe(
    String.raw`  n0 [label="a\"] --> ${'`b`'} */ <i>&amp;amp;\\\\u000a#x;\nBox, transient"];`,
  );
});

test('a faulty cycle is drawn, and reported', () => {
  const { status, stdout, stderr } = crafty(
    'graph map.json',
    folder({ 'map.json': toJson({ a: box([ref('a')]) }) }),
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining('as above'),
    expect.stringContaining('(a -> a)'),
  ]);
});

/** What a page is given, by component. */
function modelIn(html) {
  const { components, ...rest } = JSON.parse(/id="model">(.*?)<\/script>/.exec(html)[1]);
  return { ...rest, components: Object.fromEntries(components.map((each) => [each.name, each])) };
}

test('the tree and the page say why each dependency was chosen', () => {
  const app = `export interface Store { load(): void }
    export class Disk implements Store { load() {} } export class Fast extends Disk { fast = 1 }
    export class Clock { now = 1 }
    export class It { constructor(given: Store, disk: Disk, fast: Store, clock: Clock, all: Store[]) {} }`;
  const of = (name, rest = {}) => ({ className: `./app#${name}`, ...rest });
  const components = {
    it: of('It', { constructor: [{ env: 'A', cases: { a: ref('slow') } }] }),
    slow: of('Disk'),
    fast: of('Fast'),
    clocks: { every: './app#Clock' },
  };
  const dir = projectOf({ 'app.ts': app, 'map.yml': autowired(components, { discover: ['./app.ts'] }) }, {});
  expect(outputOf(crafty('graph map.yml', dir))).toBe(`it (It, shared)
├─ argument, case a: slow (Disk, shared)
├─ argument disk, exact type: slow (Disk, shared)
├─ argument fast, by name: fast (Fast, shared)
├─ argument clock, only candidate, discovered: Clock (shared)
├─ argument all, every candidate: slow (Disk, shared)
└─ argument all, every candidate: fast (Fast, shared)
clocks (value)
└─ value, every candidate, discovered: Clock (shared)
`);
  const { components: shown, first } = modelIn(outputOf(crafty('graph map.yml --format html', dir)));
  expect([first, shown.it.needs.slice(0, 2).map(({ why }) => why)]).toEqual(['it', ['case a', 'exact type']]);
  expect(shown.Clock.facts.at(-1)).toEqual(['Discovered at', 'app.ts:3:18']);
});

test('a page is written whatever is wrong with the map, and has each fault at its component', () => {
  const project = {
    'app.ts': 'export class It { constructor(size: number) {} }',
    'map.yml': `imports: [lost.yml]\ncomponents:\n  wrong: { className: ./app#It, constructor: [big] }\n  unread: { valeu: 1 }`,
  };
  const dir = projectOf(project, {});
  expect(crafty('graph map.yml -o out/page.html', dir)).toMatchObject({
    status: 1,
    stdout: 'Wrote out/page.html\n',
  });
  const { components, faults } = modelIn(readFileSync(join(dir, 'out/page.html'), 'utf8'));
  expect([faults, components.wrong.faults, components.unread.faults]).toEqual([
    [expect.stringContaining('lost.yml')],
    [expect.stringContaining('needs number')],
    [expect.stringContaining('"valeu"')],
  ]);
});

test('-o takes its format from the ending, and writes over nothing but a drawing', () => {
  const dir = folder({ 'map.json': toJson({ a: [ref('b')], b: 1 }), 'index.html': 'mine', '.env': 'A=1' });
  for (const [name, format] of Object.entries({
    'a.dot': 'dot',
    'a.mmd': 'mermaid',
    'a.txt': 'tree',
    'a.html': 'html',
  })) {
    for (let i = 0; i < 2; i++) outputOf(crafty(`graph map.json -o ${name}`, dir));
    expect(crafty(`graph lost.json -o ${name}`, dir)).toMatchObject({ status: 1, stdout: '' });
    expect(readFileSync(join(dir, name), 'utf8')).toBe(
      crafty(`graph map.json --format ${format}`, dir).stdout,
    );
  }
  for (const name of ['map.json', 'main.ts', 'a.svg', 'index.html', '.env'])
    expect(crafty(`graph map.json -o ${name}`, dir).status).toBe(2);
  expect(readFileSync(join(dir, 'index.html'), 'utf8')).toBe('mine');
});

test('Mermaid gets no name that it takes for a statement, and a warning past its limit', () => {
  const draw = (edges) => {
    const names = Array.from({ length: edges }, (_, i) => `c${i}`);
    const components = {
      'direction LR': names.map((name) => ref(name)),
      ...Object.fromEntries(names.map((name) => [name, 1])),
    };
    return crafty('graph map.json --format mermaid', folder({ 'map.json': toJson(components) }));
  };
  expect(draw(500)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('direction#32;LR'),
    stderr: '',
  });
  expect(draw(501)).toMatchObject({ status: 0, stderr: expect.stringContaining('more than 500 edges') });
});
