import { describe, expect, test } from 'vitest';
import { bin, crafty, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { node, outputOf, ref, tsc } from '../support/index.js';

const range = (length) => [...Array(length).keys()];
const each = (length, entryOf) => Object.fromEntries(range(length).map(entryOf));
const made = (name, ...args) => ({ className: `./parts#${name}`, shared: true, constructor: args });

const PARTS = `export interface Part { run(): void }
export class Good implements Part { run() {} }
export class Bad { stop() {} }
export class One { constructor(part: Part) {} }
export class Many { constructor(parts: Part[]) {} }
export class Led { constructor(parts: [Good, ...Part[]]) {} }
export class ByName { constructor(parts: Map<string, Part>) {} }
export class Pool<T extends Part> { constructor(readonly parts: T[]) {} }
export class Wrapper implements Part { constructor(inner: Part) {} run() {} }
export const first = (parts: Part[]) => parts[0]!;
`;

describe('a list of 1,010 classes', () => {
  const LENGTH = 1010;
  const classes = range(LENGTH).map((i) => `export class C${i} implements Part { c${i} = 1; run() {} }`);
  const members = each(LENGTH, (i) => [`c${i}`, { ...made(`C${i}`), tags: ['part'] }]);
  const references = range(LENGTH).map((i) => ref(`c${i}`));
  const projectWith = (map, typescript) =>
    smallProject({ 'parts.ts': PARTS + classes.join('\n'), 'map.yml': map }, { typescript, noEmit: true });

  test.for(['typescript-5.4', 'typescript-7'])('passes in every form, with %s', (typescript) => {
    const map = mapOf({
      ...members,
      good: made('Good'),
      list: { collection: references },
      named: made('Many', ref('list')),
      every: made('Many', { every: './parts#Part' }),
      tuple: made('Led', { collection: [ref('good'), ...references] }),
      byName: made('ByName', { tagged: 'part', type: 'map' }),
      generic: made('Pool', { tagged: 'part' }),
      called: { factory: './parts#first', args: [ref('list')] },
    });
    expect(findingsOf(projectWith(map, typescript))).toEqual(NOTHING);
  });

  test('has each wrong member reported at its own line', () => {
    const wrong = [0, 500, LENGTH - 1];
    const items = range(LENGTH).map((i) => `      - componentRef: ${wrong.includes(i) ? 'bad' : `c${i}`}\n`);
    const holder = `  many:\n    className: ./parts#Many\n    constructor:\n    - collection:\n${items.join('')}`;
    const dir = projectWith(mapOf({ ...members, bad: made('Bad') }) + holder, 'typescript-7');
    expect(findingsOf(dir).problems).toEqual(
      wrong.map(
        (i) => `${LENGTH + 7 + i}: many: item ${i + 1} in argument 1 of Many needs Part, but "bad" is Bad`,
      ),
    );
  });

  test('gives a generic class its type argument in a generated module', () => {
    const map = mapOf({ ...members, pool: made('Pool', { tagged: 'part' }) });
    const main = `import { createFactory } from './wiring.js';
      const [part] = createFactory().create('pool').parts;
      part.run();
      // @ts-expect-error
      part.stop();`;
    const files = { 'parts.ts': PARTS + classes.join('\n'), 'map.yml': map, 'main.ts': main };
    const dir = smallProject(files, { noEmit: true });
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    expect(outputOf(tsc([], dir, 'typescript-7'))).toBe('');
  });
});

test('a wrong case at the end of a chain of 990 choices is found', () => {
  const chainTo = (end) => ({
    one: made('One', ref('k0')),
    ...each(990, (i) => [`k${i}`, { env: `E${i}`, cases: { a: ref(`k${i + 1}`), b: ref('good') } }]),
    k990: made(end),
    good: made('Good'),
  });
  const files = { 'parts.ts': PARTS, 'map.yml': mapOf(chainTo('Good')), 'bad.yml': mapOf(chainTo('Bad')) };
  const dir = smallProject(files, { typescript: 'typescript-5.4' });
  expect(findingsOf(dir)).toEqual(NOTHING);
  expect(findingsOf(dir, 'bad.yml').problems).toEqual([
    expect.stringMatching(/^2: one: argument 1 of One needs Part/),
  ]);
});

const COMMANDS = ['check map.yml', 'generate map.yml -o wiring.ts', 'graph map.yml'];

describe('decorators of one name', () => {
  const decorated = (count, rest) => {
    const decorators = each(count, (i) => [
      `d${i}`,
      { className: './parts#Wrapper', decorates: 'good', ...rest },
    ]);
    return smallProject({ 'parts.ts': PARTS, 'map.yml': mapOf({ good: made('Good'), ...decorators }) });
  };

  test.for([
    [COMMANDS[0], { constructor: [ref('good')] }],
    [COMMANDS[1], { autowire: true }],
    [COMMANDS[2], { constructor: [ref('good')] }],
  ])('are refused at 2,000 by %s, with %j', ([command, rest]) => {
    const { status, stdout, stderr } = crafty(command, decorated(2000, rest));
    expect(stdout + stderr).toContain('a chain of dependencies is longer than 1000');
    expect(status).toBe(1);
  });

  test('pass at 990', () => {
    expect(findingsOf(decorated(990, { autowire: true }))).toEqual(NOTHING);
  });
});

describe('under a small heap', () => {
  const run = (command, dir) => node(['--max-old-space-size=64', bin, ...command.split(' ')], dir);
  const square = (size, holder) => {
    const members = each(size, (i) => [`m${i}`, { ...made('Good'), tags: ['part'] }]);
    const map = mapOf({ ...members, ...each(size, (i) => [`h${i}`, holder]) });
    return smallProject({ 'parts.ts': PARTS, 'map.yml': map });
  };
  const tagged = made('Many', { tagged: 'part' });

  function expectRefusal(command, dir, subject = 'the map is') {
    const { status, stdout, stderr } = run(command, dir);
    expect(stdout + stderr).toMatch(
      new RegExp(`^.*${subject} too large for the memory of this process.*\n1 problem\n$`),
    );
    expect(status).toBe(1);
  }

  test('a map that cannot be planned is one error in every command', () => {
    const dir = square(400, tagged);
    for (const command of [...COMMANDS, 'graph map.yml -o page.html']) expectRefusal(command, dir);
    expect(JSON.parse(run('check map.yml --json', dir).stdout)).toEqual({
      problems: [expect.objectContaining({ code: 'LIMIT_EXCEEDED', file: 'map.yml' })],
      warnings: [],
      unchecked: [],
    });
  });

  test('a map that can be generated may be too large to check or to draw', () => {
    const dir = square(180, tagged);
    expect(outputOf(run(COMMANDS[1], dir))).toContain('Wrote wiring.ts');
    expectRefusal(COMMANDS[0], dir);
    expectRefusal(COMMANDS[2], dir);
  });

  test('the references that autowiring writes are counted', () => {
    expectRefusal(COMMANDS[1], square(600, { className: './parts#Many', autowire: true }));
  });

  test('a named list counts in each call that it is written into', () => {
    const list = { collection: range(1000).map(() => ref('good')) };
    const calls = each(2000, (i) => [`f${i}`, { factory: './parts#first', args: [ref('list')] }]);
    const map = mapOf({ good: made('Good'), list, ...calls });
    expectRefusal(COMMANDS[1], smallProject({ 'parts.ts': PARTS, 'map.yml': map }));
  });

  test.for(['typescript', 'typescript-7'])('discovered sources are counted, with %s', (typescript) => {
    const methods = range(400).map((i) => `run${i}(text: string) { return [text, ${i}].join(text); }`);
    const sources = each(250, (i) => [`src/c${i}.ts`, `export class C${i} {\n${methods.join('\n')}\n}`]);
    const mapFor = (glob) => `${mapOf({ good: made('Good') })}discover: ["${glob}"]\n`;
    const maps = { 'map.yml': mapFor('./src/*.ts'), 'few.yml': mapFor('./src/c1.ts') };
    const dir = smallProject({ 'parts.ts': PARTS, ...sources, ...maps }, { typescript });
    expectRefusal(COMMANDS[0], dir, 'the source files of the map are');
    expect(outputOf(run('check few.yml', dir))).toContain('No problems');
  });
});
