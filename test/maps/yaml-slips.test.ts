import { loadFactory } from 'crafty-di';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Box, errorOf, fileOf } from '../support/index.js';
import { runs } from '../support/random.js';

const load = (text) => loadFactory(fileOf('map.yml', text)).registerClasses({ Box });
const component = (...lines) => `components:\n  it:\n${lines.map((line) => `    ${line}\n`).join('')}`;
const create = (...lines) => load(component(...lines)).create('it');
const messageOf = (action) => errorOf(action).message.replace(/^.*map\.yml:/, '');

describe('text that starts with #', () => {
  test.each([
    [['value:', '  color: #fff'], '4:7'],
    [['value:', '  "color" :\t#fff'], '4:7'],
    [['value:', '  color: &c !!str #fff'], '4:7'],
    [['value:', '  args: #fff'], '4:7'],
    [['value:', '  - #fff'], '4:7'],
    [['value:', '  - [a-b] # c-d', '  -', '  - - "-"', '    - #fff'], '7:9'],
    [['value: { color: #fff', '  }'], '3:14'],
    [['value: { color: #fff }'], '3:21'],
    [['value: { a: "b: #c", d: #fff, e: #000 }', 'type: { f: #111 }'], '3:29'],
    [['value: [#fff]'], '3:13'],
    [['value: [a, #fff]'], '3:16'],
    [['value: {', '  color: #fff,', '  b: 1', '}'], '4:14'],
    [['className: #db#Db'], '3:5'],
    [['factory: #db#open'], '3:5'],
    [['className: Box', 'constructor:', '  - 1', '  - #fff'], '6:7'],
    [['className: Box', 'properties:', '  a: #fff'], '5:7'],
    [['{ className: #db#Db }'], '3:18'],
  ])('in %j has to be quoted, at %s', (lines, place) => {
    expect(messageOf(() => create(...lines))).toMatch(
      new RegExp(`^${place}: a # starts a comment.*Quote it`),
    );
  });

  test.each(['imports:\n  - #maps/base.yml', 'imports: [#maps/base.yml]', 'imports: [ #maps/base.yml ]'])(
    'in %j has to be quoted',
    (text) => expect(messageOf(() => load(text))).toMatch(/starts a comment.*Quote it/),
  );

  test('is a comment where one is meant', () => {
    const lines = [
      'value:',
      '  a:',
      '  b: # later',
      '  c: #list',
      '    -',
      '    - 1 #one',
      '  d:',
      '  #e: 1',
    ];
    expect(create(...lines)).toEqual({ a: null, b: null, c: [null, 1], d: null });
    expect(create('className: Box', 'constructor: #none', 'properties: #none').args).toEqual([]);
  });

  test('is not blamed for another fault', () => {
    expect(messageOf(() => create('value: #one, two', '  - 1', '  b: 2'))).toMatch(/^5:7: not valid YAML/);
  });
});

test.each([
  [component('className: @scope/pkg#A'), '3:16'],
  [component('{ factory: @scope/pkg#a }'), '3:16'],
  [component('- 1', '- @scope'), '4:7'],
  [component('value: [a, `b`]'), '3:16'],
  [component('value: &a %PATH%'), '3:15'],
  ['components:\n  @scope/db: 1', '2:3'],
  ['imports: [@scope/pkg/map.yml]', '1:11'],
  ['imports:\n- @scope/pkg/map.yml', '2:3'],
])('the reserved character in %j has to be quoted, at %s', (text, place) => {
  expect(messageOf(() => load(text))).toMatch(new RegExp(`^${place}: .*cannot start with .\\. Quote it`));
});

describe('a closing bracket under its key', () => {
  test.each([
    [
      ['constructor: [', '  1, # one', '  two # ]', ']'],
      [1, 'two'],
    ],
    [['constructor: [', ']'], []],
    [
      ['constructor: [{', '  value: [', '    1', '  ]', '}, {', '  value: 2', '}] # end'],
      [[1], 2],
    ],
    [
      ['constructor:', '- [', '  1', ']', '- collection: {', '    a: 2', '}'],
      [[1], { a: 2 }],
    ],
    [['constructor: [', '  1, # a |', ']'], [1]],
  ])('ends %j', (lines, args) => {
    expect(create(...lines, 'className: Box').args).toEqual(args);
  });

  test('changes no text', () => {
    const line = fc.constantFrom(']', '}', '] a', '}, {', 'b |', 'c >', 'd');
    const frame = fc.constantFrom(
      ['|', ''],
      ['>+ # note', ''],
      ['|1-', ''],
      ['"a', 'z"'],
      ["'a", "z'"],
      ['a', 'z'],
    );
    const property = fc.property(frame, fc.array(line, { minLength: 1 }), ([open, close], lines) => {
      const text = [`  text: ${open}`, ...[...lines, close].map((each) => `    ${each}`)];
      const list = (key, indentation) => [`  ${key}: [`, '    1', `${indentation}]`];
      const read = (indentation) =>
        create('value:', ...list('a', indentation), ...text, ...list('b', indentation));
      expect(read('  ')).toEqual(read('    '));
    });
    fc.assert(property, runs(150, 1));
  });

  test.each([
    [['constructor: [', '  [', '  ], 007', ']', 'className: Box'], /^5:10: .*leading zero/],
    [['constructor: [', ']', 'className: Box', 'shared: maybe'], /^6:13: shared must be/],
    [['constructor: [', ']', 'className: @a'], /^5:16: .*Quote it/],
    [['constructor: [', '}'], /^4:5: not valid YAML/],
    [['constructor: [', ']', 'className: Box', ']'], /^6:5: not valid YAML/],
  ])('leaves the fault in %j at its place', (lines, message) => {
    expect(messageOf(() => create(...lines))).toMatch(message);
  });
});

test.each([
  ['components: { it: "C:\\Users" }', /^1:\d+: in double quotes, a backslash starts an escape/],
  ['imports: [".\\base.yml"]', /^1:11: this path holds a control character/],
  ['components: { it: { cases: { a: 1 } } }', /^1:15: cases needs env/],
  [
    'components: { defaults: { shared: true }, it: { componentRef: defaults } }',
    /^1:15: defaults stands at the top/,
  ],
])('%s names its cause', (text, message) => {
  expect(messageOf(() => load(text).create('it'))).toMatch(message);
});
