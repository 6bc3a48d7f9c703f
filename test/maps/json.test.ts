import { loadFactory } from 'crafty-di';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorOf, fileOf } from '../support/index.js';
import { runs } from '../support/random.js';

const load = (text) => loadFactory(fileOf('map.json', text));
const messageOf = (action) => errorOf(action).message.replace(/^.*map\.json:/, '');

test.each([...'0aveNLP_ \tdU', 'x41', 'U0001F600', 'u12', '\n'])(
  'the escape \\%j is an error at its place, in a value and in a key',
  (escape) => {
    for (const member of [`"D:\\${escape}": 1`, `"D:\\\\": "D:\\${escape}"`]) {
      const column = member.lastIndexOf('\\') + 1;
      expect(messageOf(() => load(`{"components": {\n${member}\n}}`))).toMatch(
        new RegExp(`^2:${column}: not valid JSON: .*For a backslash, write`),
      );
    }
  },
);

test('the escapes of JSON are read', () => {
  const text = String.raw`"\"\\\/\b\f\n\r\t\u00e9\\v\\"`;
  expect(load(`{"components": {"it": ${text}}}`).create('it')).toBe(JSON.parse(text));
});

test('comments and white space may stand between any two tokens, and their marks in a string are text', () => {
  const gap = fc.constantFrom('', ' ', '\n', '\n\t', '/**/', '/* "\\q\n\' // */', '// "\\q /*\n', '//\n');
  const text = fc.string({ unit: fc.constantFrom('//', '/*', '*/', ' #', '"', "'", '\\', 'a') });
  const property = fc.property(fc.infiniteStream(gap), text, text, (gaps, key, value) => {
    const data = `${JSON.stringify(key)}|:|[|${JSON.stringify(value)}|,|1|,|true|]`;
    const map = `|{|"components"|:|{|"it"|:|{|"value"|:|{|${data}|}|}|}|}|`;
    expect(load(map.replaceAll('|', () => gaps.next().value)).create('it')).toEqual({
      [key]: [value, 1, true],
    });
  });
  fc.assert(property, runs(200, 1));
});

test('positions count the comments', () => {
  const factory = load(
    '/* one\ntwo */ { "components": { // three\n/* 4 */ "it": { "componentRef": "none" } } } // end',
  );
  expect(errorOf(() => factory.create('it')).location).toMatchObject({ line: 3, column: 33 });
});

test.each([
  ['"a": "src /* all",\n"b": "x"\n"c": 1', /^4:1: .*comma/],
  ['"a": "src // all",\n"b": 2\n"c": 1', /^4:1: .*comma/],
  ['"a": [1] // note\n"b": 2', /^3:1: .*comma/],
  ['"a": [1\n2]', /^2:7: .*a comma is missing after this/],
  ['"a": 1 /* note', /^2:8: .*never closed/],
  ['"a": "text,\n"b": 1', /^2:6: .*on one line/],
  ['"a": http://host', /^2:6: .*double quotes/],
  [`"a": 'http://host'`, /^2:6: .*double quotes/],
])('%j is refused at the real place', (members, message) => {
  expect(messageOf(() => load(`{"components": {\n${members}\n}}`))).toMatch(message);
});
