import { expect, test } from 'vitest';
import { crafty } from '../support/cli.js';
import { toJson } from '../support/formats.js';
import { box, fixture, folder, outputOf, ref } from '../support/index.js';

test.each(['tree', 'mermaid', 'dot'])('%s shows scopes and kinds of edge', async (format) => {
  await expect(outputOf(crafty(`graph sound.yml --format ${format}`, fixture('check')))).toMatchFileSnapshot(
    `golden/graph.${format}.txt`,
  );
});

test('a name narrows the graph to what it needs', () => {
  expect(outputOf(crafty('graph sound.yml peer', fixture('check'))))
    .toBe(`peer (./src/classes.js#Service, shared)
└─ setter peer: mailer (./src/classes.js#Mailer, shared)
   ├─ setter level: level (value)
   └─ setter peer, optional: peer (./src/classes.js#Service, shared), as above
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
