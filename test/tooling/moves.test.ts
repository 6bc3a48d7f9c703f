import { expect, test } from 'vitest';
import { findingsOf, mapOf, smallProject } from '../support/cli.js';

const mailer = { className: './mail#Mailer' };
const classes = (...names) => names.map((name) => `export class ${name} {}`).join('\n');

test.each([
  ['its file has moved', mailer, { 'infra/mail.ts': classes('Mailer') }, '"./infra/mail#Mailer"'],
  [
    'it is in another file',
    mailer,
    { 'mail.ts': classes('Mailed'), 'smtp.ts': classes('Mailer') },
    '"./smtp#Mailer"',
  ],
  ['it is renamed', mailer, { 'mail.ts': classes('Postman', 'Queue') }, '"./mail#Postman"'],
  [
    'it is renamed among many',
    mailer,
    { 'mail.ts': classes('A', 'B', 'C', 'SmtpMailer') },
    '"./mail#SmtpMailer"',
  ],
  [
    'it is renamed with its file',
    mailer,
    { 'smtp-mail.ts': classes('SmtpMailer') },
    '"./smtp-mail#SmtpMailer"',
  ],
  ['it has become the default export', mailer, { 'mail.ts': 'export default class Mailer {}' }, '"./mail"'],
  [
    'two files have it',
    mailer,
    { 'a.ts': classes('Mailer'), 'b.ts': classes('Mailer') },
    '"./a#Mailer" or "./b#Mailer"',
  ],
  [
    'a default export has moved',
    { className: './mail' },
    { 'lib/mail/index.ts': 'export default class {}' },
    '"./lib/mail/index"',
  ],
  [
    'the holder of a method has moved',
    { factory: './mail#Mailer.open' },
    { 'a.ts': classes('Mailer') },
    '"./a#Mailer.open"',
  ],
  [
    'an interface has moved',
    { provided: true, as: './ports#Mailer' },
    { 'a.ts': 'export interface Mailer {}' },
    '"./a#Mailer"',
  ],
  ['it is named by an alias', { className: '@/mail#Mailer' }, { 'a.ts': classes('Mailer') }, '"./a#Mailer"'],
  ['only the case of its file differs', mailer, { 'Mail.ts': classes('Mailer') }, '"./Mail#Mailer"'],
])('the fault says where a class went if %s', (_, component, files, suggestion) => {
  const map = mapOf({ it: component, queue: { className: './queue#Queue' } });
  const dir = smallProject({ ...files, 'queue.ts': classes('Queue'), 'map.yml': map });
  expect(findingsOf(dir).problems.map((problem) => problem.split('Did you mean ')[1])).toEqual([
    `${suggestion}?`,
  ]);
});

test('a class that is simply gone gets no guess', () => {
  const dir = smallProject({ 'queue.ts': classes('Queue'), 'map.yml': mapOf({ it: mailer }) });
  expect(findingsOf(dir).problems).toEqual(['2: it: cannot find the module "./mail"']);
});
