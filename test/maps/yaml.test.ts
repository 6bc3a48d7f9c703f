import { YamlSpecFinder } from 'crafty-di';
import { expect, test } from 'vitest';
import { errorOf, withFinder } from '../support/index.js';

const factoryOf = (text, file?) => withFinder(YamlSpecFinder.fromString(text, file));
const create = (value) =>
  factoryOf(`components:\n  it: ${value}\n  007: seven\n  1.10: version\n`).create('it');

test.each([
  [
    '[yes, no, ~, null, True, 0x1F, -0.5, 1e3, 2024-02-01, 1_000]',
    ['yes', 'no', null, null, true, 31, -0.5, 1000, '2024-02-01', '1_000'],
  ],
  ['[0E68, "007", !!str 007, !!float 1, 9007199254740991]', ['0E68', '007', '007', 1, 9007199254740991]],
  ['[{ componentRef: 007 }, { componentRef: 1.10 }]', ['seven', 'version']],
  ['{ value: 1.10, type: string }', '1.10'],
  ['{ env: CRAFTY_UNSET, default: 1.10 }', '1.10'],
  ['{ value: { a: , 010: x, "<<": y } }', { a: null, '010': 'x', '<<': 'y' }],
  ['|\n    one\n     two', 'one\n two\n'],
  ['>-\n    one\n    two', 'one two'],
  ['["\u00a0quoted", 5\u00a0km]', ['\u00a0quoted', '5\u00a0km']],
])('%j is read as meant', (written, expected) => {
  expect(create(written)).toEqual(expected);
});

test.each([
  ['007', '2:7', /leading zero. Quote it/],
  ['{ value: [-010] }', '2:17', /leading zero/],
  ['9007199254740993', '2:7', /too large.*Quote it/],
  ['1234e567', '2:7', /too large/],
  ['!custom x', '2:15', /tag/],
  ['[{ componentref: a }]', '2:8', /Did you mean "componentRef"/],
  ['\n  - componentRef:db', '3:5', /put a space/],
  ['\n    value: #fff', '3:5', /starts a comment/],
  ['\n    className: Box\n    properties:\n      a:\n      componentRef: b', '5:7', /nothing is written/],
  ['\n    className: Box\n    className: Box', '4:5', /line 3 and line 4/],
])('%j is an error of that component alone, at %s', (written, place, message) => {
  const factory = factoryOf(`components:\n  it: ${written}\n  other: 1`);
  const error = errorOf(() => factory.create('it'));
  expect(error.message).toContain(`:${place}: `);
  expect(error.message).toMatch(message);
  expect(factory.create('other')).toBe(1);
});

test('an alias is a copy, and own keys win over merged ones, earlier over later', () => {
  const text = `
x-a: &a { k: a, a: 1 }
x-b: &b { k: b, b: &list [1], own: b }
components:
  it: { value: { own: 1, <<: [*a, *b], again: *list } }`;
  const it = factoryOf(text).create('it');
  expect(it).toEqual({ own: 1, k: 'a', a: 1, b: [1], again: [1] });
  expect(it.b).not.toBe(it.again);
});

test('a large map may merge in every component', () => {
  const lines = Array.from({ length: 20_000 }, (_, i) => `  c${i}: { <<: *base }`);
  expect(
    factoryOf(`x-base: &base { className: Box, shared: true }\ncomponents:\n${lines.join('\n')}`).create(
      'c19999',
    ).args,
  ).toEqual([]);
});

test.each(['---\n@', '@\n---\n', '@\n...\n', '# first\n---\n@\n---\n# last\n'])(
  'document markers in %j are no trouble',
  (frame) => {
    expect(factoryOf(frame.replace('@', 'components: { it: 1 }')).create('it')).toBe(1);
  },
);

test.each([
  ['components: {}\n---\ncomponents: {}', /3:1: a second YAML document/],
  ['# nothing\n', /empty/],
  ['[1]', /a map is a mapping/],
  ['components:\n  a: 1\n  " a": 2', /3:3: component "a" is defined twice, on line 2 and line 3/],
  ['components:\n  a: &a [*a]', /2:10: the alias "a" is inside its own anchor/],
  ['x-a: &base 1\ncomponents:\n  a: *bsae', /Did you mean "base"/],
  ['components:\n  a: { <<: 1 }', /<< merges a mapping/],
  ['components:\n  a:\n    -\u00a01', /3:6: a no-break space/],
  ['components:\n  a: [1,\u00a02]', /2:9: a no-break space/],
  ['components:\n  a: 1\u00a0', /2:7: a no-break space/],
  ['components:\n  a:\n    className: Box\n\u00a0 \u00a0 shared: true', /4:1: a no-break space/],
  ['components:\n  a: 1\n```', /3:1: .*code fence/],
])('the file %j is refused', (text, message) => {
  const error = errorOf(() => factoryOf(text));
  expect([error.code, error.message]).toEqual(['INVALID_MAP', expect.stringMatching(message)]);
});

test.each(['[1 2]', "'text'", 'NaN', '01', '"two\n  lines"'])(
  '%j, which YAML would take for text, is not JSON',
  (value) => {
    expect(errorOf(() => factoryOf(`{"components": {"it": ${value}}}`, 'map.json')).message).toMatch(
      /^map.json:1:\d+: not valid JSON/,
    );
  },
);

test('JSON may be indented with tabs, and hold any character', () => {
  const value = ['\u007f\u0085\u2028\ufffe', '\ud800', '\u00a0'];
  expect(
    factoryOf(JSON.stringify({ components: { it: value } }, null, '\t'), 'map.json').create('it'),
  ).toEqual(value);
});
