import { expect, test } from 'vitest';
import { autowired, projectOf } from '../support/autowire.js';
import { families } from '../support/cli.js';
import { CERTAIN, of, UNCERTAIN } from '../support/second-readings.js';
import { linesIn, messagesOf, outcomeOf, pasted, SILENT } from '../support/warnings.js';

const rootOf = ({ imports }) => ({ discover: ['./*.ts'], ...(imports && { imports }) });
const componentsOf = ({ components }) => ({ it: of('It'), ...components });

function open(sample, typescript = 'typescript-7') {
  const { source, more = '', files } = sample;
  const map = autowired(componentsOf(sample), rootOf(sample));
  return projectOf({ 'app.ts': `${source}\n${more}`, ...files, 'map.yml': map }, { typescript });
}

test.each(Object.entries(UNCERTAIN))(
  'where %s, each line of the one warning gives its reading',
  (_, sample) => {
    const { gets, kept = gets, readings } = sample;
    const dir = open(sample);
    const root = rootOf(sample);
    const components = componentsOf(sample);
    const { messages, wiring } = outcomeOf(dir, components, root);
    expect(messages).toEqual({ ...SILENT, warnings: [expect.any(String)] });
    expect(wiring.it).toBe(gets);

    const outcomes = Object.values(linesIn(messages.warnings[0])).map((line) =>
      outcomeOf(dir, pasted(components, line), root),
    );
    expect(outcomes.map((each) => each.messages)).toEqual(outcomes.map(() => SILENT));
    expect(Object.keys(linesIn(messages.warnings[0])).slice(1)).toEqual(Object.keys(readings ?? {}));
    expect(outcomes.map((each) => each.wiring.it)).toEqual([kept, ...Object.values(readings ?? {})]);
  },
);

test.each(Object.entries(CERTAIN))('there is no warning where %s', (_, sample) => {
  const { messages, wiring } = outcomeOf(open(sample), componentsOf(sample), rootOf(sample));
  expect([messages, wiring?.it]).toEqual([SILENT, sample.gets]);
});

const warningsOf = (samples, typescript?) =>
  samples.flatMap(([title, sample]) => [`# ${title}`, ...messagesOf(open(sample, typescript)).warnings]);

test('a warning names the place, what was chosen, the cause and each line', async () => {
  const lines = warningsOf(Object.entries(UNCERTAIN));
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('golden/autowire-warnings.txt');
});

test.each(families.slice(0, -1))(
  '%s reads aliases, defaults and static methods in the same way',
  (typescript) => {
    const samples = Object.entries(UNCERTAIN).filter(([title]) =>
      /sibling|private|destructured|namespace/.test(title),
    );
    expect(warningsOf(samples, typescript)).toEqual(warningsOf(samples));
  },
);
