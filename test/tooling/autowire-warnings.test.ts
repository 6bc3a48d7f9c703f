import { expect, test } from 'vitest';
import { projectOf } from '../support/autowire.js';
import { families } from '../support/cli.js';
import { CERTAIN } from '../support/second-readings/certain.js';
import { of } from '../support/second-readings/parts.js';
import { UNCERTAIN } from '../support/second-readings/uncertain.js';
import { generatedFrom, linesIn, messagesOf, pasted, SILENT } from '../support/warnings.js';

const rootOf = ({ imports, defaults }) => ({
  discover: ['./*.ts'],
  ...(imports && { imports }),
  ...(defaults && { defaults }),
});
const componentsOf = ({ components }) => ({ it: of('It'), ...components });

function open(sample, typescript = 'typescript') {
  const { source, more = '', files } = sample;
  return projectOf({ 'app.ts': `${source}\n${more}`, ...files }, { typescript });
}

const known = new Map();

/** The first run on each project is shared by the tests. */
function firstRunOf(sample) {
  if (!known.has(sample)) {
    const dir = open(sample);
    known.set(sample, { dir, ...generatedFrom(dir, componentsOf(sample), rootOf(sample)) });
  }
  return known.get(sample);
}

test.each(Object.entries(UNCERTAIN))(
  'where %s, each line of the one warning gives its reading',
  (_, sample) => {
    const { gets, kept = gets, readings = {} } = sample;
    const { dir, warnings, wiring } = firstRunOf(sample);
    expect([warnings.length, wiring.it]).toEqual([1, gets]);

    const {
      'To keep that': keep,
      'If the program creates that first': first,
      ...others
    } = linesIn(warnings[0]);
    const withLine = (line) => generatedFrom(dir, pasted(componentsOf(sample), line), rootOf(sample));
    expect(withLine(keep ?? first)).toMatchObject({ warnings: [], wiring: { it: kept } });
    expect(Object.keys(others)).toEqual(Object.keys(readings));
    for (const [purpose, line] of Object.entries(others)) {
      expect(withLine(line).wiring.it).toBe(readings[purpose]);
      expect(messagesOf(dir)).toEqual(SILENT);
    }
  },
);

test.each(Object.entries(CERTAIN))('there is no warning where %s', (_, sample) => {
  expect(firstRunOf(sample)).toMatchObject({ warnings: [], wiring: { it: sample.gets } });
});

test('a warning names the place, what was chosen, the cause and each line', async () => {
  const lines = Object.entries(UNCERTAIN).flatMap(([title, sample]) => [
    `# ${title}`,
    ...firstRunOf(sample).warnings,
  ]);
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('golden/autowire-warnings.txt');
});

test.each(families.slice(1))('%s reads aliases, defaults and exports in the same way', (typescript) => {
  const samples = Object.keys(UNCERTAIN)
    .filter((title) =>
      /of one class|implements the sibling|names a|private|destructured|constant/.test(title),
    )
    .map((title) => UNCERTAIN[title]);
  const warningsOf = (sample) =>
    generatedFrom(open(sample, typescript), componentsOf(sample), rootOf(sample)).warnings;
  expect(samples.map(warningsOf)).toEqual(samples.map((sample) => firstRunOf(sample).warnings));
});

test('a warning says so if its line would move a discovered class within a list', () => {
  const dir = open({
    source: `export interface Step { run(): void } export class Clock { now = 0 } export class It { constructor(steps: Step[]) {} }
      export class Auth implements Step { run() {} } export class Route implements Step { constructor(clock?: Clock) {} run() {} }`,
  });
  const { warnings } = generatedFrom(dir, componentsOf({}), rootOf({}));
  expect(warnings).toEqual([
    expect.stringContaining('Once it is written, "Route" comes before "Auth" in a list'),
  ]);
});
