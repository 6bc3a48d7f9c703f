import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crafty, families, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { finders, writers } from '../support/formats.js';
import { Box, box, errorOf, node, outputOf, ref, tsc, withFinder } from '../support/index.js';

const files = {
  'ports.ts': `export interface Mailer { send(text: string): string } export type Level = 'debug' | 'info';
    export interface Options { level: Level; retries?: number } export const value = 1;
    throw new Error('the module of a type is never loaded');`,
  'mail.ts': `import type { Mailer } from './ports.js';
    export class Smtp { host = ''; send(text: string) { return this.host + text; } connect() {} }
    export class Silent {} export const open = async () => new Smtp();
    export class Notifier { constructor(readonly mailer: Mailer) {} } export class Admin { constructor(smtp: Smtp) {} }`,
};
const as = './ports#Mailer';
const sound = {
  mailer: { as, className: './mail#Smtp', properties: { host: 'h:' }, init: 'connect' },
  opened: { as, factory: './mail#open' },
  alias: { as, componentRef: 'mailer' },
  given: { as, provided: true, className: './mail#Smtp' },
  level: { as: './ports#Level', value: 'info' },
  options: { as: './ports#Options', collection: { level: ref('level') } },
  json: { as: './ports#Options', env: 'OPTIONS', type: 'json' },
  notifier: { className: './mail#Notifier', constructor: [ref('alias')] },
};

test.each(Object.entries(finders))('"as" changes nothing at run time, in %s', (_, finderFor) => {
  const factory = withFinder(
    finderFor({ a: box([ref('b')], { as: './absent#A' }), b: { value: 1, as: 'B' } }),
  );
  expect([factory.validate(), factory.create('a')]).toEqual([[], new Box(1)]);
});

test('only a whole component has "as"', () => {
  const factory = withFinder(finders.yaml({ a: box([{ value: 1, as: 'B' }]) }));
  expect(errorOf(() => factory.create('a')).message).toMatch(/has no key "as"/);
});

describe.each(families)('with %s', (typescript) => {
  test('check holds a component of any kind to it, and dependants see only it', () => {
    const faulty = {
      silent: { as, className: './mail#Silent' },
      loud: { as: './ports#Level', value: 'loud' },
      nested: { as: './ports#Options', value: { level: 'info', retries: 'many' } },
      text: { as: './ports#Level', env: 'LEVEL' },
      admin: { className: './mail#Admin', constructor: [ref('mailer')] },
      hidden: { factory: { componentRef: 'mailer', method: 'connect' } },
      typo: { as: './ports#Mailr', provided: true },
      constant: { as: './ports#value', provided: true },
      absent: { as: './port#Mailer', provided: true },
    };
    const dir = smallProject({ ...files, 'map.yml': mapOf({ ...faulty, ...sound }) }, { typescript });
    expect(findingsOf(dir)).toEqual({
      problems: [
        '2: silent: it is declared as Mailer, but is Silent, which lacks "send"',
        '3: loud: it is declared as Level, but is "loud"',
        '4: nested: "retries" in its type Options needs number, but the value is string',
        '5: text: it is declared as Level, but is string',
        '6: admin: argument 1 of Admin needs Smtp, but "mailer" is Mailer',
        '7: hidden: Mailer has no method "connect".',
        '8: typo: "./ports" has no export "Mailr". Did you mean "Mailer"?',
        '9: constant: value is not a class, an interface or a type alias',
        '10: absent: cannot find the module "./port"',
      ],
      unchecked: [],
    });
  });

  test('create and doubles see only it, and its module is not loaded', () => {
    const main = `import { createFactory } from './wiring.js';
      declare const console: { log(text: string): void };
      const factory = createFactory();
      const level: 'debug' | 'info' = factory.create('level');
      // @ts-expect-error: only Smtp has it
      factory.create('mailer').connect;
      console.log(factory.create('notifier').mailer.send(level));
      console.log(factory.setInstance('mailer', { send: () => 'double' }).create('notifier').mailer.send(''));`;
    const options = { typescript, noUnusedLocals: true, verbatimModuleSyntax: true };
    const dir = smallProject({ ...files, 'main.ts': main, 'map.yml': mapOf(sound) }, options);
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    outputOf(tsc([], dir, typescript));
    expect(outputOf(node(['main.js'], dir))).toBe('h:info\ndouble\n');
  });
});

test('every format gives the same module, and graph shows the type', () => {
  const maps = Object.fromEntries(
    Object.entries(writers).map(([format, write]) => [`map.${format}`, write(sound)]),
  );
  const dir = smallProject({ ...files, ...maps });
  const modules = Object.keys(maps).map((map) => {
    expect(findingsOf(dir, map)).toEqual(NOTHING);
    outputOf(crafty(`generate ${map} -o out.ts`, dir));
    return readFileSync(join(dir, 'out.ts'), 'utf8').replaceAll(map, 'map');
  });
  expect(new Set(modules).size).toBe(1);
  expect(outputOf(crafty('graph map.xml mailer', dir))).toBe('mailer (Smtp, transient, as Mailer)\n');
});
