// Legal YAML that is nearly always a slip still loads as it is written, and the commands warn of it.

import { join } from 'node:path';
import { loadFactory } from 'crafty-di';
import { expect, test } from 'vitest';
import { smallProject } from '../support/cli.js';
import { messagesOf, SILENT } from '../support/warnings.js';

const open = (lines) =>
  smallProject({
    'app.ts': 'export class A { start() {} }',
    'map.yml': `components:\n${lines.map((line) => `  ${line}\n`).join('')}`,
  });

test.each([
  [['it: [env:DB_URL]'], ['env:DB_URL'], 'Put a space after "env:"'],
  [['it:', '  className:./app#A'], 'className:./app#A', 'Put a space after "className:"'],
  [['it: { value: { port:5432 } }'], { 'port:5432': null }, 'Put a space after "port:"'],
  [['it:', '  - localhost', '   - admin'], ['localhost - admin'], 'Indent the two alike'],
  [['it: 1', 'a:', '  className: ./app#A', 'shared: true'], 1, 'If it is a key of "a", indent it'],
  [['it: 1', 'a:', '  className: ./app#A', 'init: start'], 1, 'If it is a key of "a", indent it'],
  [
    ['it: { tagged: job }', 'a: { value: 1, tags: [job] }', 'b: { value: 2, tags: [jobs] }'],
    [1],
    'Did you mean "job"?',
  ],
  [['it: [{ componentRef: smss, optional: true }]', 'sms: 1'], [], 'Did you mean "sms"?'],
])('%j', (lines, value, advice) => {
  const dir = open(lines);
  expect(loadFactory(join(dir, 'map.yml')).create('it')).toEqual(value);
  expect(messagesOf(dir)).toEqual({ ...SILENT, warnings: [expect.stringContaining(advice)] });
});

test('what is quoted, literal or used is no slip', () => {
  const lines = [
    'it: ["env:prod", { value: [env:prod] }, { componentRef: scope }, a - b, http://host:80]',
    'keys: { value: { "a:b", c:d: 1, e } }',
    'a: { className: ./app#A }',
    'scope: read',
    'b: { className: ./app#A }',
    'shared: { value: true }',
  ];
  expect(messagesOf(open(lines))).toEqual(SILENT);
});

test('an optional reference is no slip if it is provided, or if its like is in use or differs in a digit', () => {
  const optional = (name) => `{ componentRef: ${name}, optional: true }`;
  const lines = [
    `it: [${['smss', 'mails', 'cache2'].map(optional).join(', ')}, { componentRef: mail }]`,
    'smss: { provided: true }',
    'sms: 1',
    'mail: 2',
    'cache1: 3',
  ];
  const dir = open(lines);
  expect([messagesOf(dir), loadFactory(join(dir, 'map.yml')).create('it')]).toEqual([SILENT, [2]]);
});
